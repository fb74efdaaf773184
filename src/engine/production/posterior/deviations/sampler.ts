import type {Batch} from "../../../sampling/posterior.js";
import type {Random} from "../../../statistics/random.js";
import {type Plan, valueOf} from "../../plan.js";
import {allDraws} from "../../projection/draws.js";
import type {Projector} from "../../projection/projector.js";
import type {Solver} from "../../solver/index.js";
import {Catchability, vagueCatchability} from "./catchability.js";
import {Guide} from "./guide.js";
import {type Timeline, timelineOf} from "./timeline.js";

/** The first guess is the mean of the likeliest draws, since the search for the best fit finds only a nearby peak. */
const MOST_LEARNT = 128;
const LEARNT_SHARE = 0.1;
/** The trajectory that the guide starts from need only pass near the targets. No weight depends on how near. */
const REFERENCE_TOLERANCE = 1e-3;

/** Gives each draw its deviations: from their prior where the data say nothing, and from the guide elsewhere. */
export class DeviationSampler {
  private readonly plan: Plan;
  private readonly timeline?: Timeline;
  private readonly guide?: Guide;
  private readonly catchabilities: Catchability[];

  constructor(
    private readonly projector: Projector,
    private readonly solver: Solver,
    private readonly random: Random
  ) {
    const plan = (this.plan = projector.plan);
    this.timeline = timelineOf(plan);
    this.guide = this.timeline && new Guide(plan, this.timeline, random);
    this.catchabilities = plan.observations.flatMap((planned) => {
      const at = planned.observation.weight > 0 ? vagueCatchability(plan, planned) : undefined;
      return at === undefined ? [] : [new Catchability(planned, at, projector)];
    });
  }

  drawFromPrior({records}: Batch, draws: Int32Array): void {
    for (const draw of draws) this.drawPlainly(records, draw * this.plan.width, 0, Infinity);
  }

  /** From nearer their posterior. Returns ln(prior density / proposal density), for each draw of the batch. */
  drawGuided(batch: Batch, draws: Int32Array): Float64Array {
    const {plan, guide, timeline, projector, solver} = this;
    const {records} = batch;
    const logRatios = new Float64Array(batch.count);
    if (!guide || !timeline) {
      this.drawFromPrior(batch, draws);
      return logRatios;
    }
    const [first, last] = [timeline.years[0].step, timeline.years.at(-1)!.step];
    for (const draw of draws) {
      const row = draw * plan.width;
      for (const {at, from, to} of plan.deviations) records.fill(1, row + at, row + at + to - from + 1);
      this.drawPlainly(records, row, 0, first - 1);
      logRatios[draw] = NaN;
    }

    guide.reference.expect(records, draws);
    const drawOne = (draw: number, lane: number): void => {
      logRatios[draw] = guide.draw(projector, lane, records, draw * plan.width);
    };
    if (plan.targets.length > 0) solver.solve(batch, draws, last, drawOne, REFERENCE_TOLERANCE);
    else for (const draw of draws) drawOne(draw, 0);

    for (const draw of draws) {
      const isGuided = !Number.isNaN(logRatios[draw]);
      this.drawPlainly(records, draw * plan.width, isGuided ? last + 1 : first, Infinity);
      if (!isGuided) logRatios[draw] = 0;
    }
    return logRatios;
  }

  /** For a guided draw that has been followed and lives: redraws what is best drawn last, with the same log ratio. */
  finish(lane: number, records: Float64Array, row: number): number {
    let logRatio = 0;
    for (const catchability of this.catchabilities) logRatio += catchability.redraw(lane, records, row, this.random);
    return logRatio;
  }

  learn({count, records, logLikelihoods}: Batch): void {
    const likeliest = allDraws(count)
      .filter((draw) => logLikelihoods[draw] > -Infinity)
      .sort((a, b) => logLikelihoods[b] - logLikelihoods[a])
      .subarray(0, Math.min(MOST_LEARNT, Math.ceil(LEARNT_SHARE * count)));
    if (likeliest.length > 0) this.guide?.reference.learn(this.projector, records, likeliest);
  }

  /** From their prior, for the steps from `first` to `last`. */
  private drawPlainly(records: Float64Array, row: number, first: number, last: number): void {
    for (const {sd, from, to, at} of this.plan.deviations) {
      const scale = valueOf(sd, records, row);
      for (let step = Math.max(from, first), end = Math.min(to, last); step <= end; step++)
        records[row + at + step - from] = Math.exp(scale * this.random.normal());
    }
  }
}
