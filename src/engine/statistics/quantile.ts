/**
 * Quantiles by linear interpolation between order statistics (R's type 7). NaN is an error, since skipping it would
 * hide a broken model.
 *
 * One pass counts the values into equal bins, and only the bins that hold a wanted rank are sorted.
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

export function extent(values: Float64Array): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value >= low && value <= high) continue;
    if (value !== value) throw new Error("A result is not a number.");
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

function interpolate(below: number, above: number, fraction: number): number {
  return below === above ? below : below + fraction * (above - below);
}

const BINS = 1024;
const SMALL = 256;
/** Shared by all calls, since a typed array is slow to make. */
const counts = new Int32Array(BINS);
const isWanted = new Uint8Array(BINS);

function orderStatistics(values: Float64Array, ranks: number[], depth = 0): number[] {
  const [low, high] = extent(values);
  if (low === high) return ranks.map(() => low);
  const scale = (BINS - 1) / (high - low);
  if (values.length <= SMALL || depth > 3 || !(scale > 0 && scale < Infinity)) {
    const sorted = values.slice().sort();
    return ranks.map((rank) => sorted[rank]);
  }
  countIntoBins(values, low, scale);
  const ascending = ranks.toSorted((a, b) => a - b);
  /** Each rank's place among the values of the wanted bins. */
  const places = new Map<number, number>();
  let kept = 0;
  for (let bin = 0, below = 0, next = 0; bin < BINS; below += counts[bin++]) {
    isWanted[bin] = 0;
    for (; next < ascending.length && ascending[next] < below + counts[bin]; next++) {
      isWanted[bin] = 1;
      places.set(ascending[next], ascending[next] - below + kept);
    }
    kept += isWanted[bin] * counts[bin];
  }
  const members = wantedValues(values, low, scale, kept);
  return orderStatistics(
    members,
    ranks.map((rank) => places.get(rank)!),
    depth + 1
  );
}

function countIntoBins(values: Float64Array, low: number, scale: number): void {
  counts.fill(0);
  for (let i = 0; i < values.length; i++) counts[((values[i] - low) * scale) | 0]++;
}

function wantedValues(values: Float64Array, low: number, scale: number, count: number): Float64Array {
  const members = new Float64Array(count);
  for (let i = 0, next = 0; i < values.length; i++)
    if (isWanted[((values[i] - low) * scale) | 0]) members[next++] = values[i];
  return members;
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
