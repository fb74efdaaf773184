// Vehtari, Simpson, Gelman, Yao and Gabry (2024), "Pareto smoothed importance sampling". As there, a positive k̂ means
// a heavy tail: it is the negative of k in Zhang and Stephens (2009), whose estimator this is.
import {quantiles} from "../statistics/quantile.js";
import {relativeWeights} from "../statistics/weighted.js";

const SHORTEST_TAIL = 5;
/** The estimate is drawn towards 0.5 as if by this many more draws. */
const PRIOR_DRAWS = 10;

export function tailLength(sampleSize: number): number {
  return Math.ceil(Math.min(sampleSize / 5, 3 * Math.sqrt(sampleSize)));
}

/** Above this, an importance sample of the given size is not to be trusted. */
export function paretoKLimit(sampleSize: number): number {
  return Math.min(1 - 1 / Math.log10(Math.max(sampleSize, 10)), 0.7);
}

/** The shape of the upper tail of the weights, or null if that tail is flat or too short to fit. */
export function paretoK(weights: Float64Array, sampleSize: number = weights.length): number | null {
  const length = Math.min(tailLength(sampleSize), weights.length - 1);
  if (length < SHORTEST_TAIL) return null;
  const [cutoff] = quantiles(weights, [(weights.length - 1 - length) / (weights.length - 1)]);
  const excesses: number[] = [];
  for (let i = 0; i < weights.length; i++) if (weights[i] > cutoff * (1 + 1e-9)) excesses.push(weights[i] - cutoff);
  if (excesses.length < SHORTEST_TAIL) return null;
  const shape = fitShape(Float64Array.from(excesses).sort());
  return Number.isFinite(shape)
    ? (excesses.length * shape + PRIOR_DRAWS * 0.5) / (excesses.length + PRIOR_DRAWS)
    : null;
}

/** Averages θ = −k/σ over a grid, weighted by its profile likelihood, and returns the k that goes with it. */
function fitShape(ascending: Float64Array): number {
  const n = ascending.length;
  const quartile = ascending[Math.floor(n / 4 + 0.5) - 1];
  const gridSize = 30 + Math.floor(Math.sqrt(n));
  function shapeAt(theta: number): number {
    let sum = 0;
    for (let i = 0; i < n; i++) sum += Math.log1p(-theta * ascending[i]);
    return sum / n;
  }
  const grid = Float64Array.from(
    {length: gridSize},
    (_, j) => 1 / ascending[n - 1] + (1 - Math.sqrt(gridSize / (j + 0.5))) / (3 * quartile)
  );
  const profile = relativeWeights(
    grid.map((theta) => {
      const shape = shapeAt(theta);
      return n * (Math.log(-theta / shape) - shape - 1);
    })
  );
  return shapeAt(
    grid.reduce((sum, theta, j) => sum + theta * profile[j], 0) / profile.reduce((sum, weight) => sum + weight, 0)
  );
}
