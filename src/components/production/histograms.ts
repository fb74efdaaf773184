import * as Plot from "@observablehq/plot";
import {group, max, sort, sum} from "d3";
import type {HistogramRow} from "../../engine/production/results.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {
  figure,
  formatEstimate,
  formatInterval,
  formatPercent,
  formatQuantity,
  quantityName,
  quantityUnit,
  scenarioColor,
  scenarioNames,
  scenarioSentence,
  selected,
  splitColumn,
  summaryOf,
  tooltip,
  xAxis,
  type LegendItem,
  type Panel
} from "../kit/index.js";
import type {Report} from "../report.js";
import {diagnosticsOf, namesIn, rowsFor, stocksAndPartsOf} from "./report.js";

type Distribution = HistogramRow["distribution"];
type Bars = Map<Distribution, HistogramRow[]>;

const NOTHING = "None of these quantities has a prior in this scenario.";
const FILL_OPACITY = 0.5;

/** Two histograms that share all but this much of their mass are drawn as one. */
const LEAST_VISIBLE_DIFFERENCE = 0.01;

const massOf = ({from, to, density}: HistogramRow) => (to - from) * density;

function histogramsIn(report: Report, view: View): [string, Bars][] {
  const all = group(
    rowsFor(report, "histograms", view.scenarios[0]),
    (bar) => bar.parameter,
    (bar) => bar.distribution
  );
  const owners = [...namesIn(report, stocksAndPartsOf, view.scenarios), ""];
  const parameters = sort(all.keys(), (parameter) => owners.indexOf(splitColumn(parameter).stock));
  return selected(view, parameters).map((parameter) => [parameter, all.get(parameter)!]);
}

function outline(bars: HistogramRow[] = []): [number, number][] {
  const steps = bars.flatMap(({from, to, density}): [number, number][] => [
    [from, density],
    [to, density]
  ]);
  return bars.length ? [[bars[0].from, 0], ...steps, [bars.at(-1)!.to, 0]] : [];
}

/** `filled` is drawn solid, and `lines` over it. */
function histogramPanel(view: View, parameter: string, bars: Bars, filled: Line, lines: Line[], color: string): Panel {
  const drawn = [filled, ...lines].flatMap(({distribution}) => bars.get(distribution) ?? []);
  const solid = bars.get(filled.distribution) ?? [];
  const text = (bar: HistogramRow) =>
    `${formatInterval(parameter, bar.from, bar.to)}\n${formatPercent(massOf(bar))} of the ${filled.distribution}`;
  return {
    title: quantityName(parameter),
    plot: (width) => ({
      ...xAxis({label: quantityUnit(parameter), values: drawn.flatMap(({from, to}) => [from, to]), grid: false}, width),
      y: {axis: null, domain: [0, max(drawn, ({density}) => density) || 1]},
      marginTop: 8,
      marginLeft: 16,
      marginRight: 18,
      marks: [
        Plot.areaY(outline(solid), {x: "0", y1: 0, y2: "1", fill: color, fillOpacity: FILL_OPACITY}),
        lines.map(({distribution, dash}) =>
          Plot.line(outline(bars.get(distribution)), {strokeWidth: 1.2, strokeDasharray: dash, strokeLinecap: "butt"})
        ),
        Plot.ruleY([0], {strokeOpacity: 0.4}),
        tooltip(view, solid, {x: ({from, to}) => (from + to) / 2, y: ({density}) => density, text, along: "x"})
      ]
    })
  };
}

interface Line extends LegendItem {
  distribution: Distribution;
}

const PRIOR: Line = {distribution: "prior", label: "Prior"};
const KEPT: Line = {distribution: "kept", label: "Prior, less the draws that the model rejects", dash: "4 2"};
const POSTERIOR: Line = {distribution: "posterior", label: "Posterior"};
const PROPOSAL: Line = {distribution: "proposal", label: "Proposal"};

