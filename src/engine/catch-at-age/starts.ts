import {concatenate} from "../statistics/arrays.js";
import type {Likelihood} from "./likelihood.js";
import {firstCell} from "./projection.js";
import {createSelectivity, type Selectivity, setSelectivity} from "./selectivity.js";
import {type Stock, weightOfCurve} from "./stock.js";

/** With whole ages, a narrower curve is the same step, and a finer spacing finds nothing new. */
const FINEST = 0.05;
const WIDTH_RATIO = 1.4;

/** Candidates for one curve, with all of their likelihood that does not depend on the counts. */
interface CurveGrid {
  parameter: number;
  samples: {place: number; weight: number}[];
  candidates: {age50: number; width: number}[];
  /** By candidate, then age. */
  logs: Float64Array;
  logAvailable: Float64Array;
  /** The candidate that was last chosen. The next counts are usually similar, so it gives a close bound at once. */
  best: number;
}

/**
 * Searches the whole range of each estimated curve, holding numbers at age as they were when it was made. Around a step
 * the likelihood has flat shelves, on which a search that starts from an earlier fit would stop at once.
 */
export class SelectivityGrid {
  private readonly grids: CurveGrid[];
  private readonly pooled: Float64Array;

  constructor(likelihood: Likelihood) {
    const {stock} = likelihood;
    this.grids = stock.curves.flatMap((curve, index) =>
      curve.fixed || weightOfCurve(stock, index) === 0 ? [] : [gridOf(likelihood, index, curve.parameter)]
    );
    this.pooled = new Float64Array(stock.ages);
  }

  /** Overwrites the selectivity in `parameters` with the best candidates for these counts. */
  choose(counts: Float64Array, parameters: Float64Array): void {
    const {pooled} = this;
    const ages = pooled.length;
    for (const grid of this.grids) {
      pooled.fill(0);
      for (const {place, weight} of grid.samples)
        for (let age = 0; age < ages; age++) pooled[age] += weight * counts[place * ages + age];
      grid.best = bestCandidate(grid, pooled);
      parameters[grid.parameter] = grid.candidates[grid.best].age50;
      parameters[grid.parameter + 1] = grid.candidates[grid.best].width;
    }
  }
}

function bestCandidate({logs, logAvailable, best}: CurveGrid, counts: Float64Array): number {
  const ages = counts.length;
  let least = Infinity;
  for (let tried = -1; tried < logAvailable.length; tried++) {
    const candidate = tried < 0 ? best : tried;
    // Every term is positive, so most candidates are ruled out within the first few ages.
    let value = logAvailable[candidate];
    for (let age = 0; age < ages && value < least; age++) value -= counts[age] * logs[candidate * ages + age];
    if (!(value < least)) continue;
    least = value;
    best = candidate;
  }
  return best;
}

function gridOf({stock, projection}: Likelihood, curve: number, parameter: number): CurveGrid {
  const {ages, lower, upper} = stock;
  const samples = stock.samples.flatMap((sample, place) =>
    sample.curve === curve && sample.weight > 0 ? [{place, weight: sample.weight}] : []
  );
  const selectivity = createSelectivity(ages, 0, 1);
  const candidates: CurveGrid["candidates"] = [];
  const logs: Float64Array[] = [];
  const logsAvailable: number[] = [];
  for (let width = Math.max(FINEST, lower[parameter + 1]); width <= upper[parameter + 1]; width *= WIDTH_RATIO) {
    const last = Math.min(upper[parameter], ages - 1 + 3 * width);
    for (let age50 = Math.max(lower[parameter], -5 * width); age50 <= last; age50 += Math.max(FINEST, width / 3)) {
      setSelectivity(selectivity, age50, width);
      let logAvailable = 0;
      for (const {place, weight} of samples) {
        const {row, size} = stock.samples[place];
        const now = firstCell(row, ages);
        let available = 0;
        for (let age = 0; age < ages; age++) available += selectivity.value[age] * projection.numbers[now + 2 * age];
        logAvailable += weight * size * Math.log(available);
      }
      candidates.push({age50, width});
      logs.push(selectivity.log.slice());
      logsAvailable.push(logAvailable);
    }
  }
  return {
    parameter,
    samples,
    candidates,
    logs: concatenate(logs),
    logAvailable: new Float64Array(logsAvailable),
    best: 0
  };
}

