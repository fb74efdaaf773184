import {clamp} from "../priors/distribution.js";
import {LEAST_PROBABILITY} from "../priors/index.js";
import {normalCdf} from "../statistics/normal.js";
import type {Random} from "../statistics/random.js";
import type {BentStudent} from "./bent-student.js";
import type {Batch, Posterior} from "./posterior.js";
import type {Student} from "./student.js";

/** With this share of the prior, no weight can be more than ten times its likelihood. */
const PRIOR_SHARE = 0.1;
const PATCH_SHARE = 0.05;

/** A mixture in probit space, where the prior is a standard normal. The patch covers what the main part leaves thin. */
export interface Proposal {
  main: BentStudent;
  patch?: Student;
}

export interface Weighed {
  points: Float64Array;
  /** ln(prior density / proposal density). */
  logRatios: Float64Array;
  logLikelihoods: Float64Array;
}

/** Takes a fixed share of the draws from each part of the mixture. Each counts as drawn from the whole of it. */
export function propose(posterior: Posterior, {main, patch}: Proposal, count: number, random: Random): Batch & Weighed {
  const {dimension} = posterior;
  const priorCount = Math.ceil(count * PRIOR_SHARE);
  const patchCount = patch ? Math.ceil(count * PATCH_SHARE) : 0;
  const mainStart = priorCount + patchCount;
  const points = new Float64Array(count * dimension);
  const probabilities = new Float64Array(points.length);
  const logRatios = new Float64Array(count);
  const logNormaliser = (-dimension / 2) * Math.log(2 * Math.PI);
  for (let i = 0; i < priorCount * dimension; i++) points[i] = random.normal();
  for (let draw = priorCount; draw < mainStart; draw++) patch!.draw(random, points, draw * dimension);
  for (let draw = 0; draw < count; draw++) {
    const row = draw * dimension;
    let fitted = (count - mainStart) * (draw < mainStart ? main.density(points, row) : main.draw(random, points, row));
    if (patch) fitted += patchCount * patch.density(points, row);
    let logPrior = logNormaliser;
    for (let i = row; i < row + dimension; i++) {
      logPrior -= (points[i] * points[i]) / 2;
      probabilities[i] = clamp(normalCdf(points[i]), LEAST_PROBABILITY, 1 - LEAST_PROBABILITY);
    }
    logRatios[draw] = logPrior - Math.log((priorCount * Math.exp(logPrior) + fitted) / count + Number.MIN_VALUE);
  }
  return {...posterior.evaluate(probabilities, count, priorCount), points, logRatios};
}

/** The log weights for the prior times the likelihood raised to a power. */
export function temperedLogWeights({logRatios, logLikelihoods}: Weighed, power: number): Float64Array {
  const logWeights = new Float64Array(logRatios.length);
  for (let i = 0; i < logWeights.length; i++) {
    logWeights[i] = logLikelihoods[i] === -Infinity ? -Infinity : logRatios[i] + power * logLikelihoods[i];
  }
  return logWeights;
}
