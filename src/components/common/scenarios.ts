import type {Scenario} from "../../engine/assessment.js";
import type {TableExhibit} from "../exhibit.js";
import {scenarioCell, scenarioOf} from "../kit/index.js";
import {INFERRED_NOTE} from "./agreement.js";

function describeChange({setting, from, to}: Scenario["changes"][number]): string {
  if (to === undefined) return `Drops ${setting}`;
  return from === undefined ? `Adds ${setting}: ${to}` : `Sets ${setting} to ${to}, from ${from}`;
}

export const scenarios: TableExhibit = {
  name: "scenarios",
  kind: "table",
  scope: "all",
  applies: ({assessment}) => assessment.scenarios.length > 1,
  caption: () =>
    "What each scenario changes, from the base case unless another is named, in the terms of assessment.yaml.",
  render(report, view) {
    const [base] = report.assessment.scenarios;
    const shown = view.scenarios.map((name) => scenarioOf(report, name));
    const parentOf = (scenario: Scenario) => scenario.extends ?? (scenario === base ? "" : base.name);
    return {
      columns: [{text: "Scenario"}, {text: "Changes"}],
      rows: shown.map((scenario) => {
        const parent = parentOf(scenario);
        const changes = scenario.changes.map(describeChange).join(". ") || "None";
        const detail = [parent && parent !== base.name && `These are changes to ${parent}.`, scenario.source]
          .filter(Boolean)
          .join(" ");
        const text = parent ? `${changes}.` : "The base case.";
        return {cells: [scenarioCell(report, scenario.name), {text, ...(detail && {detail})}]};
      }),
      notes: shown.some(({inferred}) => inferred) ? [INFERRED_NOTE] : [],
      data: shown.flatMap((scenario) =>
        (scenario.changes.length ? scenario.changes : [{setting: ""}]).map(({setting, from = "", to = ""}) => ({
          scenario: scenario.name,
          compared_with: parentOf(scenario),
          setting,
          from,
          to
        }))
      )
    };
  }
};
