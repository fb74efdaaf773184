import {group} from "d3";
import {PROTECTION_LEVEL, RECOVERY_LEVEL} from "../../engine/production/results.js";
import {titled} from "../common/subjects.js";
import type {TableExhibit} from "../exhibit.js";
import {formatInput, formatPercent, formatRange, scenarioCell, scenarioSentence, selected} from "../kit/index.js";
import type {Report} from "../report.js";
import {inputOf, namesIn, rowsFor, stocksOf} from "./report.js";

const NONE = "These scenarios have no projections for these stocks.";

function bearerNote(report: Report, scenario: string): string {
  const {projections, stocks, years} = inputOf(report, scenario);
  const whom = projections?.of ? ` from ${projections.of}` : stocks.length > 1 ? " from each stock" : "";
  return `The catch is taken${whom} in every year after ${years.present}.`;
}

export const projections: TableExhibit = {
  name: "projections",
  kind: "table",
  scope: "one",
  applies: (report) => "projections" in report.tables,
  subjects: (report) => namesIn(report, stocksOf),
  caption: (report, {scenarios: [scenario]}) =>
    `The probability of each outcome under a constant yearly catch.${scenarioSentence(report, scenario)}`,
  render(report, view) {
    const [scenario] = view.scenarios;
    const rows = rowsFor(report, "projections", scenario).filter(({stock}) => selected(view, [stock]).length);
    if (!rows.length) return NONE;
    const outcomes = [`Above ${PROTECTION_LEVEL} K`, "Above MSY level", `Has reached ${RECOVERY_LEVEL} K`, "Died out"];
    return {
      columns: [{text: "Yearly catch"}, ...["Year", ...outcomes].map((text) => ({text, numeric: true}))],
      rows: [...group(rows, ({stock}) => stock)].flatMap(([stock, own]) => [
        {heading: titled(report, "stocks", stock, scenario)},
        ...own.map((row) => ({
          cells: [
            formatInput(row.catch),
            String(row.year),
            ...[row.aboveProtection, row.aboveMsyl, row.recovered, row.diedOut].map(formatPercent)
          ].map((text) => ({text}))
        }))
      ]),
      notes: [`${bearerNote(report, scenario)} A stock that has reached 0.9 K may have fallen back since.`],
      data: rows.map((row) => ({
        scenario,
        stock: row.stock,
        catch: row.catch,
        year: row.year,
        above_protection_level: row.aboveProtection,
        above_msy_level: row.aboveMsyl,
        recovered: row.recovered,
        died_out: row.diedOut
      }))
    };
  }
};

export const recovery: TableExhibit = {
  name: "recovery",
  kind: "table",
  scope: "chosen",
  applies: (report) => "recovery" in report.tables,
  subjects: (report) => namesIn(report, stocksOf),
  caption: () => "The year in which each stock reaches 0.9 K under a constant yearly catch: medians and 90% intervals.",
  render(report, view) {
    const rows = view.scenarios.flatMap((scenario) =>
      rowsFor(report, "recovery", scenario)
        .filter(({stock}) => selected(view, [stock]).length)
        .map((row) => ({scenario, ...row}))
    );
    if (!rows.length) return NONE;
    const catches = [...new Set(rows.map((row) => row.catch))].sort((a, b) => a - b);
    return {
      columns: [
        {text: "Scenario"},
        ...catches.map((value) => ({text: `Catch of ${formatInput(value)}`, numeric: true}))
      ],
      rows: [
        ...group(
          rows,
          (row) => row.stock,
          (row) => row.scenario
        )
      ].flatMap(([stock, byScenario]) => [
        {heading: titled(report, "stocks", stock)},
        ...[...byScenario].map(([scenario, own]) => {
          const {present, last} = inputOf(report, scenario).years;
          const when = (year: number | null) =>
            year === null ? `>${last}` : year <= present ? `≤${present}` : String(Math.round(year));
          const cells = catches.map((value) => {
            const row = own.find((row) => row.catch === value);
            if (!row) return {text: ""};
            const [low, high] = [when(row.p05), when(row.p95)];
            return {text: when(row.estimate), detail: low === high ? undefined : formatRange(low, high)};
          });
          return {cells: [scenarioCell(report, scenario), ...cells]};
        })
      ]),
      notes: [
        ...new Set(rows.map(({scenario}) => bearerNote(report, scenario))),
        "≤ marks a stock that is already there, and > one that is not there by the model’s last year, if ever."
      ],
      data: rows
    };
  }
};
