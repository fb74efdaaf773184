import {LEAST_PROBABILITY} from "../../../priors/index.js";
import type {Batch} from "../../../sampling/posterior.js";
import type {PriorSurvey} from "../../../sampling/prior-survey.js";
import type {Yardstick} from "../../../sampling/straightened.js";
import {rowsAt} from "../../../statistics/arrays.js";
import type {ProductionInput} from "../../input.js";
import {type Plan, stocksOf} from "../../plan.js";
import {planOf} from "../../planning/index.js";
import {ProductionPosterior} from "../../posterior/index.js";
import {allDraws} from "../../projection/draws.js";
import type {Projector} from "../../projection/projector.js";
import {abundancesIn, placeOf, type Swap} from "./swap.js";

/** In ln N. A narrower scale would crowd a deep bottleneck into its far tail. */
const LEAST_SCALE = 0.7;

/** Reads ln N of a stock that depends on no other. A model of that stock alone is run, with ln N as its log likelihood. */
export function abundanceYardstick(projector: Projector, survey: PriorSurvey, swap: Swap): Yardstick {
  const whole = projector.plan;
  const {column, distribution} = whole.parameters[swap.coordinate];
  const plan = planOf(stockAlone(whole, swap));
  plan.observations[0].likelihood.negativeLogLikelihood = (abundance) => -Math.log(abundance[0]);
  // It is given values, since it sees each draw many times and some priors' quantiles are slow.
  for (const parameter of plan.parameters) parameter.distribution = {...parameter.distribution, quantile: (x) => x};
  const alone = new ProductionPosterior(plan);
  const {dimension, width} = alone;
  const sources = plan.parameters.map((own) => whole.parameters.findIndex(({column}) => column === own.column));
  const changing = plan.parameters.findIndex((own) => own.column === column);

  function runner(probabilities: Float64Array): (draws: number[], trials?: number[]) => Batch {
    const values = new Float64Array((probabilities.length / whole.parameters.length) * dimension).map((_, i) => {
      const source = sources[i % dimension];
      const probability = probabilities[Math.floor(i / dimension) * whole.parameters.length + source];
      return whole.parameters[source].distribution.quantile(probability);
    });
    return (draws, trials) => {
      trials?.forEach((trial, i) => (values[draws[i] * dimension + changing] = distribution.quantile(trial)));
      return alone.evaluate(rowsAt(values, dimension, draws), draws.length, trials ? 0 : draws.length);
    };
  }

  /** With only K changed, nothing else in a record need be worked out again. That of a rejected draw may not be whole. */
  function rerun({records, logLikelihoods}: Batch, draws: number[], trials: number[]): Float64Array {
    const readings = new Float64Array(draws.length).fill(-Infinity);
    const places = allDraws(draws.length).filter(
      (i) =>
        logLikelihoods[draws[i]] > -Infinity &&
        (records[draws[i] * width + dimension] = distribution.quantile(trials[i])) > 0
    );
    const kept = places.map((i) => draws[i]);
    alone.projector.eachDraw(records, kept, swap.step, (lane, row, i) => {
      readings[places[i]] = Math.log(alone.projector.group(plan.observations[0].group, swap.step, lane, records, row));
    });
    return readings;
  }

  const abundances = abundancesIn(projector, survey.records, swap);
  const {centre, scale} = placeOf(abundances);
  alone.learn(runner(survey.probabilities)([...abundances.keys()]));
  return {
    coordinate: swap.coordinate,
    centre,
    scale: Math.max(LEAST_SCALE, scale),
    get effort() {
      return alone.effort;
    },
    readerOf(probabilities) {
      const run = runner(probabilities);
      if (plan.stocks[0].K?.parameter !== changing) return (draws, trials) => run(draws, trials).logLikelihoods;
      const all = [...allDraws(probabilities.length / whole.parameters.length)];
      const atLargest = run(all, Array(all.length).fill(1 - LEAST_PROBABILITY));
      return (draws, trials) => rerun(atLargest, draws, trials);
    }
  };
}

function stockAlone(plan: Plan, {stock, step}: Swap): ProductionInput {
  const {input} = plan;
  const {name, parts} = input.stocks[stock];
  const isOwn = ({of}: {of: string}): boolean => of === name || parts.some((part) => part.name === of);
  const borne = plan.removals.filter(({group}) => stocksOf(plan, group).includes(stock));
  const year = input.years.first + step;
  return {
    ...input,
    // A draw must outlive the present year's catch, and this one need only reach its own year.
    years: {...input.years, present: Math.max(input.years.first, year - 1)},
    // It must read the same each time, so it does not deviate.
    stocks: [{...input.stocks[stock], minAbundance: 0, processError: undefined}],
    pools: input.pools.map((pool) => ({...pool, members: pool.members.filter(isOwn)})),
    catches: input.catches.filter((series) => borne.some((removal) => removal.name === series.name)),
    effects: input.effects?.filter(isOwn),
    movement: undefined,
    observations: [{type: "absolute", name, of: name, weight: 1, sigma: "cv", rows: [{year, value: 1, cv: 1}]}]
  };
}
