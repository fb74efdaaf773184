import type {Sampling} from "../../assessment.js";
import {FitError, type Progress} from "../../model.js";
import {sampleAdaptively} from "../../sampling/adaptive.js";
import {paretoKLimit} from "../../sampling/pareto.js";
import {surveyPrior} from "../../sampling/prior-survey.js";
import {BRIEF_PREPARATION, FULL_PREPARATION} from "../../sampling/sampler.js";
import {type ImportanceFunction, INITIAL_FOR_EACH_DRAW, sampleByResampling} from "../../sampling/sir.js";
import {createRandom} from "../../statistics/random.js";
import type {Samples} from "../outputs/prior-use.js";
import type {Plan} from "../plan.js";
import type {ProductionPosterior} from "../posterior/index.js";
import type {ProductionDiagnostics} from "../results.js";
import {routesOf} from "./routes/index.js";
import {type Closeness, closenessOf, seriesFittedExactly} from "./exact-fit.js";

interface Sampled extends Samples {
  diagnostics: ProductionDiagnostics;
  closeness: Closeness[];
}

/** The limit on effort when no posterior exists, and the draws only fill the result files. */
const TOKEN_EFFORT = 30_000;

export function samplePosterior(
  posterior: ProductionPosterior,
  sampling: Sampling & {draws: number},
  progress: Progress
): Sampled {
  const {seed, draws, method, initial = INITIAL_FOR_EACH_DRAW * draws} = sampling;
  const {rejections, plan} = posterior;
  const random = createRandom(seed);
  const preparation = sampling.brief ? BRIEF_PREPARATION : FULL_PREPARATION;
  const survey = surveyPrior(posterior, random, preparation.survey);
  if (survey.logLikelihoods.length === 0) throw rejections.toError();

  const task = {
    posterior,
    survey,
    ...routesOf(posterior, survey, method !== "sir"),
    draws,
    preparation,
    random,
    progress
  };
  const exact = seriesFittedExactly(posterior.projector, task);
  const sample =
    method === "sir"
      ? sampleByResampling(task, initial, importanceFunctions(plan, sampling))
      : sampleAdaptively(task, exact ? TOKEN_EFFORT : undefined);
  if (sample.effectiveSize === 0) {
    throw new FitError(
      `The model rejects all ${sample.count} draws of the sample, though it keeps a sliver of the prior.`,
      {
        subject: "sampling",
        mend: "Narrow the priors, or take a larger sample."
      }
    );
  }

  const keptShare = rejections.keptPriorDraws() / rejections.priorDraws;
  // The relative variances of a mean weight and of a binomial share.
  const evidenceVariance = sample.logMeanVariance + (1 - keptShare) / rejections.keptPriorDraws();
  return {
    posterior: sample.records,
    kept: survey.records,
    proposed: sample.proposed,
    closeness: closenessOf(posterior.projector, sample.records, exact),
    diagnostics: {
      method,
      proposals: sample.count,
      pilotDraws: sample.pilotDraws,
      effectiveSampleSize: sample.effectiveSize,
      paretoK: sample.paretoK,
      paretoKLimit: paretoKLimit(sample.count),
      largestWeight: sample.largestShare,
      uniqueShare: sample.unique / draws,
      effortLimitReached: sample.effortLimitReached,
      stage: sample.stage,
      straightened: sample.straightened,
      guard: sample.guard,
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
