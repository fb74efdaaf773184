import type {TrajectoryRow} from "../../model.js";
import {divide} from "../../statistics/arrays.js";
import {quantiles} from "../../statistics/quantile.js";
import type {Paths} from "../projection/paths.js";

/** An envelope from this many draws is already smoother than a line can show. */
export const ENVELOPE_DRAWS = 10_000;

type Series = Pick<TrajectoryRow, "name" | "kind">;

/** For each part or undivided stock, the share of the draws in which it is gone by the last year. */
export function extinctions(paths: Paths): {name: string; share: number}[] {
  const {units, groups, lastStep} = paths.plan;
  return units.map(({name}) => {
    const gone = paths.of(groups.get(name)!, lastStep).filter((abundance) => abundance === 0);
    return {name, share: gone.length / paths.draws.length};
  });
}

/** Quantiles by year of abundance and of depletion. If `isBrief`, only those of stocks, and only their present depletion. */
export function envelopesOf(paths: Paths, isBrief = false): Record<"trajectories" | "depletion", TrajectoryRow[]> {
  const {input, groups} = paths.plan;
  const {first, present} = input.years;
  const series = [
    ...input.stocks.flatMap(({name, parts}) => [
      {name, kind: "stock"},
      ...parts.map(({name}) => ({name, kind: "part"}))
    ]),
    ...input.pools.map(({name}) => ({name, kind: "pool"}))
  ].filter(({kind}) => !isBrief || kind === "stock");

  function rowOf({name, kind}: Series, step: number, values: Float64Array): TrajectoryRow {
    const [p05, p25, p50, p75, p95] = quantiles(values, [0.05, 0.25, 0.5, 0.75, 0.95]);
    return {name, kind, year: first + step, estimate: p50, p05, p25, p50, p75, p95};
  }

  const known = new Map<string, TrajectoryRow[]>();
  const trajectories = series.flatMap((each) => {
    const group = groups.get(each.name)!;
    const key = JSON.stringify(group);
    const rows = known.get(key) ?? paths.steps.map((step) => rowOf(each, step, paths.of(group, step)));
    known.set(key, rows);
    return rows.map((row) => ({...row, ...each}));
  });
  const ratios = new Float64Array(paths.draws.length);
  const depletion = series.flatMap((each) => {
    const group = groups.get(each.name)!;
    if (each.kind === "pool" || group.length === 0) return [];
    const K = paths.capacity(group);
    const steps = isBrief ? [present - first] : paths.steps;
    return steps.map((step) => rowOf(each, step, divide(paths.of(group, step), K, ratios)));
  });
  return {trajectories, depletion};
}
