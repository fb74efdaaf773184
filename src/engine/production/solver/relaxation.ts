import {solveInPlace} from "../../statistics/linear.js";
import {capacityOf, type Slot, stocksOf, valueOf} from "../plan.js";
import {ByPlusGroups} from "../projection/plus-groups.js";
import type {Projector} from "../projection/projector.js";
import {MOST_GROWTH, MOST_SHRINK, SEARCH_LANES, SearchKernel} from "./kernel.js";
import type {Starts} from "./starts.js";

/** A relative change of this size leaves an error of about its square. The caller checks that it did. */
const SETTLED = 1e-3;
const ROUNDS_FROM_A_START = 12;
const ROUNDS_FROM_NO_GROWTH = 60;
/** Growth is turned up by this share at a time, whenever the last step changed the trajectory by less than `ON_TRACK`. */
const GROWTH_STEP = 1 / 12;
const ON_TRACK = 0.6;
/** A K that falls below this share of its target is heading for zero. */
const VANISHING = 1e-3;

export interface Attempt {
  close: number[];
  stuck: number[];
}

/**
 * The fast way to K: Newton's method on the K's and the whole trajectory together. Projecting from a guess at K would
 * magnify its error a hundredfold through a stock's lowest years, or kill the stock; a guessed trajectory stays alive.
 * It proves nothing, so `stuck` draws go on to the safe solver.
 */
export class Relaxation {
  private readonly kernels: ByPlusGroups<SearchKernel>;
  private readonly system: Float64Array;
  /** For each target, the series that its stock has a part in, with their totals before it. */
  private readonly caught: {factors: Slot[]; total: number}[][];

  constructor(private readonly projector: Projector) {
    const {plan} = projector;
    this.kernels = new ByPlusGroups(plan, (plusGroups) => new SearchKernel(plan, plusGroups, true));
    this.system = new Float64Array(plan.targets.length * (plan.targets.length + 1));
    this.caught = plan.targets.map(({stock, step}) =>
      plan.removals
        .filter(({group}) => stocksOf(plan, group).includes(stock))
        .map(({amounts, factors}) => ({factors, total: amounts.slice(0, step).reduce((a, b) => a + b, 0)}))
    );
  }

  /**
   * Leaves each draw's K's in its record. It starts from the trajectories of similar draws. Without `starts` it starts
   * with no growth, when K is just the target plus the catches, and turns growth up by degrees.
   */
  solve(records: Float64Array, draws: ArrayLike<number>, starts?: Starts): Attempt {
    const attempt: Attempt = {close: [], stuck: []};
    if (draws.length === 0) return attempt;
    const {width, targetStep} = this.projector.plan;
    const kernel = this.kernels.for(records, draws);
    const {memory, start, sweeps} = kernel.compiled;
    const [shares, changes] = [kernel.growthShare.at(0), kernel.change.at(0, targetStep + 1)];
    /** A lane takes the next draw as soon as its own is done. */
    const inLane = new Int32Array(SEARCH_LANES).fill(-1);
    const roundsLeft = new Int32Array(SEARCH_LANES);
    for (let next = 0; attempt.close.length + attempt.stuck.length < draws.length;) {
      for (let lane = 0; lane < SEARCH_LANES && next < draws.length; lane++) {
        if (inLane[lane] >= 0) continue;
        const row = (inLane[lane] = draws[next++]) * width;
        if (starts) starts.write(records, row, memory, kernel.guesses.at(0) + lane, SEARCH_LANES);
        else this.startFlat(kernel, records, row, lane);
        kernel.load(memory, records, row, lane);
        memory[shares + lane] = starts ? 1 : 0;
        roundsLeft[lane] = starts ? ROUNDS_FROM_A_START : ROUNDS_FROM_NO_GROWTH;
      }
      start(SEARCH_LANES);
      sweeps.years(SEARCH_LANES, 0, targetStep + 1);
      for (let lane = 0; lane < SEARCH_LANES; lane++) {
        if (inLane[lane] < 0) continue;
        this.projector.projections += kernel.cost;
        if (roundsLeft[lane]-- > 0 && this.moveK(kernel, records, inLane[lane] * width, lane)) continue;
        attempt.stuck.push(inLane[lane]);
        inLane[lane] = -1;
      }
      sweeps.improve(SEARCH_LANES, 0, targetStep + 1);
      for (let lane = 0; lane < SEARCH_LANES; lane++) {
        const share = memory[shares + lane];
        if (inLane[lane] < 0 || !(memory[changes + lane] < (share < 1 ? ON_TRACK : SETTLED))) continue;
        memory[shares + lane] = Math.min(1, share + GROWTH_STEP);
        if (share < 1) continue;
        attempt.close.push(inLane[lane]);
        inLane[lane] = -1;
      }
    }
    return attempt;
  }

  /** Each solved K is its target plus all the catches that its stock has a part in, and each unit stays at its K. */
  private startFlat(
    {compiled: {memory}, guesses}: SearchKernel,
    records: Float64Array,
    row: number,
    lane: number
  ): void {
    const {plan} = this.projector;
    const {targets, units, groups, parameters, targetStep} = plan;
    targets.forEach(({stock, abundance}, j) => {
      let K = valueOf(abundance, records, row);
      for (const {factors, total} of this.caught[j])
        K += factors.reduce((product, factor) => product * valueOf(factor, records, row), total);
      records[row + parameters.length + stock] = K;
    });
    units.forEach(({name}, unit) => {
      const K = capacityOf(plan, groups.get(name)!, records, row);
      for (let step = 0; step <= targetStep; step++) memory[guesses.at(unit, step) + lane] = K;
    });
  }

  /** Takes the step in the K's with which the linear model hits the targets. False if there is none, or a K vanishes. */
  private moveK(kernel: SearchKernel, records: Float64Array, row: number, lane: number): boolean {
    const {system} = this;
    const {results, moves} = kernel;
    const {memory} = kernel.compiled;
    const {targets, parameters} = this.projector.plan;
    const size = targets.length;
    for (let i = 0; i < size; i++) {
      const {group, step, abundance} = targets[i];
      const equation = i * (size + 1);
      for (let j = 0; j < size; j++) system[equation + j] = 0;
      system[equation + size] = records[row + abundance.parameter];
      for (let m = 0; m < group.length; m++) {
        const weight = valueOf(group[m].weight, records, row);
        const at = results.at(kernel.rowOf(group[m].unit, 0), step) + lane;
        for (let j = 0; j < size; j++) system[equation + j] += weight * memory[at + (j + 1) * SEARCH_LANES];
        system[equation + size] -= weight * memory[at];
      }
    }
    if (!solveInPlace(system, size)) return false;
    for (let j = 0; j < size; j++) {
      const {stock, abundance} = targets[j];
      const move = (memory[moves.at(j) + lane] = system[j * (size + 1) + size]);
      const K = records[row + parameters.length + stock];
      const moved = Math.min(MOST_GROWTH * K, Math.max(MOST_SHRINK * K, K + move));
      memory[kernel.capacityAt(stock) + lane] = records[row + parameters.length + stock] = moved;
      if (moved < VANISHING * records[row + abundance.parameter]) return false;
    }
    return true;
  }
}
