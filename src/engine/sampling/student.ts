import gammaln from "@stdlib/math-base-special-gammaln";
import {columnOf, totalOf} from "../statistics/arrays.js";
import {choleskyInPlace} from "../statistics/cholesky.js";
import {dot} from "../statistics/linear.js";
import type {Random} from "../statistics/random.js";
import {effectiveSize, weightedProducts} from "../statistics/weighted.js";

/** A multivariate Student-t. Its degrees of freedom are even, which makes its χ² one logarithm. */
export class Student {
  readonly dimension: number;
  /** The density at the centre. */
  readonly peak: number;
  private readonly scratch: Float64Array;

  /** `root` is the lower Cholesky factor of its scale matrix, row by row. */
  constructor(
    readonly centre: Float64Array,
    private readonly root: Float64Array,
    private readonly freedom: number
  ) {
    const d = (this.dimension = centre.length);
    const logDeterminant = centre.reduce((sum, _, i) => sum + Math.log(root[i * d + i]), 0);
    this.peak = Math.exp(
      gammaln((freedom + d) / 2) - gammaln(freedom / 2) - (d / 2) * Math.log(freedom * Math.PI) - logDeterminant
    );
    this.scratch = new Float64Array(d);
  }

  /** The square of its scale along one coordinate. */
  variance(k: number): number {
    return this.root.subarray(k * this.dimension, (k + 1) * this.dimension).reduce((sum, x) => sum + x * x, 0);
  }

  draw(random: Random, points: Float64Array, row: number): void {
    for (let i = 0; i < this.dimension; i++) points[row + i] = this.centre[i];
    this.step(random, points, row, 1);
  }

  /** Adds a multiple of a draw's distance from the centre to the point at `row`. */
  step(random: Random, points: Float64Array, row: number, scale: number): void {
    const {dimension, scratch, root} = this;
    let product = 1;
    for (let i = 0; i < this.freedom; i += 2) product *= random.uniform();
    const spread = scale * Math.sqrt(this.freedom / (-2 * Math.log(product)));
    for (let i = 0; i < dimension; i++) {
      scratch[i] = spread * random.normal();
      let value = points[row + i];
      for (let j = 0; j <= i; j++) value += root[i * dimension + j] * scratch[j];
      points[row + i] = value;
    }
  }

  density(points: Float64Array, row: number): number {
    const {dimension, scratch, root, centre, freedom} = this;
    let distance = 0;
    for (let i = 0; i < dimension; i++) {
      let value = points[row + i] - centre[i];
      for (let j = 0; j < i; j++) value -= root[i * dimension + j] * scratch[j];
      scratch[i] = value /= root[i * dimension + i];
      distance += value * value;
    }
    // The power is a whole number of halves, so it needs no logarithm.
    const base = freedom / (freedom + distance);
    let density = dimension % 2 ? this.peak * Math.sqrt(base) : this.peak;
    for (let i = (freedom + dimension) >> 1; i > 0; i--) density *= base;
    return density;
  }
}

/** Keeps a covariance positive definite when its points lie on a line. */
const RIDGE = 1e-11;

/** The Student-t whose centre and scale are the weighted mean and covariance of some points. */
export function fitStudent(points: Float64Array, weights: Float64Array, freedom?: number): Student {
  const dimension = points.length / weights.length;
  const total = totalOf(weights);
  const columns = Array.from({length: dimension}, (_, k) => columnOf(points, dimension, k));
  const centre = Float64Array.from(columns, (column) => dot(weights, column) / total);
  const lower = new Float64Array(dimension * dimension);
  for (let i = 0; i < dimension; i++)
    for (let j = 0; j <= i; j++)
      lower[i * dimension + j] = weightedProducts(columns[i], centre[i], columns[j], centre[j], weights) / total;
  // Few effective points give correlations that are mostly noise, and a lone one gives no spread at all.
  const size = effectiveSize(weights);
  const inflation = 1 + (dimension / size) ** 2;
  const least = size < 2 ? 0.01 : 1e-20;
  for (let i = 0; i < dimension; i++)
    lower[i * (dimension + 1)] = lower[i * (dimension + 1)] * (inflation + RIDGE) + least;
  choleskyInPlace(lower, dimension);
  // Heavy tails are insurance, and its price rises with the number of parameters.
  return new Student(centre, lower, freedom ?? 2 * Math.ceil(2 + dimension / 2));
}
