import {totalOf} from "../statistics/arrays.js";
import type {Random} from "../statistics/random.js";

/** The highest power of the likelihood, from `power` up to 1, that leaves the effective size that is needed. */
export function raisedPower(power: number, sizeAt: (power: number) => number, needed: number): number {
  if (sizeAt(1) >= needed) return 1;
  // The step is sought on a log scale, because a sharp likelihood needs a tiny first one.
  let [low, high] = [-30, 0];
  for (let i = 0; i < 8; i++) {
    const middle = (low + high) / 2;
    if (sizeAt(power + (1 - power) * Math.exp(middle)) >= needed) low = middle;
    else high = middle;
  }
  return power + (1 - power) * Math.exp(low);
}

/** One position in each of `count` equal parts of the unit interval. */
export function strata(count: number, random: Random): Float64Array {
  const positions = new Float64Array(count);
  for (let i = 0; i < count; i++) positions[i] = (i + random.uniform()) / count;
  return positions;
}

/** For each of some ascending positions, between 0 and 1, the index at that point of the cumulative weight. */
export function choiceAt(weights: Float64Array, positions: Float64Array): Int32Array {
  const total = totalOf(weights);
  const chosen = new Int32Array(positions.length);
  for (let i = 0, index = 0, cumulative = weights[0]; i < chosen.length; i++) {
    while (cumulative < positions[i] * total) cumulative += weights[++index];
    chosen[i] = index;
  }
  return chosen;
}
