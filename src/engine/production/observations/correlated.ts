import type {Value} from "../../prior.js";
import {choleskyInPlace, whiten} from "../../statistics/cholesky.js";
import {logNormalPoint} from "./points.js";
import type {Likelihood} from "./type.js";

interface Series {
  rows: {year: number; value: number; cv?: number}[];
  sigma: "cv" | "lognormal";
  correlation: number[][];
  additionalCv?: Value;
  /** Undefined to take ln q by generalised least squares. */
  q?: Value;
  integratesQ?: boolean;
}

/** Σ, by rows: the covariance of the estimates' logarithms. */
export function logCovariance(
  {rows, sigma, correlation}: Pick<Series, "rows" | "sigma" | "correlation">,
  additionalCv = 0
): Float64Array {
  const n = rows.length;
  return new Float64Array(n * n).map((_, cell) => {
    const [i, j] = [Math.floor(cell / n), cell % n];
    const covariance = rows[i].cv! * rows[j].cv! * correlation[i][j] + (i === j ? additionalCv ** 2 : 0);
    return sigma === "cv" ? covariance : Math.log1p(covariance);
  });
}

/** Estimates whose errors are log-normal and correlated: ½·eᵀΣ⁻¹e + ½·ln(|Σ|/|Σ₀|). An integrated q adds ½·ln(1ᵀΣ⁻¹1). */
export function correlatedLikelihood(series: Series): Likelihood {
  const {rows, sigma, additionalCv, q, integratesQ} = series;
  const n = rows.length;
  const logValues = Float64Array.from(rows, ({value}) => Math.log(value));
  const covariance = logCovariance(series);
  const ownSds = rows.map((_, i) => Math.sqrt(covariance[i * (n + 1)]));
  const root = new Float64Array(n * n);
  /** The errors, the same whitened, and a change of one in ln q whitened. */
  const [errors, white, level] = [0, 1, 2].map(() => new Float64Array(n));
  let factoredAt = NaN;
  let halfLogDeterminant = 0;
  let levelPrecision = 0;

  function factor(additional: number): void {
    if (additional === factoredAt) return;
    factoredAt = additional;
    for (let i = 0; i < n; i++) {
      const variance = rows[i].cv! ** 2 + additional ** 2;
      covariance[i * (n + 1)] = sigma === "cv" ? variance : Math.log1p(variance);
    }
    root.set(covariance);
    choleskyInPlace(root, n);
    whiten(root, level.fill(1));
    halfLogDeterminant = levelPrecision = 0;
    for (let i = 0; i < n; i++) {
      halfLogDeterminant += Math.log(root[i * (n + 1)]);
      levelPrecision += level[i] ** 2;
    }
  }
  factor(0);
  const ownHalfLogDeterminant = halfLogDeterminant;

  /** Fills `errors` and `white`, and returns ln q. */
  function compare(abundance: Float64Array, settings: Float64Array): number {
    factor(settings[0]);
    for (let i = 0; i < n; i++) white[i] = errors[i] = logValues[i] - Math.log(abundance[i]);
    whiten(root, white);
    let logQ = q ? Math.log(settings[1]) : 0;
    for (let i = 0; !q && i < n; i++) logQ += (level[i] * white[i]) / levelPrecision;
    for (let i = 0; i < n; i++) {
      errors[i] -= logQ;
      white[i] -= logQ * level[i];
    }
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
      for (let i = 0; i < n; i++) sum += white[i] * white[i];
      if (integratesQ) sum += Math.log(levelPrecision);
      return sum / 2 + halfLogDeterminant - ownHalfLogDeterminant;
    },
    normal: {
      hasFreeLevel: !q,
      levelSetting: q && 1,
      isCorrelated: true,
      fit(abundance, settings, residuals, variances) {
        compare(abundance, settings);
        residuals.set(errors);
        variances.set(covariance);
      }
    },
    points: rows.map(({year, value}, i) => logNormalPoint(year, value, ownSds[i])),
    discrepancy: "squared residuals, allowing for their correlation",
    predict(abundance, settings, random) {
      const logQ = compare(abundance, settings);
      // A profiled q is uncertain too: flat on the log scale, it has this posterior given the trajectory.
      const shift = q ? 0 : random.normal() / Math.sqrt(levelPrecision);
      const noise = rows.map(() => random.normal());
      const expected = rows.map((_, i) => Math.exp(logQ) * abundance[i]);
      const coloured = (i: number): number => noise.reduce((sum, z, k) => (k > i ? sum : sum + root[i * n + k] * z), 0);
      return {
        expected,
        replicate: expected.map((value, i) => value * Math.exp(shift + coloured(i))),
        residuals: rows.map((_, i) => errors[i] / Math.sqrt(covariance[i * (n + 1)])),
        observedDiscrepancy: white.reduce((sum, error, i) => sum + (error - shift * level[i]) ** 2, 0),
        replicateDiscrepancy: noise.reduce((sum, z) => sum + z * z, 0),
        catchability: Math.exp(logQ)
      };
    }
  };
}
