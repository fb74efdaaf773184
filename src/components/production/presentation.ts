import {commonExhibits} from "../common/index.js";
import type {Presentation} from "../exhibit.js";
import {scenarioNames} from "../kit/index.js";

export const productionPresentation: Presentation = {
  exhibits: commonExhibits([]),
  outline: [{heading: "Results", exhibits: ["results", "scenarios", "scenario-results", "discrepancies", "checks"]}],
  finding: () => ({text: "", exhibit: "agreement"}),
  status: () => [],
  defaultScenarios: (report) => scenarioNames(report).slice(0, 4)
};
