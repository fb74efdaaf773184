import * as Plot from "@observablehq/plot";
import {extent, greatest, range, rollup, sum} from "d3";
import type {CatchSeries} from "../../engine/production/input.js";
import {acrossScenarios} from "../common/index.js";
import {titled} from "../common/subjects.js";
import type {FigureExhibit, TableExhibit, View} from "../exhibit.js";
import {
  figure,
  formatCount,
  formatList,
  NEUTRAL,
  projectionLine,
  scenarioColor,
  scenarioLabel,
  scenarioNames,
  scenarioSentence,
  selected,
  tooltip,
  unitLabel,
  unitOf,
  yAxis,
  yearAxis,
  type Panel
} from "../kit/index.js";
import type {Report} from "../report.js";
import {distinct} from "./distinct.js";
import {baseOf, hasFutureCatches, inputOf, inputsOf, namesIn} from "./report.js";
import {centralValue} from "./values.js";

type Catch = {year: number; value: number};

interface History {
  title: string;
  color: string;
  rows: Catch[];
}

const catchNames = (report: Report): string[] => namesIn(report, ({catches}) => catches);

function byYear(rows: Catch[]): Catch[] {
  const totals = rollup(
    rows,
    (own) => sum(own, ({value}) => value),
    ({year}) => year
  );
  return [...totals]
    .map(([year, value]) => ({year, value}))
    .filter(({value}) => Math.abs(value) > 1e-9)
    .sort((a, b) => a.year - b.year);
}

/** The product of a series' factors. */
export function factorOf(report: Report, scenario: string, {name, times}: CatchSeries): number {
  return times.reduce(
    (product, value, i) => product * centralValue(report, scenario, value, `times:${name}:${i + 1}`),
    1
  );
}

/** What the model removes: the series times its factors. */
function removals(report: Report, scenario: string, name: string): Catch[] {
  const series = inputOf(report, scenario).catches.find((series) => series.name === name);
  if (!series) return [];
  const factor = factorOf(report, scenario, series);
  return byYear(series.rows.map(({year, value}) => ({year, value: value * factor})));
}

/** Of every series together. */
export function allRemovals(report: Report, scenario: string): Catch[] {
  return byYear(inputOf(report, scenario).catches.flatMap(({name}) => removals(report, scenario, name)));
}

function catchSentences(report: Report, scenarios: string[]): string {
  const inputs = inputsOf(report, scenarios);
  const hasFactors = inputs.some(({catches}) => catches.some(({times}) => times.length));
  return (
    (hasFactors ? " Catch factors are applied, at the posterior median for one with a prior." : "") +
    (inputs.some(hasFutureCatches) ? " Future catches, after the dashed line, are in the totals." : "")
  );
}

const totalOf = (rows: Catch[]) => sum(rows, ({value}) => value);

/** Bars over the same years. They are one path, as a rectangle for each year would be most of the figure's size. */
function barFigure(
  report: Report,
  view: View,
  label: string,
  histories: History[],
  present: number,
  isOneScale: boolean
): SVGSVGElement {
  const all = histories.flatMap(({rows}) => rows);
  const [first = present, last = present] = extent(all, ({year}) => year);
  const panels = histories.map(({title, color, rows}): Panel => {
    const values = new Map(rows.map(({year, value}) => [year, value]));
    const steps = range(first, last + 2).map((year) => ({year: year - 0.5, value: values.get(year) ?? 0}));
    const corners = steps.filter(({value}, index) => value !== steps[index - 1]?.value);
    return {
      title,
      plot: (width) => ({
        ...yearAxis(first - 1, last + 1, width),
        ...yAxis({label: unitLabel(report), values: (isOneScale ? all : rows).map(({value}) => value)}),
        marks: [
          Plot.areaY(corners, {x: "year", y1: 0, y2: "value", curve: "step-after", fill: color}),
          Plot.ruleY([0], {strokeOpacity: 0.4}),
          present >= first ? projectionLine(present + 0.5, last) : null,
          tooltip(view, rows, {
            x: ({year}) => year,
            y: ({value}) => value,
            text: ({year, value}) => `${year}: ${formatCount(value)}`,
            along: "x"
          })
        ]
      })
    };
  });
  return figure(view, {label, panels, panelHeight: 170});
}

