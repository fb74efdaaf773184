import type {Progress} from "../model.js";
import type {Random} from "../statistics/random.js";
import type {Posterior} from "./posterior.js";
import type {PriorSurvey} from "./prior-survey.js";
import type {WeightedSample} from "./weighted-sample.js";

export interface SamplerTask {
  posterior: Posterior;
  survey: PriorSurvey;
  draws: number;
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
