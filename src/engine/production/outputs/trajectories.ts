import type {TrajectoryRow} from "../../model.js";
import {quantiles} from "../../statistics/quantile.js";
import {LANES} from "../dynamics/kernel.js";
import type {Projector} from "../dynamics/projector.js";
import {isFixed, valueOf} from "../parameters.js";
import type {Group} from "../plan.js";
import {thinned} from "./thinning.js";

/** An envelope from this many draws is already smoother than a line can show. */
const MOST_DRAWS = 10_000;
/** About 200 MB. */
const MOST_NUMBERS = 25_000_000;

/** The abundance of every unit in every year, for some of the draws. */
export class Paths {
  readonly draws: Int32Array;
  private readonly abundance: Float64Array;

  constructor(
    private readonly projector: Projector,
    private readonly records: Float64Array,
    mostDraws: number = MOST_DRAWS
  ) {
    const {width, units, lastStep} = projector.plan;
    const rows = (lastStep + 1) * units.length;
    const draws = (this.draws = thinned(records.length / width, Math.min(mostDraws, MOST_NUMBERS / rows)));
    const abundance = (this.abundance = new Float64Array(rows * draws.length));
    for (let from = 0; from < draws.length; from += LANES) {
      const lanes = projector.follow(records, draws, from, lastStep);
      projector.copyAbundance(lanes, abundance, from, draws.length);
    }
  }

  /** A group's abundance in one year, in each draw. It must not be changed. */
  of(group: Group, step: number): Float64Array {
    const {draws, records} = this;
    const {width, units} = this.projector.plan;
    const ofUnit = (unit: number): Float64Array => {
      const start = (step * units.length + unit) * draws.length;
      return this.abundance.subarray(start, start + draws.length);
    };
    if (group.length === 1 && isFixed(group[0].weight) && group[0].weight.offset === 1) return ofUnit(group[0].unit);
    const total = new Float64Array(draws.length);
    for (const {unit, weight} of group) {
      const abundance = ofUnit(unit);
      for (let i = 0; i < total.length; i++) total[i] += valueOf(weight, records, draws[i] * width) * abundance[i];
    }
    return total;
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
  envelopes(): {trajectories: TrajectoryRow[]; depletion: TrajectoryRow[]} {
    const {input, groups, lastStep} = this.projector.plan;
    const series = [
      ...input.stocks.flatMap(({name, parts}) => [
        {name, kind: "stock"},
        ...parts.map((part) => ({name: part.name, kind: "part"}))
      ]),
      ...input.pools.map(({name}) => ({name, kind: "pool"}))
    ];
    const envelope = (name: string, kind: string, valuesAt: (step: number) => Float64Array): TrajectoryRow[] =>
      Array.from({length: lastStep + 1}, (_, step) => {
        const [p05, p25, p50, p75, p95] = quantiles(valuesAt(step), [0.05, 0.25, 0.5, 0.75, 0.95]);
        return {name, kind, year: input.years.first + step, estimate: p50, p05, p25, p50, p75, p95};
      });
    const known = new Map<string, TrajectoryRow[]>();
    const trajectories = series.flatMap(({name, kind}) => {
      const group = groups.get(name)!;
      const key = JSON.stringify(group);
      if (!known.has(key))
        known.set(
          key,
          envelope(name, kind, (step) => this.of(group, step))
        );
      return known.get(key)!.map((row) => ({...row, name, kind}));
    });
    const ratios = new Float64Array(this.draws.length);
    const depletion = series.flatMap(({name, kind}) => {
      const group = groups.get(name)!;
      if (kind === "pool" || group.length === 0) return [];
      const K = this.of(group, 0);
      return envelope(name, kind, (step) => {
        const abundance = this.of(group, step);
        for (let i = 0; i < ratios.length; i++) ratios[i] = abundance[i] / K[i];
        return ratios;
      });
    });
    return {trajectories, depletion};
  }
}
