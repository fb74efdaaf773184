/** The assumptions under which advice is worked out. */
export interface Advice {
  recoveryFactor: number;
  /** Without it there is no PBR. */
  rMax?: number;
  /** The years over which a stock must increase, and the probability with which it must. */
  horizon: number;
  probability: number;
  /** In years. */
  generation?: number;
}

export const DEFAULT_ADVICE = {recoveryFactor: 0.5, rMax: 0.04, horizon: 5, probability: 0.7} satisfies Advice;

/** PBR takes this quantile of present abundance. */
export const PBR_QUANTILE = 0.2;

/** What advice may add to the summary. */
export const ADVICE_QUANTITIES = ["RY", "effect-deaths", "change20", "change3G"];

/** The years over which each summary quantity measures a change. */
export function changeSpans({generation}: Advice): [quantity: string, years: number][] {
  const spans: [string, number][] = [["change20", 20]];
  return generation === undefined ? spans : [...spans, ["change3G", Math.round(3 * generation)]];
}

/** `value` is null for `catch-for-increase` when even no catch falls short of the probability. */
export type AdviceRow = {stock: string; quantity: "PBR" | "catch-for-increase" | "above-msyl"; value: number | null};

/** The probability that a stock fails to increase over the horizon, under a constant catch. */
export type RiskRow = {stock: string; catch: number; risk: number};
