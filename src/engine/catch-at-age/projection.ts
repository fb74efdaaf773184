import type {Selectivity} from "./selectivity.js";
import {FEMALE, MALE, type Stock} from "./stock.js";

/**
 * The least share of an age class that a year's catches leave. The floor lets a search pass through stocks that are
 * too small for their catches. A fit that ends on it is refused.
 */
export const LEAST_ESCAPE = 1e-4;

/** A stock's history, and what the gradient needs of it. A row is a year and sex: 2 × year + sex. */
export interface Projection {
  /** At the start of the year, by row and then age. */
  numbers: Float64Array;
  /** The share that escapes the year's catches, by row and then age. */
  escape: Float64Array;
  /** By year. */
  matureFemales: Float64Array;
  /** The derivative of a year's births with respect to its mature females. */
  birthSlope: Float64Array;
  /** For each of the stock's catches: Σ selectivity × numbers. */
  available: Float64Array;
}

export function createProjection({years, ages, catches}: Stock): Projection {
  return {
    numbers: new Float64Array(2 * years * ages),
    escape: new Float64Array(2 * years * ages),
    matureFemales: new Float64Array(years),
    birthSlope: new Float64Array(years),
    available: new Float64Array(catches.value.length)
  };
}

/** Fills `projection` from the unfished state. It allocates nothing: this is the hot loop. */
export function project(stock: Stock, K: number, curves: Selectivity[], projection: Projection): void {
  const {years, ages} = stock;
  const {survival, maturity, unfished, birthRate, resilience, compensation} = stock.life;
  const {start, curve, value} = stock.catches;
  const {numbers, escape, matureFemales, birthSlope, available} = projection;
  const plusGroup = ages - 1;

  for (let age = 0; age < ages; age++) numbers[age] = numbers[ages + age] = K * unfished[age];
  matureFemales[0] = K;
  escape.fill(1);

  for (let year = 0; year < years; year++) {
    for (let row = 2 * year; row < 2 * year + 2; row++) {
      const now = row * ages;
      for (let taken = start[row]; taken < start[row + 1]; taken++) {
        const selected = curves[curve[taken]].value;
        let whales = 0;
        for (let age = 0; age < ages; age++) whales += selected[age] * numbers[now + age];
        available[taken] = whales;
        const rate = value[taken] / whales;
        for (let age = 0; age < ages; age++) escape[now + age] -= rate * selected[age];
      }
      // Selectivity rises with age, so the floor is reached from the plus group downwards.
      for (let age = plusGroup; age >= 0 && escape[now + age] < LEAST_ESCAPE; age--) escape[now + age] = LEAST_ESCAPE;
      if (year === years - 1) continue;
      const next = now + 2 * ages;
      for (let age = 0; age < plusGroup; age++) {
        numbers[next + age + 1] = numbers[now + age] * escape[now + age] * survival[age];
      }
      numbers[next + plusGroup] += numbers[now + plusGroup] * escape[now + plusGroup] * survival[plusGroup];
    }
    if (year === years - 1) break;

    const females = (2 * year + 2 + FEMALE) * ages;
    let mature = 0;
    for (let age = 1; age < ages; age++) mature += maturity[age] * numbers[females + age];
    const crowding = Math.exp(compensation * Math.log(mature / K));
    const births = birthRate * Math.max(0, 1 + resilience * (1 - crowding));
    matureFemales[year + 1] = mature;
    birthSlope[year + 1] = births > 0 ? births - birthRate * resilience * compensation * crowding : 0;
    numbers[females] = numbers[(2 * year + 2 + MALE) * ages] = 0.5 * births * mature;
  }
}
