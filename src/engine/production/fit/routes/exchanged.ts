import type {Distribution} from "../../../priors/distribution.js";
import {logNormal} from "../../../priors/parametric.js";
import type {Batch, Posterior} from "../../../sampling/posterior.js";
import {columnOf} from "../../../statistics/arrays.js";
import {logDeterminant} from "../../../statistics/linear.js";
import type {Plan, Target} from "../../plan.js";
import type {ProductionPosterior} from "../../posterior/index.js";
import {allDraws} from "../../projection/draws.js";
import {Solver} from "../../solver/index.js";
import {Shooting} from "../../solver/shooting.js";
import {abundancesIn, placeOf, type Swap} from "./swap.js";

/** Of the logarithm that is drawn: wide enough to reach a deep bottleneck. */
const LEAST_SD = 2.5;
/** The relative step that gives a prior's density. */
const DENSITY_STEP = 1e-5;
/** A K that comes back this close is the one that was sent. */
const SAME_K = 1e-3;

/**
 * The same posterior and evidence, with some stocks drawn the other way round. Either they have priors on K, and are
 * drawn by abundances from which the K's are solved, or they have targets and are drawn by their K's. The weight is the
 * priors' density times the Jacobian, with the draw's own deviations.
 */
export class Exchanged implements Posterior {
  readonly dimension: number;
  readonly width: number;
  /** Whether the abundances of the prior's draws lead back to their own K's. If not, some K's would never be drawn. */
  readonly isOneToOne: boolean;
  private readonly isForwards: boolean;
  /** What is drawn in place of each `coordinate` is log-normal. */
  private readonly swaps: (Swap & Target & {centre: number; sd: number})[];
  /** Its records are laid out alike, but for what those coordinates hold. */
  private readonly inner: ProductionPosterior;
  /** For whichever of the two plans has the swaps' targets. */
  private readonly shooting: Shooting;
  private latest?: Batch;

  /** `records` are of draws from the prior. */
  constructor(
    private readonly posterior: ProductionPosterior,
    records: Float64Array,
    swaps: Swap[]
  ) {
    const {plan, projector, dimension, width} = posterior;
    [this.dimension, this.width, this.isForwards] = [dimension, width, !plan.stocks[swaps[0].stock].K];
    const abundances = swaps.map((swap) => abundancesIn(projector, records, swap));
    this.swaps = swaps.map((swap, s) => {
      const {name, K} = plan.stocks[swap.stock];
      const {centre, scale} = placeOf(K ? abundances[s] : [...columnOf(records, width, dimension + swap.stock)]);
      const own = plan.targets.find(({stock}) => stock === swap.stock) ?? {
        group: plan.groups.get(name)!,
        abundance: K!
      };
      return {...own, ...swap, centre, sd: Math.max(LEAST_SD, 2 * scale)};
    });
    this.inner = posterior.variant(this.exchange(plan));
    this.shooting = new Shooting((this.isForwards ? posterior : this.inner).projector);
    this.isOneToOne = this.isForwards || this.leadsBack(records, abundances);
  }

  get effort(): number {
    return this.posterior.effort + this.inner.effort;
  }

  evaluate(drawn: Float64Array, count: number, priorCount: number): Batch {
    const {dimension, width, swaps, isForwards} = this;
    const {targets} = this.shooting.projector.plan;
    const inner = (this.latest = this.inner.evaluate(drawn, count, priorCount));
    const [records, logLikelihoods] = [inner.records.slice(), inner.logLikelihoods.slice()];
    const places = swaps.map(({stock}) => targets.findIndex((target) => target.stock === stock));
    const held = [...targets.keys()].filter((place) => !places.includes(place));
    const living = allDraws(count).filter((draw) => logLikelihoods[draw] > -Infinity);
    for (let row = 0; row < records.length; row += width)
      for (const {coordinate} of swaps) records[row + coordinate] = NaN;
    this.shooting.project(records, living, (i, abundances, slopes) => {
      const row = living[i] * width;
      // ln |∂N/∂K| of the swaps, while the other targets stay hit.
      const logSlope = logDeterminant(slopes, [...targets.keys()]) - logDeterminant(slopes, held);
      let logRatio = isForwards ? logSlope : -logSlope;
      swaps.forEach(({stock, coordinate, centre, sd}, s) => {
        const proposed = inner.records[row + coordinate];
        const own = (records[row + coordinate] = isForwards ? abundances[places[s]] : records[row + dimension + stock]);
        const density = densityOf(this.posterior.plan.parameters[coordinate].distribution, own);
        logRatio +=
          Math.log(density * proposed * sd * Math.sqrt(2 * Math.PI)) + ((Math.log(proposed) - centre) / sd) ** 2 / 2;
        // Where abundance falls as K rises, another K hits the same target.
        if (isForwards && !(slopes[places[s] * (targets.length + 1)] > 0)) logRatio = -Infinity;
      });
      logLikelihoods[living[i]] += logRatio < Infinity ? logRatio : -Infinity;
    });
    return {count, priorCount, records, logLikelihoods};
  }

  learn(): void {
    if (this.latest) this.inner.learn(this.latest);
  }

  private exchange(plan: Plan): Plan {
    const {swaps, isForwards} = this;
    const swapOf = (stock: number) => swaps.find((swap) => swap.stock === stock);
    const targets = isForwards ? plan.targets.filter(({stock}) => !swapOf(stock)) : [...plan.targets, ...swaps];
    return {
      ...plan,
      parameters: plan.parameters.map((parameter, k) => {
        const swap = swaps.find(({coordinate}) => coordinate === k);
        return swap ? {...parameter, distribution: logNormal([swap.centre, swap.sd])} : parameter;
      }),
      stocks: plan.stocks.map((each, s) =>
        swapOf(s) ? {...each, K: each.K ? undefined : swapOf(s)!.abundance} : each
      ),
      targets,
      targetStep: Math.max(0, ...targets.map(({step}) => step))
    };
  }

  private leadsBack(sent: Float64Array, abundances: number[][]): boolean {
    const {dimension, width, swaps} = this;
    const draws = allDraws(abundances[0].length);
    const records = sent.slice(0, draws.length * width);
    swaps.forEach(({coordinate}, s) => draws.forEach((i) => (records[i * width + coordinate] = abundances[s][i])));
    const {missed, abandoned} = new Solver(this.inner.projector).solve(
      {records, priorCount: 0},
      draws,
      this.inner.plan.targetStep,
      () => {}
    );
    const isSame = (at: number): boolean => Math.abs(records[at] / sent[at] - 1) < SAME_K;
    const areSame = draws.every((i) => swaps.every(({stock}) => isSame(i * width + dimension + stock)));
    return areSame && missed.length + abandoned.length === 0;
  }
}

function densityOf({cdf, low, high}: Distribution, value: number): number {
  if (!(value > low && value < high)) return 0;
  const [from, to] = [Math.max(low, value * (1 - DENSITY_STEP)), Math.min(high, value * (1 + DENSITY_STEP))];
  return (cdf(to) - cdf(from)) / (to - from);
}
