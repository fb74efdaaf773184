import {lastAtMost, sortedQuantile} from "../statistics/quantile.js";
import type {Distribution} from "./distribution.js";

/** The density is averaged over this much probability each way, since single spacings are all noise. */
const DENSITY_WINDOW = 0.05;

/** The distribution that joins a sample's order statistics by straight lines. */
export function empirical(sample: readonly number[]): Distribution {
  const sorted = Float64Array.from(sample).sort();
  const last = sorted.length - 1;
  const quantile = (probability: number): number => sortedQuantile(sorted, probability);
  function cdf(value: number): number {
    const below = lastAtMost(sorted, value);
    if (below < 0 || below === last) return below < 0 ? 0 : 1;
    return (below + (value - sorted[below]) / (sorted[below + 1] - sorted[below])) / last;
  }
  function logDensity(value: number): number {
    const from = Math.max(0, cdf(value) - DENSITY_WINDOW);
    const to = Math.min(1, cdf(value) + DENSITY_WINDOW);
    return Math.log((to - from) / Math.max(quantile(to) - quantile(from), 1e-100));
  }
  return {low: sorted[0], high: sorted[last], cdf, quantile, logDensity};
}
