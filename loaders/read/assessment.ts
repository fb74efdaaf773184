import type {Assessment, Comparison, Origin, Scenario} from "../../src/engine/assessment.js";
import type {Fault} from "../errors.js";
import {Context, type PosteriorUse} from "./context.js";
import {describe, type Description} from "./description.js";
import {acrossScenarios, type Findings} from "./faults.js";
import {readPublished} from "./published.js";
import {labelOf, resolveScenario} from "./scenario.js";
import {isDefined} from "./settings.js";
import {type AssessmentSource, DESCRIPTION_FILE, PUBLISHED_FILE} from "./source.js";
import {tablesOpenedIn} from "./tables/open.js";
import type {Table} from "./tables/table.js";
import {quote, suggest} from "./wording.js";

/** An assessment as far as it can be checked without its siblings. Faults name files within its folder. */
export interface Resolution extends Findings {
  /** Absent when there is any fault. */
  assessment?: Omit<Assessment, "notebook" | "files" | "warnings">;
  posteriors: (PosteriorUse & {scenario: string})[];
  /** Where each of `compareWith` was written. */
  comparisonOrigins: Origin[];
  /** Each use of a table, by any scenario. */
  tables: Table[];
}

export function resolveAssessment(source: AssessmentSource): Resolution {
  const formFaults: Fault[] = [];
  const description = describe(source, formFaults);
  if (!description) return {faults: formFaults, warnings: [], posteriors: [], comparisonOrigins: [], tables: []};
  const resolved = description.scenarios.map((scenario) => resolveScenario(source, description, scenario));
  const scenarios = resolved.map(({scenario}) => scenario);
  const gather = (kind: keyof Findings) =>
    acrossScenarios(
      resolved.map(({scenario, context}) => ({scenario: scenario.name, faults: context[kind]})),
      DESCRIPTION_FILE
    );
  const scenarioFaults = gather("faults");
  const context = new Context(source, [[]], [...description.lost]);
  const stocks = new Set(scenarios.flatMap(stockNames));
  const results = new Map(
    resolved.map(({scenario, columns = []}) => [scenario.published, columns.map(({name}) => name)])
  );
  const published = readPublished(context, stocks, results);
  const printed = [...new Set(published.map(({scenario}) => scenario))];
  for (const {name, own} of description.scenarios) {
    if (own.published === undefined || !printed.length || printed.includes(String(own.published))) continue;
    const problem = `${PUBLISHED_FILE} has no rows for ${quote(own.published)}.`;
    context.warn(["scenarios", name, "published"], problem, suggest(String(own.published), printed));
  }
  const average = resolveAverage(context, description);
  const compareWith = resolveComparisons(
    context,
    description,
    formFaults.length + scenarioFaults.length ? undefined : stocks
  );
  const faults = [...formFaults, ...scenarioFaults, ...context.faults];
  const {id} = source;
  const {model, own} = description;
  const unit = own.unit?.trim();
  const caveat = own.caveat?.trim();
  return {
    faults,
    warnings: [...gather("warnings"), ...context.warnings],
    posteriors: resolved.flatMap(({scenario, context}) =>
      context.posteriors.map((use) => ({...use, scenario: scenario.name}))
    ),
    comparisonOrigins: compareWith.map((_, i) => context.origin(["compare_with", i])),
    tables: [...resolved.map(({context}) => context), context].flatMap(tablesOpenedIn),
    ...(!faults.length && {
      assessment: {
        id,
        title: id,
        ...labelOf(own),
        ...(unit && {unit}),
        ...(caveat && {caveat}),
        model,
        scenarios,
        published,
        average,
        compareWith
      }
    })
  };
}

/** The names of a scenario's stocks and their parts. */
export function stockNames({input}: Scenario): string[] {
  return input.stocks.flatMap((stock) => [stock.name, ...("parts" in stock ? stock.parts.map(({name}) => name) : [])]);
}

function resolveAverage(context: Context, {own: {average = []}, names}: Description): string[] {
  if (average.length === 1) context.refuse(["average"], average, "which is only one scenario", "List two or more.");
  return average
    .map((name, i) =>
      average.indexOf(name) < i
        ? context.refuse(["average", i], name, "which is listed twice", "List it once.")
        : context.choose(["average", i], name, names, "a scenario", ["scenarios"])
    )
    .filter(isDefined);
}

function resolveComparisons(context: Context, {own}: Description, stocks?: Set<string>): Comparison[] {
  return (own.compare_with ?? []).map(({assessment, scenario, stock, as}, i) => {
    const here = String(as ?? stock);
    if (stocks && !stocks.has(here)) {
      const mend = `Give its name here with "as". ${suggest(here, [...stocks])}`;
      context.refuse(["compare_with", i, as === undefined ? "stock" : "as"], here, "which is not a stock here", mend);
    }
    return {
      assessment: String(assessment),
      ...(scenario !== undefined && {scenario: String(scenario)}),
      stock: String(stock),
      as: here
    };
  });
}
