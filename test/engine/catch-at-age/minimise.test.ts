import * as fc from "fast-check";
import {expect, test} from "vitest";
import {minimise} from "../../../src/engine/catch-at-age/minimise.js";

const vector = (...values) => Float64Array.from(values);
const box = (size, low = -Infinity, high = Infinity) => ({
  lower: new Float64Array(size).fill(low),
  upper: new Float64Array(size).fill(high)
});

function rosenbrock(x, gradient) {
  let value = 0;
  gradient.fill(0);
  for (let i = 0; i + 1 < x.length; i++) {
    const bend = x[i + 1] - x[i] ** 2;
    value += 100 * bend ** 2 + (1 - x[i]) ** 2;
    gradient[i] += -400 * x[i] * bend - 2 * (1 - x[i]);
    gradient[i + 1] += 200 * bend;
  }
  return value;
}

test.each([2, 10])("it follows Rosenbrock's valley in %i dimensions", (size) => {
  const start = new Float64Array(size).map((_, i) => (i % 2 ? 1 : size === 2 ? -1.2 : 2));
  const {point, converged, iterations} = minimise(rosenbrock, start, box(size));
  expect(converged).toBe(true);
  expect(iterations).toBeLessThan(150);
  for (const x of point) expect(x).toBeCloseTo(1, 6);
});

test("it stops exactly on a bound, where it reports no gradient", () => {
  const found = minimise(rosenbrock, vector(-1.2, 1), {lower: vector(-2, -2), upper: vector(0.5, 2)});
  expect(found.converged).toBe(true);
  expect(found.point[0]).toBe(0.5);
  expect(found.point[1]).toBeCloseTo(0.25, 8);
  expect(found.gradient[0]).toBe(0);
});

test("it holds a coordinate whose bounds are equal, wherever it is started", () => {
  const {point} = minimise(rosenbrock, vector(0, 0), {lower: vector(3, -50), upper: vector(3, 50)});
  expect(point[0]).toBe(3);
  expect(point[1]).toBeCloseTo(9, 8);
});

test("it backs away from places where the function has no value", () => {
  const objective = ([x], gradient) => ((gradient[0] = 50 - 1 / x), 50 * x - Math.log(x));
  expect(minimise(objective, vector(5), box(1)).point[0]).toBeCloseTo(0.02, 8);
  expect(minimise(objective, vector(-1), box(1)).converged).toBe(false);
});

test("it converges where the last gains are smaller than the value's rounding", () => {
  const {converged, point} = minimise((x, gradient) => 1e6 + rosenbrock(x, gradient), vector(-1.2, 1), box(2));
  expect(converged).toBe(true);
  expect(point[0]).toBeCloseTo(1, 6);
});

test("it says so when it runs out of steps, or when there is no minimum", () => {
  expect(minimise(rosenbrock, vector(-1.2, 1), {...box(2), maxIterations: 5}).converged).toBe(false);
  expect(minimise(([x], gradient) => ((gradient[0] = 1), x), vector(0), box(1)).converged).toBe(false);
});

test("it agrees with coordinate descent on random quadratics in a box", async () => {
  const numbers = (length) => fc.array(fc.integer({min: -30, max: 30}), {minLength: length, maxLength: length});
  const property = fc.property(numbers(16), numbers(4), numbers(4), (root, linear, start) => {
    const axes = [0, 1, 2, 3];
    const hessian = axes.map((i) =>
      axes.map((j) => axes.reduce((sum, k) => sum + (root[4 * i + k] * root[4 * j + k]) / 100, i === j ? 0.5 : 0))
    );
    const slope = (x, i) => axes.reduce((sum, j) => sum + hessian[i][j] * x[j], linear[i] / 5);
    const objective = (x, gradient) =>
      axes.reduce((sum, i) => sum + (x[i] * ((gradient[i] = slope(x, i)) + linear[i] / 5)) / 2, 0);
    const expected = [0, 0, 0, 0];
    for (let sweep = 0; sweep < 2000; sweep++) {
      for (const i of axes) expected[i] = Math.max(-1, Math.min(1, expected[i] - slope(expected, i) / hessian[i][i]));
    }
    const found = minimise(objective, vector(...start.map((x) => x / 20)), box(4, -1, 1));
    expect(found.converged).toBe(true);
    for (const i of axes) expect(found.point[i]).toBeCloseTo(expected[i], 5);
  });
  await fc.assert(property, {seed: 1, numRuns: 200});
});
