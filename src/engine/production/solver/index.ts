import type {Batch} from "../../sampling/posterior.js";
import type {Projector} from "../projection/projector.js";
import {type Attempt, Relaxation} from "./relaxation.js";
import {Shooting, type Unsolved} from "./shooting.js";
import {Starts} from "./starts.js";

/** Takes draws whose K's are in their records, and returns those that miss a target by more than the tolerance. */
export type Accept = (draws: Int32Array, tolerance: number) => number[];

/** The fast method's K stands only if a projection from it hits every target this closely. */
const TARGET_TOLERANCE = 1e-6;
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

  /** Passes each of `draws` that has a root to `accept`, and returns the rest. */
  solve({records, priorCount}: Pick<Batch, "records" | "priorCount">, draws: Int32Array, accept: Accept): Unsolved {
    const {relaxation, projector, nearPrior, nearPosterior = nearPrior} = this;
    if (projector.plan.targets.length === 0) {
      accept(draws, Infinity);
      return {missed: [], abandoned: []};
    }
    const split = draws.findLastIndex((draw) => draw < priorCount) + 1;
    const warm = (some: Int32Array, starts?: Starts): Attempt =>
      starts ? relaxation.solve(records, some, starts) : {close: [], stuck: [...some]};
    const first = [warm(draws.subarray(0, split), nearPrior), warm(draws.subarray(split), nearPosterior)];
    const second = relaxation.solve(records, first[0].stuck.concat(first[1].stuck));
    const unconfirmed = accept(new Int32Array(first[0].close.concat(first[1].close, second.close)), TARGET_TOLERANCE);
    const outcome = this.shooting.solve(records, second.stuck.concat(unconfirmed));
    accept(new Int32Array(outcome.solved), Infinity);
    return outcome;
  }

  /** Keeps a batch's trajectories as starts for draws like them. */
  learn({count, priorCount, records, logLikelihoods}: Batch): void {
    const fromPrior = priorCount === count;
    const solved: number[] = [];
    for (let draw = fromPrior ? 0 : priorCount; draw < count && solved.length < MOST_LEARNT; draw++) {
      if (logLikelihoods[draw] > -Infinity) solved.push(draw);
    }
    if (solved.length === 0 || this.projector.plan.targets.length === 0) return;
    this[fromPrior ? "nearPrior" : "nearPosterior"] = new Starts(this.projector, records, new Int32Array(solved));
  }
}
