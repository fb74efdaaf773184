// After a deep bottleneck a tiny change in K makes a huge one in recent abundance, so the posterior of r and K is a thin
// curved ridge. That of r and a recent abundance is smooth.
import type {Posterior} from "../../../sampling/posterior.js";
import type {PriorSurvey} from "../../../sampling/prior-survey.js";
import type {Route, SamplerTask} from "../../../sampling/sampler.js";
import {Straightened} from "../../../sampling/straightened.js";
import {typeOf} from "../../observations/index.js";
import {linkedStocks, type Plan, type PlannedObservation, type PlannedStock, type Slot, stocksOf} from "../../plan.js";
import type {ProductionPosterior} from "../../posterior/index.js";
import {SETTINGS} from "../../settings.js";
import {Exchanged} from "./exchanged.js";
import type {Swap} from "./swap.js";
import {abundanceYardstick} from "./yardstick.js";

/** The bottleneck is taken to be past once this share of a stock's catches has been taken. */
const CATCHES_PAST = 0.9;
/** A target is traded only for an abundance that is this many years earlier. */
const LEAST_YEARS_EARLIER = 10;

/** The first route is tried alone for as many projections as this, over the number of units that each must follow. */
const HEAD_START = 2_000_000;

/**
 * The routes to try, the likeliest first. A stock with a prior on its scale is drawn by its abundance in its best known
 * year. But a stock that has recovered by then has forgotten its bottleneck, so next comes the first year with data after
 * it. The priors' own coordinates suit a prior that is tighter than the data.
 *
 * Deviations are drawn by the guide if `mayGuide`. That is linear up to a target's year, so with large deviations it can
 * do better from K. Where the data say little of them, their prior is the cheapest.
 */
export function routesOf(
  plain: ProductionPosterior,
  survey: PriorSurvey,
  mayGuide: boolean
): Required<Pick<SamplerTask, "routes" | "headStart">> {
  const {plan} = plain;
  const posterior = mayGuide ? plain.guided() : plain;
  const {recent, early, forwards} = swapsOf(plan);
  // Process error blurs the ridge, so the priors' own coordinates do well unless the bottleneck is long past.
  const isLongPast = recent.some(
    (swap) => isExchangeable(plan, swap) && bottleneckStep(plan, swap.stock)! + LEAST_YEARS_EARLIER <= swap.step
  );
  const choices =
    plan.deviations.length === 0 ? [recent, early, []] : isLongPast ? [recent, [], early] : [[], recent, early];
  const distinct = new Map(choices.map((swaps) => [JSON.stringify(swaps), swaps]));
  const route = (swaps: Swap[], build: () => Posterior | undefined): Route => {
    let built: [Posterior | undefined] | undefined;
    return {straightened: swaps.length > 0, posterior: () => (built ??= [build()])[0]};
  };
  const routes = [...distinct.values()].map((swaps) => route(swaps, () => swapped(posterior, survey, swaps)));
  if (forwards.length > 0) routes.push(route(forwards, () => new Exchanged(posterior, survey.records, forwards)));
  if (posterior !== plain) routes.push(route([], () => plain));
  return {routes, headStart: HEAD_START / plan.units.length};
}

function swapsOf(plan: Plan): Record<"recent" | "early" | "forwards", Swap[]> {
  const swaps: ReturnType<typeof swapsOf> = {recent: [], early: [], forwards: []};
  plan.stocks.forEach(({processSd}, stock) => {
    const target = isAlone(plan, stock) ? plan.targets.find((each) => each.stock === stock) : undefined;
    if (target && processSd) swaps.forwards.push({stock, step: target.step, coordinate: target.abundance.parameter});
    const observations = plan.observations.filter(
      ({observation, group}) => observation.weight > 0 && stocksOf(plan, group).includes(stock)
    );
    const bottleneck = bottleneckStep(plan, stock);
    if (observations.length === 0 || bottleneck === undefined) return;
    const steps = observations.flatMap(({steps}) => [...steps]).sort((a, b) => a - b);
    const step = steps.find((each) => each >= bottleneck) ?? steps[steps.length - 1];
    const coordinate = scaleParameter(plan, stock);
    if (target && step + LEAST_YEARS_EARLIER <= target.step) {
      swaps.early.push({stock, step, coordinate: target.abundance.parameter});
    } else if (coordinate !== undefined) {
      swaps.recent.push({stock, step: Math.max(step, bestKnownStep(observations)), coordinate});
      swaps.early.push({stock, step, coordinate});
    }
  });
  return swaps;
}

