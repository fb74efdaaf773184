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

export function addProducts(total: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let i = 0; i < total.length; i++) total[i] += a[i] * b[i];
}

export function divide(top: Float64Array, bottom: Float64Array, ratios: Float64Array): Float64Array {
  for (let i = 0; i < ratios.length; i++) ratios[i] = top[i] / bottom[i];
  return ratios;
}
