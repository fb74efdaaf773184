import type {Exhibit} from "../exhibit.js";
import {scenarioResults} from "./across-scenarios.js";
import {agreement} from "./agreement-figure.js";
import {checkExhibits, type CheckMeaning} from "./checklist.js";
import {discrepancies} from "./discrepancies.js";
import {results} from "./results.js";
import {scenarios} from "./scenarios.js";

export {acrossScenarios} from "./across-scenarios.js";
export type {CheckMeaning} from "./checklist.js";

/** The exhibits that serve every model, given what that model's checks mean. */
export function commonExhibits(checks: CheckMeaning[]): Exhibit[] {
  return [results, scenarioResults, scenarios, agreement, discrepancies, ...checkExhibits(checks)];
}
