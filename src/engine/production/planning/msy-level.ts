// Where the production curve peaks, as P = N/K.
import {functionOf, ONE} from "../../formula/formula.js";
import {slopesAlong} from "../../formula/slopes.js";
import {power} from "../../statistics/power.js";
import {DEPENSATION, type DepensationType, growthRate} from "../year/growth/aggregated.js";
import {type Biology, fixedSlot, valueOf} from "../plan.js";

const CURVES = Object.fromEntries(
  Object.entries(DEPENSATION).map(([type, {factor}]) => [
    type,
    {
      rate: functionOf((P, r, mu, d) => growthRate({ofK: P, ofCapacity: P}, {r, mu, d}, type as DepensationType)),
      /** 1 + P·D′/D, which at the peak equals μ/(P^−μ − 1). */
      elasticity: functionOf((P, d) => ONE.plus(slopesAlong([[P, P]])(factor(P, d)).over(factor(P, d))))
    }
  ])
);
const NO_LEVEL = fixedSlot(0);

/** N/K where a stock's yield is greatest, in the draw at `row`. */
export function msyLevelOf(stock: Biology, records: Float64Array, row: number): number {
  const {mu, msyl, depensationType, depensationLevel = NO_LEVEL} = stock;
  if (msyl) return valueOf(msyl, records, row);
  return msyLevel(valueOf(mu, records, row), depensationType, valueOf(depensationLevel, records, row));
}

/** The share of a stock that can be taken each year for ever while it stands at `depletion` × K. */
export function sustainableRate(stock: Biology, depletion: number, records: Float64Array, row: number): number {
  const {r, mu, ages, depensationType = "none", depensationLevel = NO_LEVEL} = stock;
  if (ages) return ages.steadyHarvest(depletion, records, row);
  const level = valueOf(depensationLevel, records, row);
  return CURVES[depensationType].rate(depletion, valueOf(r, records, row), valueOf(mu, records, row), level);
}

export function msyLevel(mu: number, type: DepensationType = "none", level = 0): number {
  if (type === "none") return power(1 + mu, -1 / mu);
  let [low, high] = [DEPENSATION[type].threshold(level), 1];
  while (high - low > 1e-14) {
    const P = (low + high) / 2;
    if (mu / Math.expm1(-mu * Math.log(P)) < CURVES[type].elasticity(P, level)) low = P;
    else high = P;
  }
  return (low + high) / 2;
}

/** The μ that puts the peak at `msyl`, or NaN if no positive μ does. */
export function exponentFor(msyl: number, type: DepensationType = "none", level = 0): number {
  if (!(msyl < 1 && msyl > DEPENSATION[type].threshold(level))) return NaN;
  // With x = −μ·ln P, the condition is x/(eˣ − 1) = c, or x = ln(1 + x/c).
  const c = -Math.log(msyl) * CURVES[type].elasticity(msyl, level);
  if (!(c < 1)) return NaN;
  // This start is above the root and the function is convex, so Newton's steps fall straight to it.
  let x = -2 * Math.log(c);
  for (let step = Infinity, round = 0; step > 1e-13 * x && round < 50; round++) {
    step = (x - Math.log1p(x / c)) / (1 - 1 / (c + x));
    if (step > 0) x -= step;
  }
  return x / -Math.log(msyl);
}
