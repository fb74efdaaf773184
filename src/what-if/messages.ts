import type {ModelInput} from "../engine/assessment.js";
import type {Row, SummaryRow} from "../engine/model.js";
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
  /** Asks for the model's quick first result. If there is no sound one, the answer is the full fit. */
  pointOnly?: boolean;
}

export interface Answer {
  input: ModelInput;
  /** The ends of a point fit's intervals are NaN. */
  summary: SummaryRow[];
  tables: Record<string, Row[]>;
  warnings: string[];
  /** How the fit went. */
  description: string;
  /** Whether it is only the first result. */
  isFirst?: boolean;
  /** The changes as a scenario for `assessment.yaml`, and its name. */
  yaml: string;
  name: string;
}

export type Outcome = {answer: Answer} | {problems: string[]};

export type Request = Question & {setup: WhatIfSetup};
export type Reply = Outcome | {progress: number};
