// The values are counted into equal bins, and only the bins that hold a wanted rank are sorted.

const BINS = 1024;
const SMALL = 256;
/** The first bins span so many of the values. The two at the ends take in all beyond them. */
const SPANNED = 64;
const MOST_DEPTH = 4;

/** Shared by all calls, since a typed array is slow to make. */
const counts = new Int32Array(BINS);
const isWanted = new Uint8Array(BINS);
let binOf = new Uint16Array(0);

/** The values that would stand at some ranks, from 0, if they were sorted. */
export function orderStatistics(values: Float64Array, ranks: number[], depth = 0): number[] {
  if (values.length <= SMALL || depth === MOST_DEPTH) {
    const sorted = values.toSorted();
    if (Number.isNaN(sorted[sorted.length - 1])) refuseNaN();
    return ranks.map((rank) => sorted[rank]);
  }
  const {low, high} = extentOf(values, depth === 0 ? Math.floor(values.length / SPANNED) : 1);
  if (low === high && depth > 0) return ranks.map(() => low);
  const scale = BINS / (high - low);
  if (!(scale > 0 && scale < Infinity)) return orderStatistics(values, ranks, depth + 1);
  if (binOf.length < values.length) binOf = new Uint16Array(values.length);
  findBins(values, low, scale, binOf);
  countBins(binOf, values.length, counts.fill(0));
  const places = ranks.slice();
  const members = new Float64Array(chooseBins(counts, ranks, isWanted.fill(0), places));
  gather(values, binOf, isWanted, members);
  return orderStatistics(members, places, depth + 1);
}

function refuseNaN(): never {
  throw new Error("A result is not a number.");
}

function extentOf(values: Float64Array, spacing: number): {low: number; high: number} {
  const extent = {low: Infinity, high: -Infinity};
  for (let i = 0; i < values.length; i += spacing) {
    if (Number.isNaN(values[i])) refuseNaN();
    if (values[i] < extent.low) extent.low = values[i];
    if (values[i] > extent.high) extent.high = values[i];
  }
  return extent;
}

function findBins(values: Float64Array, low: number, scale: number, binOf: Uint16Array): void {
  for (let i = 0; i < values.length; i++) {
    const place = (values[i] - low) * scale;
    if (place >= 0 && place < BINS) binOf[i] = place;
    else if (Number.isNaN(place)) refuseNaN();
    else binOf[i] = place < 0 ? 0 : BINS - 1;
  }
}

function countBins(binOf: Uint16Array, count: number, counts: Int32Array): void {
  for (let i = 0; i < count; i++) counts[binOf[i]]++;
}

/** Marks the bins that hold one of `ranks`, gives each rank its place among their values, and returns how many those are. */
function chooseBins(counts: Int32Array, ranks: number[], isWanted: Uint8Array, places: number[]): number {
  let kept = 0;
  for (let bin = 0, below = 0, next = 0; bin < counts.length; below += counts[bin++]) {
    const end = below + counts[bin];
    if (end <= next) continue;
    next = Infinity;
    for (let k = 0; k < ranks.length; k++) {
      if (ranks[k] >= end) next = Math.min(next, ranks[k]);
      else if (ranks[k] >= below) {
        places[k] = ranks[k] - below + kept;
        isWanted[bin] = 1;
      }
    }
    kept += isWanted[bin] * counts[bin];
  }
  return kept;
}

function gather(values: Float64Array, binOf: Uint16Array, isWanted: Uint8Array, members: Float64Array): void {
  for (let i = 0, next = 0; i < values.length; i++) if (isWanted[binOf[i]] === 1) members[next++] = values[i];
}
