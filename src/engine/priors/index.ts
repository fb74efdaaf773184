import type {ParametricKind, Prior} from "../prior.js";
import {beta} from "./beta.js";
import {clamp, type Distribution} from "./distribution.js";
import {empirical} from "./empirical.js";
import {exponential, logNormal, logUniform, normal, uniform} from "./parametric.js";

const PRIORS: Record<ParametricKind, (parameters: number[]) => Distribution> = {
  uniform,
  log_uniform: logUniform,
  normal,
  log_normal: logNormal,
  beta,
  exponential
};

/** Samplers keep probabilities this far from 0 and 1, where an unbounded prior's quantile is infinite. */
export const LEAST_PROBABILITY = 1e-15;

/** With less mass than this between `min` and `max`, rounding would leave too few distinct values. */
const LEAST_MASS = 1e-10;

/** Undefined when truncation leaves nothing. */
export function distributionOf(prior: Prior): Distribution | undefined {
  const whole = prior.kind === "posterior" ? empirical(prior.sample) : PRIORS[prior.kind](prior.parameters);
  const low = Math.max(whole.low, prior.min ?? -Infinity);
  const high = Math.min(whole.high, prior.max ?? Infinity);
  if (low === whole.low && high === whole.high) return whole;
  const below = whole.cdf(low);
  const mass = whole.cdf(high) - below;
  if (!(mass > LEAST_MASS)) return undefined;
  return {
    low,
    high,
    cdf: (value) => clamp((whole.cdf(value) - below) / mass, 0, 1),
    quantile: (probability) =>
      clamp(whole.quantile(Math.min(below + probability * mass, 1 - LEAST_PROBABILITY)), low, high),
    logDensity: whole.logDensity
  };
}
