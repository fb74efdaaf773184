import {commonExhibits} from "../common/index.js";
import type {Presentation} from "../exhibit.js";
import {catchesByLongitude} from "../geography/longitudes.js";
import {map} from "../geography/map.js";
import {catchSectors} from "../geography/sectors.js";
import {advice, scenarioAdvice} from "./advice.js";
import {ageStructure} from "./age-sex/age-structure.js";
import {lifeHistory} from "./age-sex/life-history.js";
import {matureFemales, sexRatio} from "./age-sex/sexes.js";
import {allocatedCatches, catchDifferences, catches} from "./catches.js";
import {withCautionOnK} from "./cautions.js";
import {CHECKS} from "./checks.js";
import {deviations} from "./deviations.js";
import {deaths} from "./effects/deaths.js";
import {effectData} from "./effects/inputs.js";
import {effects} from "./effects/table.js";
import {equations} from "./equations.js";
import {average, evidence} from "./evidence.js";
import {finding, status} from "./finding.js";
import {fits, resightings} from "./fits.js";
import {posteriors, proposal} from "./histograms.js";
import {hindcast, hindcastSkill} from "./hindcast.js";
import {influence} from "./influence.js";
import {catchData, observationData, recaptureData} from "./input-tables.js";
import {interchange} from "./interchange.js";
import {intervals} from "./intervals.js";
import {kobe} from "./kobe.js";
import {likelihoodComponents, likelihoods} from "./likelihoods.js";
import {otherAssessments} from "./other-assessments.js";
import {depletion, scenarioTrajectories, subStocks} from "./overlays.js";
import {priors} from "./priors.js";
import {productionCurve} from "./production-curve.js";
import {projections, recovery} from "./projections.js";
import {residuals} from "./residuals.js";
import {mohnRho, retrospective} from "./retrospective.js";
import {predictive, priorSensitivity} from "./review-tables.js";
import {runs} from "./runs.js";
import {risk} from "./risk.js";
import {monteCarloErrors, rejections, sampler} from "./sampler.js";
import {series} from "./series.js";
import {structure} from "./structure.js";
import {logTrajectories, scenarioEnvelopes, trajectories} from "./trajectories.js";

const DEFAULT_SCENARIO_COUNT = 4;

export const productionPresentation: Presentation = {
  exhibits: [
    ...commonExhibits(CHECKS),
    ...[trajectories, logTrajectories, depletion, subStocks, scenarioTrajectories, scenarioEnvelopes],
    ...[matureFemales, sexRatio, ageStructure, lifeHistory],
    ...[intervals, otherAssessments, posteriors, projections, recovery],
    ...[deviations, productionCurve, kobe],
    ...[effects, deaths, effectData, interchange],
    ...[fits, resightings, residuals, runs, predictive, likelihoodComponents, likelihoods],
    ...[retrospective, mohnRho, hindcast, hindcastSkill, influence, priorSensitivity, evidence, average],
    ...[catches, catchDifferences, allocatedCatches, series, catchData, observationData, recaptureData],
    ...[advice, risk, scenarioAdvice, map, catchesByLongitude, catchSectors],
    ...[structure, equations, priors, sampler, rejections, proposal, monteCarloErrors]
  ].map(withCautionOnK),
  finding,
  status,
  defaultScenarios({assessment: {scenarios}}) {
    const stated = scenarios.filter(({inferred}, index) => index === 0 || !inferred);
    return (stated.length > 1 ? stated : scenarios).slice(0, DEFAULT_SCENARIO_COUNT).map(({name}) => name);
  }
};
