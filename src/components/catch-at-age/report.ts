import type {CatchAtAgeInput, Sex} from "../../engine/catch-at-age/input.js";
import type {
  CatchAtAgeDiagnostics,
  CatchAtAgeTables,
  Overdispersion,
  RefitTables
} from "../../engine/catch-at-age/results.js";
import type {SummaryRow} from "../../engine/model.js";
import {scenarioNames, scenarioOf} from "../kit/index.js";
import {type Report, rowsOf} from "../report.js";

export const SEXES: Sex[] = ["male", "female"];

export function inputOf(report: Report, scenario: string): CatchAtAgeInput {
  return scenarioOf(report, scenario).input as CatchAtAgeInput;
}

export function diagnosticsOf(report: Report, scenario: string): CatchAtAgeDiagnostics {
  return report.results[scenario].diagnostics as CatchAtAgeDiagnostics;
}

export function overdispersionsOf(report: Report, scenario: string): Overdispersion[] {
  return diagnosticsOf(report, scenario).stocks.flatMap(({overdispersion}) => overdispersion);
}

type Tables = CatchAtAgeTables & RefitTables;

export type RowOf<Table extends keyof Tables> = Tables[Table][number] & {scenario: string};

export function tableOf<Table extends keyof Tables>(report: Report, table: Table, scenarios: string[]): RowOf<Table>[] {
  return rowsOf<Tables[Table][number]>(report, table, scenarios);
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

/** Below this, the mature females add nothing to −ln L that could turn a comparison. */
const NEGLIGIBLE_TERM = 0.05;

type Fitted = {input: CatchAtAgeInput; summary: SummaryRow[]};

export function fittedOf(report: Report, scenario: string): Fitted {
  return {input: inputOf(report, scenario), summary: report.results[scenario].summary};
}

export function differingData(report: Report, first: string, second: string): string | undefined {
  return differenceInData(fittedOf(report, first), fittedOf(report, second));
}

/**
 * The data that keep two fits' −ln L from being compared, if any do. Estimates of mature females may differ where
 * each stock has just one, which the fit meets: they then set the scale, and the comparison is of the ages alone.
 */
export function differenceInData(...fits: [Fitted, Fitted]): string | undefined {
  const differ = (rowsOf: (input: CatchAtAgeInput) => unknown[]): boolean => {
    const [own, other] = fits.map(({input}) =>
      rowsOf(input)
        .map((row) => JSON.stringify(row))
        .sort()
        .join()
    );
    return own !== other;
  };
  if (differ(({ages}) => ages.map(({year, region, sex, counts}) => [year, region, sex, counts]))) return "age samples";
  if (differ(({ages}) => ages.map(({year, region, sex, weight = 1}) => [year, region, sex, weight])))
    return "weights of the ages";
  const onlySetScale = ({input, summary}: Fitted): boolean =>
    input.stocks.every(({matureFemales}) => matureFemales.length === 1) &&
    summary.every(({quantity, estimate}) => quantity !== "nll:mature-females" || estimate < NEGLIGIBLE_TERM);
  const estimates = ({stocks}: CatchAtAgeInput): unknown[] =>
    stocks.flatMap(({matureFemales}) => matureFemales.map(({year, estimate, cv}) => [year, estimate, cv]));
  return differ(estimates) && !fits.every(onlySetScale) ? "estimates of mature females" : undefined;
}

export function methodSentence(report: Report, scenarios: string[]): string {
  const counts = unique(scenarios.map((scenario) => diagnosticsOf(report, scenario).replicates));
  return `Intervals are from a parametric bootstrap${counts.length === 1 ? ` of ${counts[0].toLocaleString("en-US")} replicates` : ""}.`;
}
