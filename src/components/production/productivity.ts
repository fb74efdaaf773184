// What the deviations, the production curve and the Kobe plot share.
import {group} from "d3";
import type {ProductionTables} from "../../engine/production/results.js";
import type {View} from "../exhibit.js";
import {scenarioNames, selected} from "../kit/index.js";
import type {Report} from "../report.js";
import {rowsFor} from "./report.js";

type Name = "deviations" | "curve" | "kobe";

export const NO_REFERENCE_POINTS = "None of these stocks has reference points in the scenario shown.";

/** The view's scenario, or the first that has the table if it has none. A caption names whichever is shown. */
export function scenarioWith(report: Report, view: View, table: keyof ProductionTables): string {
  const candidates = [...view.scenarios, ...scenarioNames(report)];
  return candidates.find((scenario) => rowsFor(report, table, scenario).length > 0) ?? candidates[0];
}

/** The rows of each stock that the view asks for. */
export function rowsByStock<N extends Name>(report: Report, view: View, table: N): [string, ProductionTables[N]][] {
  const rows: {stock: string}[] = rowsFor(report, table, scenarioWith(report, view, table));
  const byStock = group(rows, ({stock}) => stock);
  return selected(view, [...byStock.keys()]).map((stock) => [stock, byStock.get(stock) as ProductionTables[N]]);
}
