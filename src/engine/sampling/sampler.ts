import type {Progress} from "../model.js";
import type {Random} from "../statistics/random.js";
import type {Posterior} from "./posterior.js";
import type {PriorSurvey} from "./prior-survey.js";
import type {WeightedSample} from "./weighted-sample.js";

/** The least numbers of draws that go before the sample itself. */
export interface Preparation {
  survey: number;
  patchTrial: number;
}

export const FULL_PREPARATION: Preparation = {survey: 4000, patchTrial: 6000};
/** Enough for a small sample from which no prior is drawn and no evidence is taken. */
export const BRIEF_PREPARATION: Preparation = {survey: 1000, patchTrial: 2000};

export interface SamplerTask {
  posterior: Posterior;
  survey: PriorSurvey;
  draws: number;
  preparation?: Preparation;
  random: Random;
  progress: Progress;
  /** Receives the weighed draws. */
  sample: WeightedSample;
}

export interface SamplerResult {
  /** Where to resample along the cumulative weight: ascending, between 0 and 1. */
  positions: Float64Array;
  /** The records of the first few thousand proposals, to show beside the prior. */
  proposed: Float64Array[];
  pilotDraws: number;
  effortLimitReached: boolean;
}

export const BATCH_SIZE = 2000;
export const BATCHES_SHOWN = 4;
