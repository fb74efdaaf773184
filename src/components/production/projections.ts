import {group, max} from "d3";
import {type ProjectionRow, PROTECTION_LEVEL, RECOVERY_LEVEL} from "../../engine/production/results.js";
import {titled} from "../common/subjects.js";
import type {TableCell, TableExhibit} from "../exhibit.js";
import {
  formatCount,
  formatInput,
  formatPercent,
  formatRange,
  scenarioCell,
  scenarioSentence,
  selected
} from "../kit/index.js";
import type {Report} from "../report.js";
import {futureSexes} from "./age-sex/counts.js";
import {cautionNotes} from "./cautions.js";
import {projectionNotes} from "./effects/sentences.js";
import {inputOf, namesIn, rowsFor, stocksOf} from "./report.js";

const NONE = "These scenarios have no projections for these stocks.";

/** A catch that falls short in this share of the draws moves the ends of a 90% interval. */
const OFTEN = 0.05;

const SHORTFALL =
  "It falls short in a year with too little left that can be caught, and the outcomes are then those " +
  "of a smaller catch. Under each probability is the mean yearly catch so far from all who bear it, in the draws where it has.";

function shortfallCell({fellShort, taken}: ProjectionRow): TableCell {
  const text = formatPercent(fellShort);
  return taken === null ? {text} : {text, detail: `${formatCount(taken)} taken`, tone: "warn"};
}

function bearerNote(report: Report, scenario: string): string {
  const {projections, stocks, years} = inputOf(report, scenario);
  const whom = projections?.of ? ` from ${projections.of}` : stocks.length > 1 ? " from each stock" : "";
  const isShort = rowsFor(report, "projections", scenario).some(({fellShort}) => fellShort > 0);
  const mix = futureSexes(inputOf(report, scenario));
  return `${mix ? `These are catches that ${mix}. ` : ""}The catch is sought${whom} in every year after ${years.present}${isShort ? ", but cannot always be taken" : ""}.`;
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
    const isShort = rows.some(({fellShort}) => fellShort > 0);
    return {
      columns: [
        {text: "Yearly catch"},
        ...["Year", ...(isShort ? ["Catch has fallen short"] : []), ...outcomes].map((text) => ({text, numeric: true}))
      ],
      rows: [...group(rows, ({stock}) => stock)].flatMap(([stock, own]) => [
        {heading: titled(report, "stocks", stock, scenario)},
        ...own.map((row) => ({
          cells: [
            {text: formatInput(row.catch)},
            {text: String(row.year)},
            ...(isShort ? [shortfallCell(row)] : []),
            ...[row.aboveProtection, row.aboveMsyl, row.recovered, row.diedOut].map((share) => ({
              text: formatPercent(share)
            }))
          ]
        }))
      ]),
      notes: [
        ...cautionNotes(report, scenario),
        `${bearerNote(report, scenario)} ${isShort ? SHORTFALL : "It has not fallen short in any draw by these years."}`,
        "A stock that has reached 0.9 K may have fallen back since.",
        ...projectionNotes(report, scenario)
      ],
      data: rows.map((row) => ({
        scenario,
        stock: row.stock,
        catch: row.catch,
        year: row.year,
        above_protection_level: row.aboveProtection,
        above_msy_level: row.aboveMsyl,
        recovered: row.recovered,
        died_out: row.diedOut,
        fell_short: row.fellShort,
        taken: row.taken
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
            const short = max(rowsFor(report, "projections", scenario), (each) =>
              each.stock === stock && each.catch === value ? each.fellShort : 0
            )!;
            const details = [low !== high && formatRange(low, high), short >= OFTEN && "catch falls short"];
            return {text: when(row.estimate), detail: details.filter(Boolean).join(", ") || undefined};
          });
          return {cells: [scenarioCell(report, scenario), ...cells]};
        })
      ]),
      notes: [
        ...new Set(rows.map(({scenario}) => bearerNote(report, scenario))),
        ...(rows.some(({scenario}) => inputOf(report, scenario).effects)
          ? ["Effects go on for as long as they have values, and each catch is on top of their deaths."]
          : []),
        "≤ marks a stock that is already there, and > one that is not there by the model’s last year, if ever."
      ],
      data: rows
    };
  }
};
