import {largestOf, totalOf} from "./arrays.js";
import {dot} from "./linear.js";

function largestLog(logWeights: Float64Array): number {
  return largestOf(logWeights, -Number.MAX_VALUE);
}

/** Weights from their logarithms, by default scaled so that the largest is one. All are zero if no logarithm is finite. */
export function relativeWeights(logWeights: Float64Array, logScale: number = largestLog(logWeights)): Float64Array {
  const weights = new Float64Array(logWeights.length);
  for (let i = 0; i < weights.length; i++) weights[i] = Math.exp(logWeights[i] - logScale);
  return weights;
}

/** Kish's (Σw)²/Σw². */
export function effectiveSize(weights: Float64Array): number {
  const sum = totalOf(weights);
  return sum > 0 ? (sum * sum) / dot(weights, weights) : 0;
}

export function logMeanWeight(logWeights: Float64Array): number {
  return largestLog(logWeights) + Math.log(totalOf(relativeWeights(logWeights)) / logWeights.length);
}

/** Σ weight·(a − centreA)·(b − centreB). */
export function weightedProducts(
  a: Float64Array,
  centreA: number,
  b: Float64Array,
  centreB: number,
  weights: Float64Array
): number {
  let sum = 0;
  for (let n = 0; n < weights.length; n++) sum += weights[n] * (a[n] - centreA) * (b[n] - centreB);
  return sum;
}

export function momentsOf(values: Float64Array, weights: Float64Array): {mean: number; variance: number} {
  const total = totalOf(weights);
  const mean = dot(weights, values) / total;
  return {mean, variance: weightedProducts(values, mean, values, mean, weights) / total};
}

/** Adds to the weight in each bin of a histogram, whose end bins take in all beyond them. */
export function addToBins(
  values: Float64Array,
  weights: Float64Array,
  low: number,
  scale: number,
  bins: Float64Array
): void {
  for (let n = 0; n < weights.length; n++) {
    const place = (values[n] - low) * scale;
    bins[place < 0 ? 0 : place < bins.length ? place | 0 : bins.length - 1] += weights[n];
  }
}

/** Replaces each number by the share of their total that is up to and including it. */
export function accumulate(masses: Float64Array): void {
  const total = totalOf(masses);
  for (let i = 0, sum = 0; i < masses.length; i++) masses[i] = (sum += masses[i]) / total;
}
