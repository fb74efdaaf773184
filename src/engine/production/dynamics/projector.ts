import {valueOf} from "../parameters.js";
import type {Group, Plan, Removal} from "../plan.js";
import {msyLevel, relativeGrowth} from "../surplus.js";

/** Draws that are projected together. A row of memory holds one number for each. */
export const LANES = 64;

/** A summary quantity that only one kind of dynamics has. It is read after `follow` to the last year. */
export interface OwnQuantity {
  quantity: string;
  read(lane: number, records: Float64Array, row: number): number;
}

/**
 * Follows draws through the years, `LANES` at a time. A lane is a draw's place in the chunk, and `row` is where the
 * lane's draw starts in `records`. Each kind of dynamics supplies `follow`, and overrides what differs for it.
 */
export abstract class Projector {
  /** How many times a draw has been projected: the measure of effort. */
  projections = 0;
  private readonly rowsInYear: number;

  /**
   * From `blocks.abundance` in `memory`, `follow` writes for each year a row for each unit and then each tally. A unit
   * stays at zero once it has died out. From `blocks.lowest`, it writes a row for each stock's lowest abundance up to
   * the plan's `historyStep`.
   */
  constructor(
    readonly plan: Plan,
    readonly memory: Float64Array,
    private readonly blocks: {abundance: number; lowest: number}
  ) {
    this.rowsInYear = plan.units.length + plan.tallies.length;
  }

  /** Projects the chunk of `draws` that starts at `from`, from the K's in their records, and returns its size. */
  abstract follow(records: Float64Array, draws: Int32Array, from: number, lastStep: number): number;

  /** After `follow`. */
  unit(unit: number, step: number, lane: number): number {
    return this.memory[this.blocks.abundance + (step * this.rowsInYear + unit) * LANES + lane];
  }

  /** After `follow` to the plan's `survivalStep`: whether a unit has outlived the catches of the past. */
  survives(unit: number, lane: number): boolean {
    const abundance = this.unit(unit, this.plan.survivalStep, lane);
    return abundance > 0 && abundance < Infinity;
  }

  /** After `follow`. */
  lowest(stock: number, lane: number): number {
    return this.memory[this.blocks.lowest + stock * LANES + lane];
  }

  /** After `follow`. */
  group(group: Group, step: number, lane: number, records: Float64Array, row: number): number {
    let total = 0;
    for (let m = 0; m < group.length; m++)
      total += valueOf(group[m].weight, records, row) * this.unit(group[m].unit, step, lane);
    return total;
  }

  /** After `follow`. `tolerance` is relative. */
  hitsTargets(lane: number, records: Float64Array, row: number, tolerance: number): boolean {
    const {targets} = this.plan;
    for (let i = 0; i < targets.length; i++) {
      const {group, step, abundance} = targets[i];
      const wanted = valueOf(abundance, records, row);
      if (Math.abs(this.group(group, step, lane, records, row) - wanted) > tolerance * wanted) return false;
    }
    return true;
  }

  /** After `follow` to the last year: copies each year's rows to rows of `stride` numbers, from column `from` on. */
  copyAbundance(lanes: number, rows: Float64Array, from: number, stride: number): void {
    const {memory} = this;
    for (let source = this.blocks.abundance, start = from; start < rows.length; source += LANES, start += stride) {
      for (let lane = 0; lane < lanes; lane++) rows[start + lane] = memory[source + lane];
    }
  }

  /** After `follow`: what is asked of a unit by some of one year's catches. */
  borne(unit: number, removals: Removal[], step: number, lane: number, records: Float64Array, row: number): number {
    const abundance = this.unit(unit, step, lane);
    let total = 0;
    for (const {group, amounts, factors} of removals) {
      if (amounts[step] === 0) continue;
      let exposed = 0;
      for (const member of group) if (member.unit === unit) exposed += valueOf(member.weight, records, row) * abundance;
      if (exposed === 0) continue;
      let amount = amounts[step];
      for (const factor of factors) amount *= valueOf(factor, records, row);
      total += (amount * exposed) / this.group(group, step, lane, records, row);
    }
    return total;
  }

  /** After `follow` past `step`, or to the last year: what a unit really gives of `borne`. */
  taken(unit: number, removals: Removal[], step: number, lane: number, records: Float64Array, row: number): number {
    const asked = this.borne(unit, removals, step, lane, records, row);
    if (asked === 0 || (step < this.plan.lastStep && this.unit(unit, step + 1, lane) > 0)) return asked;
    // A catch that wipes a unit out cannot take more whales than there are.
    const byAll = this.borne(unit, this.plan.removals, step, lane, records, row);
    return asked * Math.min(1, this.unit(unit, step, lane) / byAll);
  }

  /** N/K where a stock's yield is greatest. */
  msyLevel(stock: number, records: Float64Array, row: number): number {
    const {mu, msyl, depensation} = this.plan.stocks[stock];
    if (msyl) return valueOf(msyl, records, row);
    return msyLevel(
      valueOf(mu, records, row),
      depensation?.type,
      depensation && valueOf(depensation.level, records, row)
    );
  }

  /** The share of a stock that can be taken each year for ever while it stands at `depletion` × K. */
  sustainableRate(stock: number, depletion: number, records: Float64Array, row: number): number {
    const {r, mu, depensation} = this.plan.stocks[stock];
    const level = depensation && valueOf(depensation.level, records, row);
    return valueOf(r, records, row) * relativeGrowth(depletion, valueOf(mu, records, row), depensation?.type, level);
  }

  ownQuantities?(stock: number): OwnQuantity[];

  /** Copies the chunk of `draws` that starts at `from` into rows of memory from `start`, and returns its size. */
  protected loadRecords(start: number, records: Float64Array, draws: Int32Array, from: number): number {
    const {memory} = this;
    const {width} = this.plan;
    const lanes = Math.min(LANES, draws.length - from);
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
