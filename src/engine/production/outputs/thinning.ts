/** At most `most` of `count` draws, evenly spread. */
export function thinned(count: number, most: number): Int32Array {
  const size = Math.min(count, Math.floor(most));
  return new Int32Array(size).map((_, i) => Math.floor((i * count) / size));
}
