import {columnName} from "../../../model.js";
import type {Batch} from "../../../sampling/posterior.js";
import {quantiles} from "../../../statistics/quantile.js";
import type {ProductionInput, Stock} from "../../input.js";
import {linkedStocks, type Plan} from "../../plan.js";
import {planOf} from "../../planning/index.js";
import {ProductionPosterior} from "../../posterior/index.js";
import {allDraws} from "../../projection/draws.js";
import {LANES, type Projector} from "../../projection/projector.js";

/** A stock whose abundance in one year is drawn in place of a `coordinate`: its K, its target, or another value that sets its scale. */
export interface Swap {
  stock: number;
  step: number;
  coordinate: number;
}

/** Enough of the prior's draws to place a scale of abundance. */
const PLACING_DRAWS = 4 * LANES;

/**
 * A model cut down to the stocks that some swaps depend on, with no data. It is run as any other model is, so it works
 * with every kind of dynamics. Its log likelihood is ln N of the first swap.
 */
export class Submodel {
  private readonly posterior: ProductionPosterior;
  /** For each of its parameters, the one of the whole model that holds the value. */
  private readonly sources: number[];

  /** The `solved` swaps have a target in place of their K, and their coordinate holds that abundance. */
  constructor(
    private readonly whole: Plan,
    swaps: Swap[],
    solved: Swap[] = []
  ) {
    const plan = planOf(submodelInput(whole, swaps, solved));
    plan.observations[0].likelihood.negativeLogLikelihood = (abundance) => -Math.log(abundance[0]);
    this.posterior = new ProductionPosterior(plan);
    this.sources = plan.parameters.map(
      ({column}) =>
        solved.find(({stock}) => columnName(whole.stocks[stock].name, "target") === column)?.coordinate ??
        whole.parameters.findIndex((parameter) => parameter.column === column)
    );
    // It is given values, since it sees each draw many times and some priors' quantiles are slow.
    for (const parameter of plan.parameters) parameter.distribution = {...parameter.distribution, quantile: (x) => x};
  }

  get effort(): number {
    return this.posterior.effort;
  }

  /** Runs some `draws` of `values`, which has a row of the whole model's parameters for each. */
  run(values: Float64Array, draws: number[], priorCount = 0): Batch {
    const {sources} = this;
    const dimension = this.whole.parameters.length;
    const own = new Float64Array(draws.length * sources.length);
    for (let i = 0; i < draws.length; i++) {
      for (let k = 0; k < sources.length; k++) own[i * sources.length + k] = values[draws[i] * dimension + sources[k]];
    }
    return this.posterior.evaluate(own, draws.length, draws.findLastIndex((draw) => draw < priorCount) + 1);
  }

  /** A stock's K in one of a batch's draws, or NaN if that was rejected. */
  capacity({records, logLikelihoods}: Batch, draw: number, stock: number): number {
    const {width, parameters, stocks} = this.posterior.plan;
    const own = stocks.findIndex(({name}) => name === this.whole.stocks[stock].name);
    return logLikelihoods[draw] > -Infinity ? records[draw * width + parameters.length + own] : NaN;
  }

  /** For a lone stock with a prior on K: ln N in some of a batch's draws, with only their K's changed. */
  rerun({records, logLikelihoods}: Batch, draws: number[], capacities: number[]): Float64Array {
    const {projector, plan} = this.posterior;
    const {width, parameters, observations} = plan;
    const [{group, steps}] = observations;
    const readings = new Float64Array(draws.length).fill(-Infinity);
    // The record of a rejected draw may not be whole.
    const places = allDraws(draws.length).filter((i) => logLikelihoods[draws[i]] > -Infinity && capacities[i] > 0);
    const whole = places.map((i) => draws[i]);
    for (const i of places) records[draws[i] * width + parameters.length] = capacities[i];
    for (let from = 0; from < whole.length; from += LANES) {
      const lanes = projector.follow(records, whole, from, steps[0]);
      for (let lane = 0; lane < lanes; lane++) {
        const abundance = projector.group(group, steps[0], lane, records, whole[from + lane] * width);
        if (abundance > 0) readings[places[from + lane]] = Math.log(abundance);
      }
    }
    return readings;
  }

  learn(batch: Batch): void {
    this.posterior.learn(batch);
  }
}

/** The parameters' values at some points of the unit cube. */
export function valuesAt({parameters}: Plan, probabilities: Float64Array): Float64Array {
  return probabilities.map((probability, i) => parameters[i % parameters.length].distribution.quantile(probability));
}

/** A swap's abundance in the first few hundred of some records. */
export function abundancesIn(projector: Projector, records: Float64Array, {stock, step}: Swap): number[] {
  const {width, groups, stocks} = projector.plan;
  const draws = allDraws(Math.min(records.length / width, PLACING_DRAWS));
  const whales = groups.get(stocks[stock].name)!;
  const abundances: number[] = [];
  for (let from = 0; from < draws.length; from += LANES) {
    const lanes = projector.follow(records, draws, from, step);
    for (let lane = 0; lane < lanes; lane++)
      abundances.push(projector.group(whales, step, lane, records, (from + lane) * width));
  }
  return abundances;
}

/** The median of some abundances' logarithms, and half their interquartile range. */
export function placeOf(abundances: number[]): {centre: number; scale: number} {
  const [low, centre, high] = quantiles(abundances.map(Math.log), [0.25, 0.5, 0.75]);
  return {centre, scale: (high - low) / 2};
}

function submodelInput(plan: Plan, swaps: Swap[], solved: Swap[]): ProductionInput {
  const {input} = plan;
  const {first} = input.years;
  const linked = swaps.flatMap(({stock}) => linkedStocks(plan, stock));
  const stocks = input.stocks.flatMap((stock, s): Stock[] => {
    const swap = solved.find((each) => each.stock === s);
    // The prior is never drawn from.
    const anchor: Stock["anchor"] = swap
      ? {kind: "target", of: stock.name, year: first + swap.step, prior: {kind: "log_uniform", parameters: [1, 2]}}
      : stock.anchor;
    // A yardstick must read the same each time, so it follows a stock that does not deviate.
    return linked.includes(s) ? [{...stock, anchor, minAbundance: 0, processError: undefined}] : [];
  });
  const names = new Set(stocks.flatMap(({name, parts}) => [name, ...parts.map((part) => part.name)]));
  const pools = input.pools
    .map((pool) => ({...pool, members: pool.members.filter(({of}) => names.has(of))}))
    .filter(({members}) => members.length > 0);
  const borne = plan.removals.filter(({group}) => linked.includes(plan.units[group[0].unit].stock));
  const year = first + swaps[0].step;
  const of = plan.stocks[swaps[0].stock].name;
  return {
    ...input,
    // A draw must outlive the present year's catch, and a submodel asks no more than that it reach its own year.
    years: {...input.years, present: Math.max(first, year - 1)},
    stocks,
    pools,
    catches: input.catches.filter(({name}) => borne.some((removal) => removal.name === name)),
    effects: input.effects?.filter(({of}) => names.has(of)),
    movement: input.movement?.filter(({among}) => names.has(among[0])),
    observations: [{type: "absolute", name: "submodel", of, weight: 1, sigma: "cv", rows: [{year, value: 1, cv: 1}]}]
  };
}
