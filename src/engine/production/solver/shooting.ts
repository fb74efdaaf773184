import {ByPlusGroups} from "../projection/plus-groups.js";
import type {Projector} from "../projection/projector.js";
import {SearchKernel} from "./kernel.js";
import {Search} from "./search.js";

/** Projections allowed for one draw. Nested searches multiply, so with many stocks a hopeless one would never end. */
const MOST_PROJECTIONS = 20_000;

export interface Unsolved {
  /** Draws in which no K hits a target. */
  missed: {draw: number; target: number}[];
  /** Draws on which the solver gave up. */
  abandoned: number[];
}

/** The safe way to K: projects forwards from the K's that a `Search` asks for. */
export class Shooting {
  private readonly kernels: ByPlusGroups<SearchKernel>;

  constructor(readonly projector: Projector) {
    const {plan} = projector;
    this.kernels = new ByPlusGroups(plan, (plusGroups) => new SearchKernel(plan, plusGroups, false));
  }

  /** Starts from the K's in the records, and leaves those that it finds there. Searches run side by side. */
  solve(records: Float64Array, draws: number[]): Unsolved & {solved: number[]} {
    const {targets, width, parameters} = this.projector.plan;
    const outcome: Unsolved & {solved: number[]} = {solved: [], missed: [], abandoned: []};
    const capacityAt = targets.map(({stock}) => parameters.length + stock);
    let active = draws.map((draw) => {
      const search = new Search(
        Float64Array.from(capacityAt, (k) => records[draw * width + k]),
        Float64Array.from(targets, ({abundance}) => records[draw * width + abundance.parameter])
      );
      return {draw, search, steps: search.run()};
    });

    for (let round = 0; round < MOST_PROJECTIONS && active.length > 0; round++) {
      active = active.filter(({draw, search, steps}) => {
        const {done, value} = steps.next();
        for (let j = 0; j < targets.length; j++) records[draw * width + capacityAt[j]] = search.K[j];
        if (done && value < 0) outcome.solved.push(draw);
        else if (done) outcome.missed.push({draw, target: value});
        return !done;
      });
      const waiting = active.map(({draw}) => draw);
      this.project(records, waiting, (i, abundance, slopes) => {
        active[i].search.abundance.set(abundance);
        active[i].search.slopes.set(slopes);
      });
    }
    outcome.abandoned = active.map(({draw}) => draw);
    return outcome;
  }

  /** Tells of each draw, by its place: the targets' abundances, and in rows their slopes by each solved K. */
  project(
    records: Float64Array,
    draws: ArrayLike<number>,
    visit: (i: number, abundance: Float64Array, slopes: Float64Array) => void
  ): void {
    if (draws.length === 0) return;
    const {targets, width, targetStep} = this.projector.plan;
    const kernel = this.kernels.for(records, draws);
    const {memory, start, sweeps} = kernel.compiled;
    const [abundance, slopes] = [new Float64Array(targets.length), new Float64Array(targets.length ** 2)];
    for (let from = 0; from < draws.length; from += kernel.lanes) {
      const lanes = Math.min(kernel.lanes, draws.length - from);
      for (let lane = 0; lane < lanes; lane++) kernel.load(memory, records, draws[from + lane] * width, lane);
      start(lanes);
      sweeps.years(lanes, 0, targetStep);
      for (let lane = 0; lane < lanes; lane++) {
        kernel.measure(lane, records, draws[from + lane] * width, abundance, slopes);
        visit(from + lane, abundance, slopes);
      }
    }
    this.projector.projections += kernel.cost * draws.length;
  }
}
