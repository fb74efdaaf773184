import {clamp, type Distribution} from "../../../priors/distribution.js";
import {LEAST_PROBABILITY} from "../../../priors/index.js";
import {choleskyInPlace, whiten} from "../../../statistics/cholesky.js";
import type {Random} from "../../../statistics/random.js";
import type {Plan, PlannedObservation} from "../../plan.js";
import {Observer} from "../../projection/observer.js";
import type {Projector} from "../../projection/projector.js";

/** A prior is vague if its 90% interval spans this factor. */
const VAGUE = 8;
/** In ln q. */
const CELL = 1 / 64;

/** Where a series' q stands in a record, if it has a vague prior that nothing else uses. */
export function vagueCatchability({parameters}: Plan, planned: PlannedObservation): number | undefined {
  const {levelSetting} = planned.likelihood.normal;
  const k = levelSetting === undefined ? -1 : planned.settings[levelSetting].parameter;
  if (parameters[k]?.path !== `observations.${planned.observation.name}`) return undefined;
  const {low, quantile} = parameters[k].distribution;
  return low >= 0 && quantile(0.95) > VAGUE * quantile(0.05) ? k : undefined;
}

/**
 * A vague q lies on a thin ridge with K, and a model may have many. Given the trajectory its log is nearly normal, so
 * it is drawn from that, in place of the sampler's proposal.
 */
export class Catchability {
  private readonly observer: Observer;
  private readonly prior: Distribution;
  private readonly residuals: Float64Array;
  private readonly variances: Float64Array;
  private readonly level: Float64Array;
  private readonly below = new Map<number, number>();

  constructor(
    private readonly planned: PlannedObservation,
    private readonly at: number,
    projector: Projector
  ) {
    const size = planned.steps.length;
    this.observer = new Observer(planned, projector);
    this.prior = projector.plan.parameters[at].distribution;
    this.residuals = new Float64Array(size);
    this.level = new Float64Array(size);
    this.variances = new Float64Array(planned.likelihood.normal.isCorrelated ? size * size : size);
  }

  /** After `follow`. Returns ln(prior density / proposal density). */
  redraw(lane: number, records: Float64Array, row: number, random: Random): number {
    const {observer, residuals, variances, level} = this;
    const {likelihood, observation} = this.planned;
    observer.look(lane, records, row);
    likelihood.normal.fit(observer.abundance, observer.settings, residuals, variances);
    let precision = 0;
    let tilt = 0;
    if (likelihood.normal.isCorrelated) {
      choleskyInPlace(variances, level.length);
      whiten(variances, residuals);
      whiten(variances, level.fill(1));
    }
    for (let i = 0; i < level.length; i++) {
      precision += likelihood.normal.isCorrelated ? level[i] * level[i] : 1 / variances[i];
      tilt += residuals[i] * (likelihood.normal.isCorrelated ? level[i] : 1 / variances[i]);
    }
    const sd = 1 / Math.sqrt(precision * observation.weight);
    const noise = random.normal();
    const position = (Math.log(records[row + this.at]) + tilt / precision + sd * noise) / CELL;

    // Within each small cell, the draw is mapped linearly to the prior's probability. That map has an exact slope,
    // whatever the prior.
    const cell = Math.floor(position);
    const mass = this.probabilityBelow(cell + 1) - this.probabilityBelow(cell);
    if (!(mass > 0)) return -Infinity;
    const probability = this.probabilityBelow(cell) + (position - cell) * mass;
    records[row + this.at] = this.prior.quantile(clamp(probability, LEAST_PROBABILITY, 1 - LEAST_PROBABILITY));
    return Math.log((mass / CELL) * sd * Math.sqrt(2 * Math.PI)) + (noise * noise) / 2;
  }

  private probabilityBelow(cell: number): number {
    let probability = this.below.get(cell);
    if (probability === undefined) this.below.set(cell, (probability = this.prior.cdf(Math.exp(cell * CELL))));
    return probability;
  }
}
