/** At most `most` of `count` draws, evenly spread. */
export function thinned(count: number, most: number): Int32Array {
  const size = Math.min(count, Math.floor(most));
  return new Int32Array(size).map((_, i) => Math.floor((i * count) / size));
}

export function allDraws(count: number): Int32Array {
  const draws = new Int32Array(count);
  for (let i = 0; i < count; i++) draws[i] = i;
  return draws;
}
