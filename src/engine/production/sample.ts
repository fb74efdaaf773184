import type {Sampling} from "../assessment.js";
import {FitError, type Progress} from "../model.js";
import {sampleAdaptively} from "../sampling/adaptive.js";
import {paretoKLimit} from "../sampling/pareto.js";
import {surveyPrior} from "../sampling/prior-survey.js";
import {BRIEF_PREPARATION, FULL_PREPARATION} from "../sampling/sampler.js";
import {type ImportanceFunction, INITIAL_FOR_EACH_DRAW, sampleByResampling} from "../sampling/sir.js";
import {WeightedSample} from "../sampling/weighted-sample.js";
import {createRandom} from "../statistics/random.js";
import type {Plan} from "./plan.js";
import type {ProductionPosterior} from "./posterior.js";
import type {ProductionDiagnostics} from "./results.js";

/** Records of draws from each distribution that the report shows. */
export interface Samples {
  posterior: Float64Array;
  kept: Float64Array;
  proposed: Float64Array[];
  diagnostics: ProductionDiagnostics;
}

export function samplePosterior(
  posterior: ProductionPosterior,
  sampling: Sampling & {draws: number},
  progress: Progress
): Samples {
  const {seed, draws, method, initial = INITIAL_FOR_EACH_DRAW * draws} = sampling;
  const {rejections, plan} = posterior;
  const random = createRandom(seed);
  const preparation = sampling.brief ? BRIEF_PREPARATION : FULL_PREPARATION;
  const survey = surveyPrior(posterior, random, preparation.survey);
  if (survey.logLikelihoods.length === 0) throw rejections.toError();

  const sample = new WeightedSample(plan.width, random);
  const task = {posterior, survey, draws, preparation, random, progress, sample};
  const {positions, proposed, pilotDraws, effortLimitReached} =
    method === "sir" ? sampleByResampling(task, initial, importanceFunctions(plan, sampling)) : sampleAdaptively(task);
  if (sample.effectiveSize === 0) {
    throw new FitError(
      `The model rejects all ${sample.count} draws of the sample, though it keeps a sliver of the prior.`,
      {
        subject: "sampling",
        mend: "Narrow the priors, or take a larger sample."
      }
    );
  }

  const {records, unique} = sample.resample(positions);
  const keptShare = rejections.keptPriorDraws() / rejections.priorDraws;
  // The relative variances of a mean weight and of a binomial share.
  const evidenceVariance =
    Math.max(0, 1 / sample.effectiveSize - 1 / sample.count) + (1 - keptShare) / rejections.keptPriorDraws();
  return {
    posterior: records,
    kept: survey.records,
    proposed,
    diagnostics: {
      method,
      proposals: sample.count,
      pilotDraws,
      effectiveSampleSize: sample.effectiveSize,
      paretoK: sample.paretoK(),
      paretoKLimit: paretoKLimit(sample.count),
      largestWeight: sample.largestShare,
      uniqueShare: unique / draws,
      effortLimitReached,
      rejections: rejections.list(),
      keptShare,
      logEvidence: sample.logMeanWeight - Math.log(keptShare),
      logEvidenceError: Math.sqrt(evidenceVariance)
    }
  };
}

function importanceFunctions({parameters}: Plan, {importance = []}: Sampling): ImportanceFunction[] {
  return importance.map(({parameter, steps}) => {
    const coordinate = parameters.findIndex(({column}) => column === parameter);
    if (coordinate < 0) {
      throw new FitError(`There is an importance function for "${parameter}", which is not drawn from a prior.`, {
        subject: "sampling.importance",
        mend: `Name one of ${parameters.map(({column}) => column).join(", ")}.`
      });
    }
    const {cdf} = parameters[coordinate].distribution;
    return {coordinate, steps: steps.map(({below, keep}) => ({below: cdf(below), keep}))};
  });
}
