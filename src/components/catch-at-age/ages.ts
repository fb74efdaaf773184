import * as Plot from "@observablehq/plot";
import {extent, greatest, groups, range, sum} from "d3";
import type {Sex} from "../../engine/catch-at-age/input.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {
  countOf,
  figure,
  formatCount,
  formatFixed,
  formatNumber,
  formatRange,
  NEUTRAL,
  scenarioColor,
  scenarioSentence,
  selected,
  TONES,
  tooltip,
  yAxis
} from "../kit/index.js";
import type {Report} from "../report.js";
import {AGE_BAR, ageAxis} from "./age-axis.js";
import {ageLabel, hasAges, plusGroupOf, regionsOf, type RowOf, SEXES, tableOf} from "./report.js";

export const NO_AGES = "This scenario has no age samples in these regions.";

/** The rows of each region and sex that the view asks for and that has any. */
export function byRegionAndSex<Row extends {region: string; sex: Sex}>(
  report: Report,
  view: View,
  rows: Row[]
): {title: string; rows: Row[]}[] {
  return selected(view, regionsOf(report, view.scenarios.slice(0, 1)))
    .flatMap((region) =>
      SEXES.map((sex) => ({
        title: `Region ${region}, ${sex}s`,
        rows: rows.filter((row) => row.region === region && row.sex === sex)
      }))
    )
    .filter((group) => group.rows.length > 0);
}

const common = {
  kind: "figure",
  scope: "one",
  applies: hasAges,
  subjects: (report: Report) => regionsOf(report)
} as const;

const compositionOf = (report: Report, view: View) =>
  byRegionAndSex(report, view, tableOf(report, "composition", view.scenarios.slice(0, 1)));

const aged = (rows: {observed: number}[]) => sum(rows, ({observed}) => observed);

export const ageComposition: FigureExhibit = {
  ...common,
  name: "age-composition",
  caption: (report, {scenarios}) =>
    "Observed against fitted ages, all years together. Nine in ten counts simulated from the fit fall within the band." +
    scenarioSentence(report, scenarios[0]),
  describe(report, view) {
    const sentences = compositionOf(report, view).map(({title, rows}) => {
      const outside = rows.filter(({observed, p05, p95}) => observed < p05 || observed > p95).length;
      return `${title}: ${countOf(aged(rows), "whale")}, with ${outside} of ${rows.length} ages outside the band.`;
    });
    return `Bars of whales aged, under a fitted line. ${sentences.join(" ") || NO_AGES}`;
  },
  render(report, view) {
    const panels = compositionOf(report, view);
    if (!panels.length) return NO_AGES;
    const plusGroup = plusGroupOf(report, view.scenarios[0]);
    const color = scenarioColor(report, view.scenarios[0]);
    return figure(view, {
      label: "Observed against fitted ages",
      legend: [
        {label: "Observed", shape: "square", color: NEUTRAL, opacity: 0.5},
        {label: "Fitted", color},
        {label: "90% of simulated counts", shape: "band", color, opacity: 0.2}
      ],
      maxColumns: 2,
      panels: panels.map(({title, rows}) => ({
        title: `${title} (${formatCount(aged(rows))} aged)`,
        plot: (width) => ({
          ...ageAxis(plusGroup, width),
          ...yAxis({label: "Whales", values: rows.flatMap(({observed, p95}) => [observed, p95])}),
          marks: [
            Plot.rect(rows, {...AGE_BAR, y1: 0, y2: "observed", fill: NEUTRAL, fillOpacity: 0.5}),
            Plot.areaY(rows, {x: "age", y1: "p05", y2: "p95", fill: color, fillOpacity: 0.2}),
            Plot.line(rows, {x: "age", y: "expected", stroke: color, strokeWidth: 1.8}),
            tooltip(view, rows, {
              x: ({age}) => age,
              y: ({observed}) => observed,
              text: ({age, observed, expected, p05, p95}) =>
                `Age ${ageLabel(age, plusGroup)}\nObserved: ${formatCount(observed)}\n` +
                `Fitted: ${formatFixed(expected, 1)} (${formatRange(formatCount(p05), formatCount(p95))})`,
              along: "x"
            })
          ]
        })
      }))
    });
  }
};

type Residual = RowOf<"ages">;

