import type {Progress} from "../model.js";
import type {Random} from "../statistics/random.js";
import type {Posterior} from "./posterior.js";
import {type PriorSurvey, surveyPrior} from "./prior-survey.js";

/** The least numbers of draws that go before the sample itself, and that check it. */
export interface Preparation {
  survey: number;
  patchTrial: number;
  secondRunParticles: number;
  /** The second run is spared when more than this share of the proposals is effective. */
  trustedEfficiency: number;
}

export const FULL_PREPARATION: Preparation = {
  survey: 4000,
  patchTrial: 6000,
  secondRunParticles: 1000,
  trustedEfficiency: Infinity
};
/** Enough for a small sample from which no prior is drawn and no evidence is taken. */
export const BRIEF_PREPARATION: Preparation = {
  survey: 1000,
  patchTrial: 2000,
  secondRunParticles: 500,
  trustedEfficiency: 0.3
};

/** A way to draw from a posterior. It is built when it is first wanted, and may prove not to exist. */
export interface Route {
  posterior(): Posterior | undefined;
  /** Whether its coordinates are other than the priors' own. */
  straightened: boolean;
}

export interface SamplerTask {
  posterior: Posterior;
  survey: PriorSurvey;
  /** Those worth trying, the likeliest first. By default there is just the posterior's own. */
  routes?: Route[];
  /** How many projections the first route may take before any other is tried. */
  headStart?: number;
  draws: number;
  preparation: Preparation;
  random: Random;
  progress: Progress;
}

/** The posterior by the first of a task's routes, with a survey of it. */
export function likeliestRoute(task: SamplerTask): Pick<SamplerTask, "posterior" | "survey"> {
  const posterior = task.routes?.[0].posterior() ?? task.posterior;
  if (posterior === task.posterior) return task;
  const survey = surveyPrior(posterior, task.random, BRIEF_PREPARATION.survey);
  return survey.logLikelihoods.length > 0 ? {posterior, survey} : task;
}

export interface Sample {
  /** The records of equally weighted draws, and how many of them differ. */
  records: Float64Array;
  unique: number;
  /** The records of the first few thousand proposals, to show beside the prior. */
  proposed: Float64Array[];
  /** How many draws were weighed. */
  count: number;
  effectiveSize: number;
  paretoK: number | null;
  largestShare: number;
  /** Of the mean likelihood over the whole prior, with its Monte Carlo variance. */
  logMeanWeight: number;
  logMeanVariance: number;
}

/** How a sample was drawn: from the prior, from a proposal fitted to pilots or to tempered particles, or by chains. */
export type Stage = "prior" | "pilots" | "particles" | "chains";

/** What an independent run made of a sample. */
export interface Verdict {
  /** The largest difference between the two, in standard errors. */
  disagreement: number;
  passed: boolean;
}

export interface SamplerResult extends Sample {
  stage: Stage;
  /** Whether it was drawn in coordinates other than the priors' own. */
  straightened: boolean;
  /** Every draw that was tried and is not in the sample. */
  pilotDraws: number;
  effortLimitReached: boolean;
  /** Null when the second run was not run. */
  guard: Verdict | null;
}

export const BATCH_SIZE = 2000;
/** Batches come in multiples of this, which keeps each part of a mixture at its exact share. */
export const SMALLEST_BATCH = 200;
export const BATCHES_SHOWN = 4;
