import * as Plot from "@observablehq/plot";
import {quantile} from "d3";
import {catchesKnownUntil} from "../../engine/production/outputs/lagging-hunts.js";
import type {KobeRow} from "../../engine/production/results.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {
  figure,
  formatList,
  formatNumber,
  formatPercent,
  scenarioSentence,
  tooltip,
  xAxis,
  yAxis,
  type Panel
} from "../kit/index.js";
import {around, corners, placeLabels, type Spot} from "../kit/labels.js";
import type {Report} from "../report.js";
import {deadlyEffectsOf} from "./effects/subjects.js";
import {NO_REFERENCE_POINTS, rowsByStock, scenarioWith} from "./productivity.js";
import {inputOf, namesIn, populationTitle, rowsFor, stocksOf} from "./report.js";

/** The customary colours. Position and the printed chances say the same without them. */
const QUADRANTS = [
  {key: "neither", isLow: false, isHeavy: false, color: "#2e9e5b", label: "Above Nmsy, below Fmsy"},
  {key: "depletedOnly", isLow: true, isHeavy: false, color: "#e3c01c", label: "Below Nmsy, below Fmsy"},
  {key: "overharvestedOnly", isLow: false, isHeavy: true, color: "#ee8a2b", label: "Above Nmsy, above Fmsy"},
  {key: "both", isLow: true, isHeavy: true, color: "#d6403a", label: "Below Nmsy, above Fmsy"}
] as const;
const QUADRANT_OPACITY = 0.25;
/** Whaling often ran at a hundred times Fmsy. Past this, a linear scale would hide the line at 1. */
const HIGHEST_LINEAR_RATE = 6;
/** A draw with almost no growth has a huge F/Fmsy, which must not set the scale. */
const CLOUD_SHOWN = 0.97;
/** In pixels: half the width of a year. */
const FRAME_GAP = 14;

function worded({year, abundance, rate}: KobeRow): string {
  return `${year}: N/Nmsy ${formatNumber(abundance)}, F/Fmsy ${rate === null ? "infinite" : formatNumber(rate)}`;
}

function rateAxis(highest: number): Pick<Plot.PlotOptions, "y" | "marginLeft"> & {top: number} {
  if (highest <= HIGHEST_LINEAR_RATE) {
    const axis = yAxis({label: "F/Fmsy", values: [2, highest], grid: false});
    return {...axis, top: [...axis.y!.domain!][1] as number};
  }
  const top = 1.3 * highest;
  const ticks = [0, 1, ...[3, 10, 30, 100, 1000, 1e4, 1e5].filter((tick) => tick <= top)];
  const axis = yAxis({label: "F/Fmsy (compressed scale)", values: ticks, grid: false});
  return {...axis, y: {...axis.y, type: "symlog", constant: 0.3, domain: [0, top], ticks}, top};
}

/** Each quarter's chance and the first and last year, where the path leaves room. Only a drawn plot has the pixels. */
function labelMark(path: KobeRow[], right: number, top: number): Plot.Markish {
  const last = path.at(-1)!;
  const ends = [...new Set([last, path[0]])];
  const texts = [...QUADRANTS.map(({key}) => formatPercent(last[key])), ...ends.map(({year}) => String(year))];
  return Plot.text(texts, {
    // The positions are set below.
    x: () => 0,
    y: () => 0,
    fontWeight: 600,
    render(index, scales, values, dimensions, context, next) {
      const at = (x: number, y: number): Spot => [scales.x!(x), scales.y!(y)];
      const spotOf = ({abundance, rate}: KobeRow): Spot => at(abundance, Math.min(rate ?? top, top));
      const [[left, bottom], [edge]] = [at(0, 0), at(right, top)];
      const isInside = ([x, y]: Spot): boolean => x > left + FRAME_GAP && x < edge - FRAME_GAP && y < bottom;
      const spots = placeLabels(
        [
          ...QUADRANTS.map(({isLow, isHeavy}) =>
            corners(at(isLow ? 0 : right, isHeavy ? top : 1), at(1, isHeavy ? 1 : 0))
          ),
          ...ends.map((row) => around(spotOf(row)).filter(isInside))
        ],
        [path.map(spotOf), [at(0, 1), at(right, 1)], [at(1, 0), at(1, top)]]
      );
      const placed = Object.assign({}, values, {x: spots.map(([x]) => x), y: spots.map(([, y]) => y)});
      return next!(index, scales, placed, dimensions, context);
    }
  });
}

