import {logNormal} from "../../../priors/parametric.js";
import type {Batch, Posterior} from "../../../sampling/posterior.js";
import type {PriorSurvey} from "../../../sampling/prior-survey.js";
import {rowsAt} from "../../../statistics/arrays.js";
import type {ProductionPosterior} from "../../posterior/index.js";
import {allDraws} from "../../projection/draws.js";
import {LANES} from "../../projection/projector.js";
import {densityOf, LEAST_SD} from "./backwards.js";
import {abundancesIn, type Aim, placeOf} from "./probe.js";

/** The relative step in K that gives a slope. A bottleneck can magnify it a millionfold. */
const NUDGE = 1e-10;
const CHECKED_DRAWS = 1000;

/**
 * The same posterior and evidence, with some deviating stocks drawn as the backwards method draws them: an abundance
 * and the deviations come first, and K is solved from both. The weight is p(K)·∂K/∂N with those deviations. Each stock
 * is alone, and its K has a prior of its own.
 */
export class Pinned implements Posterior {
  readonly dimension: number;
  readonly width: number;
  /** Whether abundance rises with K in the prior's draws. If not, some K's would never be drawn. */
  readonly isOneToOne: boolean;
  private readonly aims: (Aim & {centre: number; sd: number})[];
  /** Its records are laid out alike, but hold an abundance in place of the parameter K. */
  private readonly inner: ProductionPosterior;
  private latest?: Batch;

  constructor(
    private readonly posterior: ProductionPosterior,
    survey: PriorSurvey,
    aims: Aim[]
  ) {
    const {plan, projector, dimension, width} = posterior;
    this.dimension = dimension;
    this.width = width;
    this.aims = aims.map((aim) => {
      const {centre, scale} = placeOf(abundancesIn(projector, survey.records, aim));
      return {...aim, centre, sd: Math.max(LEAST_SD, 2 * scale)};
    });
    const targets = aims.map(({stock, step}) => {
      const {name, K} = plan.stocks[stock];
      return {stock, step, group: plan.groups.get(name)!, abundance: K!};
    });
    this.inner = posterior.variant({
      ...plan,
      parameters: plan.parameters.map((parameter, k) => {
        const aim = this.aims.find(({coordinate}) => coordinate === k);
        return aim ? {...parameter, distribution: logNormal([aim.centre, aim.sd])} : parameter;
      }),
      stocks: plan.stocks.map((each, s) => (aims.some(({stock}) => stock === s) ? {...each, K: undefined} : each)),
      targets: [...plan.targets, ...targets],
      targetStep: Math.max(plan.targetStep, ...aims.map(({step}) => step))
    });
    const checked = allDraws(Math.min(survey.logLikelihoods.length, CHECKED_DRAWS));
    this.isOneToOne = this.elasticities(survey.records, checked).every((elasticity) => elasticity > 0);
  }

  get effort(): number {
    return this.posterior.effort + this.inner.effort;
  }

  evaluate(drawn: Float64Array, count: number, priorCount: number): Batch {
    const {dimension, width, aims} = this;
    const inner = (this.latest = this.inner.evaluate(drawn, count, priorCount));
    const [records, logLikelihoods] = [inner.records.slice(), inner.logLikelihoods.slice()];
    const living = allDraws(count).filter((draw) => logLikelihoods[draw] > -Infinity);
    const elasticities = this.elasticities(records, living);
    aims.forEach(({stock, coordinate, centre, sd}, a) => {
      const prior = this.posterior.plan.parameters[coordinate].distribution;
      living.forEach((draw, i) => {
        const score = (Math.log(records[draw * width + coordinate]) - centre) / sd;
        const K = records[draw * width + dimension + stock];
        const mass = (densityOf(prior, K) * K) / elasticities[i * aims.length + a];
        logLikelihoods[draw] +=
          mass > 0 && mass < Infinity ? Math.log(mass * sd * Math.sqrt(2 * Math.PI)) + score ** 2 / 2 : -Infinity;
      });
      for (let row = 0; row < records.length; row += width)
        records[row + coordinate] = records[row + dimension + stock];
    });
    return {count, priorCount, records, logLikelihoods};
  }

  learn(): void {
    if (this.latest) this.inner.learn(this.latest);
  }

  /** ∂ ln N / ∂ ln K, for each of some draws and each aim. */
  private elasticities(records: Float64Array, draws: Int32Array): Float64Array {
    const {aims, dimension, width} = this;
    const {projector, plan} = this.posterior;
    const own = rowsAt(records, width, draws);
    const order = allDraws(draws.length);
    const lastStep = Math.max(...aims.map(({step}) => step));
    const [before, after] = [1, 1 + NUDGE].map((factor) => {
      const abundances = new Float64Array(draws.length * aims.length);
      for (const {stock} of aims)
        for (let row = 0; row < own.length; row += width) own[row + dimension + stock] *= factor;
      for (let from = 0; from < order.length; from += LANES) {
        const lanes = projector.follow(own, order, from, lastStep);
        aims.forEach(({stock, step}, a) => {
          const whales = plan.groups.get(plan.stocks[stock].name)!;
          for (let i = from; i < from + lanes; i++)
            abundances[i * aims.length + a] = projector.group(whales, step, i - from, own, i * width);
        });
      }
      return abundances;
    });
    return after.map((abundance, i) => (abundance / before[i] - 1) / NUDGE);
  }
}
