import {expect, test} from "vitest";
import {gapsBetween} from "../../../src/components/common/agreement.js";

function verdict(quantity, printed, precision, recomputed, error) {
  const published = {quantity, estimate: printed, p05: null, p95: null, precision: {estimate: precision}};
  const gaps = gapsBetween(published, {estimate: recomputed, estimateError: error});
  expect(gaps).toHaveLength(1);
  return gaps[0].agreement;
}

test("a value that rounds to the printed one agrees, even on the half", () => {
  expect(verdict("r", 0.006, 0.001, 0.0065, 0)).toBe("agrees");
  expect(verdict("r", 0.006, 0.001, 0.0066, 0)).toBe("close");
  expect(verdict("r", 0.006, 0.0001, 0.0065, 0)).toBe("differs");
});

test("the allowance is three errors of a difference between two equally noisy values", () => {
  // 0.5 + 3 × √2 × 10 = 42.93
  expect(verdict("K", 1000, 1, 1042.9, 10)).toBe("agrees");
  expect(verdict("K", 1000, 1, 957, 10)).toBe("close");
  expect(verdict("K", 1000, 1, 1050.6, 10)).toBe("differs");
});

test("a −ln L is judged by its difference, since its size is arbitrary", () => {
  expect(verdict("nll:ages", 259.61, 0.01, 260.4, 0)).toBe("differs");
  expect(verdict("nll:ages", 0.1, 0.01, 0.14, 0)).toBe("close");
});

test("each limit of an interval has its own error and its own verdict", () => {
  const published = {quantity: "K", estimate: null, p05: 100, p95: 200, precision: {p05: 1, p95: 1}};
  const gaps = gapsBetween(published, {p05: 120, p05Error: 1, p95: 220, p95Error: 10});
  expect(gaps.map(({statistic, agreement}) => `${statistic} ${agreement}`)).toEqual(["p05 differs", "p95 agrees"]);
});
