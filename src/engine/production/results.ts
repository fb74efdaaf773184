import type {TrajectoryRow} from "../model.js";
import type {Stage, Verdict} from "../sampling/sampler.js";
import type {AdviceRow, RiskRow} from "./advice-terms.js";
import type {Interval} from "../statistics/quantile.js";

/** Why a draw has zero weight. `unsolved` means that the solver gave up, so a root may have been missed. */
export type RejectionCause =
  "invalid-value" | "impossible-life-history" | "no-root" | "died-out" | "below-minimum" | "unsolved";

export interface Rejection {
  cause: RejectionCause;
  /** The stock, part or parameter at fault. */
  subject: string;
  /** Among all the draws that were tried. */
  count: number;
  /** Among the draws from the prior. */
  priorShare: number;
}

export interface ProductionDiagnostics {
  method: "adaptive" | "sir";
  /** Draws that were weighed, and draws spent on fitting the proposal. */
  proposals: number;
  pilotDraws: number;
  effectiveSampleSize: number;
  /** Null when the weights have no tail to fit. */
  paretoK: number | null;
  paretoKLimit: number;
  /** As a share of the total weight. */
  largestWeight: number;
  uniqueShare: number;
  effortLimitReached: boolean;
  /** This and the next two are absent from the results of version 0.1. */
  stage?: Stage;
  /** Whether an abundance was drawn in place of a K or a target. */
  straightened?: boolean;
  /** What an independent run made of the sample. Null when there was none. */
  guard?: Verdict | null;
  rejections: Rejection[];
  /** The share of the prior that the model keeps. */
  keptShare: number;
  logEvidence: number;
  logEvidenceError: number;
}

/** One bar. Bars of one `parameter` (a draws column) and `distribution` have unit area. */
export type HistogramRow = {
  parameter: string;
  /** `kept` is the prior less the draws that the model rejects. A K that is solved for has no `prior` or `proposal`. */
  distribution: "prior" | "kept" | "posterior" | "proposal";
  from: number;
  to: number;
  density: number;
};

/**
 * An observation beside the model, in the observation's own units: whales, index, sightings for each unit of effort,
 * cumulative resightings, or growth rate (dated at its last year).
 */
export type FittedRow = {
  observation: string;
  year: number;
  observed: number;
  /** The observation's own 90% interval, where it has one. */
  observedLow: number | null;
  observedHigh: number | null;
  /** The expected value's median and 90% interval. */
  expected: number;
  expectedLow: number;
  expectedHigh: number;
  /** The 90% posterior predictive interval, which adds sampling variance. */
  predictedLow: number;
  predictedHigh: number;
  /** The median standardised residual. For recaptures it is that of the year's own count. */
  residual: number;
};

/** Abundance scaled by q for an index or sightings series, in every year that the series spans. */
export type ScaledRow = Interval & {observation: string; year: number};

export type PredictiveRow = {observation: string; discrepancy: string; p: number};

/** A series in gross conflict with the fit, and its furthest value's distance in standard errors. */
export type ConflictRow = {observation: string; year: number; residual: number};

/**
 * Something that the headline rests on, and that its numbers do not show. It is told in the terminal, in the report's
 * opening and on the front page.
 */
export type DoubtRow = {
  kind: "lagging-catch" | "untold-size" | "missed-trend" | "depleted-females" | "no-density-dependence";
  /** A catch series, a stock or an observation. */
  subject: string;
  /** Each is whole sentences. */
  finding: string;
  mend: string;
};

export function doubtText({finding, mend}: DoubtRow): string {
  return `${finding} ${mend}`;
}

/** The median and 90% interval of a series' expected value in a year, and the median's Monte Carlo error. */
export type ForecastRow = {
  observation: string;
  year: number;
  predicted: number;
  p05: number;
  p95: number;
  error: number;
};

export type PriorUseRow = {
  parameter: string;
  /** The posterior's overlap with the prior that the model keeps: 1 when the data say nothing. */
  overlap: number;
  /** The end of a bounded prior with the most posterior near it, and the share of draws in its outer 5%. */
  edge: "lower" | "upper" | null;
  edgeShare: number | null;
};

/** Adds the power-scaling sensitivities (Kallioinen et al. 2023), and the Monte Carlo error of the first. */
export type SensitivityRow = PriorUseRow & {prior: number; likelihood: number; priorError: number};

/** The probabilities that a stock is above 0.54 K, is above its MSY level, has reached 0.9 K, and has died out. */
export type ProjectionRow = {
  stock: string;
  catch: number;
  year: number;
  aboveProtection: number;
  aboveMsyl: number;
  recovered: number;
  diedOut: number;
  /** The probability that the catch which the stock bears has fallen short, in this year or an earlier one. */
  fellShort: number;
  /** The mean yearly catch up to this year, as a median of the draws in which it has. Null if there are none. */
  taken: number | null;
};

/** The first year from `present` at or above 0.9 K. A quantile is null when it falls after the last year. */
export type RecoveryRow = {
  stock: string;
  catch: number;
  estimate: number | null;
  p05: number | null;
  p95: number | null;
};

