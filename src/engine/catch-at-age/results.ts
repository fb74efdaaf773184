import type {TrajectoryRow} from "../model.js";
import type {Sex} from "./input.js";

/** Half the 90th percentile of χ² with one degree of freedom: the rise in −ln L that bounds a 90% interval. */
export const RISE_AT_90 = 1.3527717270477;

/** A profile is followed until it has risen this far. */
export const HIGHEST_RISE = 4;

export interface ParameterDiagnostics {
  /** Its column in the draws. */
  name: string;
  /** Null for K. `sex` is empty where the curve serves both. */
  curve: {period: string; region: string; sex: Sex | ""} | null;
  estimate: number;
  /** The range that was searched. */
  lower: number;
  upper: number;
  atBound: "lower" | "upper" | null;
  /** Of −ln L, and with respect to ln K for K. Zero where a bound holds the parameter back. */
  gradient: number;
  /** The 90% profile likelihood interval. An end is null where the profile does not close within the range. */
  profileLow: number | null;
  profileHigh: number | null;
  /** Whether `profileLow` is the least K that bears the catches, which the profile reached before it had risen enough. */
  lowSetByCatches: boolean;
  /**
   * Why the data do not identify it: its curve is a `step` between two ages, or its profile is `open`.
   * A profile that is `stalled` could not be followed far enough to tell.
   */
  unidentified: "step" | "open" | "stalled" | null;
}

/** The ages that one curve gives in one region. `sex` is empty where the curve serves both. */
export interface Overdispersion {
  period: string;
  region: string;
  sex: Sex | "";
  /** Their variance as a multiple of a multinomial's. Null where too few whales were aged to tell. */
  estimate: number | null;
  /** What the intervals allow for: the estimate, or 1 if that is more. */
  factor: number;
}

export interface StockDiagnostics {
  stock: string;
  parameters: ParameterDiagnostics[];
  largestGradient: number;
  /** `rise` is in −ln L above the best start, and null if the start had no finite value. */
  starts: {rise: number | null; converged: boolean; iterations: number}[];
  agreeingStarts: number;
  /** The standardised residual of each estimate of mature females. */
  matureFemales: {year: number; residual: number}[];
  peakHarvest: {year: number; sex: Sex; rate: number};
  /** `p` is the share of simulated multinomial ages whose deviance is at least the observed one. */
  goodnessOfFit: {region: string; sex: Sex; aged: number; deviance: number; p: number}[];
  overdispersion: Overdispersion[];
  /** Replicates that gave no draw, by cause. Each was replaced by another. */
  failedReplicates: {notConverged: number; overcaught: number};
  /** Of the replicates kept: those with the least K that bears the catches, and those that projected catches exhaust. */
  replicateShares: {atLimit: number; exhausted: number};
}

export interface CatchAtAgeDiagnostics {
  method: "parametric-bootstrap";
  replicates: number;
  /** B, A and z as used, whether given or derived. */
  birthRate: number;
  resilience: number;
  compensation: number;
  stocks: StockDiagnostics[];
}

/** Relative to the plus group. `region` and `sex` are empty where the curve serves them all. */
export type SelectivityRow = {
  period: string;
  region: string;
  sex: Sex | "";
  age: number;
  estimate: number;
  p05: number;
  p95: number;
};

/** One cell of an age sample, with its standardised residual. */
export type AgeRow = {
  year: number;
  region: string;
  sex: Sex;
  age: number;
  observed: number;
  expected: number;
  residual: number;
};

/** Whales aged in all years together. `p05` and `p95` are those of counts simulated from the fit. */
export type CompositionRow = {
  region: string;
  sex: Sex;
  age: number;
  observed: number;
  expected: number;
  p05: number;
  p95: number;
};

/**
 * A stock's mean numbers at age over the years in which it was aged, and those of them that a region's catches reflect:
 * `whales` × selectivity. Where `region` is empty, `seen` takes the highest selectivity of any region. The summary's
 * `missing-share` is then 1 − Σ seen / Σ whales.
 */
export type StandingRow = {stock: string; region: string; age: number; whales: number; seen: number};

/** `parameter` is a draws column, and `rise` is in −ln L above the fit, divided by the overdispersion. */
export type ProfileRow = {parameter: string; value: number; rise: number};

/** A result that the refits are compared on. */
export type Measure = "K" | "depletion" | "missing-share" | "mean-age";

/** `subject` is the stock or, for a mean age, the curve. `full` is the value with all the data. */
type Moved = {stock: string; measure: Measure; subject: string; estimate: number; full: number};

/** A result of the fit to the ages up to `year`. Depletion is that of the same year. */
export type PeelRow = Moved & {year: number};

/** A result of the fit without the data that `without` names, as a subject of the checks. */
export type InfluenceRow = Moved & {without: string};

/** The trajectories have mature females under a stock's name, and all its whales under `STOCK:total`. */
export type CatchAtAgeTables = {
  trajectories: TrajectoryRow[];
  depletion: TrajectoryRow[];
  selectivity: SelectivityRow[];
  ages: AgeRow[];
  composition: CompositionRow[];
  standing: StandingRow[];
  profiles: ProfileRow[];
};

/** Those that only a report has. */
export type RefitTables = {retrospective: PeelRow[]; influence: InfluenceRow[]};
