import type {Value} from "../../engine/prior.js";
import type {ProductionInput} from "../../engine/production/input.js";
import {type Estimate, formatInput, summaryOf} from "../kit/index.js";
import type {Report} from "../report.js";
import {describePrior} from "./prior-kinds.js";
import {inputOf} from "./report.js";

export function describeValue(value: Value): string {
  if (value.kind === "fixed") return `Fixed at ${formatInput(value.value)}`;
  return value.kind === "prior" ? describePrior(value.prior) : `Equal to ${shortValue(value)}`;
}

export function shortValue(value: Value): string {
  if (value.kind === "parameter") return value.complement ? `(1 − ${value.name})` : value.name;
  return value.kind === "fixed" ? formatInput(value.value) : "(a prior)";
}

/** A reference to a fixed parameter becomes its number. */
export function resolved({parameters}: ProductionInput, value: Value): Value {
  if (value.kind !== "parameter") return value;
  const own = parameters.find(({name}) => name === value.name)!.value;
  return typeof own === "number" ? {kind: "fixed", value: value.complement ? 1 - own : own} : value;
}

/** A fixed value, or the posterior of one with a prior. `column` is its name in the summary if that is inline. */
export function estimateOf(report: Report, scenario: string, given: Value, column: string): Estimate {
  const value = resolved(inputOf(report, scenario), given);
  if (value.kind === "fixed") return {estimate: value.value, p05: value.value, p95: value.value};
  const {estimate, p05, p95} = summaryOf(report, scenario, "", value.kind === "parameter" ? value.name : column)!;
  return value.kind === "parameter" && value.complement
    ? {estimate: 1 - estimate, p05: 1 - p95, p95: 1 - p05}
    : {estimate, p05, p95};
}

export function centralValue(report: Report, scenario: string, given: Value, column: string): number {
  return estimateOf(report, scenario, given, column).estimate;
}
