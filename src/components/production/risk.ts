import * as Plot from "@observablehq/plot";
import {titled} from "../common/subjects.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {
  countOf,
  figure,
  formatCount,
  formatLimit,
  formatPercent,
  scenarioKey,
  scenarioLabel,
  selected,
  tooltip,
  unitOf,
  xAxis,
  yAxis,
  type Panel
} from "../kit/index.js";
import type {Report} from "../report.js";
import {describeNoCatch, NO_ADVICE} from "./advice.js";
import {inputOf, namesIn, rowsFor, stocksOf} from "./report.js";

function curvesIn(report: Report, view: View) {
  return selected(view, namesIn(report, stocksOf, view.scenarios)).flatMap((stock) =>
    view.scenarios.flatMap((scenario) => {
      const {advice} = inputOf(report, scenario);
      const rows = rowsFor(report, "risk", scenario).filter((row) => row.stock === stock);
      const limit = rowsFor(report, "advice", scenario).find(
        (row) => row.stock === stock && row.quantity === "catch-for-increase"
      );
      return advice && limit ? {stock, scenario, rows, limit: limit.value, ...advice} : [];
    })
  );
}

type Curve = ReturnType<typeof curvesIn>[number];

const horizonsOf = (curves: Curve[]) => [...new Set(curves.map(({horizon}) => horizon))];

function riskPanel(report: Report, view: View, curves: Curve[]): Panel {
  const points = curves.flatMap(({rows, scenario}) => rows.map((row) => ({...row, scenario})));
  const reach = Math.max(...points.map((point) => point.catch)) || 1;
  return {
    title: titled(report, "stocks", curves[0].stock),
    plot: (width) => ({
      ...xAxis({label: `Yearly catch (${unitOf(report)})`, values: [0, reach], grid: false}, width),
      ...yAxis({label: "Risk of no increase", values: [0, 1]}),
      marks: [
        Plot.ruleY(new Set(curves.map(({probability}) => 1 - probability)), {
          strokeDasharray: "1 3",
          strokeOpacity: 0.8
        }),
        curves.map(({scenario, rows, limit, probability}) => {
          const {color, dash} = scenarioKey(report, scenario);
          // A stock that never increases has only the first point.
          const line = rows.length > 1 ? rows : [rows[0], {...rows[0], catch: reach}];
          return [
            Plot.line(line, {x: "catch", y: "risk", stroke: color, strokeWidth: 2, strokeDasharray: dash}),
            Plot.dot(limit === null ? [] : [[limit, 1 - probability]], {r: 3.5, fill: color})
          ];
        }),
        tooltip(view, points, {
          x: (point) => point.catch,
          y: ({risk}) => risk,
          text: (point) =>
            `${scenarioLabel(report, point.scenario)}\nA catch of ${formatCount(point.catch)}: ${formatPercent(point.risk)}`
        })
      ]
    })
  };
}

export const risk: FigureExhibit = {
  name: "risk",
  kind: "figure",
  scope: "chosen",
  applies: (report) => "risk" in report.tables,
  subjects: (report) => namesIn(report, stocksOf),
  caption(report, view) {
    const horizons = horizonsOf(curvesIn(report, view));
    const span = horizons.length === 1 ? countOf(horizons[0], "year") : "the years";
    return (
      `The probability that each stock fails to increase over ${span} of constant catch, or to yield that catch. The dotted line is the risk ` +
      "that is accepted. A curve that starts above it has no catch that is small enough."
    );
  },
  describe: (report, view) =>
    curvesIn(report, view)
      .map(({scenario, stock, limit, probability}) => {
        const finding =
          limit === null
            ? describeNoCatch(report, scenario, stock)
            : `The risk to ${stock} reaches ${formatPercent(1 - probability)} at a catch of ${formatLimit(limit)}.`;
        return `${scenarioLabel(report, scenario)}. ${finding}`;
      })
      .join(" ") || NO_ADVICE,
  render(report, view) {
    const curves = curvesIn(report, view);
    if (!curves.length) return NO_ADVICE;
    const keys = view.scenarios.flatMap((scenario) => {
      const curve = curves.find((each) => each.scenario === scenario);
      const key = scenarioKey(report, scenario);
      if (!curve) return [];
      return horizonsOf(curves).length > 1
        ? {...key, label: `${key.label}, over ${countOf(curve.horizon, "year")}`}
        : key;
    });
    const stocks = [...new Set(curves.map(({stock}) => stock))];
    return figure(view, {
      label: "Risk against catch",
      legend: [...keys, {label: "Largest catch at the accepted risk", shape: "dot"}],
      panels: stocks.map((stock) =>
        riskPanel(
          report,
          view,
          curves.filter((curve) => curve.stock === stock)
        )
      )
    });
  }
};
