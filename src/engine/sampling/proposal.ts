import {clamp} from "../priors/distribution.js";
import {LEAST_PROBABILITY} from "../priors/index.js";
import {normalCdf} from "../statistics/normal.js";
import type {Random} from "../statistics/random.js";
import type {Batch, Posterior} from "./posterior.js";
import type {Student} from "./student.js";

/** One draw in this many comes from the prior, so no weight can be more than this many times its likelihood. */
const PRIOR_ONE_IN = 10;

/** A batch with its points in probit space, where the prior is a standard normal. */
export interface ProposedBatch extends Batch {
  points: Float64Array;
  /** ln(prior density / proposal density). */
  logRatios: Float64Array;
}

/** Weighs draws from a Student-t mixed with the prior. Each counts as drawn from the whole mixture. */
export function propose(posterior: Posterior, student: Student, count: number, random: Random): ProposedBatch {
  const {dimension} = posterior;
  const priorCount = Math.ceil(count / PRIOR_ONE_IN);
  const priorShare = priorCount / count;
  const points = new Float64Array(count * dimension);
  const probabilities = new Float64Array(points.length);
  const logRatios = new Float64Array(count);
  const logNormaliser = (-dimension / 2) * Math.log(2 * Math.PI);
  for (let i = 0; i < priorCount * dimension; i++) points[i] = random.normal();
  for (let draw = 0; draw < count; draw++) {
    const row = draw * dimension;
    if (draw >= priorCount) student.draw(random, points, row);
    let logPrior = logNormaliser;
    for (let i = row; i < row + dimension; i++) {
      logPrior -= (points[i] * points[i]) / 2;
      probabilities[i] = clamp(normalCdf(points[i]), LEAST_PROBABILITY, 1 - LEAST_PROBABILITY);
    }
    const excess = student.logDensity(points, row) - logPrior;
    logRatios[draw] =
      excess > 100 ? -excess - Math.log(1 - priorShare) : -Math.log(priorShare + (1 - priorShare) * Math.exp(excess));
  }
  return {...posterior.evaluate(probabilities, count, priorCount), points, logRatios};
}

/** The log weights for the prior times the likelihood raised to a power. */
export function temperedLogWeights(
  {logRatios, logLikelihoods}: Pick<ProposedBatch, "logRatios" | "logLikelihoods">,
  power: number
): Float64Array {
  const logWeights = new Float64Array(logRatios.length);
  for (let i = 0; i < logWeights.length; i++) {
    logWeights[i] = logLikelihoods[i] === -Infinity ? -Infinity : logRatios[i] + power * logLikelihoods[i];
  }
  return logWeights;
}
