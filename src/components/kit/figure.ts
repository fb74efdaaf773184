import * as Plot from "@observablehq/plot";
import {max, range} from "d3";
import type {View} from "../exhibit.js";
import {appendLegend, type LegendItem} from "./legend.js";
import {append, appendLines, finishSvg, startSvg, tidyPlot} from "./svg.js";
import {LINE_HEIGHT, textWidth, wrap} from "./text.js";

export interface Panel {
  title?: string;
  /** Plot's options, less the size. A function is given the panel's width. Do not use `clip`: its ids are not stable. */
  plot: Plot.PlotOptions | ((width: number) => Plot.PlotOptions);
  /** Labels for rows, which the marks place at y = 0, 1, … from the top. Neighbours with the same rows share them. */
  rows?: string[];
  /** A panel whose group differs from the last one's starts a new line. */
  group?: string;
}

export interface FigureOptions {
  /** A short name for the figure. */
  label: string;
  panels: Panel[];
  legend?: LegendItem[];
  minPanelWidth?: number;
  maxColumns?: number;
  /** For panels without `rows`. By default it follows the width. */
  panelHeight?: number;
}

const NARROWEST_FIGURE = 260;
const WIDEST_PHONE = 500;
const COLUMN_GAP = 14;
const LINE_GAP = 12;
const BOLD_WIDENING = 1.14;
const MARGINS = {marginTop: 24, marginRight: 16, marginBottom: 24, marginLeft: 46};
const ROW_MARGINS = {marginTop: 4, marginRight: 16, marginBottom: 38, marginLeft: 12};

/** Runs of panels that may stand side by side. */
function runsOf(panels: Panel[]): Panel[][] {
  const keyOf = (panel: Panel) => JSON.stringify([panel.group, panel.rows]);
  const runs: Panel[][] = [];
  panels.forEach((panel, index) => {
    if (index > 0 && keyOf(panel) === keyOf(panels[index - 1])) runs[runs.length - 1].push(panel);
    else runs.push([panel]);
  });
  return runs;
}

function appendPlot(parent: Element, view: View, options: Plot.PlotOptions, x: number, y: number): void {
  const plot = Plot.plot({...options, document: view.document, figure: false});
  tidyPlot(plot);
  // A nested SVG hears the pointer only where it is painted.
  if (view.interactive) plot.prepend(append(plot, "rect", {width: "100%", height: "100%", fill: "transparent"}));
  append(parent, "g", {"data-mark": "panel", transform: `translate(${Math.round(x)},${Math.round(y)})`}).append(plot);
}

/** Draws panels side by side under their titles, and returns the height that they take. */
function appendLine(
  svg: SVGSVGElement,
  view: View,
  panels: Panel[],
  {top, gutter, width, height}: {top: number; gutter: number; width: number; height: number}
): number {
  const {rows} = panels[0];
  const indent = rows ? ROW_MARGINS.marginLeft : 0;
  const titles = panels.map(({title}) => (title ? wrap(title, (width - indent) / BOLD_WIDENING, 3) : []));
  const plotTop = top + LINE_HEIGHT * max(titles, (lines) => lines.length)! + 2;
  const labels = rows?.map((label) => (gutter ? wrap(label, gutter - 2, 3) : wrap(label, width - indent, 1))) ?? [];
  // With no gutter, each label stands above its row.
  const headroom = gutter ? 0 : LINE_HEIGHT + 3;
  const step = LINE_HEIGHT * (max(labels, (lines) => lines.length) ?? 1) + headroom + 6;
  // Labels first, so that a tooltip covers them.
  labels.forEach((lines, row) => {
    const y = plotTop + ROW_MARGINS.marginTop + (row + 0.5) * step - (lines.length * LINE_HEIGHT) / 2;
    const anchor = gutter ? "end" : undefined;
    appendLines(svg, lines, gutter || indent, y - headroom / 2, {"text-anchor": anchor, "data-mark": "row"});
  });
  let tallest = 0;
  panels.forEach((panel, column) => {
    const left = (rows ? gutter : 0) + column * (width + COLUMN_GAP);
    appendLines(svg, titles[column], left + indent, top, {"font-weight": "600", "data-mark": "title"});
    const own = typeof panel.plot === "function" ? panel.plot(width) : panel.plot;
    const options: Plot.PlotOptions = {height, ...(rows ? ROW_MARGINS : MARGINS), ...own, width};
    if (rows) {
      options.height = ROW_MARGINS.marginTop + step * rows.length + options.marginBottom!;
      const shift = headroom / step / 2;
      options.y = {type: "linear", domain: [rows.length - 0.5 - shift, -0.5 - shift], axis: null};
      options.marks = [Plot.ruleY(range(rows.length), {strokeOpacity: 0.1}), own.marks];
    }
    appendPlot(svg, view, options, left, plotTop);
    tallest = Math.max(tallest, options.height!);
  });
  return plotTop - top + tallest;
}

/** One SVG of `view.width`: a wrapped legend, then titled panels in as many columns as fit. */
export function figure(view: View, options: FigureOptions): SVGSVGElement {
  const {label, panels, legend = [], maxColumns = 3} = options;
  const width = Math.max(NARROWEST_FIGURE, Math.floor(view.width));
  const labelWidth = max(
    panels.flatMap(({rows = []}) => rows),
    (row) => textWidth(row) + 4
  );
  const isCramped = width < WIDEST_PHONE && (labelWidth ?? 0) > width / 4;
  const gutter = isCramped ? 0 : Math.ceil(Math.min(labelWidth ?? 0, width / 3));
  const minPanelWidth = isCramped ? width : (options.minPanelWidth ?? (gutter ? 135 : 260));
  const runs = runsOf(panels);
  const longestRun = max(runs, (run) => run.length) ?? 1;
  const room = Math.floor((width - gutter + COLUMN_GAP) / (minPanelWidth + COLUMN_GAP));
  // As few columns as need no more lines, so that four panels stand two by two.
  const columns = Math.ceil(longestRun / Math.ceil(longestRun / Math.max(1, Math.min(room, maxColumns))));

  const svg = startSvg(view, label);
  let top = appendLegend(svg, legend, width);
  for (const run of runs) {
    const panelWidth = Math.floor((width - (run[0].rows ? gutter : 0) + COLUMN_GAP) / columns - COLUMN_GAP);
    const height = options.panelHeight ?? Math.round(Math.min(340, Math.max(220, 0.55 * panelWidth)));
    for (let start = 0; start < run.length; start += columns) {
      top += appendLine(svg, view, run.slice(start, start + columns), {top, gutter, width: panelWidth, height});
      top += LINE_GAP;
    }
  }
  return finishSvg(svg, width, top - LINE_GAP + 2);
}
