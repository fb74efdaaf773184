import type {View} from "../components/exhibit.js";
import type {Report} from "../components/report.js";
import type {ModelInput, Scenario} from "../engine/assessment.js";
import * as catchAtAgeComparison from "./catch-at-age/comparison.js";
import * as catchAtAgeFields from "./catch-at-age/fields.js";
import * as catchAtAgeFigures from "./catch-at-age/figures.js";
import type {Comparison} from "./comparison.js";
import type {Group} from "./fields.js";
import type {Answer, Settings} from "./messages.js";
import * as productionComparison from "./production/comparison.js";
import * as productionFields from "./production/fields.js";

/** All that the page knows about a model. */
export interface WhatIfModel {
  /** What a reader can change in a scenario. `settings` are its merged settings, and say how each is written. */
  groupsOf(scenario: Scenario, settings: Settings): Group[];
  /** The first stands above the table of results, and the rest below it. */
  figuresOf(report: Report, view: View, answer?: Answer): SVGSVGElement[];
  compare(report: Report, scenario: string, answer?: Answer): Comparison;
  /** What its quick first result is called, and what the full fit adds to that. */
  first: {name: string; lacks: string};
}

const MODELS: Record<ModelInput["model"], WhatIfModel> = {
  production: {
    ...productionFields,
    ...productionComparison,
    first: {name: "rough fit", lacks: "full sample and warnings"}
  },
  "catch-at-age": {
    ...catchAtAgeFields,
    ...catchAtAgeFigures,
    ...catchAtAgeComparison,
    first: {name: "point fit", lacks: "intervals and warnings"}
  }
};

export function whatIfModelOf({assessment}: Report): WhatIfModel {
  return MODELS[assessment.model];
}
