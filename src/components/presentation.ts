import type {ModelInput} from "../engine/assessment.js";
import {catchAtAgePresentation} from "./catch-at-age/presentation.js";
import type {Presentation} from "./exhibit.js";
import {productionPresentation} from "./production/presentation.js";
import type {ReportFacts} from "./report.js";

const presentations: Record<ModelInput["model"], Presentation> = {
  production: productionPresentation,
  "catch-at-age": catchAtAgePresentation
};

export function presentationOf(report: ReportFacts): Presentation {
  return presentations[report.assessment.model];
}
