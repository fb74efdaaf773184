import type {SummaryRow} from "../model.js";
import {quantiles} from "./quantile.js";

const LEVELS = [0.5, 0.05, 0.95];

/**
 * The median and 90% interval of equally weighted draws that are worth `effectiveSize` independent ones.
 *
 * The share of draws below a quantile has the binomial standard error √(p(1 − p)/n). The quantile's own error is a
 * quarter of the distance between the quantiles two such errors either side, which needs no density estimate.
 */
export function summarise(
  stock: string,
  quantity: string,
  values: ArrayLike<number>,
  effectiveSize: number
): SummaryRow {
  const bracketed = LEVELS.flatMap((p) => {
    const reach = 2 * Math.sqrt((p * (1 - p)) / effectiveSize);
    return [p, p - reach, p + reach];
  });
  const found = quantiles(values, bracketed);
  const error = (level: number): number => (found[3 * level + 2] - found[3 * level + 1]) / 4;
  return {
    stock,
    quantity,
    estimate: found[0],
    p05: found[3],
    p95: found[6],
    estimateError: error(0),
    p05Error: error(1),
    p95Error: error(2)
  };
}
