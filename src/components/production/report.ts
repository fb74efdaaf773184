import {group} from "d3";
import type {ProductionInput} from "../../engine/production/input.js";
import type {ProductionDiagnostics, ProductionReviewTables, ProductionTables} from "../../engine/production/results.js";
import {titled} from "../common/subjects.js";
import {scenarioNames, scenarioOf, summaryOf, type Estimate} from "../kit/index.js";
import {rowsOf, type Report} from "../report.js";

type Tables = ProductionTables & ProductionReviewTables;

// Every exhibit asks for rows again at each resize, and unpacking a table is most of the cost of drawing it.
const unpacked = new WeakMap<object, Map<string, unknown[]>>();

export function rowsFor<Name extends keyof Tables>(report: Report, name: Name, scenario: string): Tables[Name] {
  const table = report.tables[name];
  if (table && !unpacked.has(table))
    unpacked.set(
      table,
      group(rowsOf(report, name), (row) => row.scenario)
    );
  return ((table && unpacked.get(table)!.get(scenario)) ?? []) as Tables[Name];
}

export function inputOf(report: Report, scenario: string): ProductionInput {
  return scenarioOf(report, scenario).input as ProductionInput;
}

export function inputsOf(report: Report, scenarios = scenarioNames(report)): ProductionInput[] {
  return scenarios.map((scenario) => inputOf(report, scenario));
}

export function baseOf(report: Report): string {
  return report.assessment.scenarios[0].name;
}

export function diagnosticsOf(report: Report, scenario: string): ProductionDiagnostics {
  return report.results[scenario].diagnostics as ProductionDiagnostics;
}

/** The names of some things in any of the scenarios, each once. */
export function namesIn(
  report: Report,
  pick: (input: ProductionInput) => {name: string}[],
  scenarios?: string[]
): string[] {
  return [...new Set(inputsOf(report, scenarios).flatMap((input) => pick(input).map(({name}) => name)))];
}

export const stocksOf = (input: ProductionInput): {name: string}[] => input.stocks;
export const partsOf = (input: ProductionInput): {name: string}[] => input.stocks.flatMap(({parts}) => parts);
export const stocksAndPartsOf = (input: ProductionInput): {name: string}[] =>
  input.stocks.flatMap((stock) => [stock, ...stock.parts]);
export const populationsOf = (input: ProductionInput): {name: string}[] => [...stocksAndPartsOf(input), ...input.pools];

export function hasFutureCatches({catches, years}: ProductionInput): boolean {
  return catches.some(({rows}) => rows.some(({year, value}) => year > years.present && value > 0));
}

export function populationTitle(report: Report, scenario: string, name: string): string {
  const {stocks, pools} = inputOf(report, scenario);
  const whole = stocks.find(({parts}) => parts.some((part) => part.name === name));
  if (whole) return `${name}, part of ${whole.name}`;
  return pools.some((pool) => pool.name === name) ? `Pool: ${name}` : titled(report, "stocks", name, scenario);
}

export type Measure = "trajectories" | "depletion";

export function trajectoryOf(
  report: Report,
  scenario: string,
  name: string,
  measure: Measure = "trajectories"
): Tables[Measure] {
  return rowsFor(report, measure, scenario).filter((row) => row.name === name);
}

/** Abundance or depletion in any year. The summary is preferred, so that a number is the same wherever it is shown. */
export function valueIn(
  report: Report,
  scenario: string,
  name: string,
  year: number,
  measure: Measure
): Estimate | undefined {
  const row =
    summaryOf(report, scenario, name, measure === "depletion" ? `N${year}/K` : `N${year}`) ??
    trajectoryOf(report, scenario, name, measure).find((row) => row.year === year);
  return row && {estimate: row.estimate, p05: row.p05, p95: row.p95};
}
