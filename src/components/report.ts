import type {ColumnTable} from "arquero";
import type {Assessment, ModelInput} from "../engine/assessment.js";
import type {CheckRow, SummaryRow} from "../engine/model.js";

/** What a scenario's fit leaves, other than its tables and draws. */
export interface ScenarioResult<Diagnostics = unknown> {
  summary: SummaryRow[];
  diagnostics: Diagnostics;
  warnings: string[];
  /** Why the fit is no result, if it is none. */
  weakness?: string;
  inputHash: string;
  seed: number;
  drawCount: number;
}

/** A stock's results in a sibling assessment, under the name that it has here. */
export interface SiblingResult {
  assessment: string;
  title: string;
  scenario: string;
  stock: string;
  summary: SummaryRow[];
  trajectory: {year: number; estimate: number; p05: number; p95: number}[];
  depletion: SiblingResult["trajectory"];
}

/** In a preview, what a report still lacks. It has no checks yet, and no siblings' results. */
export interface Waiting {
  /** Those whose results are empty. */
  scenarios: string[];
  /** The exhibits that had something to show before the data changed. */
  exhibits?: string[];
}

/** The part of a report that is plain JSON. */
export interface ReportFacts<Input extends ModelInput = ModelInput, Diagnostics = unknown> {
  assessment: Assessment<Input>;
  version: string;
  /** By scenario name. */
  results: Record<string, ScenarioResult<Diagnostics>>;
  checks: CheckRow[];
  siblings: SiblingResult[];
  /** The land that its maps show, if it has any. */
  land?: GeoJSON.MultiPolygon;
  waiting?: Waiting;
}

/** All that a table or figure may draw on. The draws are not here, because they load on demand. */
export interface Report<Input extends ModelInput = ModelInput, Diagnostics = unknown> extends ReportFacts<
  Input,
  Diagnostics
> {
  /** The fits' and the review's tables, each over all scenarios with a `scenario` column. Empty ones are absent. */
  tables: Record<string, ColumnTable>;
}

/** The rows of one table, for the given scenarios. */
export function rowsOf<T>(report: Report, table: string, scenarios?: readonly string[]): (T & {scenario: string})[] {
  const rows = (report.tables[table]?.objects() ?? []) as (T & {scenario: string})[];
  return scenarios ? rows.filter((row) => scenarios.includes(row.scenario)) : rows;
}
