import {totalOf} from "../statistics/arrays.js";
import {isOvercaught} from "./harvest.js";
import {Likelihood} from "./likelihood.js";
import {minimise, type Minimum} from "./minimise.js";
import {type DispersedSamples, overdispersions, sampleVariances} from "./overdispersion.js";
import {SAME_OPTIMUM, type StockFit, withStart} from "./point-fit.js";
import {HIGHEST_RISE, RISE_AT_90} from "./results.js";
import {curvatureGuesser} from "./starts.js";

const TOLERANCE = 1e-4;
const MOST_TRIES = 200;
/** The largest gap between neighbouring points in √(2 × rise), on which scale a regular profile is straight. */
const WIDEST_GAP = 0.3;

export interface ProfilePoint {
  value: number;
  rise: number;
  parameters: Float64Array;
}

export interface Profile {
  points: ProfilePoint[];
  /** The ends of the 90% interval. Null where the parameter's range ends before the profile has risen enough. */
  low: number | null;
  high: number | null;
  /** Whether `low` is where K becomes too small for the catches. */
  lowSetByCatches: boolean;
  /** Whether it ends early, because the other parameters would not converge. */
  stalled: boolean;
}

/** Every parameter's profile. One that dips below the fit has found a better optimum, so the fit moves there. */
export function profileAll(fit: StockFit): {fit: StockFit; profiles: Profile[]} {
  const factors = varianceFactors(fit);
  const profiles = factors.map((factor, parameter) => profile(fit, parameter, factor));
  const lowest = profiles
    .flatMap(({points}, parameter) => points.map((point) => ({...point, rise: point.rise * factors[parameter]})))
    .reduce((a, b) => (b.rise < a.rise ? b : a));
  return lowest.rise < -2 * SAME_OPTIMUM ? profileAll(withStart(fit, lowest.parameters)) : {fit, profiles};
}

/** How much overdispersion multiplies each parameter's variance. A curve's parameters rest on its own ages. */
export function varianceFactors(fit: StockFit): number[] {
  const all = overdispersions(fit.likelihood);
  const variances = sampleVariances(fit.stock, all);
  const dispersed = all
    .map((ages) => {
      // The variance of the weighted score, over the curvature. Where every weight is 1, that is the overdispersion.
      const own = ages.samples.map((place) => ({...fit.stock.samples[place], variance: variances[place]}));
      const curvature = totalOf(own.map(({weight, size}) => weight * size));
      return {
        ...ages,
        factor: totalOf(own.map(({weight, size, variance}) => weight ** 2 * size * variance)) / curvature
      };
    })
    .filter(({factor}) => factor > 1);
  const ofCurves = fit.stock.curves.flatMap(({fixed}, curve) =>
    fixed ? [] : Array<number>(2).fill(dispersed.find((each) => each.curve === curve)?.factor ?? 1)
  );
  return [dispersed.length > 0 ? factorOfK(fit, dispersed) : 1, ...ofCurves];
}

/** K rests mostly on the mature females, so each set of ages counts only by its share of the profile's curvature. */
function factorOfK({stock, best}: StockFit, dispersed: DispersedSamples[]): number {
  const likelihood = new Likelihood(stock);
  const refit = refitter(likelihood, 0);
  const step = Math.min(0.05, 0.5 / Math.sqrt(curvatureGuesser(stock)(best.point)[0]));
  const [below, at, above] = [-step, 0, step].map((offset) => {
    const total = likelihood.evaluate(refit(best.point, best.point[0] + offset).point);
    return [total, ...dispersed.map(({samples}) => totalOf(samples.map((sample) => likelihood.ageTerms[sample])))];
  });
  const [total, ...bends] = at.map((value, term) => below[term] - 2 * value + above[term]);
  const factor = 1 + totalOf(dispersed.map(({factor}, i) => ((factor - 1) * Math.max(0, bends[i])) / total));
  const most = Math.max(...dispersed.map(({factor}) => factor));
  return factor >= 1 ? Math.min(factor, most) : most;
}

/** Holds one parameter at a value, and refits the others. */
function refitter({stock, evaluate}: Likelihood, parameter: number): (from: Float64Array, value: number) => Minimum {
  const guessCurvature = curvatureGuesser(stock);
  const [lower, upper] = [stock.lower.slice(), stock.upper.slice()];
  return (from, value) => {
    const start = from.with(parameter, value);
    lower[parameter] = upper[parameter] = value;
    return minimise(evaluate, start, {lower, upper, curvature: guessCurvature(start), tolerance: TOLERANCE});
  };
}

/** −ln L along one parameter, with all the others refitted at each point. Its rise is divided by `factor`. */
function profile(fit: StockFit, parameter: number, factor: number): Profile {
  const [down, up] = [walk(fit, parameter, factor, -1), walk(fit, parameter, factor, 1)];
  const lowSetByCatches = parameter === 0 && down.ending === "overcaught" && crossing(down.points) === null;
  return {
    points: [...down.points.slice(1).reverse(), ...up.points],
    low: lowSetByCatches ? down.points.at(-1)!.value : crossing(down.points),
    high: crossing(up.points),
    lowSetByCatches,
    stalled: down.ending === "stalled" || up.ending === "stalled"
  };
}

interface Walk {
  points: ProfilePoint[];
  ending: "done" | "overcaught" | "stalled";
}

/** From the optimum to a bound, or until the profile is high enough, with steps that follow its steepness. */
function walk({stock, best}: StockFit, parameter: number, factor: number, sign: 1 | -1): Walk {
  const likelihood = new Likelihood(stock);
  const {lower, upper} = stock;
  const end = sign > 0 ? upper[parameter] : lower[parameter];
  const longest = (upper[parameter] - lower[parameter]) / 20;
  const refit = refitter(likelihood, parameter);

  const points = [{value: best.point[parameter], rise: 0, parameters: best.point}];
  const standardError = 1 / Math.sqrt(curvatureGuesser(stock)(best.point)[parameter * (lower.length + 1)]);
  let step = Math.min(0.01, 0.1 * standardError);
  const shortest = step / 100;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const last = points[points.length - 1];
    if (last.value === end || last.rise > HIGHEST_RISE) return {points, ending: "done"};
    const value = step < Math.abs(end - last.value) ? last.value + sign * step : end;
    const found = refit(last.parameters, value);
    const rise = (found.value - best.value) / factor;
    const gap = Math.abs(root(rise) - root(last.rise));
    likelihood.evaluate(found.point);
    const possible = !isOvercaught(likelihood);
    if (!(possible && found.converged && gap <= WIDEST_GAP) && step > shortest) {
      step /= 2;
      continue;
    }
    if (!possible) return {points, ending: "overcaught"};
    if (!found.converged) break;
    points.push({value, rise, parameters: found.point});
    if (gap < 0.45 * WIDEST_GAP) step = Math.min(2 * step, longest);
  }
  return {points, ending: "stalled"};
}

function crossing(points: ProfilePoint[]): number | null {
  const outside = points.findIndex(({rise}) => rise >= RISE_AT_90);
  if (outside < 0) return null;
  const [from, to] = [points[outside - 1], points[outside]];
  const share = (root(RISE_AT_90) - root(from.rise)) / (root(to.rise) - root(from.rise));
  return from.value + share * (to.value - from.value);
}

function root(rise: number): number {
  return Math.sqrt(2 * Math.max(0, rise));
}