/** `kind` is `stock`, `part` or `pool` in the trajectories; `depletion` has N/K for stocks and parts. */
export type FitTables = EffectTables & {
  trajectories: TrajectoryRow[];
  depletion: TrajectoryRow[];
  histograms: HistogramRow[];
  priorUse: PriorUseRow[];
  advice: AdviceRow[];
  risk: RiskRow[];
  /** A check's refit has the forecasts, and any other fit the conflicts and doubts. */
  conflicts: ConflictRow[];
  doubts: DoubtRow[];
  forecasts: ForecastRow[];
};

/** σₚ·ε: a year's deviation of ln N. */
export type DeviationRow = Interval & {stock: string; year: number};

/** Surplus production in a year, at a share of K. */
export type CurveRow = Interval & {stock: string; depletion: number};

/** `abundance` is N/Nmsy and `rate` is F/Fmsy, as medians with 90% intervals. A rate is null where Fmsy is zero. */
export type KobeRow = {
  stock: string;
  year: number;
  catch: number;
  abundance: number;
  abundanceLow: number;
  abundanceHigh: number;
  rate: number | null;
  rateLow: number | null;
  rateHigh: number | null;
  /** The chances that N is below Nmsy (depleted), that F is above Fmsy (overharvested), or neither, or both. */
  neither: number;
  depletedOnly: number;
  overharvestedOnly: number;
  both: number;
};

export type ProductivityTables = {
  deviations: DeviationRow[];
  curve: CurveRow[];
  kobe: KobeRow[];
  /** Some draws of the last year of `kobe`. */
  kobeCloud: Pick<KobeRow, "stock" | "abundance" | "rate">[];
};

/** A stock's or part's mature females, the same against their unfished number, or the female share of its 1+ whales. */
export type DemographyRow = Interval & {
  name: string;
  measure: "mature-females" | "mature-depletion" | "female-share";
  year: number;
};

/** One age and sex as a share of its stock, calves included. The highest age is a plus group. */
export type AgeRow = Interval & {
  stock: string;
  /** `low` is the year, up to the present, in which median abundance is lowest. */
  moment: "start" | "low" | "present";
  year: number;
  sex: "female" | "male";
  age: number;
  /** The median share at K. */
  unfished: number;
};

export type AgeSexTables = {demography: DemographyRow[]; ageStructure: AgeRow[]};

export type YearlyRow = Interval & {name: string; year: number};

/** In every year: the deaths by each effect, and K(y) of each stock whose capacity varies. */
export type EffectTables = {deaths: YearlyRow[]; capacity: YearlyRow[]};

export type ReportTables = ProductivityTables &
  AgeSexTables & {
    fitted: FittedRow[];
    scaled: ScaledRow[];
    predictive: PredictiveRow[];
    sensitivity: SensitivityRow[];
    projections: ProjectionRow[];
    recovery: RecoveryRow[];
  };

export type ProductionTables = FitTables & ReportTables;

/** Median abundance of each peel up to its `lastYear`. Peel 0 is the full fit. */
export type RetrospectiveRow = {
  scenario: string;
  stock: string;
  peel: number;
  lastYear: number;
  /** 1 for a peel that says next to nothing of the stock's size, and so has no part in Mohn's ρ. */
  leftOut: 0 | 1;
  year: number;
  estimate: number;
};

/** A withheld value, beside a peel's forecast of it and the `naive` one: the series' last value before it. */
export type HindcastRow = ForecastRow & {scenario: string; observed: number; naive: number};

/** r, K, and abundance and depletion in the present year, without one series. `without` is empty for the full fit. */
export type InfluenceRow = Interval & {
  scenario: string;
  without: string;
  /** 1 when the refit drops both the stock's only measure and its target's range, so that its size is arbitrary. */
  adrift: 0 | 1;
  stock: string;
  quantity: string;
};

/** `against` is the first scenario of those that can be compared with this one, or null when there is no other. */
export type EvidenceRow = {
  scenario: string;
  logEvidence: number;
  error: number;
  against: string | null;
  bayesFactor: number | null;
  /** Its weight in the author's average. */
  weight: number | null;
  /** Says so when the Bayes factor depends on a target's range or a prior on K that the two do not share. */
  caution: string;
};

/** The summary of the averaged scenarios. `scenario` lists their names. */
export type AverageRow = Interval & {scenario: string; stock: string; quantity: string};

export type ProductionReviewTables = {
  retrospective: RetrospectiveRow[];
  hindcast: HindcastRow[];
  influence: InfluenceRow[];
  evidence: EvidenceRow[];
  average: AverageRow[];
};

/** With more, the data have hardly moved a prior. Sampling noise alone leaves an overlap of about 0.97. */
export const MOST_OVERLAP = 0.9;

/** A series is influential when a median moves by more than this share without it, however wide the intervals. */
export const LARGE_MOVE = 0.25;

/** As shares of K. Below the first, the IWC's management procedure sets no catch. */
export const PROTECTION_LEVEL = 0.54;
export const RECOVERY_LEVEL = 0.9;
