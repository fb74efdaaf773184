import type {SiblingResult, Waiting} from "../../src/components/report.js";
import type {Assessment} from "../../src/engine/assessment.js";
import type {Fit, Review} from "../../src/engine/model.js";

export interface ScenarioFit extends Fit {
  scenario: string;
  /** Of the resolved input and the sampling settings. */
  inputHash: string;
  seed: number;
  /** False when it came from the cache. */
  refitted: boolean;
}

export interface AssessmentResult {
  assessment: Assessment;
  /** In the order of the scenarios. */
  fits: ScenarioFit[];
  review: Review;
  siblings: SiblingResult[];
  waiting?: Waiting;
}
