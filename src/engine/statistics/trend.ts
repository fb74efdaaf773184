import {beta} from "../priors/beta.js";
import {choleskyInPlace, whiten} from "./cholesky.js";
import {dot} from "./linear.js";

export interface Trend {
  slope: number;
  /** The two-sided p-value of Student's t, which takes the size of the errors from the scatter about the line. */
  p: number;
}

/**
 * The line through three or more points, by generalised least squares. `variances` has one for each point, or is their
 * whole covariance matrix, and need only be right up to a factor.
 */
export function trendOf(xs: ArrayLike<number>, ys: ArrayLike<number>, variances: Float64Array): Trend {
  const n = xs.length;
  const [level, x, y] = [new Float64Array(n).fill(1), Float64Array.from(xs), Float64Array.from(ys)];
  const root = variances.slice();
  if (root.length > n) choleskyInPlace(root, n);
  for (const vector of [level, x, y]) {
    if (root.length > n) whiten(root, vector);
    else vector.forEach((value, i) => (vector[i] = value / Math.sqrt(root[i])));
  }
  for (const vector of [x, y]) {
    const mean = dot(vector, level) / dot(level, level);
    vector.forEach((value, i) => (vector[i] = value - mean * level[i]));
  }
  const explained = dot(x, y) ** 2 / (dot(x, x) * dot(y, y));
  if (!(explained > 0)) return {slope: 0, p: 1};
  return {slope: dot(x, y) / dot(x, x), p: explained >= 1 ? 0 : beta([(n - 2) / 2, 1 / 2]).cdf(1 - explained)};
}
