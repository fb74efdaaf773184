import type {Batch} from "../../sampling/posterior.js";
import {LIBRARY_SIZE} from "./kernel.js";
import type {Projector} from "./projector.js";
import {type Attempt, Relaxation} from "./relaxation.js";
import {type SafeOutcome, solveSafely} from "./safe-solver.js";
import {Starts} from "./starts.js";

/** The fast path's K stands only if a projection from it hits every target this closely. */
const TARGET_TOLERANCE = 1e-6;
const MOST_LEARNT = 1024;

/** Takes draws whose K's are in their records, and returns those that miss a target by more than the tolerance. */
export type Accept = (draws: Int32Array, tolerance: number) => number[];

/** Finds the K's that hit a draw's targets, by the cheapest of three methods that works. */
export class Solver {
  private readonly relaxation: Relaxation;
  private nearPrior?: Starts;
  private nearPosterior?: Starts;

  constructor(private readonly projector: Projector) {
    this.relaxation = new Relaxation(projector);
  }

  /** Passes each of `draws` that has a root to `accept`, and returns the rest. */
  solve({records, priorCount}: Batch, draws: Int32Array, accept: Accept): Omit<SafeOutcome, "solved"> {
    const {relaxation, projector, nearPrior, nearPosterior = nearPrior} = this;
    if (projector.plan.targets.length === 0) {
      accept(draws, Infinity);
      return {missed: [], abandoned: []};
    }
    const split = draws.findLastIndex((draw) => draw < priorCount) + 1;
    const warm = (some: Int32Array, starts?: Starts): Attempt =>
      starts ? relaxation.fromStarts(records, some, starts) : {close: [], stuck: [...some]};
    const first = [warm(draws.subarray(0, split), nearPrior), warm(draws.subarray(split), nearPosterior)];
    const second = relaxation.fromNoGrowth(records, new Int32Array(first[0].stuck.concat(first[1].stuck)));
    const unconfirmed = accept(new Int32Array(first[0].close.concat(first[1].close, second.close)), TARGET_TOLERANCE);
    const outcome = solveSafely(projector, records, second.stuck.concat(unconfirmed));
    accept(new Int32Array(outcome.solved), Infinity);
    return outcome;
  }

  /** Keeps a batch's trajectories as starts for draws like them. */
  learn({count, priorCount, records, logLikelihoods}: Batch): void {
    const {projector} = this;
    const fromPrior = priorCount === count;
    const solved: number[] = [];
    for (let draw = fromPrior ? 0 : priorCount; draw < count && solved.length < MOST_LEARNT; draw++) {
      if (logLikelihoods[draw] > -Infinity) solved.push(draw);
    }
    if (solved.length === 0 || !Starts.fit(projector)) return;
    const starts = new Starts(
      projector,
      records,
      new Int32Array(solved),
      projector.at.libraries + (fromPrior ? 0 : LIBRARY_SIZE)
    );
    if (fromPrior) this.nearPrior = starts;
    else this.nearPosterior = starts;
  }
}
