import * as Plot from "@observablehq/plot";
import {extent} from "d3";
import {columnName} from "../../engine/model.js";
import {titled} from "../common/subjects.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {
  figure,
  formatCount,
  formatPercent,
  formatRange,
  type LegendItem,
  type Panel,
  projectionLine,
  scenarioKey,
  scenarioLabel,
  scenarioStyle,
  selected,
  tooltip,
  yAxis,
  yearAxis
} from "../kit/index.js";
import type {Report} from "../report.js";
import {inputOf, methodSentence, type RowOf, stocksOf, tableOf} from "./report.js";

/** The normal score of a 90% interval. */
const SCORE_AT_90 = 1.6448536;

interface Series {
  name: string;
  table: "trajectories" | "depletion";
  /** What follows the stock's name in the table, if anything. */
  suffix?: string;
  unit: string;
  caption: string;
  format(value: number): string;
  showsEstimates?: boolean;
}

type Line = {stock: string; scenario: string; rows: RowOf<"trajectories">[]};

function linesOf(report: Report, view: View, {table, suffix}: Series): Line[] {
  const all = tableOf(report, table, view.scenarios);
  return selected(view, stocksOf(report, view.scenarios))
    .flatMap((stock) =>
      view.scenarios.map((scenario) => {
        const name = suffix ? columnName(stock, suffix) : stock;
        return {stock, scenario, rows: all.filter((row) => row.scenario === scenario && row.name === name)};
      })
    )
    .filter(({rows}) => rows.length > 0);
}

function estimatesOf(report: Report, {stock, scenario}: Line) {
  const {matureFemales} = inputOf(report, scenario).stocks.find(({name}) => name === stock)!;
  return matureFemales.map(({year, estimate, cv}) => ({
    scenario,
    year,
    estimate,
    p05: estimate * Math.exp(-SCORE_AT_90 * cv),
    p95: estimate * Math.exp(SCORE_AT_90 * cv)
  }));
}

/** The years from which these scenarios are projected. */
function presentsOf(report: Report, scenarios: string[]): number[] {
  const years = scenarios.map((scenario) => inputOf(report, scenario).years);
  return [...new Set(years.flatMap(({last, present = last}) => (present < last ? [present] : [])))];
}

function panelOf(report: Report, view: View, series: Series, lines: Line[], scale: Line[]): Panel {
  const rows = lines.flatMap((line) => line.rows);
  const estimates = series.showsEstimates ? lines.flatMap((line) => estimatesOf(report, line)) : [];
  const [first, last] = extent(rows, ({year}) => year) as [number, number];
  const highs = [...scale.flatMap((line) => line.rows), ...estimates].map(({p95}) => p95);
  const {format} = series;
  return {
    title: `Stock ${titled(report, "stocks", lines[0].stock)}`,
    plot: (width) => ({
      ...yearAxis(first, last, width),
      ...yAxis({label: series.unit, values: highs}),
      marks: [
        lines.map(({scenario, rows}) =>
          Plot.areaY(rows, {
            x: "year",
            y1: "p05",
            y2: "p95",
            fill: scenarioStyle(report, scenario).color,
            fillOpacity: 0.2
          })
        ),
        lines.map(({scenario, rows}) => {
          const {color, dash} = scenarioStyle(report, scenario);
          return Plot.line(rows, {x: "year", y: "estimate", stroke: color, strokeDasharray: dash, strokeWidth: 1.6});
        }),
        presentsOf(
          report,
          lines.map(({scenario}) => scenario)
        ).map((present) => projectionLine(present, last)),
        Plot.ruleX(estimates, {x: "year", y1: "p05", y2: "p95"}),
        Plot.dot(estimates, {x: "year", y: "estimate", r: 2.5, fill: "currentColor"}),
        tooltip(view, rows, {
          x: ({year}) => year,
          y: ({estimate}) => estimate,
          text: ({scenario, year, estimate, p05, p95}) =>
            `${scenarioLabel(report, scenario)}\n${year}: ${format(estimate)} (${formatRange(format(p05), format(p95))})`
        })
      ]
    })
  };
}

const NO_STOCKS = "These scenarios have none of these stocks.";

function trajectoryExhibit(series: Series): FigureExhibit {
  return {
    name: series.name,
    kind: "figure",
    scope: "chosen",
    applies: () => true,
    subjects: (report) => stocksOf(report),
    caption: (report, {scenarios}) => {
      const projected = presentsOf(report, scenarios).length > 0 ? " Years after the dashed line are projected." : "";
      return `${series.caption}${projected} ${methodSentence(report, scenarios)}`;
    },
    describe(report, view) {
      const courses = linesOf(report, view, series).map(({stock, scenario, rows}) => {
        const [first, last] = [rows[0], rows.at(-1)!].map(
          ({year, estimate}) => `${series.format(estimate)} in ${year}`
        );
        return `Stock ${stock} in ${scenario} goes from ${first} to ${last}.`;
      });
      return courses.length ? `${series.unit} by year. ${courses.join(" ")}` : NO_STOCKS;
    },
    render(report, view) {
      const lines = linesOf(report, view, series);
      if (!lines.length) return NO_STOCKS;
      const legend: LegendItem[] = view.scenarios.map((scenario) => scenarioKey(report, scenario));
      if (series.showsEstimates) legend.push({label: "Abundance estimate", shape: "dot"});
      const panels = [...new Set(lines.map(({stock}) => stock))].map((stock) => {
        const own = lines.filter((line) => line.stock === stock);
        return panelOf(report, view, series, own, series.table === "depletion" ? lines : own);
      });
      return figure(view, {label: series.unit, legend, panels, minPanelWidth: 210});
    }
  };
}

export const matureFemales = trajectoryExhibit({
  name: "mature-females",
  table: "trajectories",
  unit: "Mature females",
  caption: "Mature females at the start of each year, with 90% bands, and the estimates that they are fitted to.",
  format: formatCount,
  showsEstimates: true
});

export const totalNumbers = trajectoryExhibit({
  name: "total-numbers",
  table: "trajectories",
  suffix: "total",
  unit: "Whales",
  caption: "Whales of both sexes and all ages, calves included, with 90% bands.",
  format: formatCount
});

export const depletion = trajectoryExhibit({
  name: "depletion",
  table: "depletion",
  unit: "Mature females ÷ K",
  caption: "Mature females as a share of their unfished number, K, with 90% bands.",
  format: formatPercent
});
