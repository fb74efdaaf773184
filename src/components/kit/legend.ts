import {append, appendLines} from "./svg.js";
import {LINE_HEIGHT, textWidth, wrap} from "./text.js";

export interface LegendItem {
  label: string;
  /** The ink of the text when absent. */
  color?: string;
  dash?: string;
  /** A line when absent. */
  shape?: "line" | "band" | "bar" | "square" | "dot" | "ring" | "interval" | "up" | "down";
  opacity?: number;
}

const SWATCH_WIDTH = 22;
const TEXT_GAP = 5;
const ITEM_GAP = 14;
const ROW_GAP = 4;

function appendSwatch(parent: Element, item: LegendItem, x: number, y: number): void {
  const {color = "currentColor", shape = "line", dash} = item;
  const centre = x + SWATCH_WIDTH / 2;
  const fill = {fill: color, "fill-opacity": item.opacity?.toString()};
  if (shape === "band") append(parent, "rect", {x, y: y - 5, width: SWATCH_WIDTH, height: 10, ...fill});
  if (shape === "bar") append(parent, "rect", {x: centre - 3, y: y - 7, width: 6, height: 14, ...fill});
  if (shape === "square") append(parent, "rect", {x: centre - 5, y: y - 5, width: 10, height: 10, ...fill});
  if (shape === "line" || shape === "interval") {
    const stroke = {stroke: color, "stroke-width": shape === "line" ? 2 : 1.2, "stroke-dasharray": dash};
    append(parent, "line", {x1: x, x2: x + SWATCH_WIDTH, y1: y, y2: y, ...stroke});
  }
  if (shape === "dot" || shape === "interval") append(parent, "circle", {cx: centre, cy: y, r: 3.5, ...fill});
  if (shape === "ring") {
    append(parent, "circle", {cx: centre, cy: y, r: 3.5, fill: "none", stroke: color, "stroke-width": 1.5});
  }
  if (shape === "up" || shape === "down") {
    const rise = shape === "up" ? 9 : -9;
    append(parent, "path", {d: `M${Math.round(centre)},${y - rise / 2}l5,${rise}h-10z`, ...fill});
  }
}

/** Lays the items out in wrapped rows, and returns the height that they take. */
export function appendLegend(parent: Element, items: LegendItem[], width: number): number {
  if (!items.length) return 0;
  const legend = append(parent, "g", {"data-mark": "legend"});
  let [x, y, rowHeight] = [0, 2, 0];
  for (const item of items) {
    const lines = wrap(item.label, width - SWATCH_WIDTH - TEXT_GAP, 3);
    const itemWidth = SWATCH_WIDTH + TEXT_GAP + Math.max(...lines.map((line) => textWidth(line)));
    if (x > 0 && x + itemWidth > width) [x, y, rowHeight] = [0, y + rowHeight + ROW_GAP, 0];
    appendSwatch(legend, item, x, y + LINE_HEIGHT / 2);
    appendLines(legend, lines, x + SWATCH_WIDTH + TEXT_GAP, y);
    x += itemWidth + ITEM_GAP;
    rowHeight = Math.max(rowHeight, lines.length * LINE_HEIGHT);
  }
  return y + rowHeight + 12;
}
