import type {Batch} from "../../sampling/posterior.js";
import {allDraws} from "../projection/draws.js";
import {LANES, type Projector} from "../projection/projector.js";
import {NewtonSteps} from "./newton.js";
import {Relaxation} from "./relaxation.js";
import {Shooting, type Unsolved} from "./shooting.js";
import {Starts} from "./starts.js";

/** A K stands only if a projection from it hits every target this closely. */
const TARGET_TOLERANCE = 1e-6;
const MOST_CORRECTIONS = 3;
const MOST_LEARNT = 1024;

type Visit = (draw: number, lane: number) => void;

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
    visit: Visit,
    tolerance: number = TARGET_TOLERANCE
  ): Unsolved {
    const {projector} = this;
    const newton = new NewtonSteps(projector, records, tolerance);
    const {close, unsolved} = this.approach(newton, draws, priorCount);
    let open = close;
    for (let pass = 0; pass <= MOST_CORRECTIONS && open.length > 0; pass++) {
      const tried = Int32Array.from(open);
      open = [];
      for (let from = 0; from < tried.length; from += LANES) {
        const lanes = projector.follow(records, tried, from, lastStep);
        checkChunk(newton, tried.subarray(from, from + lanes), visit, open, unsolved);
      }
    }
    const {solved, ...rest} = this.shooting.solve(records, unsolved.concat(open));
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
    const unsolved = relaxation.solve(newton, Int32Array.from(stuck), close);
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

/** Of draws that have just been followed: visits those that hit their targets, and moves the rest if it can. */
function checkChunk(
  newton: NewtonSteps,
  draws: Int32Array,
  visit: Visit,
  corrected: number[],
  unsolved: number[]
): void {
  for (let lane = 0; lane < draws.length; lane++) {
    const draw = draws[lane];
    newton.measure(draw, lane);
    if (!newton.find(draw)) unsolved.push(draw);
    else if (newton.isSettled(draw)) visit(draw, lane);
    else (newton.take(draw) ? corrected : unsolved).push(draw);
  }
}