/** Undefined if some K's would never be drawn that way. */
function swapped(posterior: ProductionPosterior, survey: PriorSurvey, swaps: Swap[]): Posterior | undefined {
  const {plan, projector} = posterior;
  const exchangeable = swaps.filter((swap) => isExchangeable(plan, swap));
  const exchanged = exchangeable.length > 0 ? new Exchanged(posterior, survey.records, exchangeable) : undefined;
  const inner = exchanged?.isOneToOne ? exchanged : posterior;
  const lone = swaps.filter((swap) => isAlone(plan, swap.stock) && !exchangeable.includes(swap));
  const yardsticks = lone.map((swap) => abundanceYardstick(projector, survey, swap));
  if (yardsticks.length > 0) return new Straightened(inner, yardsticks);
  return swaps.length > 0 && inner === posterior ? undefined : inner;
}

/** A yardstick is exact whatever the dynamics, but it cannot follow a stock that deviates or depends on others. */
function isExchangeable(plan: Plan, {stock, coordinate}: Swap): boolean {
  const {name, processSd} = plan.stocks[stock];
  return (!!processSd || !isAlone(plan, stock)) && plan.parameters[coordinate].path === `stocks.${name}.K`;
}

function isAlone(plan: Plan, stock: number): boolean {
  return linkedStocks(plan, stock).length === 1;
}

/** The drawn value with which a forwards stock's numbers rise, and that no other stock has: K, or else a setting. */
function scaleParameter(plan: Plan, stock: number): number | undefined {
  const scalesOf = (each: PlannedStock): (Slot | undefined)[] => [
    each.K,
    ...SETTINGS.filter(({setsScale}) => setsScale).map(({name}) => each[name])
  ];
  if (!plan.stocks[stock].K) return undefined;
  const others = plan.stocks.flatMap((each, other) => (other === stock ? [] : scalesOf(each)));
  return scalesOf(plan.stocks[stock]).find(
    (slot) => slot && slot.sign > 0 && others.every((other) => other?.parameter !== slot.parameter)
  )?.parameter;
}

/** Undefined for a stock that bears no catch. */
function bottleneckStep(plan: Plan, stock: number): number | undefined {
  const borne = plan.removals.filter(({group}) => stocksOf(plan, group).includes(stock));
  let total = 0;
  const cumulative = Array.from(
    {length: plan.historyStep},
    (_, step) => (total = borne.reduce((sum, {amounts}) => sum + amounts[step], total))
  );
  return total > 0 ? 1 + cumulative.findIndex((sum) => sum >= CATCHES_PAST * total) : undefined;
}

/** The year of the most precise estimate of abundance, or else the last year with data. */
function bestKnownStep(observations: PlannedObservation[]): number {
  const years = observations.flatMap(({observation, likelihood, steps}) =>
    Array.from(steps, (step, i) => {
      const {low, high} = likelihood.points.find(({year}) => year === likelihood.years[i]) ?? {};
      return {step, spread: typeOf(observation).setsScale(observation) && low && high ? high / low : Number.MAX_VALUE};
    })
  );
  return years.sort((a, b) => (Math.abs(a.spread / b.spread - 1) > 1e-9 ? a.spread - b.spread : b.step - a.step))[0]
    .step;
}
