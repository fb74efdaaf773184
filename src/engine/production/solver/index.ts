import type {Batch} from "../../sampling/posterior.js";
import {allDraws} from "../projection/draws.js";
import type {Projector} from "../projection/projector.js";
import {NewtonSteps} from "./newton.js";
import {Relaxation} from "./relaxation.js";
import {Shooting, type Unsolved} from "./shooting.js";
import {Starts} from "./starts.js";

/** A K stands only if a projection from it hits every target this closely. */
const TARGET_TOLERANCE = 1e-6;
const MOST_CORRECTIONS = 3;
const MOST_LEARNT = 1024;

/** Finds the K's that hit each draw's targets, and leaves them in its record: by the fast method, or else the safe one. */
export class Solver {
  private readonly relaxation: Relaxation;
  private readonly shooting: Shooting;
  private nearPrior?: Starts;
  private nearPosterior?: Starts;

  constructor(private readonly projector: Projector) {
    this.relaxation = new Relaxation(projector);
    this.shooting = new Shooting(projector);
  }

  /** Visits each of `draws` that has a root, while it is in a lane and followed to `lastStep`. It returns the rest. */
  solve(
    {records, priorCount}: Pick<Batch, "records" | "priorCount">,
    draws: Int32Array,
    lastStep: number,
    visit: (draw: number, lane: number) => void,
    tolerance: number = TARGET_TOLERANCE
  ): Unsolved {
    const {projector} = this;
    const {targets} = projector.plan;
    const newton = new NewtonSteps(projector.plan, records);
    const {close, unsolved} = this.approach(newton, draws, priorCount);
    for (let open = Int32Array.from(close), pass = 0; open.length > 0; pass++) {
      const corrected: number[] = [];
      projector.eachDraw(records, open, lastStep, (lane, row, i) => {
        for (let j = 0; j < targets.length; j++)
          newton.reached[j] = projector.group(targets[j].group, targets[j].step, lane, records, row);
        if (!newton.find(open[i])) unsolved.push(open[i]);
        else if (newton.isSettled(open[i], tolerance)) visit(open[i], lane);
        else (pass < MOST_CORRECTIONS && newton.take(open[i]) ? corrected : unsolved).push(open[i]);
      });
      open = Int32Array.from(corrected);
    }
    const {solved, ...rest} = this.shooting.solve(records, unsolved);
    projector.eachDraw(records, Int32Array.from(solved), lastStep, (lane, _, i) => visit(solved[i], lane));
    return rest;
  }

  /** By the fast method: from the trajectories of similar draws, and failing that from no growth. */
  private approach(newton: NewtonSteps, draws: Int32Array, priorCount: number): Record<"close" | "unsolved", number[]> {
    const {relaxation, nearPrior, nearPosterior = nearPrior} = this;
    const {records} = newton;
    const {width, targets} = this.projector.plan;
    if (targets.length === 0) return {close: Array.from(draws), unsolved: []};
    const close: number[] = [];
    const split = draws.findLastIndex((draw) => draw < priorCount) + 1;
    const warm = (some: Int32Array, starts?: Starts): number[] =>
      starts ? relaxation.solve(newton, some, close, starts) : Array.from(some);
    const stuck = warm(draws.subarray(0, split), nearPrior).concat(warm(draws.subarray(split), nearPosterior));
    // Where both fail, the first start leaves K's nearer the truth, since the second never reached full growth.
    const first = new Map(stuck.map((draw) => [draw, records.slice(draw * width, (draw + 1) * width)]));
    const unsolved = relaxation.solve(newton, stuck, close);
    if (nearPrior) for (const draw of unsolved) records.set(first.get(draw)!, draw * width);
    return {close, unsolved};
  }

  /** Keeps a batch's trajectories as starts for draws like them. */
  learn({count, priorCount, records, logLikelihoods}: Batch): void {
    const fromPrior = priorCount === count;
    const solved = allDraws(count).filter(
      (draw) => (fromPrior || draw >= priorCount) && logLikelihoods[draw] > -Infinity
    );
    if (solved.length === 0 || this.projector.plan.targets.length === 0) return;
    this[fromPrior ? "nearPrior" : "nearPosterior"] = new Starts(
      this.projector,
      records,
      solved.subarray(0, MOST_LEARNT)
    );
  }
}
