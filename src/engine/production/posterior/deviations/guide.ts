import type {Random} from "../../../statistics/random.js";
import {type Plan, valueOf} from "../../plan.js";
import type {Projector} from "../../projection/projector.js";
import type {Point} from "./innovations.js";
import {ReferenceTrajectory, TARGET_SD} from "./reference.js";
import {Smoother} from "./smoother.js";
import {TargetResponse} from "./target-response.js";
import type {Shock, Timeline} from "./timeline.js";
import {Walk} from "./walk.js";

const MOST_ROUNDS = 8;
/** A reference trajectory whose logarithms are all this near the most likely ones is as good a place to linearise. */
const NEAR_ENOUGH = 0.3;
/**
 * This share of the draws take their deviations from the prior. One K can lead to a narrow escape or to an early
 * recovery, and the guide sees only one of them.
 */
const PRIOR_SHARE = 0.15;
/** A round costs about as much as this many of the kernel's projections. */
const EFFORT_OF_A_ROUND = 10;

/**
 * Draws deviations from nearly their posterior, given a draw's parameters. Gauss–Newton steps find the most likely
 * trajectory. Each deviation is then drawn from its normal posterior in the linearised model, given where the
 * trajectory has really got to. The approximation affects only efficiency: the weight has the density that was used.
 *
 * A solved K is drawn too, as if its target were a very precise survey, and thrown away. In the linear model its
 * density given the deviations is known, and the weight is multiplied by that. It integrates to one, so the weight is
 * exact for the deviations alone, and K can be solved from them as from any others.
 */
export class Guide {
  readonly reference: ReferenceTrajectory;
  private readonly smoother: Smoother;
  private readonly walk: Walk;
  private readonly response: TargetResponse;
  private readonly deviations: Shock[];
  private readonly tallyPoints: Point[];

  constructor(
    plan: Plan,
    private readonly timeline: Timeline,
    private readonly random: Random
  ) {
    this.reference = new ReferenceTrajectory(plan, timeline);
    this.smoother = new Smoother(timeline, plan.units.length);
    this.walk = new Walk(plan, timeline, this.reference, random);
    this.response = new TargetResponse(timeline, this.reference, plan.units.length);
    this.deviations = timeline.years.flatMap(({shocks}) => shocks);
    this.tallyPoints = timeline.years.flatMap(({points}) => points.filter(({isTally}) => isTally));
  }

  /**
   * Writes the guided years' deviations into a record, and returns ln(their prior density / that of the proposal).
   * NaN, with nothing written, if there is no trajectory to guide them by.
   */
  draw(projector: Projector, lane: number, records: Float64Array, row: number): number {
    const {reference, walk, deviations} = this;
    if (!reference.begin(projector, lane, records, row)) return NaN;
    for (let i = 0; i < deviations.length; i++) deviations[i].scale = valueOf(deviations[i].series!.sd, records, row);
    for (let round = 1; ; round++) {
      projector.projections += EFFORT_OF_A_ROUND;
      reference.linearise(records, row);
      if (!this.smoother.run()) return NaN;
      if (round === MOST_ROUNDS || walk.run("means") * this.steepness() < NEAR_ENOUGH) break;
      reference.move(walk.state);
    }
    let logRatio = this.response.measure();
    if (!Number.isFinite(logRatio)) return NaN;

    const isFromPrior = this.random.uniform() < PRIOR_SHARE;
    if (isFromPrior) this.drawFromPrior();
    walk.run(isFromPrior ? "values" : "draws");
    for (let i = 0; i < deviations.length; i++) {
      const {at, scale, value} = deviations[i];
      records[row + at] = Math.exp(scale * value);
    }
    logRatio += walk.logRatio;
    for (const {error} of this.timeline.targetPoints) logRatio -= (error / TARGET_SD) ** 2 / 2 + Math.log(TARGET_SD);
    // Each draw counts as one from the whole mixture. Only one that is far out of the guide's reach overflows.
    if (Number.isNaN(logRatio)) logRatio = isFromPrior ? Infinity : -Infinity;
    return -Math.log(PRIOR_SHARE + (1 - PRIOR_SHARE) * Math.exp(-logRatio));
  }

  /** The most that anything observed changes for a change in ln N. The calves of a crowded stock change many times as much. */
  private steepness(): number {
    let most = 1;
    for (const {shares} of this.tallyPoints) for (const share of shares) most = Math.max(most, Math.abs(share));
    return most;
  }

  /** Sets the deviations' values, and then the solved K's from their density given those. */
  private drawFromPrior(): void {
    const {random} = this;
    const {capacities, targetPoints} = this.timeline;
    for (const shock of this.deviations) shock.value = random.normal();
    if (targetPoints.length === 0) return;
    for (const shock of capacities) shock.value = 0;
    this.walk.run("values");
    const changes = this.response.solve(targetPoints.map(({error}) => error + TARGET_SD * random.normal()));
    capacities.forEach((shock, j) => (shock.value = changes[j]));
  }
}
