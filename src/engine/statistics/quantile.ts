import {orderStatistics} from "./order-statistics.js";

/**
 * Quantiles by linear interpolation between order statistics (R's type 7). NaN is an error, since skipping it would
 * hide a broken model.
 */
export function quantiles(values: ArrayLike<number>, probabilities: readonly number[]): number[] {
  const count = values.length;
  if (count === 0) throw new Error("There are no values to take quantiles of.");
  const positions = probabilities.map((p) => (count - 1) * Math.min(1, Math.max(0, p)));
  const found = orderStatistics(
    values instanceof Float64Array ? values : new Float64Array(values),
    positions.map(Math.floor).concat(positions.map(Math.ceil))
  );
  return positions.map((position, i) => interpolate(found[i], found[positions.length + i], position % 1));
}

/** The median, with the ends of the 90% interval. */
export type Interval = {estimate: number; p05: number; p95: number};

export function interval(values: ArrayLike<number>): Interval {
  const [estimate, p05, p95] = quantiles(values, [0.5, 0.05, 0.95]);
  return {estimate, p05, p95};
}

export function median(values: ArrayLike<number>): number {
  return quantiles(values, [0.5])[0];
}

/** As `quantiles`, for values that are already in order. */
export function sortedQuantile(sorted: ArrayLike<number>, probability: number): number {
  const position = (sorted.length - 1) * probability;
  return interpolate(sorted[Math.floor(position)], sorted[Math.ceil(position)], position % 1);
}

function interpolate(below: number, above: number, fraction: number): number {
  return below === above ? below : below + fraction * (above - below);
}

/** The last index of an ascending array whose value is at most `limit`, or -1. */
export function lastAtMost(ascending: ArrayLike<number>, limit: number): number {
  let low = -1;
  let high = ascending.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= limit) low = middle;
    else high = middle;
  }
  return low;
}
