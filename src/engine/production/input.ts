import type {Prior, Value} from "../prior.js";
import type {Advice} from "./advice-terms.js";
import {type PlainSettingName, type SettingName, STOCK_SETTINGS, type StockSetting} from "./settings.js";

/** One scenario, resolved. It holds no prose or file name, because the fit cache hashes it. */
export interface ProductionInput {
  model: "production";
  years: {first: number; present: number; last: number};
  parameters: {name: string; value: number | Prior}[];
  stocks: Stock[];
  pools: Pool[];
  catches: CatchSeries[];
  /** Each is absent when there is none. */
  effects?: Effect[];
  movement?: Movement[];
  observations: Observation[];
  report: {
    abundance: number[];
    depletion: number[];
    catches: {name: string; series: string[]}[];
    /** The years in which to compare each stock with its reference points. */
    msy?: number[];
  };
  projections?: Projections;
  advice?: Advice;
}

/** `r` is absent only when a life history derives it, and exactly one of `mu` and `msyl` is set. */
export interface Stock extends Partial<Record<PlainSettingName, Value>> {
  name: string;
  depensation?: Depensation;
  /** The SD of ln N about what the dynamics give, and the first and last year that deviate. */
  processError?: {sd: Value; years: [number, number]};
  /** Set for a stock that is followed by age and sex. */
  lifeHistory?: LifeHistory;
  anchor: Anchor;
  /** Zero when there is no floor. */
  minAbundance: number;
  /** Empty when the stock is not divided. Shares add up to one. */
  parts: {name: string; share: Value}[];
}

/** Undefined for a setting that the stock does not use. */
export function settingOf(stock: Stock, name: SettingName): Value | undefined {
  const field: readonly string[] = (STOCK_SETTINGS[name] as StockSetting).field ?? [name];
  return field.reduce<unknown>((holder, key) => (holder as Record<string, unknown>)?.[key], stock) as Value | undefined;
}

/** Slower growth in a small stock. At N/K = `level`, `weak` halves growth and `strong` stops it. */
export interface Depensation {
  type: "weak" | "strong";
  level: Value;
}

/** Exactly two of the stock's `r`, `juvenileSurvival` and `maxBirthRate` are set, and the third is derived. */
export interface LifeHistory {
  adultSurvival: Value;
  juvenileSurvival?: Value;
  /** The ages below this have the juvenile survival. */
  juvenileYears: number;
  firstBirth: Value;
  maxBirthRate?: Value;
  birthRateLimit: number;
  recruitmentAge: Value;
}

/** Which whales an observation counts, when it is not all those aged 1+. */
export type Tallied = "males" | "mature-females" | "calves";

/** What fixes K: a `target` abundance (the backwards method) or K itself (the forwards method). */
export type Anchor =
  /** An estimate and CV arrive as a log-uniform prior. The target named `observation`, or stated `estimate`. */
  | {kind: "target"; of: string; year: number; prior: Prior; observation?: string; estimate?: number}
  | {kind: "K"; value: Value};

export interface Pool {
  name: string;
  /** Each `of` names a stock or a part. */
  members: {of: string; weight: Value}[];
}

export interface CatchSeries {
  name: string;
  of: string;
  /** Columns summed and the `years` window applied, in order of year, before `times`. */
  rows: {year: number; value: number}[];
  times: Value[];
  /** Set when the author named its last year, which is then not just where a table ends. */
  hasStatedEnd?: true;
  /** Absent when the sexes are taken as they are available. */
  femaleShare?: Value;
}

/** Something that acts on a stock in some years, in proportion to `size` × that year's value. */
export interface Effect {
  name: string;
  type: "capacity" | "deaths";
  of: string;
  size: Value;
  /** In order of year, after the `years` window. A year without a row has the value 0. */
  rows: {year: number; value: number}[];
}

/** Each year, a share `rate` of each of some stocks chooses its home afresh. */
export interface Movement {
  name: string;
  among: string[];
  rate: Value;
}

interface ObservationBase {
  name: string;
  /** A stock, a part, a pool, or an effect of deaths. */
  of: string;
  weight: number;
  counts?: Tallied;
}

export interface AbsoluteObservation extends ObservationBase {
  type: "absolute";
  /** Every row has a `cv` unless `sigma` is a value. */
  rows: {year: number; value: number; cv?: number}[];
  /** A value is one σ for every row, and excludes `correlation` and `additionalCv`. */
  sigma: "cv" | "lognormal" | Value;
  /** Among the rows' errors, in their order. */
  correlation?: number[][];
  additionalCv?: Value;
}

export interface IndexObservation extends ObservationBase {
  type: "index";
  /** Every row has a `cv` unless `sigma` is estimated or a value. */
  rows: {year: number; value: number; cv?: number}[];
  sigma: "estimated" | "cv" | "lognormal" | Value;
  /** None of these is set when `sigma` is estimated, and only `q` when it is a value. */
  correlation?: number[][];
  q?: Value;
  /** In place of `q`: ln q is integrated over a flat prior, and not set to its best value. */
  integratesQ?: true;
  additionalCv?: Value;
}

export interface SightingsObservation extends ObservationBase {
  type: "sightings";
  rows: {year: number; count: number; effort: number}[];
}

export interface RecapturesObservation extends ObservationBase {
  type: "recaptures";
  captures: {year: number; count: number}[];
  /** Where the whales were marked, and how many were looked at in `of` in each year. Both are set, or neither. */
  markedIn?: string;
  examined?: {year: number; count: number}[];
  /** In order of `released`, then `year`. Cells that are NA are left out. */
  rows: {released: number; year: number; count: number}[];
  mortality: number;
}

export interface GrowthObservation extends ObservationBase {
  type: "growth";
  years: [number, number];
  estimate: number;
  sd: number;
}

/** Rows are in order of year. */
export type Observation =
  AbsoluteObservation | IndexObservation | SightingsObservation | RecapturesObservation | GrowthObservation;

/** Constant yearly catches after `present`, in place of any that the catch series project. */
export interface Projections {
  catches: number[];
  years: number[];
  /** Who bears the catch. Without it, each stock bears the whole of it. */
  of?: string;
  femaleShare?: Value;
}

/** An index whose σ is estimated needs this many years: with fewer, σ̂ can reach zero. */
export const SHORTEST_ESTIMATED_INDEX = 3;

/** A target given as an estimate spans this many CVs each way, on the log scale. */
export const TARGET_RANGE_IN_CVS = 4;
