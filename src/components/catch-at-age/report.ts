import type {CatchAtAgeInput, Sex} from "../../engine/catch-at-age/input.js";
import type {CatchAtAgeDiagnostics, CatchAtAgeTables} from "../../engine/catch-at-age/results.js";
import {scenarioNames, scenarioOf} from "../kit/index.js";
import {type Report, rowsOf} from "../report.js";

export const SEXES: Sex[] = ["male", "female"];

export function inputOf(report: Report, scenario: string): CatchAtAgeInput {
  return scenarioOf(report, scenario).input as CatchAtAgeInput;
}

export function diagnosticsOf(report: Report, scenario: string): CatchAtAgeDiagnostics {
  return report.results[scenario].diagnostics as CatchAtAgeDiagnostics;
}

export type RowOf<Table extends keyof CatchAtAgeTables> = CatchAtAgeTables[Table][number] & {scenario: string};

export function tableOf<Table extends keyof CatchAtAgeTables>(
  report: Report,
  table: Table,
  scenarios: string[]
): RowOf<Table>[] {
  return rowsOf<CatchAtAgeTables[Table][number]>(report, table, scenarios);
}

export function unique<Item>(items: Item[]): Item[] {
  return [...new Set(items)];
}

export function stocksOf(report: Report, scenarios = scenarioNames(report)): string[] {
  return unique(scenarios.flatMap((scenario) => inputOf(report, scenario).stocks.map(({name}) => name)));
}

export function regionsOf(report: Report, scenarios = scenarioNames(report)): string[] {
  return unique(scenarios.flatMap((scenario) => inputOf(report, scenario).stocks.flatMap(({regions}) => regions)));
}

export function plusGroupOf(report: Report, scenario: string): number {
  return inputOf(report, scenario).biology.mortality.length - 1;
}

export function ageLabel(age: number, plusGroup: number): string {
  return age === plusGroup ? `${age}+` : String(age);
}

export function hasAges(report: Report): boolean {
  return Object.hasOwn(report.tables, "composition");
}

/** What the stocks are, whatever they are called: scenarios that group the regions alike share a hypothesis. */
export function hypothesisOf(report: Report, scenario: string): string {
  return JSON.stringify(
    inputOf(report, scenario)
      .stocks.map(({regions}) => regions.toSorted())
      .sort()
  );
}

/** The first scenario of each hypothesis. */
export function oneForEachHypothesis(report: Report, scenarios: string[]): string[] {
  const hypotheses = scenarios.map((scenario) => hypothesisOf(report, scenario));
  return scenarios.filter((_, index) => hypotheses.indexOf(hypotheses[index]) === index);
}

/** Whether two scenarios were fitted to the same age samples, without which their −ln L cannot be compared. */
export function haveSameAges(report: Report, first: string, second: string): boolean {
  const samples = (scenario: string) =>
    inputOf(report, scenario)
      .ages.map(({year, region, sex, counts}) => JSON.stringify([year, region, sex, counts]))
      .sort()
      .join();
  return samples(first) === samples(second);
}

export function methodSentence(report: Report, scenarios: string[]): string {
  const counts = unique(scenarios.map((scenario) => diagnosticsOf(report, scenario).replicates));
  return `Intervals are from a parametric bootstrap${counts.length === 1 ? ` of ${counts[0].toLocaleString("en-US")} replicates` : ""}.`;
}
