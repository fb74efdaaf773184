// A series whose σ is fitted to its n residuals has the likelihood σ̂⁻ⁿ. If some trajectory passes through all its
// points, that has no finite integral, and no posterior exists.
import type {Posterior} from "../../sampling/posterior.js";
import type {PriorSurvey} from "../../sampling/prior-survey.js";
import {probabilitiesOf} from "../../sampling/probit.js";
import {likeliestRoute, type SamplerTask} from "../../sampling/sampler.js";
import {rowsAt} from "../../statistics/arrays.js";
import {dot, solveInPlace} from "../../statistics/linear.js";
import {normalQuantile} from "../../statistics/normal.js";
import {quantiles} from "../../statistics/quantile.js";
import type {Plan, PlannedObservation} from "../plan.js";
import {allDraws, thinned} from "../projection/draws.js";
import {Observer} from "../projection/observer.js";
import type {Projector} from "../projection/projector.js";

/** A σ̂ below this is zero, as far as the solver for K can tell. */
const EXACT = 1e-5;
/** An exact fit that the other data put this far down in log likelihood is one that no sampler would ever reach. */
const OUT_OF_REACH = 20;
/** The search starts from so many of the likeliest draws from the prior. */
const STARTS = 6;
const MOST_STEPS = 25;
/** A search ends at a step that leaves more than this share of σ̂. */
const LEAST_PROGRESS = 0.97;
/** In probit space. */
const NUDGE = 1e-4;
const STEP_LENGTHS = [1, 0.5, 0.2, 0.05];
const MOST_DRAWS = 500;

/** How closely the model fits a series whose σ is estimated. */
export interface Closeness {
  name: string;
  years: number;
  /** Whether some trajectory passes through every point. */
  exact: boolean;
  /** The posterior's median σ̂, and its 5% point. */
  sigma: number;
  lowSigma: number;
}

/** For each series whose σ is estimated. `exact` is the one that is fitted exactly, if any is. */
export function closenessOf(projector: Projector, records: Float64Array, exact?: PlannedObservation): Closeness[] {
  const {width} = projector.plan;
  return seriesWithFittedSigma(projector.plan).map((series) => {
    const some = rowsAt(records, width, thinned(records.length / width, MOST_DRAWS));
    const sigmas = fitsOf(projector, series, some).map(({sigma}) => sigma);
    const [sigma, lowSigma] = quantiles(sigmas, [0.5, 0.05]);
    return {name: series.observation.name, years: series.steps.length, exact: series === exact, sigma, lowSigma};
  });
}

/** The first series that leaves the model with no posterior. It is sought by the likeliest route. */
export function seriesFittedExactly(projector: Projector, task: SamplerTask): PlannedObservation | undefined {
  // The exact fits lie n − 1 dimensions down, which is enough to tame a series with a small weight.
  const suspects = seriesWithFittedSigma(projector.plan).filter(
    ({observation, steps}) => observation.weight * steps.length >= steps.length - 1
  );
  if (suspects.length === 0) return undefined;
  const {posterior, survey} = likeliestRoute(task);
  return suspects.find((series) => fitsExactly(posterior, survey, projector, series));
}

function seriesWithFittedSigma({observations}: Plan): PlannedObservation[] {
  return observations.filter(({observation, likelihood}) => observation.weight > 0 && likelihood.fittedResiduals);
}

/** Whether a Gauss–Newton search finds a draw that fits every point of a series, and that the other data allow. */
function fitsExactly(
  posterior: Posterior,
  survey: PriorSurvey,
  projector: Projector,
  series: PlannedObservation
): boolean {
  const {dimension} = posterior;
  const {weight} = series.observation;

  function tryAll(points: Float64Array[]): Trial[] {
    const flat = probabilitiesOf(Float64Array.from(points.flatMap((point) => [...point])));
    const {records, logLikelihoods} = posterior.evaluate(flat, points.length, 0);
    return fitsOf(projector, series, records).map((fit, i) => ({
      ...fit,
      point: points[i],
      sigma: logLikelihoods[i] > -Infinity ? fit.sigma : Infinity,
      others: logLikelihoods[i] + weight * fit.negativeLogLikelihood
    }));
  }

  function descend(start: Trial): Trial {
    let here = start;
    for (let steps = 0; steps < MOST_STEPS && here.sigma > EXACT; steps++) {
      const {point} = here;
      const nudged = tryAll(Array.from(point, (_, k) => point.map((x, j) => (j === k ? x + NUDGE : x))));
      const step = gaussNewtonStep(here, nudged);
      if (!step) break;
      const trials = tryAll(STEP_LENGTHS.map((length) => point.map((x, k) => x + length * step[k])));
      const next = trials.reduce((best, trial) => (trial.sigma < best.sigma ? trial : best));
      if (!(next.sigma < LEAST_PROGRESS * here.sigma)) break;
      here = next;
    }
    return here;
  }

  const {logLikelihoods, probabilities} = survey;
  const likeliest = [...logLikelihoods.keys()].sort((a, b) => logLikelihoods[b] - logLikelihoods[a]).slice(0, STARTS);
  const starts = tryAll(likeliest.map((draw) => rowsAt(probabilities, dimension, [draw]).map(normalQuantile)));
  const floor = starts[0].others - OUT_OF_REACH;
  return starts.some((start) => {
    const {sigma, others} = descend(start);
    return sigma <= EXACT && others > floor;
  });
}

interface SeriesFit {
  residuals: Float64Array;
  sigma: number;
  negativeLogLikelihood: number;
}

interface Trial extends SeriesFit {
  point: Float64Array;
  /** The log likelihood of the other observations. */
  others: number;
}

function fitsOf(projector: Projector, series: PlannedObservation, records: Float64Array): SeriesFit[] {
  const {width, historyStep} = projector.plan;
  const observer = new Observer(series, projector);
  // The record of a rejected draw may not be whole.
  const whole = records.map((value) => (Number.isFinite(value) ? value : 1));
  const draws = allDraws(records.length / width);
  const fits: SeriesFit[] = [];
  projector.eachDraw(whole, draws, historyStep, (lane, row) => {
    const negativeLogLikelihood = observer.negativeLogLikelihood(lane, whole, row);
    const residuals = series.likelihood.fittedResiduals!(observer.abundance);
    fits.push({residuals, negativeLogLikelihood, sigma: Math.sqrt(dot(residuals, residuals) / residuals.length)});
  });
  return fits;
}

/** The shortest step that would clear the residuals if they were linear, cut to a length of at most 1. */
function gaussNewtonStep({residuals}: Trial, nudged: Trial[]): number[] | undefined {
  const size = nudged.length;
  const slopes = nudged.map((trial) =>
    residuals.map((residual, i) => (trial.sigma < Infinity ? (trial.residuals[i] - residual) / NUDGE : 0))
  );
  // A little damping settles the directions that the series says nothing about.
  const damping = 1e-3 * dot(residuals, residuals) + 1e-12;
  const system = Float64Array.from(
    slopes.flatMap((row, i) => [
      ...slopes.map((other, j) => dot(row, other) + (i === j ? damping : 0)),
      -dot(row, residuals)
    ])
  );
  if (!solveInPlace(system, size)) return undefined;
  const step = slopes.map((_, i) => system[i * (size + 1) + size]);
  const longest = Math.max(1, ...step.map(Math.abs));
  return step.map((change) => change / longest);
}
