import {isOvercaught} from "./harvest.js";
import {Likelihood} from "./likelihood.js";
import {minimise, type Minimum} from "./minimise.js";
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
  const profiles = Array.from(fit.best.point, (_, parameter) => profile(fit, parameter));
  const lowest = profiles.flatMap(({points}) => points).reduce((a, b) => (b.rise < a.rise ? b : a));
  return lowest.rise < -2 * SAME_OPTIMUM ? profileAll(withStart(fit, lowest.parameters)) : {fit, profiles};
}

/** −ln L along one parameter, with all the others refitted at each point. */
function profile(fit: StockFit, parameter: number): Profile {
  const [down, up] = [walk(fit, parameter, -1), walk(fit, parameter, 1)];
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
function walk({stock, best}: StockFit, parameter: number, sign: 1 | -1): Walk {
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

  const points = [{value: best.point[parameter], rise: 0, parameters: best.point}];
  const standardError = 1 / Math.sqrt(guessCurvature(best.point)[parameter * (lower.length + 1)]);
  let step = Math.min(0.01, 0.1 * standardError);
  const shortest = step / 100;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const last = points[points.length - 1];
    if (last.value === end || last.rise > HIGHEST_RISE) return {points, ending: "done"};
    const value = step < Math.abs(end - last.value) ? last.value + sign * step : end;
    const found = refit(last.parameters, value);
    const rise = found.value - best.value;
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
