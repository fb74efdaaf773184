import {type Plan, type PlannedObservation, valueOf} from "../plan.js";

/**
 * Divides each of an observation's `abundances` by S: the chance that a whale marked in one place is in `of` n years
 * later. S = Σᵤ Σᵥ wᵤ·Nᵤ/η × Tⁿᵤᵥ × wᵥ, where Tⁿ = (1 − m)ⁿ·I + (1 − (1 − m)ⁿ)·1·kᵀ within a movement.
 */
export function allowForInterchange(
  {units, stocks, movements, parameters}: Plan,
  {group, steps, marking}: PlannedObservation,
  abundanceOf: (unit: number, step: number) => number,
  records: Float64Array,
  row: number,
  abundances: Float64Array
): void {
  const presence = (unit: number): number =>
    group.reduce((sum, member) => sum + (member.unit === unit ? valueOf(member.weight, records, row) : 0), 0);
  const marked = marking!.group.map(({unit, weight}) => {
    // A tally, such as the males, is of a stock with ages, and none of those moves.
    const movement = movements.find((each) => each.stocks.includes(units[unit]?.stock));
    let [capacity, weighted] = [0, 0];
    for (const stock of movement?.stocks ?? []) {
      capacity += records[row + parameters.length + stock];
      weighted += records[row + parameters.length + stock] * presence(stocks[stock].units[0]);
    }
    return {
      unit,
      weight: valueOf(weight, records, row),
      stays: movement ? 1 - valueOf(movement.rate, records, row) : 1,
      ifStayed: presence(unit),
      ifMoved: movement ? weighted / capacity : 0
    };
  });
  for (let i = 0; i < steps.length; i++) {
    let [all, present] = [0, 0];
    for (const {unit, weight, stays, ifStayed, ifMoved} of marked) {
      const whales = weight * abundanceOf(unit, marking!.steps[i]);
      let stayed = 1;
      for (let step = marking!.steps[i]; stays < 1 && step < steps[i]; step++) stayed *= stays;
      all += whales;
      present += whales * (stayed * ifStayed + (1 - stayed) * ifMoved);
    }
    abundances[i] = present > 0 ? (abundances[i] * all) / present : Infinity;
  }
}
