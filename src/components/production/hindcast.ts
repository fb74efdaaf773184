import * as Plot from "@observablehq/plot";
import type {HindcastRow} from "../../engine/production/results.js";
import {titled} from "../common/subjects.js";
import type {FigureExhibit, TableExhibit, View} from "../exhibit.js";
import {
  figure,
  formatFixed,
  formatNumber,
  MISSING,
  unitLabel,
  type Panel,
  scenarioColor,
  scenarioSentence,
  selected,
  tooltip,
  yAxis,
  yearAxis
} from "../kit/index.js";
import type {Report} from "../report.js";
import {displayOf} from "./observations/index.js";
import {baseOf, inputOf, namesIn, rowsFor} from "./report.js";
import {checkedCell} from "./review-tables.js";

interface Predicted {
  name: string;
  title: string;
  axis: string;
  rows: HindcastRow[];
  /** Missing where the check does not apply. */
  mase: string;
}

/** The values before the first withheld one that the figure shows. */
const LEAD_IN_VALUES = 4;
const NONE_PREDICTED = "No withheld value of these series is predicted.";

function predictedIn(report: Report, view: View): Predicted[] {
  const base = baseOf(report);
  return selected(view, inputOf(report, base).observations)
    .map((observation) => {
      const {name} = observation;
      const mase = report.checks.find(({check, subject}) => check === "hindcast-mase" && subject === name)?.value;
      return {
        name,
        title: titled(report, "observations", name, base),
        axis: displayOf(observation).axis(observation, unitLabel(report)),
        rows: rowsFor(report, "hindcast", base).filter((row) => row.observation === name),
        mase: formatFixed(mase ?? NaN, 2)
      };
    })
    .filter(({rows}) => rows.length);
}

const shared = {
  scope: "all",
  applies: (report: Report) => "hindcast" in report.tables,
  subjects: (report: Report) => namesIn(report, ({observations}) => observations, [baseOf(report)])
} as const;

const told = ({year, observed, predicted}: HindcastRow): string =>
  `${year}: predicted ${formatNumber(predicted)}, observed ${formatNumber(observed)}`;

function hindcastPanel(report: Report, view: View, {name, title, axis, rows, mase}: Predicted): Panel {
  const base = baseOf(report);
  const color = scenarioColor(report, base);
  const earlier = rowsFor(report, "fitted", base).filter((row) => row.observation === name && row.year < rows[0].year);
  const observed = [...earlier.slice(-LEAD_IN_VALUES), ...rows];
  const values = [...observed.map((row) => row.observed), ...rows.flatMap(({p05, p95}) => [p05, p95])];
  return {
    title: mase === MISSING ? title : `${title}, MASE = ${mase}`,
    plot: (width) => ({
      ...yearAxis(observed[0].year - 1, rows.at(-1)!.year + 1, width),
      ...yAxis({label: axis, values, zero: false}),
      marks: [
        Plot.line(observed, {x: "year", y: "observed", strokeWidth: 1, strokeOpacity: 0.35}),
        Plot.ruleX(rows, {x: "year", y1: "p05", y2: "p95", stroke: color, strokeWidth: 1.5}),
        Plot.dot(rows, {x: "year", y: "predicted", r: 3.5, fill: color}),
        Plot.dot(rows, {x: "year", y: "naive", r: 4, strokeWidth: 1}),
        Plot.dot(observed, {x: "year", y: "observed", r: 2.5, fill: "currentColor"}),
        tooltip(view, rows, {x: ({year}) => year, y: ({predicted}) => predicted, text: told, along: "x"})
      ]
    })
  };
}

export const hindcast: FigureExhibit = {
  name: "hindcast",
  kind: "figure",
  ...shared,
  caption: (report) =>
    "Each of a series’ last values, as predicted by a refit to the data before it. A MASE under 1 means that the " +
    `model does better than carrying the last value forward.${scenarioSentence(report, baseOf(report))}`,
  describe: (report, view) =>
    predictedIn(report, view)
      .map(
        ({title, rows, mase}) =>
          `${title} has ${mase === MISSING ? "no MASE" : `a MASE of ${mase}`}. ${rows.map(told).join("; ")}.`
      )
      .join(" ") || NONE_PREDICTED,
  render(report, view) {
    const series = predictedIn(report, view);
    if (!series.length) return NONE_PREDICTED;
    const color = scenarioColor(report, baseOf(report));
    return figure(view, {
      label: "Hindcasts",
      legend: [
        {label: "Observed", shape: "dot"},
        {label: "Predicted, with the 90% interval of the expected value", color, shape: "interval"},
        {label: "Last value carried forward", shape: "ring"}
      ],
      panels: series.map((one) => hindcastPanel(report, view, one))
    });
  }
};

export const hindcastSkill: TableExhibit = {
  name: "hindcast-mase",
  kind: "table",
  ...shared,
  folded: true,
  caption: (report) =>
    "The values behind the hindcast skill. An error is |ln prediction − ln observed|, and the MASE is the model’s " +
    `mean error divided by that of the last value.${scenarioSentence(report, baseOf(report))}`,
  render(report, view) {
    const series = predictedIn(report, view);
    if (!series.length) return NONE_PREDICTED;
    const headings = ["Observed", "Predicted", "Last value", "Last value’s error", "Model’s error"];
    return {
      columns: [{text: "Withheld year"}, ...headings.map((text) => ({text, numeric: true}))],
      rows: series.flatMap(({name, title, rows, mase}) => [
        {heading: title},
        ...rows.map(({year, observed, predicted, naive}) => ({
          cells: [
            String(year),
            ...[observed, predicted, naive].map((value) => formatNumber(value)),
            ...[naive, predicted].map((guess) => formatFixed(Math.abs(Math.log(guess / observed)), 3))
          ].map((text) => ({text}))
        })),
        {
          cells: [
            ...["MASE", "", "", "", ""].map((text) => ({text})),
            checkedCell(report, baseOf(report), "hindcast-mase", name, mase)
          ]
        }
      ]),
      data: series.flatMap(({rows}) =>
        rows.map(({observation, year, observed, predicted, naive}) => ({observation, year, observed, predicted, naive}))
      )
    };
  }
};
