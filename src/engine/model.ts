import type {Assessment, ModelInput, Sampling} from "./assessment.js";

export type Cell = string | number | null;
export type Row = Record<string, Cell>;

/** `stock` is empty for a quantity that belongs to no stock. */
export type SummaryRow = {
  stock: string;
  quantity: string;
  estimate: number;
  p05: number;
  p95: number;
  /** Monte Carlo standard errors. */
  estimateError: number;
  p05Error: number;
  p95Error: number;
};

/** A row of the `trajectories` table, which every model writes. `estimate` is as in the summary. */
export type TrajectoryRow = {
  name: string;
  kind: string;
  year: number;
  estimate: number;
  p05: number;
  p25: number;
  p50: number;
  p75: number;
  p95: number;
};

export interface Fit<Diagnostics = unknown> {
  /** Equally weighted draws, by `columnName`. */
  draws: Record<string, Float64Array>;
  summary: SummaryRow[];
  /** Always has `trajectories`; the rest are the model's own. Numbers are finite or null. */
  tables: Record<string, Row[]>;
  /** Plain JSON. */
  diagnostics: Diagnostics;
  /** Whole sentences, for the terminal and the page. */
  warnings: string[];
  /**
   * Set when the numbers are no result, because the sample is too weak or no posterior exists. Whole sentences that
   * name the likely cause and the mend, to be shown in place of the numbers. It is one of `warnings` too.
   */
  weakness?: string;
}

export type Verdict = "pass" | "flag" | "info" | "not-applicable";

/** A row of `checks.csv`. `note` says why it is flagged, or why it does not apply. */
export type CheckRow = {
  scenario: string;
  check: string;
  subject: string;
  value: number | null;
  verdict: Verdict;
  note: string;
  /** What a check that could not have failed came to. Only an author's sentence may quote it. */
  nominal?: number;
  /** The part of `note` without which the verdict would mislead. The checklist shows it, whatever the verdict. */
  caveat?: string;
};

/** What is learnt across scenarios and refits. Every row of `tables` has a `scenario`. */
export interface Review {
  checks: CheckRow[];
  tables: Record<string, Row[]>;
}

/** Called now and then with the share of the work that is done. */
export type Progress = (share: number) => void;

/** A cached fit of a variant of the base case. It rejects with a FitError when the variant cannot be fitted. */
export type Refit<Input> = (input: Input, sampling: Sampling) => Promise<Fit>;

/** All that code outside a model knows about it. */
export interface Model<Input extends ModelInput> {
  defaultDraws: number;
  fit(input: Input, sampling: Required<Pick<Sampling, "draws">> & Sampling, progress: Progress): Fit;
  /**
   * A first result that comes far sooner than a whole fit, and has no warnings: a small sample, or the estimates alone with
   * NaN for the ends of each interval. Undefined if it would not be sound.
   */
  estimate?(input: Input, seed: number): Pick<Fit, "summary" | "tables"> | undefined;
  /** The rows that a fit's summary will have. */
  resultNames(input: Input): {stock: string; quantity: string}[];
  /** Further tables that only a report needs, worked out from a fit. A plain run or a refit does without them. */
  tabulate?(input: Input, fit: Fit, seed: number): Record<string, Row[]>;
  /** A few words on how the fit went, for the terminal. */
  describe?(fit: Fit): string;
  /** `fits` are in the order of the assessment's scenarios, and have been tabulated. */
  review(assessment: Assessment<Input>, fits: Fit[], refit: Refit<Input>): Promise<Review>;
}

/** A fit that has no result. `subject` is a key of the scenario's `origins`, or a path below one. */
export class FitError extends Error {
  override name = "FitError";
  constructor(
    message: string,
    /** With a mend, the input is at fault. Without one, the fit failed. */
    readonly details: {subject?: string; mend?: string} = {}
  ) {
    super(message);
  }
}

export function columnName(stock: string, quantity: string): string {
  return stock ? `${stock}:${quantity}` : quantity;
}
