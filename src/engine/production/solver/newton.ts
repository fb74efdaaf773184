import {solveInPlace} from "../../statistics/linear.js";
import type {Plan} from "../plan.js";
import type {Projector} from "../projection/projector.js";
import {MOST_GROWTH, MOST_SHRINK} from "./kernel.js";

/** A K that falls below this share of its target is heading for zero. */
export const VANISHING = 1e-3;

/** Newton's steps in the solved K's of a batch's draws. */
export class NewtonSteps {
  /** For each draw, a row for each target with its slopes by each K. They serve until they are written again. */
  readonly slopes: Float64Array;
  /** Each target's abundance in the draw that is to move, and then how far each K must. */
  readonly reached: Float64Array;
  readonly moves: Float64Array;
  private readonly plan: Plan;
  private readonly system: Float64Array;
  /** Where each solved K and each target is in a record. */
  readonly capacities: Int32Array;
  private readonly wanted: Int32Array;

  constructor(
    private readonly projector: Projector,
    readonly records: Float64Array,
    private readonly tolerance: number
  ) {
    const plan = (this.plan = projector.plan);
    const size = plan.targets.length;
    this.slopes = new Float64Array((records.length / plan.width) * size * size);
    this.reached = new Float64Array(size);
    this.moves = new Float64Array(size);
    this.system = new Float64Array(size * (size + 1));
    this.capacities = Int32Array.from(plan.targets, ({stock}) => plan.parameters.length + stock);
    this.wanted = Int32Array.from(plan.targets, ({abundance}) => abundance.parameter);
  }

  /** Fills `reached` from the projector's lane. */
  measure(draw: number, lane: number): void {
    const {targets, width} = this.plan;
    for (let j = 0; j < targets.length; j++)
      this.reached[j] = this.projector.group(targets[j].group, targets[j].step, lane, this.records, draw * width);
  }

  /**
   * Finds the `moves` that take a draw to its targets, and is false if none can. A K that is below its target and
   * would fall too far may have no root. It is held at its limit, and the others hit their own targets without it.
   */
  find(draw: number): boolean {
    const {slopes, reached, moves, system, capacities, wanted, records} = this;
    const size = moves.length;
    const row = draw * this.plan.width;
    for (let i = 0; i < size; i++) moves[i] = NaN;
    for (let isHeld = true; isHeld;) {
      for (let i = 0, at = 0; i < size; i++) {
        const isFree = Number.isNaN(moves[i]);
        for (let j = 0; j < size; j++) system[at++] = isFree ? slopes[(draw * size + i) * size + j] : +(i === j);
        system[at++] = isFree ? records[row + wanted[i]] - reached[i] : moves[i];
      }
      if (!solveInPlace(system, size)) return false;
      isHeld = false;
      for (let j = 0; j < size && !isHeld; j++) {
        const K = records[row + capacities[j]];
        const limit = (MOST_SHRINK - 1) * K;
        isHeld = Number.isNaN(moves[j]) && system[j * (size + 1) + size] < limit && K < records[row + wanted[j]];
        if (isHeld) moves[j] = limit;
      }
    }
    for (let j = 0; j < size; j++) moves[j] = system[j * (size + 1) + size];
    return true;
  }

  /** Whether the misses and the moves are all within the relative tolerance. A target may hardly depend on its own K. */
  isSettled(draw: number): boolean {
    const {reached, moves, records, capacities, wanted, tolerance} = this;
    const row = draw * this.plan.width;
    for (let j = 0; j < moves.length; j++) {
      if (Math.abs(reached[j] / records[row + wanted[j]] - 1) > tolerance) return false;
      if (Math.abs(moves[j] / records[row + capacities[j]]) > tolerance / 2) return false;
    }
    return true;
  }

  /** Makes the moves within their limits, and is false if that leaves a K heading for zero. */
  take(draw: number): boolean {
    const {moves, records, capacities, wanted} = this;
    const row = draw * this.plan.width;
    let isSound = true;
    for (let j = 0; j < moves.length; j++) {
      const K = records[row + capacities[j]];
      const moved = (records[row + capacities[j]] = Math.min(MOST_GROWTH * K, Math.max(MOST_SHRINK * K, K + moves[j])));
      if (moved < VANISHING * records[row + wanted[j]]) isSound = false;
    }
    return isSound;
  }
}