function histogramFigure(
  report: Report,
  view: View,
  shown: {parameter: string; bars: Bars; lines: Line[]}[],
  filled: Line
) {
  if (!shown.length) return NOTHING;
  const color = scenarioColor(report, view.scenarios[0]);
  const lines = new Set(shown.flatMap(({bars, lines}) => lines.filter(({distribution}) => bars.has(distribution))));
  return figure(view, {
    label: `${filled.label} histograms`,
    legend: [{label: filled.label, shape: "band", color, opacity: FILL_OPACITY}, ...lines],
    panels: shown.map(({parameter, bars, lines}) => histogramPanel(view, parameter, bars, filled, lines, color)),
    minPanelWidth: 200,
    panelHeight: 160
  });
}

function medianBar(bars: HistogramRow[] = []): HistogramRow | undefined {
  let rest = sum(bars, massOf) / 2;
  return bars.find((bar) => (rest -= massOf(bar)) <= 0);
}

function describeMedian(parameter: string, bars: Bars, distribution: Distribution): string {
  const bar = medianBar(bars.get(distribution));
  return bar ? `between ${formatQuantity(parameter, bar.from)} and ${formatQuantity(parameter, bar.to)}` : "not drawn";
}

function parametersWith(distribution: Distribution) {
  return (report: Report) => {
    const bars = scenarioNames(report).flatMap((scenario) => rowsFor(report, "histograms", scenario));
    return [...new Set(bars.filter((bar) => bar.distribution === distribution).map(({parameter}) => parameter))];
  };
}

export const posteriors: FigureExhibit = {
  name: "posteriors",
  kind: "figure",
  scope: "one",
  applies: (report) => "histograms" in report.tables,
  subjects: parametersWith("posterior"),
  caption(report, {scenarios: [scenario]}) {
    const {keptShare} = diagnosticsOf(report, scenario);
    const kept = keptShare < 1 ? `The model keeps ${formatPercent(keptShare)} of the draws from the prior. ` : "";
    return (
      `Prior and posterior densities. ${kept}Where K is solved for, its prior is the one that the others imply.` +
      scenarioSentence(report, scenario)
    );
  },
  describe: (report, view) =>
    histogramsIn(report, view)
      .map(([parameter, bars]) => {
        const {stock, quantity} = splitColumn(parameter);
        const row = summaryOf(report, view.scenarios[0], stock, quantity);
        const median = row ? formatEstimate(quantity, row) : describeMedian(parameter, bars, "posterior");
        return `${quantityName(parameter)}: the posterior median is ${median}.`;
      })
      .join(" ") || NOTHING,
  render(report, view) {
    const isChanged = 1 - diagnosticsOf(report, view.scenarios[0]).keptShare > LEAST_VISIBLE_DIFFERENCE;
    const shown = histogramsIn(report, view).map(([parameter, bars]) => ({
      parameter,
      bars,
      lines: isChanged || !bars.has("prior") ? [PRIOR, KEPT] : [PRIOR]
    }));
    return histogramFigure(report, view, shown, POSTERIOR);
  }
};

const proposedIn = (report: Report, view: View) =>
  histogramsIn(report, view).filter(([, bars]) => bars.has("proposal"));

export const proposal: FigureExhibit = {
  name: "proposal",
  kind: "figure",
  scope: "one",
  applies: (report) => parametersWith("proposal")(report).length > 0,
  subjects: parametersWith("proposal"),
  caption: (report, {scenarios: [scenario]}) =>
    "Where the sampler drew, against the prior, as densities. The weights undo the " +
    `difference, so the proposal sets the precision of the results and not their values.${scenarioSentence(report, scenario)}`,
  describe: (report, view) =>
    proposedIn(report, view)
      .map(
        ([parameter, bars]) =>
          `${quantityName(parameter)}: the proposal’s median is ${describeMedian(parameter, bars, "proposal")}, ` +
          `and the prior’s ${describeMedian(parameter, bars, "prior")}.`
      )
      .join(" ") || NOTHING,
  render(report, view) {
    const shown = proposedIn(report, view).map(([parameter, bars]) => ({parameter, bars, lines: [PRIOR]}));
    return histogramFigure(report, view, shown, PROPOSAL);
  }
};
