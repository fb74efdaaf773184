import {randomGamma} from "d3-random";
import {type NamedValue, type Prior, sourceOf} from "../../prior.js";
import {type IndexObservation, SHORTEST_ESTIMATED_INDEX} from "../input.js";
import {logNormalLikelihood, logNormalSignature, withMatrixCut} from "./log-normal.js";
import {logNormalPoint} from "./points.js";
import {rowsUntil} from "./rows.js";
import type {Likelihood, ObservationType} from "./type.js";

export const relativeIndex: ObservationType<IndexObservation> = {
  likelihood: ({sigma, ...series}) =>
    sigma === "estimated" ? concentrated(series.rows) : logNormalLikelihood({...series, sigma}),
  until: (observation, year) =>
    withMatrixCut(
      rowsUntil(observation, year, observation.sigma === "estimated" ? SHORTEST_ESTIMATED_INDEX : observation.q ? 1 : 2)
    ),
  setsScale: ({q}) => q !== undefined,
  signature(observation, parameters) {
    const {rows, sigma, q, correlation} = observation;
    if (sigma === "estimated") return rows.map(({year, value}) => [year, value]);
    // What profiling leaves out is no constant when the variance is drawn, so only the same prior leaves out the same.
    const spread = profiledSpread(observation, parameters);
    return [...logNormalSignature({rows, sigma, correlation}), !q, typeof spread === "object" && spread];
  },
  omittedConstant(observation, parameters) {
    const spread = profiledSpread(observation, parameters);
    if (typeof spread !== "number") return 0;
    const abundance = new Float64Array(observation.rows.length).fill(1);
    const score = (series: IndexObservation): number =>
      relativeIndex.likelihood(series).negativeLogLikelihood(abundance, Float64Array.of(spread));
    return score({...observation, integratesQ: true}) - score(observation);
  }
};

/** The σ or additional CV of an index whose q is set to its best value, unless σ is too. */
export function profiledSpread(
  {sigma, additionalCv, q, integratesQ}: IndexObservation,
  parameters: NamedValue[]
): number | Prior | undefined {
  if (sigma === "estimated" || q || integratesQ) return undefined;
  const spread = typeof sigma === "object" ? sigma : additionalCv;
  return spread ? sourceOf(spread, parameters) : 0;
}

/** Keeps the likelihood finite if a trajectory fits the index to rounding error. */
const LEAST_VARIANCE = 1e-24;

/** n·ln σ̂ + n/2, with q and σ at their maximum likelihood values. */
function concentrated(rows: IndexObservation["rows"]): Likelihood {
  const n = rows.length;
  const logValues = Float64Array.from(rows, ({value}) => Math.log(value));
  const errors = new Float64Array(n);
  let logQ = 0;

  /** Fills `errors` and `logQ`, and returns σ̂². */
  function compare(abundance: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += errors[i] = logValues[i] - Math.log(abundance[i]);
    logQ = sum / n;
    let squares = 0;
    for (let i = 0; i < n; i++) squares += (errors[i] -= logQ) ** 2;
    return Math.max(squares / n, LEAST_VARIANCE);
  }

  return {
    years: rows.map(({year}) => year),
    settings: [],
    negativeLogLikelihood: (abundance) => (n / 2) * (Math.log(compare(abundance)) + 1),
    fittedResiduals(abundance) {
      compare(abundance);
      return errors.slice();
    },
    normal: {
      hasFreeLevel: true,
      fit(abundance, _settings, residuals, variances) {
        variances.fill(compare(abundance));
        residuals.set(errors);
      }
    },
    points: rows.map(({year, value, cv}) => logNormalPoint(year, value, cv)),
    // The size of the residuals says nothing here, since σ̂ is fitted to it.
    discrepancy: "serial correlation of residuals",
    predict(abundance, _settings, random) {
      const variance = compare(abundance);
      // The likelihood is the marginal one under priors flat in ln q and proportional to σ⁻³, so q and σ are drawn
      // from their posterior under those: σ² = nσ̂²/χ² on n + 1 degrees of freedom.
      const sd = Math.sqrt((n * variance) / randomGamma.source(() => random.uniform())((n + 1) / 2, 2)());
      const shift = (random.normal() * sd) / Math.sqrt(n);
      const noise = rows.map(() => random.normal());
      const expected = rows.map((_, i) => Math.exp(logQ) * abundance[i]);
      return {
        expected,
        replicate: expected.map((value, i) => value * Math.exp(shift + sd * noise[i])),
        residuals: rows.map((_, i) => errors[i] / Math.sqrt(variance)),
        observedDiscrepancy: -durbinWatson([...errors]),
        replicateDiscrepancy: -durbinWatson(noise),
        catchability: Math.exp(logQ)
      };
    }
  };
}

/** Near 2 for independent residuals, and near 0 when they run in a trend. */
function durbinWatson(residuals: number[]): number {
  const mean = residuals.reduce((sum, value) => sum + value, 0) / residuals.length;
  const squares = residuals.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const steps = residuals.reduce((sum, value, i) => sum + (i > 0 ? (value - residuals[i - 1]) ** 2 : 0), 0);
  return squares > 0 ? steps / squares : 2;
}