function historiesIn(report: Report, view: View): History[] {
  const [scenario] = view.scenarios;
  const own = selected(view, inputOf(report, scenario).catches).map(({name}) => ({
    title: titled(report, "catches", name, scenario),
    color: NEUTRAL,
    rows: removals(report, scenario, name)
  }));
  const total = {
    title: "Together",
    color: scenarioColor(report, scenario),
    rows: byYear(own.flatMap(({rows}) => rows))
  };
  return own.length > 1 ? [total, ...own] : own;
}

const NO_CATCHES = "This scenario has none of these catches.";

export const catches: FigureExhibit = {
  name: "catches",
  kind: "figure",
  scope: "one",
  applies: (report) => catchNames(report).length > 0,
  subjects: catchNames,
  caption: (report, {scenarios: [scenario]}) =>
    `Catches by year and source. Each panel has its own scale, and its total in its title.${catchSentences(report, [scenario])}` +
    scenarioSentence(report, scenario),
  describe: (report, view) =>
    historiesIn(report, view)
      .map(({title, rows}) => {
        const peak = greatest(rows, ({value}) => value);
        return `${title}: ${formatCount(totalOf(rows))} ${unitOf(report)}${peak ? `, with a peak of ${formatCount(peak.value)} in ${peak.year}` : ""}.`;
      })
      .join(" ") || NO_CATCHES,
  render(report, view) {
    const histories = historiesIn(report, view).map((one) => ({
      ...one,
      title: `${one.title}: ${formatCount(totalOf(one.rows))}`
    }));
    if (!histories.length) return NO_CATCHES;
    return barFigure(
      report,
      view,
      "Catches by year",
      histories,
      inputOf(report, view.scenarios[0]).years.present,
      false
    );
  }
};

/** Each different departure from the base case's catches, once. */
function differencesIn(report: Report, view: View): History[] {
  const base = baseOf(report);
  const setting = (scenario: string, name: string) => {
    const {catches, parameters} = inputOf(report, scenario);
    const series = catches.find((series) => series.name === name);
    const factors = series?.times.map((value) => [
      value,
      value.kind === "parameter" && parameters.find((one) => one.name === value.name)
    ]);
    return JSON.stringify([series?.rows, factors]);
  };
  // A factor with the same prior has a slightly different median in every fit, which is not another hypothesis.
  const changed = distinct(
    report,
    view,
    (_, scenario) =>
      selected(view, catchNames(report))
        .filter((name) => setting(scenario, name) !== setting(base, name))
        .map((name) => ({name, scenario})),
    ({name, scenario}) => [name, setting(scenario, name)]
  );
  return changed.flatMap(({item: {name, scenario}, scenarios}) => {
    const less = removals(report, base, name).map(({year, value}) => ({year, value: -value}));
    const rows = byYear([...removals(report, scenario, name), ...less]);
    const labels = formatList(
      scenarios.map((one) => scenarioLabel(report, one)),
      1
    );
    const total = `${totalOf(rows) > 0 ? "+" : ""}${formatCount(totalOf(rows))}`;
    return rows.length ? {title: `${labels}: ${total} in “${name}”`, color: scenarioColor(report, scenario), rows} : [];
  });
}

const SAME_CATCHES = "These scenarios have the catches of the base case.";

export const catchDifferences: FigureExhibit = {
  name: "catch-differences",
  kind: "figure",
  scope: "all",
  applies: (report) => differencesIn(report, {scenarios: scenarioNames(report)} as View).length > 0,
  subjects: catchNames,
  caption: (report, view) =>
    `Each other catch hypothesis less the base case’s catches, with the net change in its title.${catchSentences(report, view.scenarios)}`,
  describe: (report, view) =>
    differencesIn(report, view)
      .map(({title}) => `${title}.`)
      .join(" ") || SAME_CATCHES,
  render(report, view) {
    const differences = differencesIn(report, view);
    if (!differences.length) return SAME_CATCHES;
    return barFigure(
      report,
      view,
      "Differences between catch hypotheses",
      differences,
      inputOf(report, baseOf(report)).years.present,
      true
    );
  }
};

export const allocatedCatches: TableExhibit = acrossScenarios({
  name: "allocated-catches",
  caption: "The total catch that the model allocates to each stock: medians and 90% intervals.",
  includes: (quantity) => quantity.startsWith("catch:"),
  notes: ["A shared catch is divided by abundance in each draw, so the stocks’ medians need not add up to it."]
});