/** Age50 and width, as shares of the plus group's age: young to old, and sharp to gentle. */
const SPREAD_STARTS = [
  [0.2, 0.1],
  [0, 0.05],
  [0.1, 0.02],
  [0.5, 0.2],
  [0.8, 0.1]
];

/** Starting points spread over the shapes that a curve can take. Each has the K that meets the mature females. */
export function spreadStarts(likelihood: Likelihood): Float64Array[] {
  const {ages, lower} = likelihood.stock;
  return SPREAD_STARTS.map(([age50, width]) => {
    const start = lower.map((least, index) => Math.max(least, (index % 2 ? age50 : width) * (ages - 1)));
    matchMatureFemales(likelihood, start);
    return start;
  });
}

/**
 * Sets ln K so that the stock lies `errors` standard errors above its estimates of mature females, taken together. It
 * bisects, and ends on the side where the stock survives.
 */
export function matchMatureFemales(likelihood: Likelihood, parameters: Float64Array, errors = 0): void {
  const {lower, upper, matureFemales, firstYear} = likelihood.stock;
  const wanted = errors * Math.sqrt(matureFemales.reduce((sum, {cv}) => sum + 1 / cv ** 2, 0));
  let [low, high] = [lower[0], upper[0]];
  while (high - low > 1e-3) {
    parameters[0] = (low + high) / 2;
    const survives = Number.isFinite(likelihood.evaluate(parameters));
    const excess = matureFemales.reduce(
      (sum, {year, estimate, cv}) =>
        sum + Math.log(likelihood.projection.matureFemales[year - firstYear] / estimate) / cv ** 2,
      0
    );
    if (survives && excess > wanted) high = parameters[0];
    else low = parameters[0];
  }
  parameters[0] = high;
}

/** Keeps the first step along a flat direction to a few years of age. */
const LEAST_CURVATURE = 0.05;

/** Guesses the Hessian at any parameters: the Fisher information of each curve, and of ln K, taken one at a time. */
export function curvatureGuesser(stock: Stock): (parameters: Float64Array) => Float64Array {
  const {ages, curves, matureFemales, life} = stock;
  const selectivity = createSelectivity(ages, 0, 1);
  const aged = curves.map((_, index) => weightOfCurve(stock, index));
  const precision = matureFemales.reduce((sum, {cv}) => sum + 1 / cv ** 2, LEAST_CURVATURE);
  return (parameters) => {
    const size = parameters.length;
    const curvature = new Float64Array(size * size);
    curvature[0] = precision;
    curves.forEach((curve, index) => {
      if (curve.fixed) return;
      const {parameter} = curve;
      setSelectivity(selectivity, parameters[parameter], parameters[parameter + 1]);
      for (const [i, j] of [
        [0, 0],
        [0, 1],
        [1, 0],
        [1, 1]
      ]) {
        const information = aged[index] * scoreCovariance(selectivity, life.unfished, i, j);
        curvature[(parameter + i) * size + parameter + j] = information + (i === j ? LEAST_CURVATURE : 0);
      }
    });
    return curvature;
  };
}

function scoreCovariance({value, byAge50, byWidth}: Selectivity, numbers: Float64Array, i: number, j: number): number {
  const [first, second] = [i ? byWidth : byAge50, j ? byWidth : byAge50];
  let [total, firstSum, secondSum, productSum] = [0, 0, 0, 0];
  for (let age = 0; age < value.length; age++) {
    const weight = value[age] * numbers[age];
    total += weight;
    firstSum += weight * first[age];
    secondSum += weight * second[age];
    productSum += weight * first[age] * second[age];
  }
  return productSum / total - (firstSum / total) * (secondSum / total);
}
