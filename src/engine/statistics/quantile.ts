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
  const ranks = new Int32Array(2 * positions.length);
  for (let i = 0; i < positions.length; i++) {
    ranks[2 * i] = Math.floor(positions[i]);
    ranks[2 * i + 1] = Math.ceil(positions[i]);
  }
  const found = orderStatistics(values instanceof Float64Array ? values : Float64Array.from(values), ranks);
  return positions.map((position, i) => interpolate(found[2 * i], found[2 * i + 1], position % 1));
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
    if (value < low) low = value;
    if (value > high) high = value;
    if (value !== value) throw new Error("A result is not a number.");
  }
  return [low, high];
}

function interpolate(below: number, above: number, fraction: number): number {
  return below === above ? below : below + fraction * (above - below);
}

const BINS = 1024;
const SMALL = 256;
const MOST_ROUNDS = 4;

// A report takes tens of thousands of quantiles, so they share this room.
const binStarts = new Int32Array(BINS + 1);
const nextFree = new Int32Array(BINS);

/** The values of some ranks, which it overwrites. Each round keeps only the bins that hold one. */
function orderStatistics(values: Float64Array, ranks: Int32Array): Float64Array {
  let kept = values;
  for (let round = 0; ; round++) {
    const [low, high] = extent(kept);
    if (low === high) return new Float64Array(ranks.length).fill(low);
    const scale = (BINS - 1) / (high - low);
    if (kept.length <= SMALL || round === MOST_ROUNDS || !(scale > 0 && scale < Infinity)) break;
    countBins(kept, low, scale);
    kept = gather(kept, low, scale, chooseBins(ranks));
  }
  const sorted = (kept === values ? values.slice() : kept).sort();
  const found = new Float64Array(ranks.length);
  for (let i = 0; i < ranks.length; i++) found[i] = sorted[ranks[i]];
  return found;
}

/** Fills `binStarts` with the rank at which each bin starts. */
function countBins(values: Float64Array, low: number, scale: number): void {
  const starts = binStarts.fill(0);
  for (let i = 0; i < values.length; i++) starts[(((values[i] - low) * scale) | 0) + 1]++;
  for (let bin = 1; bin <= BINS; bin++) starts[bin] += starts[bin - 1];
}

/** Gives the ranks' bins places in `nextFree`, makes the ranks count only their members, and returns how many those are. */
function chooseBins(ranks: Int32Array): number {
  const bins = ranks.map((rank) => lastAtMost(binStarts, rank));
  const ascending = bins.slice().sort();
  let members = 0;
  nextFree.fill(-1);
  for (let i = 0; i < ascending.length; i++) {
    const bin = ascending[i];
    if (nextFree[bin] >= 0) continue;
    nextFree[bin] = members;
    members += binStarts[bin + 1] - binStarts[bin];
  }
  for (let i = 0; i < ranks.length; i++) ranks[i] += nextFree[bins[i]] - binStarts[bins[i]];
  return members;
}

function gather(values: Float64Array, low: number, scale: number, count: number): Float64Array {
  const members = new Float64Array(count);
  const next = nextFree;
  for (let i = 0; i < values.length; i++) {
    const bin = ((values[i] - low) * scale) | 0;
    if (next[bin] >= 0) members[next[bin]++] = values[i];
  }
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