/** Bubbles stop growing here, so that one whale of an unexpected age does not hide its neighbours. */
const LARGEST_BUBBLE = 4;
const KEY = [1, 2, LARGEST_BUBBLE];
const MARGINS = {marginTop: 24, marginLeft: 40, marginRight: 8};

const residualsOf = (report: Report, view: View) =>
  byRegionAndSex(report, view, tableOf(report, "ages", view.scenarios.slice(0, 1)));

function bubblePlot(view: View, rows: Residual[], years: number[], step: number, plusGroup: number, width: number) {
  const axis = ageAxis(plusGroup, width);
  const cell = Math.min(step, (width - MARGINS.marginLeft - MARGINS.marginRight) / (plusGroup + 1));
  const radius = (residual: number) => 0.62 * cell * Math.sqrt(Math.min(1, Math.abs(residual) / LARGEST_BUBBLE));
  const bubble = {x: "age", y: "year", r: ({residual}: Residual) => radius(residual)};
  const [above, below] = [1, -1].map((sign) => rows.filter(({residual}) => sign * residual > 0));
  const every = step >= 13 ? 1 : step >= 7 ? 2 : 5;
  const keyAt = (index: number) => ({frameAnchor: "top-right", dx: 42 * (index - KEY.length) + 14, dy: -12}) as const;
  return {
    ...axis,
    ...MARGINS,
    height: MARGINS.marginTop + step * years.length + axis.marginBottom!,
    y: {
      type: "linear",
      domain: [years.at(-1)! + 0.5, years[0] - 0.5],
      ticks: years.filter((year) => year % every === 0),
      tickFormat: "d",
      tickSize: 0,
      label: null
    },
    r: {type: "identity"},
    marks: [
      Plot.dot(below, {...bubble, stroke: TONES.bad, strokeWidth: 0.9}),
      Plot.dot(above, {...bubble, fill: TONES.good, fillOpacity: 0.8}),
      KEY.map((size, index) => [
        Plot.dot([0], {...keyAt(index), r: radius(size), fill: NEUTRAL}),
        Plot.text([size === LARGEST_BUBBLE ? `≥${size}` : String(size)], {
          ...keyAt(index),
          dx: keyAt(index).dx + radius(size) + 3,
          textAnchor: "start",
          lineAnchor: "middle"
        })
      ]),
      tooltip(view, rows, {
        x: ({age}) => age,
        y: ({year}) => year,
        text: ({year, age, observed, expected, residual}) =>
          `${year}, age ${ageLabel(age, plusGroup)}\nObserved ${formatCount(observed)}, ` +
          `fitted ${formatNumber(expected, 2)}\nResidual: ${formatFixed(residual, 2)}`
      })
    ]
  } satisfies Plot.PlotOptions;
}

export const ageResiduals: FigureExhibit = {
  ...common,
  name: "age-residuals",
  caption: (report, {scenarios}) =>
    "Standardised residuals of the age samples; a bubble's area follows the residual's size. A band along a row is an " +
    "unusual year, down a column an ill-fitted age, and along a diagonal a strong or weak cohort." +
    scenarioSentence(report, scenarios[0]),
  describe(report, view) {
    const sentences = residualsOf(report, view).map(({title, rows}) => {
      const {residual, age, year} = greatest(rows, (row) => Math.abs(row.residual))!;
      const samples = countOf(groups(rows, (row) => row.year).length, "sample");
      return `${title}: ${samples}; the largest residual is ${formatFixed(residual, 1)}, at age ${age} in ${year}.`;
    });
    return `Bubbles by age and year. ${sentences.join(" ") || NO_AGES}`;
  },
  render(report, view) {
    const panels = residualsOf(report, view);
    if (!panels.length) return NO_AGES;
    const plusGroup = plusGroupOf(report, view.scenarios[0]);
    const [first, last] = extent(panels.flatMap(({rows}) => rows.map(({year}) => year))) as [number, number];
    const years = range(first, last + 1);
    const step = Math.max(6, Math.min(14, 480 / years.length));
    return figure(view, {
      label: "Standardised residuals of the age samples",
      legend: [
        {label: "More whales than fitted", shape: "dot", color: TONES.good},
        {label: "Fewer", shape: "ring", color: TONES.bad}
      ],
      maxColumns: 2,
      panels: panels.map(({title, rows}) => ({
        title,
        plot: (width) => bubblePlot(view, rows, years, step, plusGroup, width)
      }))
    });
  }
};
