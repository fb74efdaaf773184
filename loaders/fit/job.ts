import type {ModelInput, Sampling} from "../../src/engine/assessment.js";
import {type Fit, FitError, type Progress} from "../../src/engine/model.js";
import {modelOf} from "../../src/engine/models.js";

export interface Job {
  input: ModelInput;
  sampling: Sampling & {draws: number};
  /** Given a finished fit, the job is to work out the report's further tables, and it returns just those. */
  fitted?: Fit;
}

/** An error's class does not survive the passage from a worker, so a FitError travels as data. */
export type Outcome = {fit: Fit} | {error: Pick<FitError, "message" | "details">};

export function makeJob(input: ModelInput, {seed, draws, method, initial, importance, brief}: Sampling): Job {
  return {input, sampling: {seed, draws: draws ?? modelOf(input).defaultDraws, method, initial, importance, brief}};
}

export function runJob({input, sampling, fitted}: Job, progress: Progress): Outcome {
  try {
    const model = modelOf(input);
    if (!fitted) return {fit: model.fit(input, sampling, progress)};
    return {
      fit: {
        draws: {},
        summary: [],
        diagnostics: null,
        warnings: [],
        tables: model.tabulate?.(input, fitted, sampling.seed) ?? {}
      }
    };
  } catch (error) {
    if (error instanceof FitError) return {error: {message: error.message, details: error.details}};
    throw error;
  }
}
