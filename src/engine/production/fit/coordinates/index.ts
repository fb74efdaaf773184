// After a deep bottleneck a tiny change in K makes a huge one in recent abundance, so the posterior of r and K is a thin
// curved ridge. That of r and a recent abundance is smooth.
import type {Posterior} from "../../../sampling/posterior.js";
import type {PriorSurvey} from "../../../sampling/prior-survey.js";
import {Straightened} from "../../../sampling/straightened.js";
import {typeOf} from "../../observations/index.js";
import {linkedStocks, type Plan, type PlannedObservation, stocksOf} from "../../plan.js";
import type {ProductionPosterior} from "../../posterior/index.js";
import {Backwards} from "./backwards.js";
import {abundanceGauge} from "./gauge.js";
import {Pinned} from "./pinned.js";
import type {Aim} from "./probe.js";

/** The bottleneck is taken to be past once this share of a stock's catches has been taken. */
const CATCHES_PAST = 0.9;
/** A target is traded only for an abundance that is this many years earlier. */
const LEAST_YEARS_EARLIER = 10;

/**
 * The coordinates to try. First, each stock with a prior on K is drawn by its abundance in its best known year. But a
 * stock that has recovered by then has forgotten its bottleneck, with K drawn or a target. So next comes the first
 * year with data after the bottleneck. Last are the priors' own, which suit a prior that is tighter than the data.
 */
export function coordinatesOf(posterior: ProductionPosterior, survey: PriorSurvey): (() => Posterior)[] {
  const {plan} = posterior;
  const recent: Aim[] = [];
  const early: Aim[] = [];
  plan.stocks.forEach(({K}, stock) => {
    const observations = plan.observations.filter(
      ({observation, group}) => observation.weight > 0 && touches(plan, group, stock)
    );
    const bottleneck = bottleneckStep(plan, stock);
    if (observations.length === 0 || bottleneck === undefined) return;
    const steps = observations.flatMap(({steps}) => [...steps]).sort((a, b) => a - b);
    const step = steps.find((each) => each >= bottleneck) ?? steps[steps.length - 1];
    const target = plan.targets.find((each) => each.stock === stock);
    if (target && isAlone(plan, stock) && step + LEAST_YEARS_EARLIER <= target.step) {
      early.push({stock, step, coordinate: target.abundance.parameter});
    } else if (K && K.sign > 0 && isOwnParameter(plan, stock, K.parameter)) {
      recent.push({stock, step: Math.max(step, bestKnownStep(observations)), coordinate: K.parameter});
      early.push({stock, step, coordinate: K.parameter});
    }
  });
  // Process error blurs the ridge, so the priors' own coordinates do well unless the bottleneck is long past.
  const isLongPast = recent.some(
    (aim) => isPinnable(plan, aim) && bottleneckStep(plan, aim.stock)! + LEAST_YEARS_EARLIER <= aim.step
  );
  const choices =
    plan.deviations.length === 0 ? [recent, early, []] : isLongPast ? [recent, [], early] : [[], recent, early];
  const distinct = new Map(choices.map((aims) => [JSON.stringify(aims), aims]));
  return [...distinct.values()].map((aims) => {
    let built: Posterior | undefined;
    return () => (built ??= aimed(posterior, survey, aims));
  });
}

function aimed(posterior: ProductionPosterior, survey: PriorSurvey, aims: Aim[]): Posterior {
  const {plan, projector} = posterior;
  const pinnable = aims.filter((aim) => isPinnable(plan, aim));
  if (pinnable.length > 0) {
    const pinned = new Pinned(posterior, survey, pinnable);
    return pinned.isOneToOne ? pinned : posterior;
  }
  const linked = aims.filter(({stock}) => !isAlone(plan, stock));
  const backwards = linked.length > 0 ? new Backwards(posterior, survey, linked) : undefined;
  const inner = backwards?.isOneToOne ? backwards : posterior;
  const gauges = aims.filter((aim) => !linked.includes(aim)).map((aim) => abundanceGauge(projector, survey, aim));
  return gauges.length > 0 ? new Straightened(inner, gauges) : inner;
}

function isPinnable(plan: Plan, {stock, coordinate}: Aim): boolean {
  const {name, processSd} = plan.stocks[stock];
  return processSd !== undefined && isAlone(plan, stock) && plan.parameters[coordinate].path === `stocks.${name}.K`;
}

function isAlone(plan: Plan, stock: number): boolean {
  return linkedStocks(plan, stock).length === 1;
}

/** Whether no other stock has the same parameter as its K. */
function isOwnParameter({stocks}: Plan, stock: number, parameter: number): boolean {
  return stocks.every(({K}, other) => other === stock || K?.parameter !== parameter);
}

function touches(plan: Plan, group: PlannedObservation["group"], stock: number): boolean {
  return stocksOf(plan, group).includes(stock);
}

/** Undefined for a stock that bears no catch. */
function bottleneckStep(plan: Plan, stock: number): number | undefined {
  const borne = plan.removals.filter(({group}) => touches(plan, group, stock));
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
