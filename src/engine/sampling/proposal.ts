import type {Random} from "../statistics/random.js";
import type {Batch, Posterior} from "./posterior.js";
import {logPriorDensity, probabilitiesOf} from "./probit.js";

/** With this share of the prior, no weight can be more than ten times its likelihood. */
const PRIOR_SHARE = 0.1;
const PATCH_SHARE = 0.05;

export interface Density {
  /** Writes a point at `row`. */
  draw(random: Random, points: Float64Array, row: number): void;
  density(points: Float64Array, row: number): number;
}

/** A mixture in probit space, where the prior is a standard normal. The patch covers what the main part leaves thin. */
export interface Proposal {
  /** Its `draw` returns the density at the point, which it often gets for nothing. */
  main: {draw(random: Random, points: Float64Array, row: number): number} & Density;
  patch?: Density;
  patchShare?: number;
}

export interface Weighed {
  points: Float64Array;
  /** ln(prior density / proposal density). */
  logRatios: Float64Array;
  logLikelihoods: Float64Array;
}

export type Proposed = Batch & Weighed;

/** Takes a fixed share of the draws from each part of the mixture. Each counts as drawn from the whole of it. */
export function propose(posterior: Posterior, proposal: Proposal, count: number, random: Random): Proposed {
  const {dimension} = posterior;
  const {main, patch} = proposal;
  const priorCount = Math.round(count * PRIOR_SHARE);
  const mainStart = priorCount + Math.round(count * patchShareOf(proposal));
  const points = new Float64Array(count * dimension);
  const logRatios = new Float64Array(count);
  for (let i = 0; i < priorCount * dimension; i++) points[i] = random.normal();
  for (let draw = priorCount; draw < mainStart; draw++) patch!.draw(random, points, draw * dimension);
  for (let draw = 0; draw < count; draw++) {
    const row = draw * dimension;
    const mainDensity = draw < mainStart ? main.density(points, row) : main.draw(random, points, row);
    logRatios[draw] = logRatio(proposal, mainDensity, points, row, dimension);
  }
  return {...posterior.evaluate(probabilitiesOf(points), count, priorCount), points, logRatios};
}

/** A batch from a proposal with no patch, as if it had had this one: the patch's share of its draws are made again. */
export function patched(posterior: Posterior, proposal: Proposal, batch: Proposed, random: Random): Proposed {
  const {dimension, width} = posterior;
  const {count, priorCount, points, logRatios} = batch;
  const redrawn = Math.round(count * patchShareOf(proposal));
  if (redrawn === 0) return batch;
  const own = points.subarray(priorCount * dimension, (priorCount + redrawn) * dimension);
  for (let row = 0; row < own.length; row += dimension) proposal.patch!.draw(random, own, row);
  const {records, logLikelihoods} = posterior.evaluate(probabilitiesOf(own), redrawn, 0);
  batch.records.set(records, priorCount * width);
  batch.logLikelihoods.set(logLikelihoods, priorCount);
  logRatios.set(logWeightsUnder(proposal, {points, logLikelihoods: new Float64Array(count)}));
  return batch;
}

/** The log weights that some draws from elsewhere would have had, if the proposal had made them. */
export function logWeightsUnder(
  proposal: Proposal,
  {points, logLikelihoods}: Pick<Weighed, "points" | "logLikelihoods">
): Float64Array {
  const dimension = points.length / logLikelihoods.length;
  return logLikelihoods.map((logLikelihood, draw) => {
    const row = draw * dimension;
    return logLikelihood + logRatio(proposal, proposal.main.density(points, row), points, row, dimension);
  });
}

function patchShareOf({patch, patchShare = PATCH_SHARE}: Proposal): number {
  return patch ? patchShare : 0;
}

function logRatio(
  proposal: Proposal,
  mainDensity: number,
  points: Float64Array,
  row: number,
  dimension: number
): number {
  const patchShare = patchShareOf(proposal);
  const logPrior = logPriorDensity(points, row, dimension);
  let density = PRIOR_SHARE * Math.exp(logPrior) + (1 - PRIOR_SHARE - patchShare) * mainDensity;
  if (proposal.patch) density += patchShare * proposal.patch.density(points, row);
  return logPrior - Math.log(density + Number.MIN_VALUE);
}

/** The log weights for the prior times the likelihood raised to a power. */
export function temperedLogWeights({logRatios, logLikelihoods}: Weighed, power: number): Float64Array {
  const logWeights = new Float64Array(logRatios.length);
  for (let i = 0; i < logWeights.length; i++) {
    logWeights[i] = logLikelihoods[i] === -Infinity ? -Infinity : logRatios[i] + power * logLikelihoods[i];
  }
  return logWeights;
}
