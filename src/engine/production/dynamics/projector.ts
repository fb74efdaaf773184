import {valueOf} from "../parameters.js";
import type {Group, Plan} from "../plan.js";
import {buildKernel, type Kernel, LANES} from "./kernel.js";

/** Feeds draws to the kernel, `LANES` at a time, and reads its results. A lane is a draw's place in the chunk. */
export class Projector {
  /** How many times a draw has been projected: the measure of effort. */
  projections = 0;
  readonly memory: Float64Array;
  readonly at: Kernel["at"];
  readonly call: Kernel["call"];

  constructor(readonly plan: Plan) {
    ({memory: this.memory, at: this.at, call: this.call} = buildKernel(plan));
  }

  /** Projects the chunk of `draws` that starts at `from` as far as the targets, and returns its size. */
  aim(records: Float64Array, draws: Int32Array, from: number): number {
    const lanes = this.load(records, draws, from);
    this.call.aim(8 * lanes);
    this.projections += lanes;
    return lanes;
  }

  /** As `aim`, but keeps every year up to `lastStep`. */
  follow(records: Float64Array, draws: Int32Array, from: number, lastStep: number): number {
    const lanes = this.load(records, draws, from);
    this.call.follow(8 * lanes, 8 * lastStep);
    this.projections += lanes;
    return lanes;
  }

  /** After `aim`: a target's abundance when `k` is 0, and otherwise its derivative by the k-th solved K. */
  aimed(target: number, k: number, lane: number): number {
    return this.memory[this.at.aims + (target * (1 + this.plan.targets.length) + k) * LANES + lane];
  }

  /** After `follow`. */
  unit(unit: number, step: number, lane: number): number {
    return this.memory[this.at.abundance + (step * this.plan.units.length + unit) * LANES + lane];
  }

  /** After `follow`. */
  lowest(stock: number, lane: number): number {
    return this.memory[this.at.lowest + stock * LANES + lane];
  }

  /** After `follow`. `row` is where the lane's draw starts in `records`. */
  group(group: Group, step: number, lane: number, records: Float64Array, row: number): number {
    let total = 0;
    for (let m = 0; m < group.length; m++)
      total += valueOf(group[m].weight, records, row) * this.unit(group[m].unit, step, lane);
    return total;
  }

  /** After `follow` to the last year: copies each year's units to rows of `stride` numbers, from column `from` on. */
  copyAbundance(lanes: number, rows: Float64Array, from: number, stride: number): void {
    const {memory} = this;
    for (let source = this.at.abundance, start = from; start < rows.length; source += LANES, start += stride) {
      for (let lane = 0; lane < lanes; lane++) rows[start + lane] = memory[source + lane];
    }
  }

  /** As `aim`, but only hands the records over. */
  load(records: Float64Array, draws: Int32Array, from: number): number {
    const {memory} = this;
    const {width} = this.plan;
    const lanes = Math.min(LANES, draws.length - from);
    const start = this.at.records;
    for (let lane = 0; lane < lanes; lane++) {
      const row = draws[from + lane] * width;
      for (let k = 0; k < width; k++) memory[start + k * LANES + lane] = records[row + k];
    }
    return lanes;
  }
}

export function allDraws(count: number): Int32Array {
  const draws = new Int32Array(count);
  for (let i = 0; i < count; i++) draws[i] = i;
  return draws;
}
