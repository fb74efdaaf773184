import type {Projector} from "../dynamics/projector.js";
import type {Removal} from "../plan.js";

/** A catch that is shared out and added up again differs from itself by far less than this share. */
const ROUNDING = 1e-9;

/** After `follow`: what one series really takes in a year, from all who bear it. */
export function takenBy(
  projector: Projector,
  removal: Removal,
  step: number,
  lane: number,
  records: Float64Array,
  row: number
): number {
  const {group} = removal;
  const series = [removal];
  let total = 0;
  // A pool may count a unit in more than one way.
  for (let m = 0; m < group.length; m++) {
    const {unit} = group[m];
    if (group.findIndex((member) => member.unit === unit) === m)
      total += projector.taken(unit, series, step, lane, records, row);
  }
  return total;
}

export function fallsShort(taken: number, asked: number): boolean {
  return taken < (1 - ROUNDING) * asked;
}
