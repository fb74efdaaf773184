import {from} from "arquero";
import type {Report, ReportFacts} from "../../src/components/report.js";
import type {Row} from "../../src/engine/model.js";
import type {AssessmentResult} from "../fit/results.js";
import {version} from "../package.js";
import {landOf} from "./land.js";

export function reportFacts({assessment, fits, review, siblings, waiting}: AssessmentResult): ReportFacts {
  const results = fits.map(({scenario, summary, diagnostics, warnings, weakness, inputHash, seed, draws}) => [
    scenario,
    {summary, diagnostics, warnings, weakness, inputHash, seed, drawCount: Object.values(draws)[0]?.length ?? 0}
  ]);
  return {
    assessment,
    version,
    results: Object.fromEntries(results),
    checks: review.checks,
    siblings,
    land: landOf(assessment),
    waiting
  };
}

/** Every table that has rows, over all scenarios. */
export function reportRows({fits, review}: AssessmentResult): Record<string, Row[]> {
  const names = new Set(fits.flatMap((fit) => Object.keys(fit.tables)));
  const ofFits = [...names].map((name): [string, Row[]] => [
    name,
    fits.flatMap(({scenario, tables}) => (tables[name] ?? []).map((row) => ({scenario, ...row})))
  ]);
  return Object.fromEntries([...ofFits, ...Object.entries(review.tables)].filter(([, rows]) => rows.length > 0));
}

export function toReport(result: AssessmentResult): Report {
  const tables = Object.entries(reportRows(result)).map(([name, rows]) => [name, from(rows)]);
  return {...reportFacts(result), tables: Object.fromEntries(tables)};
}
