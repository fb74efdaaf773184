export interface Distribution {
  /** The ends of its support. */
  low: number;
  high: number;
  cdf(value: number): number;
  quantile(probability: number): number;
  /** Up to a constant, on the scale on which the prior is stated: that of ln x for the two `log_` priors. */
  logDensity(value: number): number;
}

export function clamp(value: number, low: number, high: number): number {
  return value < low ? low : value > high ? high : value;
}
