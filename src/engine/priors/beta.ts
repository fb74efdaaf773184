import betainc from "@stdlib/math-base-special-betainc";
import betaincinv from "@stdlib/math-base-special-betaincinv";
import {clamp, type Distribution} from "./distribution.js";

export function beta([a, b]: number[]): Distribution {
  return {
    low: 0,
    high: 1,
    cdf: (value) => betainc(clamp(value, 0, 1), a, b),
    // A share of exactly 0 or 1 would have an infinite density, or make a part vanish in one draw only.
    quantile: (probability) => clamp(betaincinv(probability, a, b), 1e-100, 1 - Number.EPSILON),
    logDensity: (value) => (a - 1) * Math.log(value) + (b - 1) * Math.log1p(-value)
  };
}
