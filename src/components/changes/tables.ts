import type {TableCell, TableModel} from "../exhibit.js";
import {formatFixed, formatInterval, formatNumber, formatPercent, formatQuantity, kindOf} from "../kit/index.js";
import {MISSING, quantityName} from "../kit/index.js";
import type {SummaryRow} from "../../engine/model.js";
import {type AssessmentChanges, moveOf, RULE, type ScenarioChange} from "./changes.js";

const MOST_ROWS = 200;
const LONGEST_VALUE = 240;

type Result = ScenarioChange["results"][number];

export function formatDifference(quantity: string, difference: number): string {
  const text = formatQuantity(quantity, difference);
  return difference > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

function valueCell(value: string | undefined): TableCell {
  if (!value) return {text: value === undefined ? "absent" : "blank", tone: "muted"};
  return {text: value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value};
}

const lineCell = (line?: number): TableCell => ({text: line === undefined ? MISSING : String(line)});

export function settingsTable({settings}: AssessmentChanges): TableModel {
  return {
    columns: [{text: "Setting"}, {text: "Previous"}, {text: "New"}, {text: "Line", numeric: true}],
    rows: settings.map(({setting, from, to, line}) => ({
      cells: [{text: setting}, valueCell(from), valueCell(to), lineCell(line)]
    })),
    data: settings.map(({setting, from = null, to = null, line = null}) => ({setting, previous: from, new: to, line}))
  };
}

export function claimsTable({outgrown = []}: AssessmentChanges): TableModel {
  return {
    columns: [{text: "Claim"}, {text: "File"}, {text: "Line", numeric: true}],
    rows: outgrown.map(({words, file, line}) => ({cells: [{text: words}, {text: file}, lineCell(line)]})),
    data: outgrown.map(({words, file, line = null}) => ({claim: words, file, line}))
  };
}

export function cellsTable({cells, unlistedCells}: AssessmentChanges): TableModel {
  const shown = cells.slice(0, MOST_ROWS);
  const count = (number: number) => formatFixed(number, 0);
  return {
    columns: [{text: "Row"}, {text: "Column"}, {text: "Previous"}, {text: "New"}, {text: "Line", numeric: true}],
    rows: shown.flatMap(({table, row = "All", column = "All", from, to, line}, i) => [
      ...(table === shown[i - 1]?.table ? [] : [{heading: table}]),
      {cells: [{text: row}, {text: column}, valueCell(from), valueCell(to), lineCell(line)]}
    ]),
    notes:
      cells.length > shown.length
        ? [
            `These are the first ${shown.length} of ${count(cells.length + unlistedCells)} differences. The download has ${count(cells.length)}.`
          ]
        : [],
    data: cells.map(({table, row = null, column = null, from = null, to = null, line = null}) => {
      return {table, row, column, previous: from, new: to, line};
    })
  };
}

export type Finding = "moved" | "interval moved" | "within error" | "same" | "new" | "dropped";

export function findingOf({from, to}: Result): Finding {
  if (!from || !to) return to ? "new" : "dropped";
  const moves = (["estimate", "p05", "p95"] as const).map((part) => moveOf(from, to, part));
  if (moves[0].isReal) return "moved";
  return moves.some(({isReal}) => isReal)
    ? "interval moved"
    : moves.some(({difference}) => difference)
      ? "within error"
      : "same";
}

export function scenariosTable({scenarios, base}: AssessmentChanges): TableModel {
  const words = {changed: "Refitted", unchanged: "Same input, same results", added: "Added", removed: "Removed"};
  return {
    columns: [{text: "Scenario"}, {text: "Status"}, {text: "Estimates that moved", numeric: true}],
    rows: scenarios.map(({name, status, results, weak}) => {
      const moved = results.filter((result) => findingOf(result) === "moved").length;
      const compared = results.filter(({from, to}) => from && to).length;
      const role = name === base?.to ? "base case" : name === base?.from ? "previous base case" : "";
      return {
        cells: [
          {text: name, ...(role && {detail: role})},
          {
            text: words[status],
            ...(weak && {detail: `no result in ${weak}`}),
            ...(status === "unchanged" && {tone: "muted" as const})
          },
          {
            text: status === "changed" && !weak ? `${moved} of ${compared}` : MISSING,
            ...(moved > 0 && {tone: "warn" as const})
          }
        ]
      };
    })
  };
}

function estimateCell(row: SummaryRow | undefined): TableCell {
  if (!row) return {text: MISSING};
  const {quantity, estimate, p05, p95} = row;
  return {text: formatQuantity(quantity, estimate), ...(p05 !== p95 && {detail: formatInterval(quantity, p05, p95)})};
}

function moveCells(result: Result): TableCell[] {
  const {quantity, from, to} = result;
  const text = findingOf(result);
  const finding: TableCell = {text, tone: text.endsWith("moved") ? "warn" : "muted"};
  if (!from || !to) return [{text: MISSING}, {text: MISSING}, finding];
  const {difference, error} = moveOf(from, to);
  const size = Math.abs(difference);
  const hasScale = from.estimate > 0 && size > 0 && kindOf(quantity) !== "likelihood";
  return [
    {text: formatDifference(quantity, difference), ...(hasScale && {detail: formatPercent(size / from.estimate)})},
    {text: error ? formatNumber(error, 2) : "none"},
    {...finding, ...(error > 0 && {detail: `${formatFixed(size / error, 1)} × the error`})}
  ];
}

export function resultsTable(scenarios: ScenarioChange[]): TableModel {
  const isLikelihood = ({quantity}: Result) => Number(kindOf(quantity) === "likelihood");
  return {
    columns: [
      {text: "Quantity"},
      ...["Previous", "New", "Change", "Monte Carlo error"].map((text) => ({text, numeric: true})),
      {text: "Finding"}
    ],
    rows: scenarios.flatMap(({name, results}) => [
      ...(scenarios.length > 1 ? [{heading: name}] : []),
      ...results
        .toSorted((a, b) => isLikelihood(a) - isLikelihood(b))
        .map((result) => {
          const {stock, quantity, from, to} = result;
          const label = {text: `${stock ? `${stock}: ` : ""}${quantityName(quantity)}`};
          return {cells: [label, estimateCell(from), estimateCell(to), ...moveCells(result)]};
        })
    ]),
    notes: [`Under each estimate is its 90% interval. ${RULE}`],
    data: scenarios.flatMap(({name, results}) =>
      results.map((result) => {
        const {stock, quantity, from, to} = result;
        const move = from && to && moveOf(from, to);
        return {
          scenario: name,
          stock,
          quantity,
          previous: from?.estimate ?? null,
          new: to?.estimate ?? null,
          difference: move?.difference ?? null,
          error: move?.error ?? null,
          finding: findingOf(result)
        };
      })
    )
  };
}
