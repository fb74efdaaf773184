import {FitError} from "../../model.js";
import type {Batch, Posterior} from "../../sampling/posterior.js";
import {createRandom, type Random} from "../../statistics/random.js";
import {type Plan, valueOf} from "../plan.js";
import {Observer} from "../projection/observer.js";
import {Projector} from "../projection/projector.js";
import type {RejectionCause} from "../results.js";
import {Solver} from "../solver/index.js";
import {DeviationSampler} from "./deviations/sampler.js";
import {Rejections} from "./rejections.js";

/**
 * The production model as a sampler sees it: from points in the unit cube to records and their likelihoods. With process
 * error it draws the deviations itself, so a likelihood is an unbiased estimate that belongs to its record.
 */
export class ProductionPosterior implements Posterior {
  readonly dimension: number;
  readonly width: number;
  readonly projector: Projector;
  private readonly observers: Observer[];
  private readonly solver: Solver;
  private readonly deviations?: DeviationSampler;

  constructor(
    readonly plan: Plan,
    private readonly random: Random = createRandom(0),
    private readonly isGuided: boolean = false,
    readonly rejections: Rejections = new Rejections()
  ) {
    this.dimension = plan.parameters.length;
    this.width = plan.width;
    this.projector = new Projector(plan);
    this.solver = new Solver(this.projector);
    if (plan.deviations.length > 0) this.deviations = new DeviationSampler(this.projector, this.solver, random);
    this.observers = plan.observations
      .filter(({observation}) => observation.weight > 0)
      .map((planned) => new Observer(planned, this.projector));
  }

  get effort(): number {
    return this.projector.projections;
  }

  /**
   * The same, with any deviations drawn from near their posterior and not from their prior. Its draws no longer show
   * what the model keeps of the prior.
   */
  guided(): ProductionPosterior {
    return this.deviations ? new ProductionPosterior(this.plan, this.random, true, this.rejections) : this;
  }

  /** The posterior of a changed plan, whose deviations are drawn as this one's are. */
  variant(plan: Plan): ProductionPosterior {
    return new ProductionPosterior(plan, this.random, this.isGuided);
  }

  evaluate(probabilities: Float64Array, count: number, priorCount: number): Batch {
    const batch = {
      count,
      priorCount,
      records: new Float64Array(count * this.width),
      logLikelihoods: new Float64Array(count).fill(-Infinity)
    };
    if (!this.isGuided) this.rejections.priorDraws += priorCount;
    this.fillParameters(probabilities, batch);
    const valid = this.validDraws(batch);
    const logRatios = this.isGuided
      ? this.deviations!.drawGuided(batch, valid)
      : this.deviations?.drawFromPrior(batch, valid);
    const {missed, abandoned} = this.solver.solve(batch, valid, this.plan.survivalStep, (draw, lane) =>
      this.judge(batch, draw, lane)
    );
    for (const {draw, target} of missed) {
      const {name} = this.plan.stocks[this.plan.targets[target].stock];
      this.reject(batch, draw, "no-root", name, `stocks.${name}.target`);
    }
    for (const draw of abandoned) this.reject(batch, draw, "unsolved", "", "stocks");
    for (let draw = 0; logRatios && draw < count; draw++) batch.logLikelihoods[draw] += logRatios[draw];
    return batch;
  }

  learn(batch: Batch): void {
    this.solver.learn(batch);
    this.deviations?.learn(batch);
  }

  private fillParameters(probabilities: Float64Array, {count, records}: Batch): void {
    const {dimension, width} = this;
    this.plan.parameters.forEach(({distribution: {quantile}}, k) => {
      for (let draw = 0; draw < count; draw++)
        records[draw * width + k] = quantile(probabilities[draw * dimension + k]);
    });
    this.plan.stocks.forEach(({K}, stock) => {
      for (let draw = 0; K && draw < count; draw++)
        records[draw * width + dimension + stock] = valueOf(K, records, draw * width);
    });
  }

  private validDraws(batch: Batch): Int32Array {
    const {count, records} = batch;
    const {limits, derived} = this.plan;
    const valid = new Int32Array(count);
    let validCount = 0;
    draws: for (let draw = 0; draw < count; draw++) {
      const row = draw * this.width;
      for (let g = 0; g < limits.length; g++) {
        const value = valueOf(limits[g].slot, records, row);
        if (limits[g].strict ? value > 0 : value >= 0) continue;
        this.reject(batch, draw, "invalid-value", limits[g].column, limits[g].path);
        continue draws;
      }
      for (let d = 0; d < derived.length; d++) {
        const {slot, compute, rejection} = derived[d];
        if (!Number.isNaN((records[row + slot.parameter] = compute(records, row)))) continue;
        this.reject(batch, draw, rejection.cause, rejection.subject, rejection.path);
        continue draws;
      }
      valid[validCount++] = draw;
    }
    return valid.subarray(0, validCount);
  }

  /** Weighs or rejects a draw that is in a lane. */
  private judge(batch: Batch, draw: number, lane: number): void {
    if (!this.isViable(batch, draw, lane)) return;
    const row = draw * this.width;
    const logRatio = this.isGuided ? this.deviations!.finish(lane, batch.records, row) : 0;
    batch.logLikelihoods[draw] = this.logLikelihood(lane, batch.records, row) + logRatio;
  }

  private isViable(batch: Batch, draw: number, lane: number): boolean {
    const {units, stocks, targets, survivalStep} = this.plan;
    for (let unit = 0; unit < units.length; unit++) {
      if (this.projector.lasts(unit, survivalStep, lane)) continue;
      const {name, ages} = stocks[units[unit].stock];
      const target = targets.find(({stock}) => stock === units[unit].stock);
      // The target is hit only because a sex ran out. The least K that bears the catches would overshoot it.
      if (ages && target && !this.projector.lasts(unit, target.step, lane))
        return this.reject(batch, draw, "no-root", name, `stocks.${name}.target`);
      return this.reject(batch, draw, "died-out", units[unit].name, `stocks.${name}`);
    }
    for (let stock = 0; stock < stocks.length; stock++) {
      const {name, minAbundance} = stocks[stock];
      if (this.projector.lowest(stock, lane) >= minAbundance) continue;
      return this.reject(batch, draw, "below-minimum", name, `stocks.${name}.min_abundance`);
    }
    return true;
  }

  private logLikelihood(lane: number, records: Float64Array, row: number): number {
    const {observers} = this;
    let total = 0;
    for (let o = 0; o < observers.length; o++) {
      const {name, weight} = observers[o].planned.observation;
      total -= weight * observers[o].negativeLogLikelihood(lane, records, row);
      if (!(total < Infinity))
        throw new FitError(`The likelihood of "${name}" is not a number.`, {subject: `observations.${name}`});
    }
    return total;
  }

  private reject(batch: Batch, draw: number, cause: RejectionCause, subject: string, path: string): false {
    this.rejections.add(cause, subject, path, !this.isGuided && draw < batch.priorCount);
    return false;
  }
}
