import {peakHarvest, takesEveryWhale} from "./harvest.js";
import {Likelihood} from "./likelihood.js";
import {minimise, type Minimum} from "./minimise.js";
import type {StockFit} from "./point-fit.js";
import {HIGHEST_RISE, RISE_AT_90} from "./results.js";
import {curvatureGuesser} from "./starts.js";

const TOLERANCE = 1e-4;
const MOST_TRIES = 200;
/** The largest gap between neighbouring points in √(2 × rise), on which scale a regular profile is straight. */
const WIDEST_GAP = 0.3;

export interface ProfilePoint {
  value: number;
  rise: number;
}

export interface Profile {
  points: ProfilePoint[];
  /** The ends of the 90% interval. Null where the parameter's range ends before the profile has risen enough. */
  low: number | null;
  high: number | null;
  /** Points at which the other parameters did not converge. They are left out. */
  failures: number;
}

/** −ln L along one parameter, with all the others refitted at each point. */
export function profile(fit: StockFit, parameter: number): Profile {
  const [down, up] = [walk(fit, parameter, -1), walk(fit, parameter, 1)];
  return {
    points: [...down.points.slice(1).reverse(), ...up.points],
    low: crossing(down.points),
    high: crossing(up.points),
    failures: down.failures + up.failures
  };
}

/** From the optimum to a bound, or until the profile is high enough, with steps that follow its steepness. */
function walk({stock, best}: StockFit, parameter: number, sign: 1 | -1): {points: ProfilePoint[]; failures: number} {
  const likelihood = new Likelihood(stock);
  const guessCurvature = curvatureGuesser(stock);
  const [lower, upper] = [stock.lower.slice(), stock.upper.slice()];
  const end = sign > 0 ? upper[parameter] : lower[parameter];
  const longest = (upper[parameter] - lower[parameter]) / 20;
  const refit = (from: Float64Array, value: number): Minimum => {
    const start = from.with(parameter, value);
    lower[parameter] = upper[parameter] = value;
    return minimise(likelihood.evaluate, start, {lower, upper, curvature: guessCurvature(start), tolerance: TOLERANCE});
  };

  const points = [{value: best.point[parameter], rise: 0}];
  const standardError = 1 / Math.sqrt(guessCurvature(best.point)[parameter * (lower.length + 1)]);
  let step = Math.min(0.01, 0.1 * standardError);
  const shortest = step / 100;
  let [previous, failures] = [best.point, 0];
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const last = points[points.length - 1];
    if (last.value === end || last.rise > HIGHEST_RISE) break;
    const value = step < Math.abs(end - last.value) ? last.value + sign * step : end;
    const found = refit(previous, value);
    const rise = found.value - best.value;
    const gap = Math.abs(root(rise) - root(last.rise));
    likelihood.evaluate(found.point);
    const possible = !takesEveryWhale(peakHarvest(likelihood).rate);
    if (!(possible && found.converged && gap <= WIDEST_GAP) && step > shortest) {
      step /= 2;
      continue;
    }
    if (!possible) break;
    if (!found.converged) {
      failures++;
      break;
    }
    points.push({value, rise});
    previous = found.point;
    if (gap < 0.45 * WIDEST_GAP) step = Math.min(2 * step, longest);
  }
  return {points, failures};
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
