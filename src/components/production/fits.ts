import * as Plot from "@observablehq/plot";
import {extent} from "d3";
import type {Observation} from "../../engine/production/input.js";
import type {FittedRow} from "../../engine/production/results.js";
import {titled} from "../common/subjects.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {
  figure,
  formatInput,
  formatNumber,
  formatRange,
  scenarioColor,
  scenarioSentence,
  selected,
  tooltip,
  unitLabel,
  yAxis,
  yearAxis,
  type LegendItem,
  type Panel
} from "../kit/index.js";
import type {Report} from "../report.js";
import {NO_OBSERVATIONS} from "./likelihoods.js";
import {countedPhrase} from "./age-sex/counts.js";
import {deathsOf} from "./effects/deaths.js";
import {isEffect} from "./effects/subjects.js";
import {
  band,
  BAND_OPACITY,
  bandKey,
  byOffset,
  medianLine,
  observedMarks,
  sideBySide,
  spanOf,
  type Point
} from "./marks.js";
import {displayOf, isPlottedAbundance} from "./observations/index.js";
import {inputOf, namesIn, rowsFor, trajectoryOf} from "./report.js";

const PREDICTIVE_OPACITY = 0.38;

/** The years of model to show on each side of absolute estimates, which often come singly. */
const CONTEXT_YEARS = 5;

export interface Series {
  observation: Observation;
  title: string;
  rows: FittedRow[];
}

const isCumulative = (observation: Observation) => displayOf(observation).matrix !== undefined;

export function seriesIn(
  report: Report,
  view: View,
  keep: (observation: Observation) => boolean = () => true
): Series[] {
  const [scenario] = view.scenarios;
  return selected(view, inputOf(report, scenario).observations.filter(keep))
    .map((observation) => ({
      observation,
      title:
        titled(report, "observations", observation.name, scenario) +
        countedPhrase(observation) +
        (isEffect(inputOf(report, scenario), observation.of)
          ? `, of deaths by ${titled(report, "effects", observation.of, scenario)}`
          : "") +
        ("markedIn" in observation && observation.markedIn !== observation.of
          ? `, from ${observation.markedIn} to ${observation.of}`
          : "") +
        (observation.weight === 1
          ? ""
          : observation.weight
            ? ` (weight ${formatInput(observation.weight)})`
            : " (not fitted)"),
      rows: rowsFor(report, "fitted", scenario).filter((row) => row.observation === observation.name)
    }))
    .filter(({rows}) => rows.length);
}

/** Allows for the rounding of a count divided by its effort. */
export function isPredicted({observed, predictedLow, predictedHigh}: FittedRow): boolean {
  const slack = 1e-9 * Math.abs(observed);
  return observed >= predictedLow - slack && observed <= predictedHigh + slack;
}

function expectedCurve(report: Report, scenario: string, {observation, rows}: Series): Point[] {
  if (isPlottedAbundance(observation)) {
    const [from, to] = [rows[0].year - CONTEXT_YEARS, rows.at(-1)!.year + CONTEXT_YEARS];
    const courseOf = isEffect(inputOf(report, scenario), observation.of) ? deathsOf : trajectoryOf;
    return courseOf(report, scenario, observation.of).filter(({year}) => year >= from && year <= to);
  }
  const scaled = rowsFor(report, "scaled", scenario).filter((row) => row.observation === observation.name);
  if (scaled.length) return scaled;
  return rows.map((row) => ({year: row.year, estimate: row.expected, p05: row.expectedLow, p95: row.expectedHigh}));
}