function panelOf(report: Report, view: View, stock: string, path: KobeRow[]): Panel {
  const scenario = scenarioWith(report, view, "kobe");
  const cloud = rowsFor(report, "kobeCloud", scenario).filter((row) => row.stock === stock);
  const [first, last] = [path[0], path.at(-1)!];
  const reach = quantile(cloud, CLOUD_SHOWN, ({rate}) => rate) ?? 0;
  const {top, ...vertical} = rateAxis(Math.max(reach, ...path.map(({rate}) => rate ?? 0)));
  const place = {x: "abundance", y: ({rate}: Pick<KobeRow, "rate">) => Math.min(rate ?? top, top)};
  return {
    title: `${populationTitle(report, scenario, stock)}, ${last.year}`,
    plot(width) {
      const values = [0, 2, ...[...path, ...cloud].map(({abundance}) => abundance)];
      const horizontal = xAxis({label: "N/Nmsy", values, grid: false}, width);
      const right = [...horizontal.x!.domain!][1] as number;
      return {
        ...horizontal,
        ...vertical,
        marks: [
          QUADRANTS.map(({isLow, isHeavy, color}) =>
            Plot.rect([0], {
              ...(isLow ? {x1: 0, x2: 1} : {x1: 1, x2: right}),
              ...(isHeavy ? {y1: 1, y2: top} : {y1: 0, y2: 1}),
              fill: color,
              fillOpacity: QUADRANT_OPACITY
            })
          ),
          Plot.ruleX([1], {strokeOpacity: 0.5}),
          Plot.ruleY([1], {strokeOpacity: 0.5}),
          Plot.dot(cloud, {...place, r: 1.6, fill: "currentColor", fillOpacity: 0.22}),
          Plot.line(path, {...place, strokeWidth: path.length > 100 ? 0.8 : 1.3}),
          Plot.dot([first], {...place, r: 4, strokeWidth: 1.5}),
          Plot.dot([last], {...place, r: 5, fill: "currentColor"}),
          labelMark(path, right, top),
          tooltip(view, path, {x: ({abundance}) => abundance, y: place.y, text: worded})
        ]
      };
    }
  };
}

function tellMissingCatches(report: Report, view: View): string {
  const input = inputOf(report, scenarioWith(report, view, "kobe"));
  const ends = rowsByStock(report, view, "kobe")
    .filter(([stock, path]) => catchesKnownUntil(input, stock) === path.at(-1)!.year)
    .map(([stock, path]) => `${stock} in ${path.at(-1)!.year}`);
  return ends.length > 0 ? ` Later catches are missing, so the plot ends for ${formatList(ends)}.` : "";
}

function tellOtherDeaths(report: Report, view: View): string {
  const input = inputOf(report, scenarioWith(report, view, "kobe"));
  return deadlyEffectsOf(input).length
    ? " Deaths from effects are not counted as catch, so the whole toll is higher."
    : "";
}

export const kobe: FigureExhibit = {
  name: "kobe",
  kind: "figure",
  scope: "one",
  applies: (report) => "kobe" in report.tables,
  subjects: (report) => namesIn(report, stocksOf),
  caption: (report, view) =>
    "Kobe plot: abundance, and the share of it that is caught, against their values at the maximum sustainable yield. " +
    `Each percentage is the chance of being in that quarter in the last year shown. A point on the top edge is off the scale.${tellMissingCatches(report, view)}${tellOtherDeaths(report, view)}${scenarioSentence(report, scenarioWith(report, view, "kobe"))}`,
  describe: (report, view) =>
    rowsByStock(report, view, "kobe")
      .map(([stock, path]) => {
        const last = path.at(-1)!;
        const [low, heavy] = [last.depletedOnly, last.overharvestedOnly].map((only) => formatPercent(only + last.both));
        return `${stock} in ${worded(last)}. The chance that it is below Nmsy is ${low}, and that it is caught at above Fmsy, ${heavy}.`;
      })
      .join(" ") || NO_REFERENCE_POINTS,
  render(report, view) {
    const shown = rowsByStock(report, view, "kobe");
    if (!shown.length) return NO_REFERENCE_POINTS;
    return figure(view, {
      label: "Kobe plot",
      legend: [
        {label: "Medians, year by year"},
        {label: "Draws of the last year", shape: "dot", opacity: 0.3},
        ...QUADRANTS.map(({label, color}) => ({label, color, shape: "square" as const, opacity: 2 * QUADRANT_OPACITY}))
      ],
      panels: shown.map(([stock, path]) => panelOf(report, view, stock, path)),
      panelHeight: 340,
      minPanelWidth: 320
    });
  }
};
