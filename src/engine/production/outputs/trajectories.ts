import type {TrajectoryRow} from "../../model.js";
import {addProducts, divide} from "../../statistics/arrays.js";
import {quantiles} from "../../statistics/quantile.js";
import {capacityOf, type Group, isFixed, type Slot, valueOf} from "../plan.js";
import {thinned} from "../projection/draws.js";
import {LANES, type Projector} from "../projection/projector.js";

/** An envelope from this many draws is already smoother than a line can show. */
const MOST_DRAWS = 10_000;
/** About 200 MB. */
const MOST_NUMBERS = 25_000_000;

type Series = Pick<TrajectoryRow, "name" | "kind">;
type Envelopes = Record<"trajectories" | "depletion", TrajectoryRow[]>;

/** The abundance of every unit in every year, for some of the draws. */
export class Paths {
  readonly draws: Int32Array;
  private readonly abundance: Float64Array;
  private readonly values = new Map<Slot, Float64Array>();

  constructor(
    private readonly projector: Projector,
    private readonly records: Float64Array,
    mostDraws: number = MOST_DRAWS
  ) {
    const {width, units, tallies, lastStep} = projector.plan;
    const rows = (lastStep + 1) * (units.length + tallies.length);
    const draws = (this.draws = thinned(records.length / width, Math.min(mostDraws, MOST_NUMBERS / rows)));
    const abundance = (this.abundance = new Float64Array(rows * draws.length));
    for (let from = 0; from < draws.length; from += LANES) {
      const lanes = projector.follow(records, draws, from, lastStep);
      projector.copyOut(lanes, lastStep, abundance, from, draws.length);
    }
  }

  /** A group's abundance in one year, in each draw. It must not be changed. */
  of(group: Group, step: number): Float64Array {
    const {draws} = this;
    const {units, tallies} = this.projector.plan;
    const ofUnit = (unit: number): Float64Array => {
      const start = (step * (units.length + tallies.length) + unit) * draws.length;
      return this.abundance.subarray(start, start + draws.length);
    };
    if (group.length === 1 && isFixed(group[0].weight) && group[0].weight.offset === 1) return ofUnit(group[0].unit);
    const total = new Float64Array(draws.length);
    for (const {unit, weight} of group) addProducts(total, this.valuesOf(weight), ofUnit(unit));
    return total;
  }

  private valuesOf(slot: Slot): Float64Array {
    const {draws, records, projector, values} = this;
    if (!values.has(slot))
      values.set(
        slot,
        new Float64Array(draws).map((draw) => valueOf(slot, records, draw * projector.plan.width))
      );
    return values.get(slot)!;
  }

  /** For each part or undivided stock, the share of the draws in which it is gone by the last year. */
  extinctions(): {name: string; share: number}[] {
    const {units, groups, lastStep} = this.projector.plan;
    return units.map(({name}) => {
      const gone = this.of(groups.get(name)!, lastStep).filter((abundance) => abundance === 0);
      return {name, share: gone.length / this.draws.length};
    });
  }

  /** Quantiles by year of abundance and of depletion. */
  envelopes(): Envelopes {
    const {input, groups} = this.projector.plan;
    const series = [
      ...input.stocks.flatMap(({name, parts}) => [
        {name, kind: "stock"},
        ...parts.map((part) => ({name: part.name, kind: "part"}))
      ]),
      ...input.pools.map(({name}) => ({name, kind: "pool"}))
    ];
    const known = new Map<string, TrajectoryRow[]>();
    const trajectories = series.flatMap((each) => {
      const key = JSON.stringify(groups.get(each.name));
      if (!known.has(key)) known.set(key, this.abundanceRows(each));
      return known.get(key)!.map((row) => ({...row, ...each}));
    });
    const depletion = series
      .filter(({name, kind}) => kind !== "pool" && groups.get(name)!.length > 0)
      .flatMap((each) => this.depletionRows(each, this.everyStep()));
    return {trajectories, depletion};
  }

  /** Only each stock's abundance, and its present depletion. */
  briefEnvelopes(): Envelopes {
    const {stocks, years} = this.projector.plan.input;
    const series = stocks.map(({name}) => ({name, kind: "stock"}));
    return {
      trajectories: series.flatMap((each) => this.abundanceRows(each)),
      depletion: series.flatMap((each) => this.depletionRows(each, [years.present - years.first]))
    };
  }

  private abundanceRows(series: Series): TrajectoryRow[] {
    const group = this.projector.plan.groups.get(series.name)!;
    return this.everyStep().map((step) => this.row(series, step, this.of(group, step)));
  }

  private depletionRows(series: Series, steps: number[]): TrajectoryRow[] {
    const {plan} = this.projector;
    const group = plan.groups.get(series.name)!;
    const K = new Float64Array(this.draws).map((draw) => capacityOf(plan, group, this.records, draw * plan.width));
    const ratios = new Float64Array(K.length);
    return steps.map((step) => this.row(series, step, divide(this.of(group, step), K, ratios)));
  }

  private everyStep(): number[] {
    return Array.from({length: this.projector.plan.lastStep + 1}, (_, step) => step);
  }

  private row({name, kind}: Series, step: number, values: Float64Array): TrajectoryRow {
    const [p05, p25, p50, p75, p95] = quantiles(values, [0.05, 0.25, 0.5, 0.75, 0.95]);
    return {name, kind, year: this.projector.plan.input.years.first + step, estimate: p50, p05, p25, p50, p75, p95};
  }
}
