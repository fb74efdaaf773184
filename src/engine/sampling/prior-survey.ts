import type {Random} from "../statistics/random.js";
import type {Batch, Posterior} from "./posterior.js";

const FIRST_BATCH = 200;
const LARGEST_BATCH = 4000;
const WANTED_KEPT = 200;
const MOST_DRAWS = 200_000;
const MOST_EFFORT = 1_500_000;

/** The prior draws that the model keeps. */
export interface PriorSurvey {
  probabilities: Float64Array;
  records: Float64Array;
  logLikelihoods: Float64Array;
  /** How many were tried. */
  count: number;
}

/** Draws from the prior until the part of it that the model keeps is well seen, or plainly is not there. */
export function surveyPrior(posterior: Posterior, random: Random, least: number): PriorSurvey {
  const {dimension, width} = posterior;
  const kept = {probabilities: [] as number[], records: [] as number[], logLikelihoods: [] as number[]};
  let count = 0;
  const mostEffort = posterior.effort + MOST_EFFORT;
  const wantsMore = (): boolean => count < least || (kept.logLikelihoods.length < WANTED_KEPT && count < MOST_DRAWS);
  while (wantsMore() && posterior.effort < mostEffort) {
    // A small first batch teaches the solver where to start, and shows early if each draw is very costly.
    const size = count === 0 ? FIRST_BATCH : Math.min(Math.max(least - count, count), LARGEST_BATCH);
    const probabilities = latinHypercube(size, dimension, random);
    const batch: Batch = posterior.evaluate(probabilities, size, size);
    if (count < least) posterior.learn(batch);
    count += size;
    batch.logLikelihoods.forEach((logLikelihood, draw) => {
      if (logLikelihood === -Infinity) return;
      kept.logLikelihoods.push(logLikelihood);
      for (let k = 0; k < dimension; k++) kept.probabilities.push(probabilities[draw * dimension + k]);
      for (let k = 0; k < width; k++) kept.records.push(batch.records[draw * width + k]);
    });
  }
  return {
    probabilities: new Float64Array(kept.probabilities),
    records: new Float64Array(kept.records),
    logLikelihoods: new Float64Array(kept.logLikelihoods),
    count
  };
}

/** Each coordinate covers its range evenly, so that a dent in the kept prior's histogram is the model's doing. */
function latinHypercube(count: number, dimension: number, random: Random): Float64Array {
  const points = new Float64Array(count * dimension);
  for (let k = 0; k < dimension; k++) {
    for (let i = 0; i < count; i++) {
      const other = Math.floor(random.uniform() * (i + 1));
      points[i * dimension + k] = points[other * dimension + k];
      points[other * dimension + k] = (i + random.uniform()) / count;
    }
  }
  return points;
}
