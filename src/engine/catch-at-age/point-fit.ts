import {FitError} from "../model.js";
import {lifeHistory} from "./biology.js";
import {overcatchError, peakHarvest, takesEveryWhale} from "./harvest.js";
import type {CatchAtAgeInput} from "./input.js";
import {Likelihood} from "./likelihood.js";
import {minimise, type Minimum} from "./minimise.js";
import type {CatchAtAgeDiagnostics} from "./results.js";
import {layOutStock, type Stock} from "./stock.js";
import {curvatureGuesser, SelectivityGrid, spreadStarts} from "./starts.js";

/** The search aims far lower, but rounding may stop it first. See `Minimum.slope`. */
export const CONVERGED_SLOPE = 1e-4;

/** Two values of −ln L this close are the same optimum for any inference. */
export const SAME_OPTIMUM = 1e-3;

export interface StockFit {
  stock: Stock;
  /** Evaluated at the best point. Use another for any further search. */
  likelihood: Likelihood;
  best: Minimum;
  /** Where each start ended. */
  starts: Minimum[];
}

const MOST_ITERATIONS = 2000;

/** The maximum likelihood fit of every stock, without its uncertainty. */
export function pointFit(input: CatchAtAgeInput, maxIterations = MOST_ITERATIONS): StockFit[] {
  const life = lifeHistory(input.biology);
  return input.stocks.map((_, index) => fitStock(layOutStock(input, index, life), maxIterations));
}

/** Every stock's fit again, from the estimates in its diagnostics. */
export function restoredFit(input: CatchAtAgeInput, {stocks}: CatchAtAgeDiagnostics): StockFit[] {
  const life = lifeHistory(input.biology);
  return stocks.map(({parameters}, index) => {
    const point = Float64Array.from(parameters, ({estimate}, place) => (place === 0 ? Math.log(estimate) : estimate));
    return withStart({stock: layOutStock(input, index, life), starts: []}, point);
  });
}

/** The same fit after a search from one more start. */
export function withStart({stock, starts}: Pick<StockFit, "stock" | "starts">, start: Float64Array): StockFit {
  const likelihood = new Likelihood(stock);
  return conclude(likelihood, [...starts, descend(likelihood, start, MOST_ITERATIONS)]);
}

/** The best of a search from each of `from`, and one from the grid. */
export function fitStock(stock: Stock, maxIterations = MOST_ITERATIONS, from?: Float64Array[]): StockFit {
  const likelihood = new Likelihood(stock);
  const starts = (from ?? spreadStarts(likelihood)).map((start) => descend(likelihood, start, maxIterations));
  const fromGrid = bestOf(starts).point.slice();
  likelihood.evaluate(fromGrid);
  new SelectivityGrid(likelihood).choose(stock.observed.counts, fromGrid);
  return conclude(likelihood, [...starts, descend(likelihood, fromGrid, maxIterations)]);
}

function descend({stock, evaluate}: Likelihood, start: Float64Array, maxIterations: number): Minimum {
  const {lower, upper} = stock;
  return minimise(evaluate, start, {lower, upper, curvature: curvatureGuesser(stock)(start), maxIterations});
}

function conclude(likelihood: Likelihood, starts: Minimum[]): StockFit {
  const {stock} = likelihood;
  const best = bestOf(starts);
  likelihood.evaluate(best.point);
  const harvest = peakHarvest(likelihood);
  if (takesEveryWhale(harvest.rate)) throw overcatchError(likelihood, harvest);
  if (!Number.isFinite(best.value + largestGradient(best))) throw impossibleError(stock);
  if (!hasConverged(best)) {
    throw new FitError(
      `The fit of stock ${stock.name} did not converge: the best of ${starts.length} starts stopped after ` +
        `${best.iterations} steps with a gradient of ${largestGradient(best).toPrecision(2)}.`,
      {subject: `stocks.${stock.name}`}
    );
  }
  return {stock, likelihood, best, starts};
}

function impossibleError({name, life}: Stock): FitError {
  const [A, z] = [life.resilience, life.compensation].map((value) => Number(value.toPrecision(3)));
  return new FitError(
    `No start gives stock ${name} a finite likelihood: the model has no whales of some age that was sampled. ` +
      `That happens when births stop because the stock overshoots K, as it may with A = ${A} and z = ${z}.`,
    {subject: "biology", mend: "Lower msyr or msyl, or resilience or compensation."}
  );
}

export function hasConverged({slope}: Minimum): boolean {
  return slope <= CONVERGED_SLOPE;
}

export function largestGradient({gradient}: Minimum): number {
  return gradient.reduce((largest, component) => Math.max(largest, Math.abs(component)), 0);
}

/** A start that converged is preferred only at the same optimum: a lower point that did not is a failed fit. */
function bestOf(starts: Minimum[]): Minimum {
  const ranked = starts.filter(({value}) => Number.isFinite(value)).sort((a, b) => a.value - b.value);
  return (
    ranked.find((end) => hasConverged(end) && end.value < ranked[0].value + SAME_OPTIMUM) ?? ranked[0] ?? starts[0]
  );
}
