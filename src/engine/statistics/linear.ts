/**
 * Solves `size` equations in place, by elimination with partial pivoting. Each row of `system` holds its coefficients
 * and then its right-hand side, which becomes the solution. False if that is not finite.
 *
 * It runs several times for every draw, so it allocates nothing, as a matrix library would.
 */
export function solveInPlace(system: Float64Array, size: number): boolean {
  const width = size + 1;
  for (let column = 0; column < size - 1; column++) {
    let pivot = column;
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(system[row * width + column]) > Math.abs(system[pivot * width + column])) pivot = row;
    }
    for (let k = column; k < width && pivot !== column; k++) {
      const held = system[column * width + k];
      system[column * width + k] = system[pivot * width + k];
      system[pivot * width + k] = held;
    }
    for (let row = column + 1; row < size; row++) {
      const multiple = system[row * width + column] / system[column * width + column];
      for (let k = column + 1; k < width; k++) system[row * width + k] -= multiple * system[column * width + k];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    let value = system[row * width + size];
    for (let k = row + 1; k < size; k++) value -= system[row * width + k] * system[k * width + size];
    value /= system[row * width + row];
    if (!Number.isFinite(value)) return false;
    system[row * width + size] = value;
  }
  return true;
}

/** ln |det| of some rows of a square matrix, in the same columns. NaN if they are singular. */
export function logDeterminant(matrix: Float64Array, chosen: number[]): number {
  const [size, whole] = [chosen.length, Math.sqrt(matrix.length)];
  const system = new Float64Array(size * (size + 1));
  chosen.forEach((row, i) =>
    chosen.forEach((column, j) => (system[i * (size + 1) + j] = matrix[row * whole + column]))
  );
  if (!solveInPlace(system, size)) return NaN;
  return chosen.reduce((total, _, i) => total + Math.log(Math.abs(system[i * (size + 2)])), 0);
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}
