import * as Plot from "@observablehq/plot";
import {greatest} from "d3";
import type {FigureExhibit} from "../exhibit.js";
import {
  figure,
  formatFixed,
  scenarioColor,
  scenarioSentence,
  tooltip,
  yAxis,
  yearAxis,
  type Panel
} from "../kit/index.js";
import {NO_OBSERVATIONS} from "./likelihoods.js";
import {namesIn} from "./report.js";
import {seriesIn} from "./fits.js";

/** About nine standard normal values in ten lie within this of zero. */
const USUAL_RESIDUAL = 1.645;

export const residuals: FigureExhibit = {
  name: "residuals",
  kind: "figure",
  scope: "one",
  applies: (report) => "fitted" in report.tables,
  subjects: (report) => namesIn(report, ({observations}) => observations),
  caption: (report, {scenarios: [scenario]}) =>
    "Standardised residuals, as posterior medians. Above zero, more was observed than expected. About nine in ten " +
    `should fall in the shaded band, with no long run on one side.${scenarioSentence(report, scenario)}`,
  describe: (report, view) =>
    seriesIn(report, view)
      .map(({title, rows}) => {
        const largest = greatest(rows, ({residual}) => Math.abs(residual))!;
        return `${title}: the largest residual is ${formatFixed(largest.residual, 1)}, in ${largest.year}.`;
      })
      .join(" ") || NO_OBSERVATIONS,
  render(report, view) {
    const series = seriesIn(report, view);
    if (!series.length) return NO_OBSERVATIONS;
    const color = scenarioColor(report, view.scenarios[0]);
    const reach = Math.max(2.5, ...series.flatMap(({rows}) => rows.map(({residual}) => Math.abs(residual))));
    const panels = series.map(({title, rows}): Panel => ({
      title,
      plot: (width) => ({
        ...yearAxis(rows[0].year - 1, rows.at(-1)!.year + 1, width),
        ...yAxis({label: "Standard deviations", values: [-reach, reach], grid: false}),
        marginLeft: 32,
        marks: [
          Plot.rect([0], {y1: -USUAL_RESIDUAL, y2: USUAL_RESIDUAL, fill: "currentColor", fillOpacity: 0.07}),
          Plot.ruleY([0], {strokeOpacity: 0.5}),
          Plot.ruleX(rows, {x: "year", y: "residual", stroke: color}),
          Plot.dot(rows, {x: "year", y: "residual", r: 3, fill: color}),
          tooltip(view, rows, {
            x: ({year}) => year,
            y: ({residual}) => residual,
            text: ({year, residual}) => `${year}: ${formatFixed(residual, 2)}`,
            along: "x"
          })
        ]
      })
    }));
    return figure(view, {label: "Residuals", panels, minPanelWidth: 210, panelHeight: 150});
  }
};
