import {FitError} from "../model.js";
import type {Random} from "../statistics/random.js";
import {isOvercaught, leastBearableLogK, peakHarvest, takesEveryWhale} from "./harvest.js";
import {Likelihood} from "./likelihood.js";
import {minimise, type Minimum} from "./minimise.js";
import {overdispersions, sampleVariances} from "./overdispersion.js";
import type {StockFit} from "./point-fit.js";
import {poolSamples, type Quantities, QuantityReader} from "./quantities.js";
import type {StockDiagnostics} from "./results.js";
import {simulator} from "./simulate.js";
import {curvatureGuesser, SelectivityGrid} from "./starts.js";

/** A refit stops within about this share of a standard error of its optimum, far inside the Monte Carlo error. */
const TOLERANCE = 1e-3;

/** Bands in figures come from no more replicates than this, to bound memory. The summary comes from them all. */
const MOST_IN_BANDS = 10_000;

/** Beyond this many failures for each draw, the replicates that are left are too selected to give an interval. */
const MOST_FAILURES = 0.25;

/** The least K that bears the catches moves a little with the selectivity, so the two are settled in turns. */
const TURNS_AT_LIMIT = 2;

/** For each element of an array, its values in the replicates. */
export type Replicated = Float64Array[];

export interface Bootstrap {
  reader: QuantityReader;
  estimates: Quantities;
  replicates: Record<keyof Quantities, Replicated>;
  /** For each group of age samples, the simulated counts at each age. */
  composition: Replicated[];
  failed: StockDiagnostics["failedReplicates"];
  shares: StockDiagnostics["replicateShares"];
}

/**
 * The parametric bootstrap: simulates ages and mature females from the fit, and refits each set within the same bounds.
 * The ages vary as much as the real ones do. A replicate's −ln L terms are those of the real data at its
 * parameters, as for a posterior draw.
 */
export function bootstrap(fit: StockFit, draws: number, random: Random, onDraw: (done: number) => void): Bootstrap {
  const {stock, best} = fit;
  const {ages} = stock;
  const {reader, estimates, replicates, composition, failed} = unfilled(fit, draws);
  const real = new Likelihood(stock);
  const simulated = new Likelihood(stock, {
    counts: stock.observed.counts.slice(),
    logMatureFemales: stock.observed.logMatureFemales.slice()
  });
  const simulate = simulator(fit.likelihood, sampleVariances(stock, overdispersions(fit.likelihood)));
  const grid = new SelectivityGrid(fit.likelihood);
  const guessCurvature = curvatureGuesser(stock);

  const keys = Object.keys(estimates) as (keyof Quantities)[];
  let [atLimit, exhausted] = [0, 0];

  function refit(start: Float64Array, lower: Float64Array): Minimum {
    const options = {lower, upper: stock.upper, curvature: guessCurvature(start), tolerance: TOLERANCE};
    const found = minimise(simulated.evaluate, start, options);
    simulated.evaluate(found.point);
    return found;
  }

  /** To drop a replicate whose stock is too small for its catches would hide the lowest values of K. */
  function refitAtLimit(free: Minimum): Minimum {
    const limitAt = ({point}: Minimum): number => leastBearableLogK(simulated, point.with(0, free.point[0]));
    let held = free;
    for (let turn = 0; turn < TURNS_AT_LIMIT; turn++) held = refit(held.point, stock.lower.with(0, limitAt(held)));
    const point = held.point.with(0, limitAt(held));
    simulated.evaluate(point);
    return {...held, point};
  }

  const start = best.point.slice();
  for (let draw = 0; draw < draws;) {
    simulate(random, simulated.observed);
    grid.choose(simulated.observed.counts, start);
    const free = refit(start, stock.lower);
    const isAtLimit = isOvercaught(simulated);
    const {point, converged} = isAtLimit ? refitAtLimit(free) : free;
    const overcaught = isOvercaught(simulated);
    if (overcaught || !converged) {
      failed[overcaught ? "overcaught" : "notConverged"]++;
      if (failed.overcaught + failed.notConverged > 10 + MOST_FAILURES * draws) throw failure(stock.name, failed, draw);
      continue;
    }
    if (isAtLimit) atLimit++;
    if (takesEveryWhale(peakHarvest(simulated, stock.years).rate)) exhausted++;
    const quantities = reader.read(real, point);
    for (const key of keys) record(replicates[key], draw, quantities[key]);
    reader.groups.forEach((group, i) =>
      record(composition[i], draw, poolSamples(simulated.observed.counts, group, ages))
    );
    onDraw(++draw);
  }

  return {
    reader,
    estimates,
    replicates,
    composition,
    failed,
    shares: {atLimit: atLimit / draws, exhausted: exhausted / draws}
  };
}

/** The fit's own quantities, with room for those of its replicates. */
export function unfilled({stock, likelihood, best}: StockFit, draws: number): Bootstrap {
  const reader = new QuantityReader(stock);
  const estimates = reader.read(likelihood, best.point);
  const inBands = Math.min(draws, MOST_IN_BANDS);
  return {
    reader,
    estimates,
    replicates: Object.fromEntries(
      Object.entries(estimates).map(([key, {length}]) => [key, allocate(length, key === "summary" ? draws : inBands)])
    ) as Bootstrap["replicates"],
    composition: reader.groups.map(() => allocate(stock.ages, inBands)),
    failed: {notConverged: 0, overcaught: 0},
    shares: {atLimit: 0, exhausted: 0}
  };
}

function allocate(length: number, draws: number): Replicated {
  return Array.from({length}, () => new Float64Array(draws));
}

function record(replicated: Replicated, draw: number, values: Float64Array): void {
  if (values.length === 0 || draw >= replicated[0].length) return;
  for (let index = 0; index < values.length; index++) replicated[index][draw] = values[index];
}

function failure(stock: string, {notConverged, overcaught}: Bootstrap["failed"], kept: number): FitError {
  return new FitError(
    `Stock ${stock} has no reliable intervals: of ${kept + notConverged + overcaught} bootstrap replicates, ` +
      `${notConverged} did not converge and ${overcaught} gave a stock too small for its catches. Check the largest catches, or fix the selectivity where few whales were aged.`,
    {subject: `stocks.${stock}`}
  );
}
