import {FitError} from "../../model.js";
import {LARGE_RESIDUAL} from "../checks.js";
import {Likelihood} from "../likelihood.js";
import {fitStock, type StockFit} from "../point-fit.js";
import {matchMatureFemales} from "../starts.js";
import {type AgeSample, type Stock, weightOfCurve} from "../stock.js";

/** Chance moves a sound fit's result by more than this many standard errors once in a hundred times. */
export const CHANCE_IN_ERRORS = 2.576;

/** A smaller relative move is of no account, however surely it is more than chance. */
export const LEAST_MOVE = 0.02;

/** The samples stay, with no weight, so that every result is still taken over the same years. */
export function withoutAges(stock: Stock, isDropped: (sample: AgeSample) => boolean): Stock {
  return {...stock, samples: stock.samples.map((sample) => (isDropped(sample) ? {...sample, weight: 0} : sample))};
}

export function withoutEstimate(stock: Stock, dropped: number): Stock {
  const isKept = (_: unknown, place: number): boolean => place !== dropped;
  return {
    ...stock,
    matureFemales: stock.matureFemales.filter(isKept),
    observed: {...stock.observed, logMatureFemales: stock.observed.logMatureFemales.filter(isKept)}
  };
}

/** Fits a part of the stock's data, or says why it cannot. A curve that has lost all its ages is held as it was. */
export function refit({best}: StockFit, part: Stock): StockFit | FitError {
  const [lower, upper] = [part.lower.slice(), part.upper.slice()];
  part.curves.forEach((curve, index) => {
    if (curve.fixed || weightOfCurve(part, index) > 0) return;
    for (const place of [curve.parameter, curve.parameter + 1]) lower[place] = upper[place] = best.point[place];
  });
  try {
    return fitStock({...part, lower, upper}, undefined, [best.point]);
  } catch (error) {
    if (error instanceof FitError) return error;
    throw error;
  }
}

/**
 * The mature females, by year, at the limits of what any ages could make of them: with the curves taking every age or
 * only the oldest, and the stock as far from its estimates of mature females as it can be without a flag.
 */
export function extremeHistories({stock, best}: StockFit): Float64Array[] {
  const likelihood = new Likelihood(stock);
  return [-stock.ages, stock.ages - 1].flatMap((age50) =>
    [-LARGE_RESIDUAL, LARGE_RESIDUAL].map((errors) => {
      const point = best.point.map((_, place) => (place % 2 ? age50 : 1));
      matchMatureFemales(likelihood, point, errors);
      likelihood.evaluate(point);
      return likelihood.projection.matureFemales.slice();
    })
  );
}
