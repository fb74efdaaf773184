import {type Formula, ONE} from "../../../formula/formula.js";
import type {Depensation} from "../../input.js";
import type {Biology} from "../../plan.js";
import {type Terms, withWhales} from "../terms.js";
import type {Crowding, Growth} from "./type.js";

/** D(P), by which growth is slowed in a small stock, and the P below which it is negative. */
export const DEPENSATION: Record<
  Depensation["type"] | "none",
  {factor(P: Formula, d: Formula): Formula; threshold(d: number): number}
> = {
  none: {factor: () => ONE, threshold: () => 0},
  weak: {factor: (P, d) => ONE.minus(P.over(d).times(-Math.LN2).exp()), threshold: () => 0},
  strong: {factor: (P, d) => P.minus(d).over(ONE.minus(d)), threshold: (d) => d}
};

export type DepensationType = keyof typeof DEPENSATION;

/** r·(1 − (N/K(y))^μ)·D(N/K): the year's growth for each whale. */
export function growthRate(
  {ofK, ofCapacity}: Crowding,
  {r, mu, d}: Record<"r" | "mu" | "d", Formula>,
  type: DepensationType = "none"
): Formula {
  return r.times(ONE.minus(ofCapacity.toThe(mu))).times(DEPENSATION[type].factor(ofK, d));
}

/** B = N − C + N × the growth rate. */
export function aggregatedGrowth(terms: Terms, {r, mu, depensationType, depensationLevel}: Biology): Growth {
  const values = {r: terms.value(r), mu: terms.value(mu), d: depensationLevel ? terms.value(depensationLevel) : ONE};
  return {
    steadyHerd: (N) => [{whales: N, recruited: ONE}],
    breed: (herd) => herd,
    grow: ([{whales: N}], left, crowding) =>
      withWhales(left, ({whales}) => whales.plus(N.times(growthRate(crowding, values, depensationType))))
  };
}
