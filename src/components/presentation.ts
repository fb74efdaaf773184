import type {ModelInput} from "../engine/assessment.js";
import {conflict as catchAtAgeConflict} from "./catch-at-age/finding.js";
import {catchAtAgePresentation} from "./catch-at-age/presentation.js";
import {candid, type CandidPresentation} from "./opening.js";
import {cautions as productionCautions} from "./production/cautions.js";
import {productionPresentation} from "./production/presentation.js";
import type {ReportFacts} from "./report.js";
import {whileWaiting} from "./waiting.js";

const presentations: Record<ModelInput["model"], CandidPresentation> = {
  production: candid(productionPresentation, productionCautions),
  "catch-at-age": candid(catchAtAgePresentation, catchAtAgeConflict)
};

export function presentationOf(report: ReportFacts): CandidPresentation {
  const presentation = presentations[report.assessment.model];
  return report.waiting ? whileWaiting(presentation) : presentation;
}
