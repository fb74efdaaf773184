import type {Value} from "../../prior.js";
import {Z_90} from "../../statistics/normal.js";
import type {Likelihood} from "./type.js";

interface Series {
  rows: {year: number; value: number; cv?: number}[];
  sigma: "cv" | "lognormal";
  additionalCv?: Value;
  /** Undefined to take ln q as the weighted mean residual. */
  q?: Value;
}

/** Estimates whose errors are log-normal with known CVs: Σ e²/2σ² + ln(σ/σ₀). */
export function logNormalLikelihood({rows, sigma, additionalCv, q}: Series): Likelihood {
  const variance = (cvSquared: number): number => (sigma === "cv" ? cvSquared : Math.log1p(cvSquared));
  const logValues = Float64Array.from(rows, ({value}) => Math.log(value));
  const cvSquares = Float64Array.from(rows, ({cv}) => cv! ** 2);
  const ownVariances = cvSquares.map(variance);
  const variances = ownVariances.slice();
  const errors = new Float64Array(rows.length);
  const unscaled = q?.kind === "fixed" && q.value === 1;

  /** Fills `variances` and `errors`, and returns ln q. */
  function compare(abundance: Float64Array, settings: Float64Array): number {
    let weighted = 0;
    let precision = 0;
    for (let i = 0; i < errors.length; i++) {
      if (additionalCv) variances[i] = variance(cvSquares[i] + settings[0] ** 2);
      errors[i] = logValues[i] - Math.log(abundance[i]);
      if (q) continue;
      weighted += errors[i] / variances[i];
      precision += 1 / variances[i];
    }
    if (unscaled) return 0;
    const logQ = q ? Math.log(settings[1]) : weighted / precision;
    for (let i = 0; i < errors.length; i++) errors[i] -= logQ;
    return logQ;
  }

  return {
    years: rows.map(({year}) => year),
    settings: [
      {name: "additional_cv", value: additionalCv ?? {kind: "fixed", value: 0}, range: "non-negative"},
      ...(q ? [{name: "q", value: q, range: "positive" as const}] : [])
    ],
    negativeLogLikelihood(abundance, settings) {
      compare(abundance, settings);
      let sum = 0;
      for (let i = 0; i < errors.length; i++) {
        sum += (errors[i] * errors[i]) / variances[i];
        if (additionalCv) sum += Math.log(variances[i] / ownVariances[i]);
      }
      return sum / 2;
    },
    points: rows.map(({year, value}, i) => logNormalPoint(year, value, Math.sqrt(ownVariances[i]))),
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

export function logNormalPoint(year: number, observed: number, sd: number | undefined): Likelihood["points"][number] {
  if (sd === undefined) return {year, observed, low: null, high: null};
  return {year, observed, low: observed * Math.exp(-Z_90 * sd), high: observed * Math.exp(Z_90 * sd)};
}
