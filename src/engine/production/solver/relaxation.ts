import {totalOf} from "../../statistics/arrays.js";
import {capacityOf, type Slot, stocksOf, valueOf} from "../plan.js";
import {ByPlusGroups} from "../projection/plus-groups.js";
import type {Projector} from "../projection/projector.js";
import {SearchKernel, searchLanes} from "./kernel.js";
import type {NewtonSteps} from "./newton.js";
import type {Starts} from "./starts.js";

/** A relative change of this size leaves an error of about its square, which the caller can correct by the last slopes. */
const SETTLED = 0.01;
const ROUNDS_FROM_A_START = 12;
const ROUNDS_FROM_NO_GROWTH = 60;
/** Growth is turned up by this share at a time, whenever the last step changed the trajectory by less than `ON_TRACK`. */
const GROWTH_STEP = 1 / 12;
const ON_TRACK = 0.6;
const EMPTY = -1;

/**
 * The fast way to K: Newton's method on the K's and the whole trajectory together. Projecting from a guess at K would
 * magnify its error a hundredfold through a stock's lowest years, or kill the stock; a guessed trajectory stays alive.
 * It proves nothing, so what it cannot solve goes on to the safe solver.
 */
export class Relaxation {
  private readonly kernels: ByPlusGroups<SearchKernel>;
  /** For each target, the series that its stock has a part in, with their totals before it. */
  private readonly caught: {factors: Slot[]; total: number}[][];
  private readonly inLane: Int32Array;
  private readonly roundsLeft: Int32Array;

  constructor(private readonly projector: Projector) {
    const {plan} = projector;
    this.kernels = new ByPlusGroups(plan, (plusGroups) => new SearchKernel(plan, plusGroups, true));
    [this.inLane, this.roundsLeft] = [EMPTY, 0].map((value) => new Int32Array(searchLanes(plan)).fill(value));
    this.caught = plan.targets.map(({stock, step}) =>
      plan.removals
        .filter(({group}) => stocksOf(plan, group).includes(stock))
        .map(({amounts, factors}) => ({factors, total: totalOf(amounts.subarray(0, step))}))
    );
  }

  /**
   * Leaves each draw's K's in its record, adds those that settle to `close`, and returns the rest. It starts from the
   * trajectories of similar draws. Without `starts` it starts with no growth, when K is just the target plus the catches,
   * and turns growth up by degrees.
   */
  solve(newton: NewtonSteps, draws: Int32Array, close: number[], starts?: Starts): number[] {
    const stuck: number[] = [];
    if (draws.length === 0) return stuck;
    const kernel = this.kernels.for(newton.records, draws);
    const {targetStep} = kernel.plan;
    const {start, sweeps} = kernel.compiled;
    const lanes = Math.min(kernel.lanes, draws.length);
    const before = close.length;
    for (let next = 0; close.length - before + stuck.length < draws.length;) {
      // A lane takes the next draw as soon as its own is done.
      for (let lane; next < draws.length && (lane = this.inLane.indexOf(EMPTY)) >= 0;)
        this.begin(kernel, newton.records, draws[next++], lane, starts);
      start(lanes);
      sweeps.years(lanes, 0, targetStep);
      this.moveCapacities(kernel, newton, stuck);
      sweeps.improve(lanes, 0, targetStep + 1);
      this.release(kernel, close);
    }
    return stuck;
  }

  private begin(kernel: SearchKernel, records: Float64Array, draw: number, lane: number, starts?: Starts): void {
    const {memory} = kernel.compiled;
    const row = draw * kernel.plan.width;
    if (starts) starts.write(records, row, memory, kernel.guesses.start + lane, kernel.lanes);
    else this.startFlat(kernel, records, row, lane);
    kernel.load(memory, records, row, lane);
    memory[kernel.growthShare.start + lane] = starts ? 1 : 0;
    this.inLane[lane] = draw;
    this.roundsLeft[lane] = starts ? ROUNDS_FROM_A_START : ROUNDS_FROM_NO_GROWTH;
  }

  private moveCapacities(kernel: SearchKernel, newton: NewtonSteps, stuck: number[]): void {
    const {records, reached, slopes, moves, capacities} = newton;
    const {memory} = kernel.compiled;
    for (let lane = 0; lane < this.inLane.length; lane++) {
      const draw = this.inLane[lane];
      if (draw === EMPTY) continue;
      const row = draw * kernel.plan.width;
      this.projector.projections += kernel.cost;
      kernel.measure(lane, records, row, reached, slopes, draw * moves.length * moves.length);
      if (this.roundsLeft[lane]-- === 0 || !newton.find(draw) || !newton.take(draw)) {
        stuck.push(draw);
        this.inLane[lane] = EMPTY;
      }
      for (let j = 0; j < moves.length; j++) {
        memory[kernel.moves.at(j) + lane] = moves[j];
        memory[kernel.capacities[j] + lane] = records[row + capacities[j]];
      }
      memory[kernel.allowance.start + lane] = memory[kernel.growthShare.start + lane] < 1 ? ON_TRACK : SETTLED;
    }
  }

  /** A trajectory that has stopped changing gets more growth, or is done if it has it all. */
  private release({compiled: {memory}, growthShare, excess, plan}: SearchKernel, close: number[]): void {
    const excesses = excess.at(0, plan.targetStep + 1);
    for (let lane = 0; lane < this.inLane.length; lane++) {
      if (this.inLane[lane] === EMPTY || memory[excesses + lane] > 0) continue;
      const share = memory[growthShare.start + lane];
      memory[growthShare.start + lane] = Math.min(1, share + GROWTH_STEP);
      if (share < 1) continue;
      close.push(this.inLane[lane]);
      this.inLane[lane] = EMPTY;
    }
  }

  /** Each solved K is its target plus all the catches that its stock has a part in, and each unit stays at its K. */
  private startFlat(kernel: SearchKernel, records: Float64Array, row: number, lane: number): void {
    const {compiled, guesses, plan, lanes} = kernel;
    const {targets, units, groups, parameters, targetStep} = plan;
    targets.forEach(({stock, abundance}, j) => {
      let K = valueOf(abundance, records, row);
      for (const {factors, total} of this.caught[j])
        K += factors.reduce((product, factor) => product * valueOf(factor, records, row), total);
      records[row + parameters.length + stock] = K;
    });
    const flat = Float64Array.from(units, ({name}) => capacityOf(plan, groups.get(name)!, records, row));
    for (let k = 0; k < (targetStep + 1) * flat.length; k++)
      compiled.memory[guesses.start + k * lanes + lane] = flat[k % flat.length];
  }
}
