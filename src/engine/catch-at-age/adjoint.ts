import {LEAST_ESCAPE, type Projection} from "./projection.js";
import type {Selectivity} from "./selectivity.js";
import {FEMALE, MALE, type Stock} from "./stock.js";

/** Derivatives of −ln L, shaped like the things that they are taken with respect to. */
export interface Adjoint {
  numbers: Float64Array;
  /** By curve, then age. */
  selectivity: Float64Array[];
  /** Scratch, by age. */
  escape: Float64Array;
}

export function createAdjoint({years, ages, curves}: Stock): Adjoint {
  return {
    numbers: new Float64Array(2 * years * ages),
    selectivity: curves.map(() => new Float64Array(ages)),
    escape: new Float64Array(ages)
  };
}

/**
 * `project` in reverse. On entry `adjoint` holds the likelihood's direct derivatives; this adds what passes through
 * the dynamics, and returns the derivative with respect to ln K. It allocates nothing: this is the hot loop.
 */
export function propagate(stock: Stock, curves: Selectivity[], projection: Projection, adjoint: Adjoint): number {
  const {years, ages} = stock;
  const {survival, maturity} = stock.life;
  const {start, curve, value} = stock.catches;
  const {numbers, escape, matureFemales, birthSlope, available} = projection;
  const {numbers: byNumbers, selectivity: bySelectivity, escape: byEscape} = adjoint;
  const plusGroup = ages - 1;
  let byLogK = 0;

  for (let year = years - 1; year > 0; year--) {
    const females = (2 * year + FEMALE) * ages;
    const byBirths = 0.5 * (byNumbers[females] + byNumbers[(2 * year + MALE) * ages]);
    const byMature = byBirths * birthSlope[year];
    for (let age = 1; age < ages; age++) byNumbers[females + age] += byMature * maturity[age];
    // Births scale with mature females and K together, so the part that is not due to the first is due to K.
    byLogK += byBirths * 2 * numbers[females] - byMature * matureFemales[year];

    for (let row = 2 * year - 2; row < 2 * year; row++) {
      const now = row * ages;
      const next = now + 2 * ages;
      for (let age = 0; age < ages; age++) {
        const bySurvivors = byNumbers[next + (age < plusGroup ? age + 1 : age)] * survival[age];
        byNumbers[now + age] += bySurvivors * escape[now + age];
        byEscape[age] = bySurvivors * numbers[now + age];
      }
      for (let age = plusGroup; age >= 0 && escape[now + age] === LEAST_ESCAPE; age--) byEscape[age] = 0;
      for (let taken = start[row]; taken < start[row + 1]; taken++) {
        const selected = curves[curve[taken]].value;
        const rate = value[taken] / available[taken];
        let byAvailable = 0;
        for (let age = 0; age < ages; age++) byAvailable += byEscape[age] * selected[age];
        byAvailable *= rate / available[taken];
        for (let age = 0; age < ages; age++) byNumbers[now + age] += byAvailable * selected[age];
        if (stock.curves[curve[taken]].fixed) continue;
        const bySelected = bySelectivity[curve[taken]];
        for (let age = 0; age < ages; age++) bySelected[age] += byAvailable * numbers[now + age] - byEscape[age] * rate;
      }
    }
  }
  for (let cell = 0; cell < 2 * ages; cell++) byLogK += byNumbers[cell] * numbers[cell];
  return byLogK;
}
