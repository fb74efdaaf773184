import type {Observation, RecapturesObservation} from "../../../engine/production/input.js";
import type {Control, Equation, Setting} from "../terms.js";

export type DataRow = {year: number | string; value: number; cv?: number; sd?: number; effort?: number};
export type Matrix = Pick<RecapturesObservation, "captures" | "examined" | "rows">;

/** All that tables, figures and the what-if page know of one type of observation. */
export interface ObservationDisplay<O extends Observation> {
  /** What the type is called within a sentence. */
  noun: string;
  /** The label of its axis. `counted` is that of an axis of abundance. */
  axis(observation: O, counted: string): string;
  /** What it is, in a few words. `measured` is "abundance", or what takes its place. */
  describe(observation: O, measured: string): string;
  /** In order. */
  years(observation: O): number[];
  /** Its first and last year, if it is one value for the whole of that time. */
  period?(observation: O): [number, number];
  /** Whether it estimates the very abundance that is plotted, and so is drawn on the trajectory. */
  isAbundance?(observation: O): boolean;
  /** Its data, if they are a list. */
  rows?(observation: O): DataRow[];
  /** Its data, if they are releases by years of recapture. Its fit is then shown as a running total. */
  matrix?(observation: O): Matrix;
  equations: Equation<O>[];
  settings?(observation: O): Setting[];
  controls?: Control[];
  /** The numbers of its table that a reader may override. */
  editableRows?(observation: O): {year: number; value: number; cv?: number}[];
}
