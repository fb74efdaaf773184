// The size of an effect and the rate of a movement, in plain words.
import {greatest, least} from "d3";
import type {Value} from "../../../engine/prior.js";
import type {Effect, Movement} from "../../../engine/production/input.js";
import {MOST_OVERLAP} from "../../../engine/production/results.js";
import {type Estimate, formatList, formatPercent} from "../../kit/index.js";
import type {Report} from "../../report.js";
import {inputOf, rowsFor} from "../report.js";
import {estimateOf, resolved} from "../values.js";
import {activeRows} from "./subjects.js";

export const sizeOf = (report: Report, scenario: string, {name, size}: Effect): Estimate =>
  estimateOf(report, scenario, size, `size:${name}`);

export const rateOf = (report: Report, scenario: string, {name, rate}: Movement): Estimate =>
  estimateOf(report, scenario, rate, `rate:${name}`);

/** The quantiles of a function that only rises, or only falls, are its values at the quantiles. */
function through({estimate, p05, p95}: Estimate, f: (value: number) => number): Estimate {
  return {estimate: f(estimate), p05: Math.min(f(p05), f(p95)), p95: Math.max(f(p05), f(p95))};
}

/** " (11–26%)", or nothing for a share with no spread. */
export function bracketed({p05, p95}: Estimate, format = formatPercent): string {
  if (p05 === p95) return "";
  const [low, high] = [format(p05), format(p95)];
  return /[−+<>]/.test(low + high) ? ` (${low} to ${high})` : ` (${low.replace("%", "")}–${high})`;
}

const signed = (share: number): string =>
  `${share < 0 ? "−" : "+"}${formatPercent(Math.abs(share)).replace(/^[<>]/, "")}`;

function tellDeaths(size: Estimate, rows: Effect["rows"], isPast: boolean): string {
  const share = (value: number) => through(size, (beta) => -Math.expm1(-beta * value));
  const [last, peak] = [rows.at(-1)!, greatest(rows, ({value}) => value)!];
  const isSteady = rows.every(({value}) => value === last.value);
  const when = isSteady && rows.length > 1 ? "a year" : `in ${last.year}`;
  const most =
    peak.value > last.value ? `, and at most ${formatPercent(share(peak.value).estimate)} in ${peak.year}` : "";
  const killed = share(last.value);
  return `${isPast ? "killed" : "would kill"} ${formatPercent(killed.estimate)} ${when}${bracketed(killed)}${most}`;
}

function tellCapacity(size: Estimate, rows: Effect["rows"], isPast: boolean): string {
  const change = (value: number) => through(size, (beta) => Math.expm1(beta * value));
  const [low, high] = [least(rows, ({value}) => value)!, greatest(rows, ({value}) => value)!];
  const told = (value: number, when = "") =>
    `${signed(change(value).estimate)}${when}${bracketed(change(value), signed)}`;
  const verb = (stem: string) => (isPast ? `${stem.replace(/e$/, "")}ed` : `would ${stem}`);
  if (low.value < high.value) {
    return `${verb("change")} the capacity by between ${told(low.value, ` in ${low.year}`)} and ${told(high.value, ` in ${high.year}`)}`;
  }
  const {p05, p95} = change(low.value);
  if (p05 <= 0 && p95 >= 0) return `${verb("change")} the capacity by ${told(low.value)}`;
  const amount = through(change(low.value), Math.abs);
  return `${verb(p95 < 0 ? "lower" : "raise")} the capacity by ${formatPercent(amount.estimate)}${bracketed(amount)}`;
}

/** Follows its name: "killed 18% a year (11–26%)". It tells of the years to the present, if it acts in any. */
export function tellSize(report: Report, scenario: string, effect: Effect): string {
  const rows = activeRows(effect);
  const past = rows.filter(({year}) => year <= inputOf(report, scenario).years.present);
  if (!rows.length) return "acts in no year";
  const tell = {deaths: tellDeaths, capacity: tellCapacity}[effect.type];
  return tell(sizeOf(report, scenario, effect), past.length ? past : rows, past.length > 0);
}

export function tellRate(report: Report, scenario: string, movement: Movement): string {
  const rate = rateOf(report, scenario, movement);
  return `${formatPercent(rate.estimate)}${bracketed(rate)} of each of ${formatList(movement.among)} chose its home afresh each year`;
}

export type Basis = "assumed" | "prior" | "data";

/** What a value rests on. `column` is its name among the draws if its prior is its own. */
export function basisOf(report: Report, scenario: string, given: Value, column: string): Basis {
  const value = resolved(inputOf(report, scenario), given);
  if (value.kind === "fixed") return "assumed";
  const name = value.kind === "parameter" ? value.name : column;
  const {overlap} = rowsFor(report, "priorUse", scenario).find(({parameter}) => parameter === name)!;
  return overlap > MOST_OVERLAP ? "prior" : "data";
}

export const BASIS_WORDS: Record<Basis, string> = {
  assumed: "This is assumed, and not estimated.",
  prior: "The data hardly moved its prior, so this is an assumption.",
  data: ""
};
