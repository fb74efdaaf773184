import * as Plot from "@observablehq/plot";
import {extent, groups} from "d3";
import {curveWords} from "../../engine/catch-at-age/checks.js";
import type {Measure} from "../../engine/catch-at-age/results.js";
import type {FigureExhibit, TableCell, TableExhibit, View} from "../exhibit.js";
import {
  countOf,
  figure,
  formatCount,
  formatFixed,
  MISSING,
  scenarioColor,
  scenarioSentence,
  selected,
  tooltip,
  yAxis,
  yearAxis
} from "../kit/index.js";
import type {Report} from "../report.js";
import {parametersOf} from "./parameters.js";
import {type RowOf, stocksOf, tableOf} from "./report.js";

const MEASURES: Record<Measure, {name: string; format(value: number): string}> = {
  K: {name: "K", format: formatCount},
  depletion: {name: "Mature females ÷ K", format: (value) => formatFixed(value, 3)},
  "missing-share": {name: "Missing share", format: (value) => `${formatFixed(100 * value, 1)}%`},
  "mean-age": {name: "Mean age selected", format: (value) => formatFixed(value, 2)}
};

/** Undefined for a stock's name. */
function ofCurve(report: Report, scenario: string, subject: string): string | undefined {
  const curve = parametersOf(report, scenario).find(({name}) => name === `${subject}:age50`)?.curve;
  return curve ? curveWords(curve) : undefined;
}

export function peeledWords(report: Report, scenario: string, subject: string): string {
  const curve = ofCurve(report, scenario, subject);
  return curve ? `Selectivity ${curve}` : `Depletion of stock ${subject}`;
}

export function omittedWords(subject: string): string {
  return subject
    .replace(/^ages:(.*):(\w+)$/s, "the ages of region $1’s $2s")
    .replace(/^mature-females:(.*):(\w+)$/s, "stock $1’s estimate for $2");
}

/** The first scenario's rows for the stocks in view. */
function rowsIn<Table extends "retrospective" | "influence">(report: Report, view: View, table: Table): RowOf<Table>[] {
  const scenarios = view.scenarios.slice(0, 1);
  const stocks = selected(view, stocksOf(report, scenarios));
  return tableOf(report, table, scenarios).filter(({stock}) => stocks.includes(stock));
}

function peelsIn(report: Report, view: View) {
  return groups(rowsIn(report, view, "retrospective"), ({subject}) => subject).map(([subject, rows]) => ({
    title: peeledWords(report, view.scenarios[0], subject),
    ...MEASURES[rows[0].measure],
    rows
  }));
}

const NO_PEELS = "These stocks have no years of ages to peel in this scenario.";

export const retrospective: FigureExhibit = {
  name: "retrospective",
  kind: "figure",
  scope: "one",
  applies: (report) => Object.hasOwn(report.tables, "retrospective"),
  subjects: (report) => stocksOf(report),
  caption: (report, {scenarios}) =>
    "The results when only the ages up to each year are fitted. Depletion is that of the same year. A curve is shown " +
    `by the mean age that it selects.${scenarioSentence(report, scenarios[0])}`,
  describe(report, view) {
    const sentences = peelsIn(report, view).map(({title, format, rows}) => {
      const {year, estimate, full} = rows.at(-1)!;
      return `${title}: ${countOf(rows.length, "peel")}, ending at ${format(estimate)} with the ages up to ${year}, against ${format(full)}.`;
    });
    return sentences.join(" ") || NO_PEELS;
  },
  render(report, view) {
    const panels = peelsIn(report, view);
    if (!panels.length) return NO_PEELS;
    const color = scenarioColor(report, view.scenarios[0]);
    return figure(view, {
      label: "Retrospective",
      legend: [
        {label: "With all the ages", color},
        {label: "With the ages up to this year", shape: "dot"}
      ],
      minPanelWidth: 200,
      panelHeight: 190,
      panels: panels.map(({title, name, format, rows}) => {
        const [first, last] = extent(rows, ({year}) => year) as [number, number];
        // The axis spans 10% either way at least, so that a trifling move looks like one.
        const values = rows.flatMap(({estimate, full}) => [estimate, 0.9 * full, 1.1 * full]);
        return {
          title,
          plot: (width) => ({
            ...yearAxis(first - 0.5, last + 0.5, width),
            ...yAxis({label: name, values, zero: false}),
            marks: [
              Plot.ruleY(rows, {
                y: "full",
                x1: ({year}) => year - 0.5,
                x2: ({year}) => year + 0.5,
                stroke: color,
                strokeWidth: 1.8
              }),
              Plot.dot(rows, {x: "year", y: "estimate", r: 3, fill: "currentColor"}),
              tooltip(view, rows, {
                x: ({year}) => year,
                y: ({estimate}) => estimate,
                text: ({year, estimate, full}) => `Ages up to ${year}: ${format(estimate)}\nAll ages: ${format(full)}`,
                along: "x"
              })
            ]
          })
        };
      })
    });
  }
};

export const influence: TableExhibit = {
  name: "influence",
  kind: "table",
  scope: "one",
  applies: (report) => Object.hasOwn(report.tables, "influence"),
  subjects: (report) => stocksOf(report),
  caption: (report, {scenarios}) =>
    `The results when each set of ages, or each of several estimates of mature females, is left out.${scenarioSentence(report, scenarios[0])}`,
  render(report, view) {
    const [scenario] = view.scenarios;
    const all = rowsIn(report, view, "influence");
    if (!all.length) return "These stocks have no data that can be left out in this scenario.";
    const measures = (Object.keys(MEASURES) as Measure[]).filter((measure) =>
      all.some((row) => row.measure === measure)
    );
    const cellsOf = (rows: typeof all, value: "estimate" | "full"): TableCell[] =>
      measures.map((measure) => {
        const own = groups(
          rows.filter((row) => row.measure === measure),
          ({subject}) => subject
        ).map(([, [row]]) => row);
        const texts = own.map((row) => {
          const curve = row.measure === "mean-age" ? ` in ${row.subject.replace(/^selectivity:/, "")}` : "";
          return MEASURES[measure].format(row[value]) + curve;
        });
        return {text: texts.join("; ") || MISSING};
      });
    const isFlagged = (without: string): boolean =>
      report.checks.some(
        (row) =>
          row.scenario === scenario && row.check === "influence" && row.subject === without && row.verdict === "flag"
      );
    return {
      columns: [
        {text: "Data"},
        ...measures.map((measure) => ({text: MEASURES[measure].name, numeric: measure !== "mean-age"}))
      ],
      rows: groups(all, ({stock}) => stock).flatMap(([stock, rows]) => [
        {heading: `Stock ${stock}`},
        {cells: [{text: "All"}, ...cellsOf(rows, "full")]},
        ...groups(rows, ({without}) => without).map(([without, own]) => ({
          cells: [
            {
              text: `Without ${omittedWords(without)}`,
              ...(isFlagged(without) && {detail: "flagged", tone: "warn" as const})
            },
            ...cellsOf(own, "estimate")
          ]
        }))
      ]),
      notes: [
        "Mature females are those of the present year. A curve that loses all its ages is held as it was, and not shown."
      ],
      data: all.map(({stock, without, measure, subject, estimate, full}) => ({
        stock,
        without,
        measure,
        subject,
        estimate,
        full
      }))
    };
  }
};
