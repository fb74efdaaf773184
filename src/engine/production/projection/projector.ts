import {sum} from "../../formula/formula.js";
import {type Group, type Plan, type Removal, valueOf} from "../plan.js";
import {tallyOf} from "../year/tallies.js";
import {ByPlusGroups} from "./plus-groups.js";
import {LANES, ProjectionKernel, type Watch} from "./projection-kernel.js";

export {LANES};

/** After `follow`. */
export type Reading = (step: number, lane: number) => number;

/** A catch that is shared out and added up again differs from itself by far less than this share. */
const ROUNDING = 1e-9;

/** What some catch series really take from some units. */
export function catchOf(removals: Removal[], units: number[]): Watch {
  return ({taken}) => sum(taken(removals).filter((_, unit) => units.includes(unit)));
}

export function fallsShort(taken: number, asked: number): boolean {
  return taken < (1 - ROUNDING) * asked;
}

/**
 * Follows draws through the years, `LANES` at a time. A lane is a draw's place in the chunk, and `row` is where the
 * lane's draw starts in `records`. A unit stays at zero once it has died out, unless whales move to it.
 */
export class Projector {
  /** How many times a draw has been projected: the measure of effort. */
  projections = 0;
  private readonly watches: Watch[];
  private readonly kernels: ByPlusGroups<ProjectionKernel>;
  private kernel?: ProjectionKernel;
  private memory: Float64Array = new Float64Array(0);
  private start = 0;
  private stride = 0;
  private lastRun = 0;

  /** Both sexes are kept by age up to `plusGroup` at least. */
  constructor(
    readonly plan: Plan,
    plusGroup?: number
  ) {
    this.watches = plan.tallies.map((tally) => (happened, terms) => tallyOf(terms, happened, tally));
    this.kernels = new ByPlusGroups(plan, (ages) => new ProjectionKernel(plan, ages, this.watches), plusGroup);
  }

  /** The units, the tallies and all else that is watched. */
  get rowCount(): number {
    return this.plan.units.length + this.watches.length;
  }

  /** Has every projection keep something more. It must come before the first. */
  watch(watch: Watch): Reading {
    if (this.kernel) throw new Error("A projector cannot be given more to watch once it has been used.");
    const row = this.plan.units.length + this.watches.push(watch) - 1;
    return (step, lane) => this.unit(row, step, lane);
  }

  watchCatch(removals: Removal[], units: number[] = [...this.plan.units.keys()]): Reading {
    return this.watch(catchOf(removals, units));
  }

  /**
   * Projects the chunk of `draws` that starts at `from`, from the K's in their records, and returns its size. If it watches
   * something, has just followed the same chunk, and nothing has changed before `firstStep`, those years need not be run again.
   */
  follow(records: Float64Array, draws: Int32Array, from: number, lastStep: number, firstStep = 0): number {
    const chunk = draws.subarray(from, from + LANES);
    const kernel = (this.kernel = this.kernels.for(records, chunk));
    const {memory, start, sweeps} = kernel.compiled;
    for (let lane = 0; lane < chunk.length; lane++) kernel.load(memory, records, chunk[lane] * this.plan.width, lane);
    // What is watched in a year is known only once that year has been run.
    this.lastRun = lastStep + Math.min(1, this.watches.length);
    start(chunk.length);
    sweeps.years(chunk.length, firstStep, this.lastRun);
    this.memory = memory;
    ({start: this.start, stride: this.stride} = kernel.rows);
    this.projections += chunk.length;
    return chunk.length;
  }

  /** Follows all of `draws`, and visits each while it is in a lane. `i` is its place among them. */
  eachDraw(
    records: Float64Array,
    draws: Int32Array,
    lastStep: number,
    visit: (lane: number, row: number, i: number) => void
  ): void {
    for (let from = 0; from < draws.length; from += LANES) {
      const lanes = this.follow(records, draws, from, lastStep);
      for (let lane = 0; lane < lanes; lane++) visit(lane, draws[from + lane] * this.plan.width, from + lane);
    }
  }

  /** After `follow`: a unit's abundance, or a tally. */
  unit(unit: number, step: number, lane: number): number {
    return this.memory[this.start + step * this.stride + unit * LANES + lane];
  }

  /** After `follow`: copies the lanes of each step's rows into `rows`, `spacing` apart from `at` on. */
  copyOut(lanes: number, lastStep: number, rows: Float64Array, at: number, spacing: number): void {
    const {memory, start, stride, rowCount} = this;
    for (let step = 0; step <= lastStep; step++)
      for (let row = 0, from = start + step * stride; row < rowCount; row++, from += LANES, at += spacing)
        for (let lane = 0; lane < lanes; lane++) rows[at + lane] = memory[from + lane];
  }

  /** After `follow`. */
  group(group: Group, step: number, lane: number, records: Float64Array, row: number): number {
    let total = 0;
    for (let m = 0; m < group.length; m++)
      total += valueOf(group[m].weight, records, row) * this.unit(group[m].unit, step, lane);
    return total;
  }

  /** After `follow`: fills `abundances` with a group's in each of some steps. */
  gather(
    group: Group,
    steps: Int32Array,
    lane: number,
    records: Float64Array,
    row: number,
    abundances: Float64Array
  ): void {
    const {memory, stride} = this;
    for (let m = 0; m < group.length; m++) {
      const weight = valueOf(group[m].weight, records, row);
      const at = this.start + group[m].unit * LANES + lane;
      for (let i = 0; i < steps.length; i++)
        abundances[i] = (m > 0 ? abundances[i] : 0) + weight * memory[at + steps[i] * stride];
    }
  }

  /** After `follow`: whether a unit has borne every catch before `step`. */
  lasts(unit: number, step: number, lane: number): boolean {
    const abundance = this.unit(unit, step, lane);
    const {margins} = this.kernel!;
    return abundance > 0 && abundance < Infinity && (!margins || this.memory[margins.at(unit, step) + lane] > 0);
  }

  /** After `follow`: a stock's lowest abundance, up to the plan's `historyStep`. */
  lowest(stock: number, lane: number): number {
    return this.memory[this.kernel!.lowest.at(stock, this.lastRun) + lane];
  }
}
