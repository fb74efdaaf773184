import * as Plot from "@observablehq/plot";
import type {View} from "../components/exhibit.js";
import {type Estimate, figure, type LegendItem, tooltip, yAxis} from "../components/kit/index.js";
import {describeImage} from "../components/page/draw.js";
import {BAND_OPACITY, bandKey, spanOf} from "../components/production/marks.js";
import {OWN} from "./comparison.js";

/** Ink, which no scenario has, marks the reader's own result. */
const OWN_DASH = "6 3";

/** `x` is a year or an age. Without an interval, its ends are NaN. */
export type Point = Estimate & {x: number};

export interface OverlayPanel {
  title: string;
  reported: Point[];
  own: Point[];
  axis(width: number): Plot.PlotOptions;
  /** Drawn under the lines, with the values that the vertical axis must reach. */
  backdrop?: {marks: Plot.Markish; values?: number[]};
  /** The text alternative says this, and gives the values at `x`. */
  told: {text: string; x: number};
}

export interface Overlay {
  label: string;
  unit: string;
  /** The report's colour, and what its line is. */
  color: string;
  line: string;
  format(point: Point): string;
  legend?: LegendItem[];
  panels: OverlayPanel[];
}

export function byYear<Row extends {year: number}>(rows: Row[]): (Row & {x: number})[] {
  return rows.map((row) => ({...row, x: row.year}));
}

/** The reader's lines drawn over the report’s. */
export function overlayFigure(view: View, overlay: Overlay): SVGSVGElement {
  const {label, unit, color, line, format, legend = [], panels} = overlay;
  const bounded = (points: Point[]): Point[] => points.filter(({p05}) => !Number.isNaN(p05));
  const [reported, own] = [panels.flatMap((panel) => panel.reported), panels.flatMap((panel) => panel.own)];
  const valuesAt = (panel: OverlayPanel, x: number): string[] =>
    Object.entries({Report: panel.reported, Yours: panel.own}).flatMap(([whose, points]) =>
      points
        .filter((point) => point.x === x)
        .map(
          (point) =>
            `${whose}: ${format(Number.isNaN(point.p05) ? {...point, p05: point.estimate, p95: point.estimate} : point)}`
        )
    );
  const estimate = {x: "x", y: "estimate", strokeWidth: 2, strokeLinecap: "butt"};
  const svg = figure(view, {
    label,
    maxColumns: 2,
    legend: [
      {label: `The report’s ${line}`, color},
      ...(bounded(reported).length ? [bandKey("The report’s 90% interval", color)] : []),
      ...(own.length
        ? [{label: bounded(own).length ? `${OWN}, with its 90% interval dotted` : OWN, dash: OWN_DASH}]
        : []),
      ...legend
    ],
    panels: panels.map((panel) => ({
      title: panel.title,
      plot: (width) => ({
        ...panel.axis(width),
        ...yAxis({
          label: unit,
          values: [...spanOf([...panel.reported, ...panel.own]), ...(panel.backdrop?.values ?? [])]
        }),
        marks: [
          Plot.areaY(bounded(panel.reported), {x: "x", y1: "p05", y2: "p95", fill: color, fillOpacity: BAND_OPACITY}),
          panel.backdrop?.marks,
          Plot.line(panel.reported, {...estimate, stroke: color}),
          ["p05", "p95"].map((y) => Plot.line(bounded(panel.own), {x: "x", y, strokeWidth: 1, strokeDasharray: "1 3"})),
          Plot.line(panel.own, {...estimate, strokeDasharray: OWN_DASH}),
          tooltip(view, panel.reported, {
            x: ({x}) => x,
            y: ({estimate}) => estimate,
            text: ({x}) => [x, ...valuesAt(panel, x)].join("\n"),
            along: "x"
          })
        ]
      })
    }))
  });
  describeImage(
    svg,
    panels.map((panel) => `${[panel.told.text, ...valuesAt(panel, panel.told.x)].join(". ")}.`).join(" ")
  );
  return svg;
}
