import {logNormal} from "../../../priors/parametric.js";
import type {Batch, Posterior} from "../../../sampling/posterior.js";
import {columnOf, rowsAt} from "../../../statistics/arrays.js";
import {type Plan, type Target} from "../../plan.js";
import type {ProductionPosterior} from "../../posterior/index.js";
import {allDraws} from "../../projection/draws.js";
import {LANES} from "../../projection/projector.js";
import {densityOf, LEAST_SD} from "./jointly-solved.js";
import {abundancesIn, placeOf, type Swap} from "./submodel.js";

/** The relative step in K that gives a slope. A bottleneck can magnify it a millionfold. */
const NUDGE = 1e-10;
const CHECKED_DRAWS = 1000;

/**
 * The same posterior and evidence, with some deviating stocks drawn the other way round. One with a prior on K is drawn
 * by an abundance, from which K is solved, and one with a target is drawn by its K. The weight is the prior's density
 * times the slope of the one by the other, with the draw's own deviations. Each stock is alone.
 */
export class Exchanged implements Posterior {
  readonly dimension: number;
  readonly width: number;
  /** Whether abundance rises with K in the prior's draws. If not, some K's would never be drawn by their abundance. */
  readonly isOneToOne: boolean;
  /** What is drawn in place of each `coordinate` is log-normal. */
  private readonly swaps: (Swap & Target & {isForwards: boolean; centre: number; sd: number})[];
  /** Its records are laid out alike, but for what those coordinates hold. */
  private readonly inner: ProductionPosterior;
  private latest?: Batch;

  /** `records` are of draws from the prior. */
  constructor(
    private readonly posterior: ProductionPosterior,
    records: Float64Array,
    swaps: Swap[]
  ) {
    const {plan, projector, dimension, width} = posterior;
    this.dimension = dimension;
    this.width = width;
    this.swaps = swaps.map((swap) => {
      const {name, K} = plan.stocks[swap.stock];
      const drawn = K ? abundancesIn(projector, records, swap) : [...columnOf(records, width, dimension + swap.stock)];
      const {centre, scale} = placeOf(drawn);
      const target = plan.targets.find(({stock}) => stock === swap.stock) ?? {
        group: plan.groups.get(name)!,
        abundance: K!
      };
      return {...target, ...swap, isForwards: !K, centre, sd: Math.max(LEAST_SD, 2 * scale)};
    });
    this.inner = posterior.variant(this.exchange(plan));
    const checked = allDraws(Math.min(records.length / width, CHECKED_DRAWS));
    this.isOneToOne = this.measure(records, checked).every(
      ({elasticities}, s) => this.swaps[s].isForwards || elasticities.every((elasticity) => elasticity > 0)
    );
  }

  get effort(): number {
    return this.posterior.effort + this.inner.effort;
  }

  evaluate(drawn: Float64Array, count: number, priorCount: number): Batch {
    const {dimension, width} = this;
    const inner = (this.latest = this.inner.evaluate(drawn, count, priorCount));
    const [records, logLikelihoods] = [inner.records.slice(), inner.logLikelihoods.slice()];
    const living = allDraws(count).filter((draw) => logLikelihoods[draw] > -Infinity);
    this.measure(records, living).forEach(({abundances, elasticities}, s) => {
      const {stock, coordinate, isForwards, centre, sd} = this.swaps[s];
      const prior = this.posterior.plan.parameters[coordinate].distribution;
      const scores = Array.from(living, (draw) => (Math.log(records[draw * width + coordinate]) - centre) / sd);
      for (let row = 0; row < records.length; row += width)
        records[row + coordinate] = isForwards ? NaN : records[row + dimension + stock];
      living.forEach((draw, i) => {
        const own = isForwards
          ? (records[draw * width + coordinate] = abundances[i])
          : records[draw * width + coordinate];
        const mass = densityOf(prior, own) * own * (isForwards ? elasticities[i] : 1 / elasticities[i]);
        logLikelihoods[draw] +=
          mass > 0 && mass < Infinity ? Math.log(mass * sd * Math.sqrt(2 * Math.PI)) + scores[i] ** 2 / 2 : -Infinity;
      });
    });
    return {count, priorCount, records, logLikelihoods};
  }

  learn(): void {
    if (this.latest) this.inner.learn(this.latest);
  }

  private exchange(plan: Plan): Plan {
    const swapOf = (stock: number) => this.swaps.find((swap) => swap.stock === stock);
    const targets = [
      ...plan.targets.filter(({stock}) => !swapOf(stock)),
      ...this.swaps.filter((swap) => !swap.isForwards)
    ];
    return {
      ...plan,
      parameters: plan.parameters.map((parameter, k) => {
        const swap = this.swaps.find(({coordinate}) => coordinate === k);
        return swap ? {...parameter, distribution: logNormal([swap.centre, swap.sd])} : parameter;
      }),
      stocks: plan.stocks.map((each, s) => {
        const swap = swapOf(s);
        return swap ? {...each, K: swap.isForwards ? swap.abundance : undefined} : each;
      }),
      targets,
      targetStep: Math.max(0, ...targets.map(({step}) => step))
    };
  }

  /** For each swap: N and ∂ ln N / ∂ ln K, in each of some draws. */
  private measure(records: Float64Array, draws: Int32Array): Record<"abundances" | "elasticities", Float64Array>[] {
    const {swaps, dimension, width} = this;
    const {projector} = this.posterior;
    const own = rowsAt(records, width, draws);
    const order = allDraws(draws.length);
    const lastStep = Math.max(...swaps.map(({step}) => step));
    const [before, after] = [1, 1 + NUDGE].map((factor) => {
      const abundances = swaps.map(() => new Float64Array(draws.length));
      for (const {stock} of swaps)
        for (let row = 0; row < own.length; row += width) own[row + dimension + stock] *= factor;
      for (let from = 0; from < order.length; from += LANES) {
        const lanes = projector.follow(own, order, from, lastStep);
        swaps.forEach(({group, step}, s) => {
          for (let i = from; i < from + lanes; i++)
            abundances[s][i] = projector.group(group, step, i - from, own, i * width);
        });
      }
      return abundances;
    });
    return before.map((abundances, s) => ({
      abundances,
      elasticities: abundances.map((abundance, i) => (after[s][i] / abundance - 1) / NUDGE)
    }));
  }
}
