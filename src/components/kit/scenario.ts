import type {ModelInput, Scenario} from "../../engine/assessment.js";
import type {SummaryRow} from "../../engine/model.js";
import type {TableCell} from "../exhibit.js";
import type {ReportFacts} from "../report.js";
import {NEUTRAL, seriesStyle, type LineStyle} from "./color.js";

export function scenarioOf<Input extends ModelInput>(report: ReportFacts<Input>, name: string): Scenario<Input> {
  const scenario = report.assessment.scenarios.find((scenario) => scenario.name === name);
  if (!scenario) throw new Error(`There is no scenario "${name}".`);
  return scenario;
}

export function scenarioNames(report: ReportFacts): string[] {
  return report.assessment.scenarios.map(({name}) => name);
}

/** Fixed by the scenario's place in the assessment, whichever others are shown. Any other name is grey. */
export function scenarioStyle(report: ReportFacts, name: string): LineStyle {
  const index = scenarioNames(report).indexOf(name);
  return index < 0 ? {color: NEUTRAL} : seriesStyle(index);
}

export function scenarioColor(report: ReportFacts, name: string): string {
  return scenarioStyle(report, name).color;
}

/** Its title where that tells it from the others, marked if its settings were inferred. */
export function scenarioLabel(report: ReportFacts, name: string): string {
  const {title, inferred} = scenarioOf(report, name);
  const isShared = report.assessment.scenarios.some((other) => other.name !== name && other.title === title);
  return `${!title ? name : isShared ? `${title} [${name}]` : title}${inferred ? " (inferred)" : ""}`;
}

/** An entry for a legend, or the label of a row. */
export function scenarioKey(report: ReportFacts, name: string): LineStyle & {label: string} {
  return {label: scenarioLabel(report, name), ...scenarioStyle(report, name)};
}

export function scenarioCell(report: ReportFacts, name: string): TableCell {
  const {title, inferred} = scenarioOf(report, name);
  const detail = [title ? name : "", inferred ? "inferred" : ""].filter(Boolean).join(", ");
  return {text: title || name, color: scenarioColor(report, name), ...(detail && {detail})};
}

/** The end of a caption. It is empty when there is only one scenario to speak of. */
export function scenarioSentence(report: ReportFacts, name: string): string {
  return report.assessment.scenarios.length > 1 ? ` Scenario: ${scenarioLabel(report, name)}.` : "";
}

export function summaryOf(
  report: ReportFacts,
  scenario: string,
  stock: string,
  quantity: string
): SummaryRow | undefined {
  return report.results[scenario].summary.find((row) => row.stock === stock && row.quantity === quantity);
}
