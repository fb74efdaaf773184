import {addProducts} from "../../statistics/arrays.js";
import {capacityOf, type Group, isFixed, type Plan, type Slot} from "../plan.js";
import {thinned, valuesOf} from "./draws.js";
import type {Watch} from "./projection-kernel.js";
import {LANES, Projector} from "./projector.js";

/** About 200 MB. */
const MOST_NUMBERS = 25_000_000;

/** Every unit's abundance, and all that is watched, in every year for some of the draws. What it gives must not be changed. */
export class Paths {
  readonly plan: Plan;
  readonly draws: Int32Array;
  private readonly rows: number;
  private readonly numbers: Float64Array;
  private readonly weights = new Map<Slot, Float64Array>();

  constructor(
    projector: Projector,
    private readonly records: Float64Array,
    mostDraws: number
  ) {
    const {width, lastStep} = (this.plan = projector.plan);
    this.rows = projector.rowCount;
    const size = (lastStep + 1) * this.rows;
    const draws = (this.draws = thinned(records.length / width, Math.min(mostDraws, MOST_NUMBERS / size)));
    this.numbers = new Float64Array(size * draws.length);
    for (let from = 0; from < draws.length; from += LANES) {
      const lanes = projector.follow(records, draws, from, lastStep);
      projector.copyOut(lanes, lastStep, this.numbers, from, draws.length);
    }
  }

  /** With what each of `watches` gives, by step and then by draw. */
  static watching(
    plan: Plan,
    records: Float64Array,
    mostDraws: number,
    watches: Watch[]
  ): [Paths, ...Float64Array[][]] {
    const projector = new Projector(plan);
    const first = projector.rowCount;
    for (const watch of watches) projector.watch(watch);
    const paths = new Paths(projector, records, mostDraws);
    return [paths, ...watches.map((_, i) => paths.steps.map((step) => paths.row(first + i, step)))];
  }

  get steps(): number[] {
    return [...Array(this.plan.lastStep + 1).keys()];
  }

  /** A group's abundance in one year, in each draw. */
  of(group: Group, step: number): Float64Array {
    if (group.length === 1 && isFixed(group[0].weight) && group[0].weight.offset === 1)
      return this.row(group[0].unit, step);
    const total = new Float64Array(this.draws.length);
    for (const {unit, weight} of group) {
      if (!this.weights.has(weight)) this.weights.set(weight, this.value(weight));
      addProducts(total, this.weights.get(weight)!, this.row(unit, step));
    }
    return total;
  }

  value(slot: Slot): Float64Array {
    return valuesOf(slot, this.plan, this.records, this.draws);
  }

  capacity(whales: Group): Float64Array {
    return new Float64Array(this.draws).map((draw) =>
      capacityOf(this.plan, whales, this.records, draw * this.plan.width)
    );
  }

  private row(row: number, step: number): Float64Array {
    const start = (step * this.rows + row) * this.draws.length;
    return this.numbers.subarray(start, start + this.draws.length);
  }
}
