import {dot} from "../statistics/linear.js";

/** Returns the value at `point` and writes the gradient. A value that is not finite marks a place to avoid. */
export type Objective = (point: Float64Array, gradient: Float64Array) => number;

export interface MinimiseOptions {
  /** A coordinate whose bounds are equal is held there. */
  lower: Float64Array;
  upper: Float64Array;
  /** A positive definite guess at the Hessian, by rows. The identity by default. */
  curvature?: Float64Array;
  /** The `slope` at which to stop. */
  tolerance?: number;
  maxIterations?: number;
}

export interface Minimum {
  point: Float64Array;
  value: number;
  /** Zero for a coordinate that a bound holds back. */
  gradient: Float64Array;
  /**
   * The largest gradient, each divided by the root of its guessed curvature where that exceeds one. Unlike the gradient
   * itself, it can be brought near zero along a very steep coordinate.
   */
  slope: number;
  converged: boolean;
  iterations: number;
  /** The Hessian as learnt, which gives a neighbouring problem a warm start. */
  curvature: Float64Array;
}

const SUFFICIENT_DECREASE = 1e-4;
const MOST_BACKTRACKS = 40;
/** A search that gains no more than this share of the value in this many steps is stuck, as on a kink. */
const STUCK = {gain: 1e-9, steps: 30};
/** Values closer than this share of their size differ only by rounding. */
const ROUNDING = 1e-13;

/** Quasi-Newton minimisation within bounds: BFGS with Powell's damping, on the coordinates that no bound holds. */
export function minimise(objective: Objective, start: Float64Array, options: MinimiseOptions): Minimum {
  const {lower, upper, tolerance = 1e-7, maxIterations = 500} = options;
  const size = start.length;
  const guess = options.curvature ?? new Float64Array(size * size).map((_, cell) => Number(cell % (size + 1) === 0));
  const curvature = guess.slice();
  const factor = new Float64Array(size * size);
  const point = start.map((value, i) => Math.min(upper[i], Math.max(lower[i], value)));
  const [gradient, trial, trialGradient, direction, scratch] = [0, 0, 0, 0, 0].map(() => new Float64Array(size));
  const held = new Uint8Array(size);
  const isBlocked = (i: number, move: number) =>
    (point[i] <= lower[i] && move <= 0) || (point[i] >= upper[i] && move >= 0);

  let value = objective(point, gradient);

  function measureSlope(): number {
    let slope = Number.isFinite(value) ? 0 : Infinity;
    for (let i = 0; i < size; i++) {
      if (isBlocked(i, -gradient[i])) continue;
      slope = Math.max(slope, Math.abs(gradient[i]) / Math.sqrt(Math.max(1, guess[i * size + i])));
    }
    return slope;
  }

  function chooseDirection(): boolean {
    for (let i = 0; i < size; i++) held[i] = Number(isBlocked(i, -gradient[i]));
    for (;;) {
      if (!solveNewton(curvature, gradient, held, factor, direction)) return false;
      const outward = direction.findIndex((move, i) => move !== 0 && isBlocked(i, move));
      if (outward < 0) return true;
      held[outward] = 1;
    }
  }

  /** Leaves the accepted point in `trial` and returns its value, or NaN if there is none. */
  function searchLine(): number {
    const room = (i: number) => (direction[i] === 0 ? Infinity : (boundAhead(i) - point[i]) / direction[i]);
    const boundAhead = (i: number) => (direction[i] > 0 ? upper[i] : lower[i]);
    const descent = dot(gradient, direction);
    let step = 1;
    for (let i = 0; i < size; i++) step = Math.min(step, room(i));
    for (let backtrack = 0; backtrack < MOST_BACKTRACKS && descent < 0; backtrack++) {
      for (let i = 0; i < size; i++) trial[i] = step >= room(i) ? boundAhead(i) : point[i] + step * direction[i];
      const trialValue = objective(trial, trialGradient);
      const change = trialValue - value;
      const trialDescent = dot(trialGradient, direction);
      if (!Number.isFinite(change + trialDescent)) {
        step /= 4;
        continue;
      }
      // Near the minimum the values drown in rounding, but the gradient still tells whether the step overshot.
      const unresolved = Math.abs(change) <= ROUNDING * Math.abs(value);
      if (unresolved ? trialDescent < -0.9 * descent : change <= SUFFICIENT_DECREASE * step * descent)
        return trialValue;
      step *= Math.min(0.5, Math.max(0.1, (-descent * step) / (2 * (change - descent * step))));
    }
    return NaN;
  }

  let slope = measureSlope();
  let [iterations, earlierValue] = [0, Infinity];
  for (let fresh = true; slope > tolerance && slope < Infinity && iterations < maxIterations; iterations++) {
    if (iterations % STUCK.steps === 0) {
      if (earlierValue - value <= STUCK.gain * Math.abs(value)) break;
      earlierValue = value;
    }
    const trialValue = chooseDirection() ? searchLine() : NaN;
    if (Number.isNaN(trialValue)) {
      if (fresh) break;
      curvature.set(guess);
      fresh = true;
      continue;
    }
    for (let i = 0; i < size; i++) {
      direction[i] = trial[i] - point[i];
      gradient[i] = trialGradient[i] - gradient[i];
    }
    learnCurvature(curvature, direction, gradient, scratch);
    point.set(trial);
    gradient.set(trialGradient);
    value = trialValue;
    slope = measureSlope();
    fresh = false;
  }
  const projected = gradient.map((component, i) => (isBlocked(i, -component) ? 0 : component));
  return {point, value, gradient: projected, slope, converged: slope <= tolerance, iterations, curvature};
}

/** Solves curvature × direction = −gradient on the free coordinates, by Cholesky. False if that is not definite. */
function solveNewton(
  curvature: Float64Array,
  gradient: Float64Array,
  held: Uint8Array,
  factor: Float64Array,
  direction: Float64Array
): boolean {
  const size = gradient.length;
  for (let i = 0; i < size; i++) {
    let right = held[i] ? 0 : -gradient[i];
    for (let j = 0; j <= i; j++) {
      let sum = held[i] || held[j] ? Number(i === j) : curvature[i * size + j];
      for (let k = 0; k < j; k++) sum -= factor[i * size + k] * factor[j * size + k];
      if (i === j && !(sum > 0)) return false;
      factor[i * size + j] = i === j ? Math.sqrt(sum) : sum / factor[j * size + j];
      if (j < i) right -= factor[i * size + j] * direction[j];
    }
    direction[i] = right / factor[i * size + i];
  }
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) direction[i] -= factor[j * size + i] * direction[j];
    direction[i] /= factor[i * size + i];
  }
  return true;
}

/** The BFGS update. Damping blends the gradient's change with the expected one, to keep the result definite. */
function learnCurvature(curvature: Float64Array, step: Float64Array, change: Float64Array, expected: Float64Array) {
  const size = step.length;
  expected.fill(0);
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) expected[i] += curvature[i * size + j] * step[j];
  const expectedBend = dot(step, expected);
  if (!(expectedBend > 0)) return;
  const measuredBend = dot(step, change);
  const trust = measuredBend >= 0.2 * expectedBend ? 1 : (0.8 * expectedBend) / (expectedBend - measuredBend);
  for (let i = 0; i < size; i++) change[i] = trust * change[i] + (1 - trust) * expected[i];
  const bend = dot(step, change);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      curvature[i * size + j] += (change[i] * change[j]) / bend - (expected[i] * expected[j]) / expectedBend;
    }
  }
}
