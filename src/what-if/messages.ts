import type {SummaryRow, TrajectoryRow} from "../engine/model.js";
import type {PosteriorPrior} from "../engine/posterior-priors.js";

/** Settings in the vocabulary of `assessment.yaml`. */
export type Settings = {[key: string]: unknown};

/** What the page needs beside the report. It is plain JSON. */
export interface WhatIfSetup<Source = unknown> {
  /** The assessment's files, parsed. Only the worker looks inside. */
  source: Source;
  /** Each scenario's merged settings. */
  settings: Record<string, Settings>;
  /** The posteriors that the assessment borrows as priors. */
  posteriors: Pick<PosteriorPrior, "reference" | "sample">[];
}

export interface Question {
  scenario: string;
  /** The body of a scenario that extends it. It comes from a URL, so it may be anything. */
  changes: unknown;
}

export interface Answer {
  summary: SummaryRow[];
  trajectories: TrajectoryRow[];
  warnings: string[];
  /** How the sampling went. */
  description: string;
  /** The changes as a scenario for `assessment.yaml`, and its name. */
  yaml: string;
  name: string;
}

export type Outcome = {answer: Answer} | {problems: string[]};

export type Request = Question & {setup: WhatIfSetup};
export type Reply = Outcome | {progress: number};
