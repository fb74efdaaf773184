// Del Moral, Doucet and Jasra (2006), "Sequential Monte Carlo samplers".
import {columnOf, scale} from "../statistics/arrays.js";
import {normalQuantile} from "../statistics/normal.js";
import type {Random} from "../statistics/random.js";
import {effectiveSize, logMeanWeight, momentsOf, relativeWeights, weightedProducts} from "../statistics/weighted.js";
import {Particles} from "./particles.js";
import type {Posterior} from "./posterior.js";
import type {PriorSurvey} from "./prior-survey.js";
import {raisedPower} from "./weights.js";

/** Each rise in the likelihood's power leaves this share of the particles effective. */
const KEPT_SHARE = 0.5;
/** Particles move until no coordinate is more correlated than this with where they were resampled. */
const MOST_MEMORY = 0.4;
const MOST_FINAL_MEMORY = 0.2;
const MOST_SWEEPS = 40;

export interface TemperedRun {
  particles: Particles;
  /** Of the mean likelihood over the prior, as in an importance sample. */
  logMeanWeight: number;
  logMeanVariance: number;
}

/**
 * Carries `count` particles from the prior to the posterior: raise the likelihood's power, resample, move. A run that
 * may not go on takes the rest of the way in one step.
 */
export function temper(
  posterior: Posterior,
  survey: PriorSurvey,
  count: number,
  random: Random,
  mayGoOn: () => boolean
): TemperedRun {
  const particles = new Particles(posterior, random, {...survey, points: survey.probabilities.map(normalQuantile)});
  const run = {
    particles,
    logMeanWeight: Math.log(particles.count / survey.count),
    logMeanVariance: 1 / particles.count - 1 / survey.count
  };
  for (let power = 0; power < 1;) {
    const from = power;
    const logWeightsAt = (to: number): Float64Array => scale(particles.logLikelihoods.slice(), to - from);
    const sizeAt = (to: number): number => effectiveSize(relativeWeights(logWeightsAt(to)));
    power = mayGoOn() ? raisedPower(from, sizeAt, KEPT_SHARE * Math.min(count, particles.count)) : 1;
    const logWeights = logWeightsAt(power);
    run.logMeanWeight += logMeanWeight(logWeights);
    // Doubled, since moved particles are not quite independent.
    run.logMeanVariance += 2 * (1 / sizeAt(power) - 1 / particles.count);
    particles.resample(relativeWeights(logWeights), count);

    const start = particles.points.slice();
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      particles.sweep(power);
      const memory = largestCorrelation(start, particles.points, posterior.dimension);
      if (memory < (power < 1 ? MOST_MEMORY : MOST_FINAL_MEMORY)) break;
    }
  }
  return run;
}

/** It is 1 if some coordinate has no spread. */
function largestCorrelation(before: Float64Array, after: Float64Array, dimension: number): number {
  const ones = new Float64Array(before.length / dimension).fill(1);
  const correlations = Array.from({length: dimension}, (_, k) => {
    const [x, y] = [columnOf(before, dimension, k), columnOf(after, dimension, k)];
    const [ofX, ofY] = [momentsOf(x, ones), momentsOf(y, ones)];
    const spread = Math.sqrt(ofX.variance * ofY.variance);
    return spread > 0 ? weightedProducts(x, ofX.mean, y, ofY.mean, ones) / ones.length / spread : 1;
  });
  return Math.max(0, ...correlations);
}
