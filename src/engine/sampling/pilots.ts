import {concatenate, scale, totalOf} from "../statistics/arrays.js";
import {normalQuantile} from "../statistics/normal.js";
import {quantiles} from "../statistics/quantile.js";
import {effectiveSize, relativeWeights} from "../statistics/weighted.js";
import {BentStudent} from "./bent-student.js";
import {propose, temperedLogWeights, type Weighed} from "./proposal.js";
import type {SamplerTask} from "./sampler.js";
import {type FittedProposal, tryProposal} from "./trial.js";
import {raisedPower} from "./weights.js";

const MOST_PILOTS = 60;
const SMALLEST_PILOT = 1000;
const LARGEST_PILOT = 16_000;
/** Each fit pools the latest pilots. */
const MOST_POOLED = 8;
/** Each rise in the likelihood's power may leave this share of a pilot's effective size. */
const TEMPERING_SHARE = 0.25;
/** A proposal's own noise costs little once it rests on this many effective draws for each number that is fitted. */
const DRAWS_FOR_EACH_NUMBER = 10;
const CLIPPED_SHARE = 0.001;
/** Below this the trial is a small part of the sample, and may hold a draw so heavy that only its own patch would tame it. */
const KEPT_TRIAL_EFFICIENCY = 0.3;

/** Moves the proposal from the prior to the posterior, by raising the likelihood's power step by step. It pauses after each. */
export function* pilotRuns(task: SamplerTask, mayGoOn: () => boolean): Generator<void, FittedProposal> {
  const {posterior, survey, random, preparation} = task;
  const {dimension} = posterior;
  const pilotSize = Math.min(Math.max(SMALLEST_PILOT, 20 * dimension * dimension), LARGEST_PILOT);
  const enough = DRAWS_FOR_EACH_NUMBER * dimension * (dimension / 2 + 12);
  let pool: Weighed[] = [
    {
      points: survey.probabilities.map(normalQuantile),
      logRatios: new Float64Array(survey.logLikelihoods.length),
      logLikelihoods: survey.logLikelihoods
    }
  ];
  let power = 0;
  let pilotsAtFullPower = 0;
  for (let pilots = 0; ; pilots++) {
    power = nextPower(pool[pool.length - 1], power, dimension);
    const weights = concatenate(pool.map((pilot) => poolingWeights(pilot, power)));
    const main = new BentStudent(concatenate(pool.map(({points}) => points)), weights);
    const settled = power === 1 && pilotsAtFullPower++ >= 2 && effectiveSize(weights) >= enough;
    if (settled || pilots === MOST_PILOTS || !mayGoOn()) {
      const isEfficient = effectiveSize(clippedWeights(pool.at(-1)!, 1)) > KEPT_TRIAL_EFFICIENCY * pilotSize;
      return tryProposal(task, main, Math.max(pilotSize, preparation.patchTrial), settled && isEfficient);
    }
    const batch = propose(posterior, {main}, pilotSize, random);
    yield;
    if (!batch.logLikelihoods.some(Number.isFinite)) continue;
    // Later pilots cover the same ground.
    if (pilotsAtFullPower <= 1) posterior.learn(batch);
    pool = [...pool.slice(1 - MOST_POOLED), batch];
  }
}

/** The few heaviest weights are cut down to the next, or one lucky draw could shrink the proposal onto itself. */
function clippedWeights(pilot: Weighed, power: number): Float64Array {
  const weights = relativeWeights(temperedLogWeights(pilot, power));
  const [ceiling] = quantiles(weights, [1 - CLIPPED_SHARE]);
  return ceiling > 1e-100 ? scale(weights, 1 / ceiling, 1) : weights;
}

/** Weights that add up to the pilot's effective size, so that pooled pilots count by their worth. */
function poolingWeights(pilot: Weighed, power: number): Float64Array {
  const weights = clippedWeights(pilot, power);
  return scale(weights, effectiveSize(weights) / totalOf(weights));
}

function nextPower(pilot: Weighed, power: number, dimension: number): number {
  if (power === 1) return 1;
  const sizeAt = (trial: number): number => effectiveSize(clippedWeights(pilot, trial));
  const present = sizeAt(power);
  return raisedPower(power, sizeAt, Math.max(TEMPERING_SHARE * present, Math.min(10 * dimension, 0.9 * present)));
}
