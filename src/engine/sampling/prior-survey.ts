import {concatenate, rowsAt} from "../statistics/arrays.js";
import type {Random} from "../statistics/random.js";
import type {Posterior} from "./posterior.js";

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
  const parts: Omit<PriorSurvey, "count">[] = [];
  let [count, keptCount] = [0, 0];
  const mostEffort = posterior.effort + MOST_EFFORT;
  const wantsMore = (): boolean => count < least || (keptCount < WANTED_KEPT && count < MOST_DRAWS);
  while (wantsMore() && posterior.effort < mostEffort) {
    // A small first batch teaches the solver where to start, and shows early if each draw is very costly.
    const size = count === 0 ? FIRST_BATCH : Math.min(Math.max(least - count, count), LARGEST_BATCH);
    const probabilities = latinHypercube(size, dimension, random);
    const batch = posterior.evaluate(probabilities, size, size);
    if (count < least) posterior.learn(batch);
    count += size;
    const kept = new Int32Array(size).map((_, draw) => draw).filter((draw) => batch.logLikelihoods[draw] > -Infinity);
    keptCount += kept.length;
    parts.push({
      probabilities: rowsAt(probabilities, dimension, kept),
      records: rowsAt(batch.records, width, kept),
      logLikelihoods: rowsAt(batch.logLikelihoods, 1, kept)
    });
  }
  const all = (key: keyof (typeof parts)[0]): Float64Array => concatenate(parts.map((part) => part[key]));
  return {probabilities: all("probabilities"), records: all("records"), logLikelihoods: all("logLikelihoods"), count};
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
