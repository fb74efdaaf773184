import {oneLine} from "../merge.js";
import type {GridRow} from "../source.js";
import {counted, grouped, quote, runsOf} from "../wording.js";
import {isMissing, readCell} from "./cells.js";
import {isTotal} from "./names.js";
import {isNumeric, type Reading, readNumber, type Scale} from "./numbers.js";
import type {Table} from "./table.js";
import {labelTest} from "./where.js";

/** A column with more is one of remarks or measurements, and not the one that was filtered. */
const MOST_LABELS = 12;

/** Whether some numbers add up to a total, as nearly as their rounding allows. */
function addsUp(readings: Reading[], total: Reading): boolean {
  const sum = sumOf(readings);
  const rounding = readings.reduce((sum, {unit}) => sum + (unit < 1 ? unit / 2 : 0), 0);
  return Math.abs(total.value - sum) <= Math.min(total.unit, 1) / 2 + rounding + 1e-12 * sum;
}

function sumOf(readings: Reading[]): number {
  return readings.reduce((sum, {value}) => sum + value, 0);
}

function readingsOf(table: Table, rows: GridRow[], column: number, scale: Scale): Reading[] {
  const mark = table.decimalMark(column, scale) ?? "point";
  return rows.flatMap((row) => {
    const cell = table.cell(row, column);
    return (!isMissing(cell) && readNumber(cell, mark)) || [];
  });
}

/** A total row must agree with its column: with all of it, or with the rows since the total before. */
export function checkTotal(table: Table, column: number, scale: Scale): void {
  if (!table.totals.length) return;
  const all = readingsOf(table, table.rows, column, scale);
  let end = 0;
  for (const row of table.totals) {
    const start = end;
    while (end < table.rows.length && table.rows[end].line < row.line) end++;
    if (isMissing(table.cell(row, column))) continue;
    const total = readCell(table, row, column, {scale});
    if (!total || addsUp(readingsOf(table, table.rows.slice(start, end), column, scale), total) || addsUp(all, total))
      continue;
    if (table.totals.length > 1 && addsUp(readingsOf(table, rowsLabelledAs(table, row), column, scale), total))
      continue;
    const problem = `The total of column ${quote(table.layout.names[column])} is ${quote(table.cell(row, column))}, but its rows add up to ${grouped(sumOf(all))}.`;
    const shown = table.rows.filter(({isHidden}) => !isHidden);
    if (addsUp(readingsOf(table, shown, column, scale), total)) refuseFiltered(table, row, problem);
    else table.fault(row.line, problem, "Look for a row that is missing or mistyped, or correct the total.");
  }
}

/** A spreadsheet's SUBTOTAL adds only the rows that its filter shows. */
function refuseFiltered(table: Table, total: GridRow, problem: string): void {
  const [hidden, shown] = [true, false].map((wanted) => table.rows.filter(({isHidden = false}) => isHidden === wanted));
  const labelsIn = (column: number) => [...new Set(shown.map(({cells}) => cells[column] ?? ""))];
  const label = table.layout.names.findIndex((name, column) => {
    if (!name || table.marks.has(column) || column === table.layout.key) return false;
    const isShown = labelTest(labelsIn(column));
    return labelsIn(column).length <= MOST_LABELS && !hidden.some(({cells}) => isShown(cells[column]));
  });
  const where =
    label < 0
      ? "where"
      : `"where: ${oneLine({...table.settings.where, [table.layout.names[label]]: labelsIn(label)})}"`;
  const rows = `${hidden.length > 1 ? "rows" : "row"} ${runsOf(hidden.map(({line}) => line))}`;
  table.fault(
    total.line,
    `${problem} The total leaves out ${rows}, which the sheet hides, and hidden rows are read like any other.`,
    `To use them, clear the filter or unhide them, and save the workbook. To leave them out, write ${where} beside the file's name.`
  );
}

/** Under a list of whales, a lone total in a column of labels is their number. */
export function checkTally(table: Table): void {
  const {rows, totals, layout} = table;
  if (totals.length !== 1 || !rows.length || rows.length < layout.rows.length) return;
  const numbers = [...totals[0].cells.entries()].filter(([, cell]) => isNumeric(cell));
  if (numbers.length !== 1) return;
  const [[column, cell]] = numbers;
  if (rows.some(({cells}) => isNumeric(cells[column] ?? ""))) return;
  if (Number(String(cell).replace(/\D/g, "")) === rows.length) return;
  const problem = `The total is ${quote(cell)}, but the table has ${counted(rows.length, "row")} of whales.`;
  table.fault(totals[0].line, problem, "Look for a row that is missing, or correct the total.");
}

/** The rows of the area or fleet that a total names. */
function rowsLabelledAs(table: Table, total: GridRow): GridRow[] {
  const labels = [...total.cells.entries()].filter(
    ([column, cell]) => cell !== "" && !isTotal(cell) && !table.marks.has(column) && !readNumber(cell, "point")
  );
  return table.rows.filter(({cells}) => labels.every(([column, cell]) => cells[column] === cell));
}

const ALL = /^(all|both|combined|overall)\b/i;

/** Rows that are about to be added together, less any that is itself their total, as "1950, All areas" is. */
export function withoutSubtotals<Row extends GridRow>(
  table: Table,
  rows: Row[],
  columns: number[],
  scale: Scale
): Row[] {
  const isSumOf = (summaries: Row[], parts: Row[]) =>
    columns.length > 0 &&
    columns.every((column) => {
      const readings = readingsOf(table, summaries, column, scale);
      return (
        readings.length > 0 &&
        addsUp(readingsOf(table, parts, column, scale), {value: sumOf(readings), unit: readings[0].unit})
      );
    });
  let kept = rows;
  for (const label of table.layout.names.keys()) {
    const isSummary = ({cells}: Row) =>
      typeof cells[label] === "string" && (isTotal(cells[label]) || ALL.test(cells[label]));
    const summaries = kept.filter(isSummary);
    if (!summaries.length || summaries.length === kept.length) continue;
    const parts = kept.filter((row) => !isSummary(row));
    if (isSumOf(summaries, parts)) {
      table.columnsRead.add(label);
      table.leaveOut("total", summaries.length);
      kept = parts;
    } else if (/^(grand |sub-?)?totals?$/i.test(String(summaries[0].cells[label]))) {
      const reason = columns.length
        ? "it is not the sum of the other rows of its year"
        : "each row is counted as one whale";
      table.refuse(summaries[0], label, `but ${reason}`, "Correct it, or choose the rows to add with where.");
    }
  }
  const [last, others] = [kept.at(-1)!, kept.slice(0, -1)];
  const isUnlabelled = (label: number) => last.cells[label] === "" && others.every(({cells}) => cells[label]);
  if (others.length > 1 && [...last.cells.keys()].some(isUnlabelled) && isSumOf([last], others)) {
    const problem =
      "The row has a blank label and equals the sum of the other rows of its year, yet it is added to them.";
    table.warn(last.line, problem, "If it is their total, label it Total.");
  }
  return kept;
}
