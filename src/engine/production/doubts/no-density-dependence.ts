import type {TrajectoryRow} from "../../model.js";
import {power} from "../../statistics/power.js";
import {median} from "../../statistics/quantile.js";
import {percent} from "../../wording.js";
import type {Plan, Slot} from "../plan.js";
import {allDraws, valuesOf} from "../projection/draws.js";
import type {DoubtRow} from "../results.js";

/** Where density slows growth by less than this share, no data could tell one K from a far greater one. */
const LEAST_SLOWING = 0.01;
/** With so many draws that have no yield, the lower limit of MSY is none. */
const MSY_TAIL = 0.05;

/** Stocks whose K is no level that they would settle at, or none that has yet acted on them. */
export function noDensityDependence(plan: Plan, records: Float64Array, depletion: TrajectoryRow[]): DoubtRow[] {
  const {years, report, effects = []} = plan.input;
  const drawsOf = (slot: Slot): Float64Array => valuesOf(slot, plan, records, allDraws(records.length / plan.width));
  return plan.stocks.flatMap(({name, r, mu, ages}): DoubtRow[] => {
    const doubt = (finding: string, mend: string): DoubtRow[] => [
      {kind: "no-density-dependence", subject: name, finding, mend}
    ];
    const history = depletion.filter((row) => row.name === name && row.year <= years.present);
    const highest = Math.max(...history.map(({estimate}) => estimate));
    const hasOwnCapacity = effects.some(({type, of}) => type === "capacity" && of === name);
    if (!hasOwnCapacity && power(highest, median(drawsOf(ages?.compensation ?? mu))) < LEAST_SLOWING) {
      return doubt(
        `Stock ${name} stays so far below K that density dependence has not acted on it. Its K, its share of K and any MSY follow from the settings, and not from the data.`,
        "Judge it by its abundance and its trend."
      );
    }
    const rates = drawsOf(r);
    const share = rates.filter((rate) => rate <= 0).length / rates.length;
    if (share < (report.msy ? MSY_TAIL : 0.5)) return [];
    return doubt(
      `Stock ${name} has an r of 0 or less${share < 1 ? ` in ${percent(share)} of the draws` : ""}. It then has no MSY, and K is not a level to which it would return.`,
      "Judge it by its abundance and its trend, or keep r above 0."
    );
  });
}
