import type {Value} from "../../prior.js";
import type {Random} from "../../statistics/random.js";
import type {Observation, ProductionInput} from "../input.js";
import type {Range} from "../settings.js";

/** `abundance` holds N of the observation's `of` in each of `years`, and `settings` the draw's value of each setting. */
export interface Likelihood {
  years: number[];
  /**
   * Set for whales that were marked in another place, with the year of marking for each of `years`. `abundance` is then
   * divided by the chance that such a whale is in `of`.
   */
  marking?: {place: string; years: number[]};
  settings: {name: string; value: Value; range: Range}[];
  /** Before the observation's weight. */
  negativeLogLikelihood(abundance: Float64Array, settings: Float64Array): number;
  /** Set when σ is fitted to these residuals, so that the likelihood has no bound where they all vanish. */
  fittedResiduals?(abundance: Float64Array): Float64Array;
  normal: NormalApproximation;
  /** The data as they are plotted. */
  points: {year: number; observed: number; low: number | null; high: number | null}[];
  /** What the predictive p-value measures. */
  discrepancy: string;
  predict(abundance: Float64Array, settings: Float64Array, random: Random): Prediction;
}

/** A likelihood near some abundances, as measurements of each ln N with normal errors. It only guides the sampler. */
export interface NormalApproximation {
  /** Whether the measurements share an unknown constant, as those of an index with a profiled q do. */
  hasFreeLevel?: boolean;
  /** The setting, if any, whose logarithm is taken from every residual. */
  levelSetting?: number;
  /** Whether `variances` is a whole covariance matrix, by rows. */
  isCorrelated?: boolean;
  /** Fills in how far each measurement lies above ln N, and its variance. */
  fit(abundance: Float64Array, settings: Float64Array, residuals: Float64Array, variances: Float64Array): void;
}

/** What one draw says of each point, and a fresh set of data simulated from it. */
export interface Prediction {
  expected: number[];
  replicate: number[];
  residuals: number[];
  /** Larger is worse. */
  observedDiscrepancy: number;
  replicateDiscrepancy: number;
  /** What turns abundance into the series' units, where that is a constant. */
  catchability?: number;
}

export interface ObservationType<O extends Observation> {
  likelihood(observation: O): Likelihood;
  /** The observation as it stood at the end of a year, or undefined if too little is left to use. */
  until(observation: O, year: number): O | undefined;
  /** Whether it says how many whales there are, and not just how their number changes. */
  setsScale(observation: O): boolean;
  /** Two observations with the same signature have likelihoods of the same data, less the same constants. */
  signature(observation: O, parameters: ProductionInput["parameters"]): unknown;
  /** A constant that its −ln L leaves out, and that may differ between observations with the same signature. */
  omittedConstant?(observation: O, parameters: ProductionInput["parameters"]): number;
}
