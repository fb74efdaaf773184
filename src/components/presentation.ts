import type {Presentation} from "./exhibit.js";
import {productionPresentation} from "./production/presentation.js";
import type {ReportFacts} from "./report.js";

const presentations: Record<string, Presentation> = {
  production: productionPresentation
};

export function presentationOf(report: ReportFacts): Presentation {
  return presentations[report.assessment.model];
}