function fitPanel(report: Report, view: View, series: Series): Panel {
  const {observation, title} = series;
  const color = scenarioColor(report, view.scenarios[0]);
  let curve = expectedCurve(report, view.scenarios[0], series);
  let rows = sideBySide(series.rows);
  const period = displayOf(observation).period?.(observation);
  if (period) {
    curve = period.map((year) => ({...curve[0], year}));
    rows = rows.map((row) => ({...row, year: (period[0] + period[1]) / 2}));
  }
  const [first, last] = extent([...curve, ...rows], ({year}) => year) as [number, number];
  if (curve.length === 1) curve = [-0.3, 0.3].map((offset) => ({...curve[0], year: curve[0].year + offset}));
  const values = [
    ...spanOf(curve),
    ...rows.flatMap((row) => [row.observed, row.observedLow, row.observedHigh, row.predictedLow, row.predictedHigh])
  ];
  const text = (row: FittedRow) =>
    [
      `${period?.join("–") ?? row.year}: observed ${formatNumber(row.observed)}`,
      `Expected ${formatNumber(row.expected)}`,
      `Predictive interval ${formatRange(formatNumber(row.predictedLow), formatNumber(row.predictedHigh))}`
    ].join("\n");
  return {
    title,
    plot: (width) => ({
      ...yearAxis(first, last, width),
      ...yAxis({label: displayOf(observation).axis(observation, unitLabel(report)), values}),
      insetLeft: 8,
      insetRight: 6,
      marks: [
        band(curve, color),
        byOffset(rows, (own, dx) =>
          Plot.ruleX(own, {
            dx,
            x: "year",
            y1: "predictedLow",
            y2: "predictedHigh",
            stroke: color,
            strokeOpacity: PREDICTIVE_OPACITY,
            strokeWidth: Math.max(1.5, Math.min(8, Math.floor((0.6 * (width - 70)) / (last - first + 1))))
          })
        ),
        medianLine(curve, {color}),
        observedMarks(rows),
        tooltip(view, rows, {x: ({year}) => year, y: ({observed}) => observed, text, along: "x"})
      ]
    })
  };
}

function describeFit({observation, title, rows}: Series): string {
  const last = rows.at(-1)!;
  if (isCumulative(observation) || rows.length === 1) {
    const predicted = formatRange(formatNumber(last.predictedLow), formatNumber(last.predictedHigh));
    return `${title}: ${formatInput(last.observed)} observed against ${formatNumber(last.expected)} expected, with a predictive interval of ${predicted}.`;
  }
  return `${title}: ${rows.filter(isPredicted).length} of ${rows.length} values lie in their 90% predictive intervals.`;
}

function fitFigure(name: string, what: string, keep: (observation: Observation) => boolean): FigureExhibit {
  const subjects = (report: Report) => namesIn(report, ({observations}) => observations.filter(keep));
  return {
    name,
    kind: "figure",
    scope: "one",
    applies: (report) => subjects(report).length > 0,
    subjects,
    caption: (report, {scenarios: [scenario]}) =>
      `${what} The band is the uncertainty in the expected value. The bars add sampling variance, so about nine ` +
      `observations in ten should fall within them.${scenarioSentence(report, scenario)}`,
    describe: (report, view) => seriesIn(report, view, keep).map(describeFit).join(" ") || NO_OBSERVATIONS,
    render(report, view) {
      const series = seriesIn(report, view, keep);
      if (!series.length) return NO_OBSERVATIONS;
      const color = scenarioColor(report, view.scenarios[0]);
      const hasIntervals = series.some(({rows}) => rows.some(({observedLow}) => observedLow !== null));
      const legend: LegendItem[] = [
        hasIntervals
          ? {label: "Observed, with any 90% interval", shape: "interval"}
          : {label: "Observed", shape: "dot"},
        {label: "Expected", color},
        bandKey("Its 90% interval", color, BAND_OPACITY),
        {label: "90% predictive interval", shape: "bar", color, opacity: PREDICTIVE_OPACITY}
      ];
      return figure(view, {
        label: "Observed against expected",
        legend,
        panels: series.map((one) => fitPanel(report, view, one))
      });
    }
  };
}

export const fits = fitFigure(
  "fits",
  "The fit to each series, in its own units. For an index or sightings, abundance is scaled by q.",
  (observation) => !isCumulative(observation)
);

export const resightings = fitFigure(
  "resightings",
  "Cumulative resightings, observed against predicted.",
  isCumulative
);
