import type {Value} from "../../prior.js";
import {correlatedLikelihood} from "./correlated.js";
import {logNormalPoint} from "./points.js";
import type {Likelihood} from "./type.js";

interface Series {
  rows: {year: number; value: number; cv?: number}[];
  sigma: "cv" | "lognormal" | Value;
  correlation?: number[][];
  additionalCv?: Value;
  /** Undefined to take ln q as the weighted mean residual. */
  q?: Value;
  integratesQ?: boolean;
}

export function logNormalLikelihood(series: Series): Likelihood {
  const {sigma, correlation} = series;
  return correlation && typeof sigma === "string"
    ? correlatedLikelihood({...series, sigma, correlation})
    : independent(series);
}

/** What of a series' errors is data: with the same of this, two likelihoods leave out the same constants. */
export function logNormalSignature({rows, sigma, correlation}: Series): unknown[] {
  return typeof sigma === "string" ? [rows, sigma, correlation] : [rows.map(({year, value}) => [year, value]), "value"];
}

/** The series as it stood with only its first rows. */
export function withMatrixCut<S extends Pick<Series, "rows" | "correlation">>(series: S | undefined): S | undefined {
  if (!series?.correlation) return series;
  const {length} = series.rows;
  return {...series, correlation: series.correlation.slice(0, length).map((row) => row.slice(0, length))};
}

/** Σ e²/2σ² + ln(σ/σ₀), where σ₀ comes from a row's own CV. When σ is a value, σ₀ is 1. An integrated q adds ½·ln Σ 1/σ². */
function independent({rows, sigma, additionalCv, q, integratesQ}: Series): Likelihood {
  const common = typeof sigma === "string" ? undefined : sigma;
  const variance = (cvSquared: number): number => (sigma === "cv" ? cvSquared : Math.log1p(cvSquared));
  const logValues = Float64Array.from(rows, ({value}) => Math.log(value));
  const cvSquares = Float64Array.from(rows, ({cv}) => cv! ** 2);
  const ownVariances = cvSquares.map(variance);
  const variances = ownVariances.slice();
  const errors = new Float64Array(rows.length);
  const unscaled = q?.kind === "fixed" && q.value === 1;
  let precision = 0;
  /** Σ ln σ²/σ₀². */
  let widening = 0;
  let spreadAt = NaN;

  /** `setting` is σ or the additional CV, and is often the same from draw to draw. */
  function spread(setting: number): void {
    spreadAt = setting;
    precision = 0;
    widening = common ? 2 * rows.length * Math.log(setting) : 0;
    for (let i = 0; i < variances.length; i++) {
      variances[i] = common ? setting ** 2 : variance(cvSquares[i] + setting ** 2);
      if (!common) widening += Math.log(variances[i] / ownVariances[i]);
      precision += 1 / variances[i];
    }
  }

  /** Fills `variances` and `errors`, and returns ln q. */
  function compare(abundance: Float64Array, settings: Float64Array): number {
    if (settings[0] !== spreadAt) spread(settings[0]);
    let weighted = 0;
    for (let i = 0; i < errors.length; i++)
      weighted += (errors[i] = logValues[i] - Math.log(abundance[i])) / variances[i];
    if (unscaled) return 0;
    const logQ = q ? Math.log(settings[1]) : weighted / precision;
    for (let i = 0; i < errors.length; i++) errors[i] -= logQ;
    return logQ;
  }

  return {
    years: rows.map(({year}) => year),
    settings: [
      common
        ? {name: "sigma", value: common, range: "positive"}
        : {name: "additional_cv", value: additionalCv ?? {kind: "fixed", value: 0}, range: "non-negative"},
      ...(q ? [{name: "q", value: q, range: "positive" as const}] : [])
    ],
    negativeLogLikelihood(abundance, settings) {
      compare(abundance, settings);
      let sum = widening + (integratesQ ? Math.log(precision) : 0);
      for (let i = 0; i < errors.length; i++) sum += (errors[i] * errors[i]) / variances[i];
      return sum / 2;
    },
    normal: {
      hasFreeLevel: !q,
      levelSetting: q && 1,
      fit(abundance, settings, residuals, spreads) {
        compare(abundance, settings);
        residuals.set(errors);
        spreads.set(variances);
      }
    },
    points: rows.map(({year, value}, i) => {
      const sd = common ? (common.kind === "fixed" ? common.value : undefined) : Math.sqrt(ownVariances[i]);
      return logNormalPoint(year, value, sd);
    }),
    discrepancy: "squared standardised residuals",
    predict(abundance, settings, random) {
      const logQ = compare(abundance, settings);
      // A profiled q is uncertain too: flat on the log scale, it has this posterior given the trajectory.
      const shift = q ? 0 : random.normal() / Math.sqrt(variances.reduce((sum, v) => sum + 1 / v, 0));
      const sds = Array.from(variances, Math.sqrt);
      const noise = sds.map(() => random.normal());
      const expected = sds.map((_, i) => Math.exp(logQ) * abundance[i]);
      return {
        expected,
        replicate: expected.map((value, i) => value * Math.exp(shift + sds[i] * noise[i])),
        residuals: sds.map((sd, i) => errors[i] / sd),
        observedDiscrepancy: sds.reduce((sum, sd, i) => sum + ((errors[i] - shift) / sd) ** 2, 0),
        replicateDiscrepancy: noise.reduce((sum, z) => sum + z * z, 0),
        catchability: Math.exp(logQ)
      };
    }
  };
}
