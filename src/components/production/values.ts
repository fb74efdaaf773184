import type {Prior, Value} from "../../engine/prior.js";
import type {ProductionInput} from "../../engine/production/input.js";
import {formatInput, formatNumber, summaryOf} from "../kit/index.js";
import type {Report} from "../report.js";
import {inputOf} from "./report.js";

/** A bound worked out from an estimate and its CV has digits that nobody typed. */
function formatBound(value: number): string {
  return Number(value.toPrecision(7)) === value ? formatInput(value) : formatNumber(value, 4);
}

export function describePrior(prior: Prior): string {
  const limits = [
    prior.min !== undefined && `at least ${formatBound(prior.min)}`,
    prior.max !== undefined && `at most ${formatBound(prior.max)}`
  ];
  return [describeDistribution(prior), ...limits].filter(Boolean).join(", ");
}

function describeDistribution(prior: Prior): string {
  if (prior.kind === "posterior") {
    const {assessment, scenario, stock, quantity} = prior.reference;
    return `The posterior of ${quantity}${stock && ` of ${stock}`} in ${assessment}, scenario ${scenario}`;
  }
  const [a, b] = prior.parameters.map(formatBound);
  return {
    uniform: `Uniform from ${a} to ${b}`,
    log_uniform: `Log-uniform from ${a} to ${b}`,
    normal: `Normal with mean ${a} and SD ${b}`,
    log_normal: `Log-normal with log mean ${a} and log SD ${b}`,
    beta: `Beta with shapes ${a} and ${b}`,
    exponential: `Exponential with rate ${a}`
  }[prior.kind];
}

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

/** A fixed value, or the posterior median of one with a prior. `column` is its name in the summary if that is inline. */
export function centralValue(report: Report, scenario: string, given: Value, column: string): number {
  const value = resolved(inputOf(report, scenario), given);
  if (value.kind === "fixed") return value.value;
  const {estimate} = summaryOf(report, scenario, "", value.kind === "parameter" ? value.name : column)!;
  return value.kind === "parameter" && value.complement ? 1 - estimate : estimate;
}
