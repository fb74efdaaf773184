import * as Plot from "@observablehq/plot";
import {group} from "d3";
import {NEUTRAL, type Estimate, type LegendItem, type LineStyle} from "../kit/index.js";

export type Point = Estimate & {year: number};

export const BAND_OPACITY = 0.18;

export function band(points: Point[], color: string): Plot.Markish {
  return Plot.areaY(points, {x: "year", y1: "p05", y2: "p95", fill: color, fillOpacity: BAND_OPACITY});
}

export function medianLine(points: {year: number; estimate: number}[], {color, dash}: LineStyle): Plot.Markish {
  const style = {stroke: color, strokeWidth: 2, strokeDasharray: dash, strokeLinecap: "butt"};
  return Plot.line(points, {x: "year", y: "estimate", ...style});
}

export function bandKey(label: string, color = NEUTRAL, opacity = BAND_OPACITY): LegendItem {
  return {label, shape: "band", color, opacity};
}

export interface Observed {
  year: number;
  observed: number;
  observedLow: number | null;
  observedHigh: number | null;
  /** Set by `sideBySide`, in pixels. */
  dx?: number;
}

const SPACING = 7;
const WIDEST_SPREAD = 28;

/** Moves apart the values of one year, which would hide each other. */
export function sideBySide<Row extends Observed>(rows: Row[]): (Row & Observed)[] {
  const byYear = group(rows, ({year}) => year);
  return rows.map((row) => {
    const alike = byYear.get(row.year)!;
    const spacing = Math.min(SPACING, WIDEST_SPREAD / alike.length);
    return {...row, dx: spacing * (alike.indexOf(row) - (alike.length - 1) / 2)};
  });
}

/** A mark has one offset for all its rows. */
export function byOffset<Row extends Observed>(
  rows: Row[],
  marks: (rows: Row[], dx: number) => Plot.Markish
): Plot.Markish {
  return Array.from(
    group(rows, ({dx = 0}) => dx),
    ([dx, own]) => marks(own, dx)
  );
}

function estimateMarks(rows: Observed[], line: Plot.RuleXOptions, dot: Plot.DotOptions): Plot.Markish {
  return byOffset(rows, (own, dx) => [
    Plot.ruleX(
      own.filter((row) => row.observedLow !== null),
      {x: "year", y1: "observedLow", y2: "observedHigh", dx, ...line}
    ),
    Plot.dot(own, {x: "year", y: "observed", dx, fill: "currentColor", ...dot})
  ]);
}

export function observedMarks(rows: Observed[]): Plot.Markish {
  return estimateMarks(rows, {strokeWidth: 1.2}, {r: rows.length > 30 ? 2 : 3});
}

/** Estimates that are shown for comparison only. */
export function unfittedMarks(rows: Observed[]): Plot.Markish {
  return estimateMarks(rows, {strokeOpacity: 0.4}, {r: 3, symbol: "triangle"});
}

/** A horizontal line with its name above its left end. */
export function level(value: number, label: string): Plot.Markish {
  return [
    Plot.ruleY([value], {strokeDasharray: "1 3", strokeOpacity: 0.8}),
    Plot.text([value], {y: Plot.identity, text: () => label, frameAnchor: "left", dx: 4, dy: -7, fillOpacity: 0.8})
  ];
}

export interface Interval extends LineStyle {
  row: number;
  estimate: number;
  p05: number | null;
  p95: number | null;
}

/** Medians with their intervals, for a panel with `rows`. */
export function intervalMarks(intervals: Interval[]): Plot.Markish {
  const color = {value: "color", scale: null};
  return [
    Plot.ruleY(intervals, {
      y: "row",
      x1: (interval) => interval.p05 ?? interval.estimate,
      x2: (interval) => interval.p95 ?? interval.estimate,
      stroke: color,
      strokeWidth: 2
    }),
    Plot.dot(intervals, {x: "estimate", y: "row", r: 3.5, fill: color})
  ];
}

export function spanOf(values: {estimate: number | null; p05: number | null; p95: number | null}[]): (number | null)[] {
  return values.flatMap(({estimate, p05, p95}) => [p05, estimate, p95]);
}
