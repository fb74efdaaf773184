/** Column `k` of rows that are stored one after another. */
export function columnOf(rows: Float64Array, width: number, k: number): Float64Array {
  const column = new Float64Array(rows.length / width);
  for (let i = 0; i < column.length; i++) column[i] = rows[i * width + k];
  return column;
}

export function concatenate(arrays: Float64Array[]): Float64Array {
  const joined = new Float64Array(arrays.reduce((length, array) => length + array.length, 0));
  arrays.reduce((start, array) => (joined.set(array, start), start + array.length), 0);
  return joined;
}

/** The chosen rows, of rows that are stored one after another. */
export function rowsAt(rows: Float64Array, width: number, chosen: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(chosen.length * width);
  for (let i = 0; i < chosen.length; i++) {
    for (let k = 0; k < width; k++) picked[i * width + k] = rows[chosen[i] * width + k];
  }
  return picked;
}

export function copyRow(from: Float64Array, to: Float64Array, row: number, width: number): void {
  for (let i = row * width; i < (row + 1) * width; i++) to[i] = from[i];
}

/** This and those below are plain loops, which V8 compiles once and cheaply. A callback would box each number. */
export function totalOf(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function largestOf(values: Float64Array, least: number): number {
  for (let i = 0; i < values.length; i++) if (values[i] > least) least = values[i];
  return least;
}

/** In place. None is left above `most`. */
export function scale(values: Float64Array, factor: number, most = Infinity): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] = Math.min(most, factor * values[i]);
  return values;
}

export function addProducts(total: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < total.length; i++) total[i] += a[i] * b[i];
}

export function divide(top: Float64Array, bottom: Float64Array, ratios: Float64Array): Float64Array {
  for (let i = 0; i < ratios.length; i++) ratios[i] = top[i] / bottom[i];
  return ratios;
}
