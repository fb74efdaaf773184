import {lastAtMost} from "./quantile.js";

/** Quantiles of a mixture of samples, whose `shares` add up to one: the least values with that much at or below. */
export function weightedQuantiles(samples: Float64Array[], shares: number[], probabilities: number[]): number[] {
  const sorted = samples.map((sample) => sample.slice().sort());
  const massUpTo = (value: number): number =>
    sorted.reduce((sum, sample, i) => sum + (shares[i] * (lastAtMost(sample, value) + 1)) / sample.length, 0);
  return probabilities.map((probability) => {
    const candidates = sorted.map((sample) => {
      let [low, high] = [-1, sample.length];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (massUpTo(sample[middle]) >= probability) high = middle;
        else low = middle;
      }
      return sample[high] ?? Infinity;
    });
    return Math.min(...candidates);
  });
}
