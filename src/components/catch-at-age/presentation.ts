import {acrossScenarios, commonExhibits} from "../common/index.js";
import type {Presentation} from "../exhibit.js";
import {kindOf, scenarioNames} from "../kit/index.js";
import {ageComposition, ageResiduals} from "./ages.js";
import {catches, catchTable} from "./catches.js";
import {CHECK_MEANINGS} from "./checks.js";
import {comparison} from "./comparison.js";
import {equations} from "./equations.js";
import {finding, status} from "./finding.js";
import {hypotheses} from "./hypotheses.js";
import {ageTable, lifeHistoryTable, settings} from "./inputs.js";
import {convergence, parameters} from "./parameters.js";
import {profiles} from "./profiles.js";
import {influence, retrospective} from "./refits.js";
import {oneForEachHypothesis, unique} from "./report.js";
import {selectivity} from "./selectivity.js";
import {depletion, matureFemales, totalNumbers} from "./trajectories.js";

const DEFAULT_SCENARIOS = 4;

const likelihoods = acrossScenarios({
  name: "likelihoods",
  caption: "The unfished number of mature females, K, with its 90% bootstrap interval, and the terms of −ln L.",
  includes: (quantity) => quantity === "K" || kindOf(quantity) === "likelihood"
});

export const catchAtAgePresentation: Presentation = {
  exhibits: [
    ...commonExhibits(CHECK_MEANINGS),
    ...[hypotheses, comparison, likelihoods, matureFemales, totalNumbers, depletion],
    ...[selectivity, ageComposition, ageResiduals, parameters, profiles, convergence, retrospective, influence],
    ...[catches, catchTable, ageTable, lifeHistoryTable, settings, equations]
  ],
  finding,
  status,
  defaultScenarios(report) {
    const all = scenarioNames(report);
    const chosen = unique([...oneForEachHypothesis(report, all), ...all]).slice(0, DEFAULT_SCENARIOS);
    return all.filter((scenario) => chosen.includes(scenario));
  }
};
