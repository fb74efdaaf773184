import type {Context} from "../context.js";
import type {TableSettings} from "../schema/table.js";
import {type Path, settingName} from "../settings.js";
import type {GridRow} from "../source.js";
import {listOf, quote} from "../wording.js";
import {CATCH, isMissing, readValue, warnOfThousands} from "./cells.js";
import {isAncillary} from "./headings.js";
import {isTotal} from "./names.js";
import {readNumber} from "./numbers.js";
import {offerColumns} from "./offer-columns.js";
import {openTable} from "./open.js";
import type {Table} from "./table.js";
import {checkTally, checkTotal, withoutSubtotals} from "./totals.js";

export type CatchTableSettings = TableSettings & {columns?: (string | number)[]};

export interface CatchTable {
  table: Table;
  /** The whales in some rows that share a year, and those of the rows that are not a total of the rest. */
  add(rows: GridRow[]): {value: number; parts: GridRow[]};
}

/** Opens a table of catches whose rows are identified by `keys`, finds its columns and checks their totals. */
export function openCatches(
  context: Context,
  path: Path,
  settings: CatchTableSettings,
  keys: string[]
): CatchTable | undefined {
  const isCounted = settings.repeats === "count";
  const listed = isCounted ? [] : (settings.columns?.map(String) ?? []);
  const table = openTable(context, path, settings, keys, {listed, repeats: ["sum", "count"]});
  if (isCounted) {
    if (settings.columns && context.depthOf([...path, "columns"]) <= context.depthOf([...path, "repeats"])) {
      const problem = `${settingName([...path, "columns"])} is not used, because each row counts as one whale.`;
      context.warn([...path, "columns"], problem, 'Remove it, or write "repeats: sum" to add up those columns.');
    }
    if (table) checkTally(table);
    return table && {table, add: adder(table, [], ({copies = 1}) => copies)};
  }
  if (!listed.length) return settings.file === undefined ? undefined : askForColumns(context, path, settings, table);
  if (!table) return undefined;
  const columns = findColumns(table, listed);
  for (const column of columns) {
    checkTotal(table, column, CATCH.scale);
    warnOfThousands(table, column);
  }
  warnOfTotalColumn(table, columns);
  const addRow = (row: GridRow) =>
    columns.reduce((sum, column) => sum + (readValue(table, row, column, CATCH) ?? 0), 0);
  return {table, add: adder(table, columns, addRow)};
}

function adder(table: Table, columns: number[], valueOf: (row: GridRow) => number): CatchTable["add"] {
  return (rows) => {
    const parts = withoutSubtotals(table, rows, columns, CATCH.scale);
    // In order of size, so that sorting the table cannot change the last digit.
    const values = Float64Array.from(parts, valueOf).sort();
    return {value: values.reduce((sum, value) => sum + value, 0), parts};
  };
}

function askForColumns(context: Context, path: Path, {columns}: CatchTableSettings, table?: Table): undefined {
  const here = [...path, "columns"];
  if (columns) return context.refuse(here, columns, "which names no column", "Name at least one.");
  const offer = (table && offerColumns(table)) || " List the columns to add together, as in: columns: [NAME]";
  const mend = `If each row is one whale, write "repeats: count" instead.${offer}`;
  return context.fault(here, `${settingName(path)} has no columns.`, mend);
}

function findColumns(table: Table, names: string[]): number[] {
  const columns: number[] = [];
  const likely = table.layout.names.filter((name) => !isAncillary(name));
  for (const [i, name] of names.entries()) {
    const here = [...table.path, "columns", i];
    const column = table.optionalColumn(name) ?? table.column(name, here, offerColumns(table), likely);
    if (column === undefined) continue;
    if (columns.includes(column)) table.context.refuse(here, name, "which is listed twice", "List it once.");
    else if (column === table.layout.key) {
      table.context.refuse(here, name, "which is not a catch", "List only the columns of catches.");
    } else columns.push(column);
  }
  return columns;
}

/** A column that is the total of others, by its numbers or its name, would count their whales again. */
function warnOfTotalColumn(table: Table, columns: number[]): void {
  if (columns.length < 2) return;
  const {names} = table.layout;
  const marks = columns.map((column) => table.decimalMark(column, CATCH.scale) ?? "point");
  const valuesOf = (row: GridRow) =>
    columns.map((column, i) =>
      isMissing(table.cell(row, column)) ? 0 : (readNumber(table.cell(row, column), marks[i])?.value ?? 0)
    );
  const total = columns.findIndex((column, i) => {
    const excess = (row: GridRow) => valuesOf(row).reduce((sum, value, j) => sum + (j === i ? value : -value), 0);
    const addends = (row: GridRow) => valuesOf(row).filter((value, j) => j !== i && value > 0).length;
    if (isTotal(names[column]) && columns.filter((other) => isTotal(names[other])).length === 1) {
      return /^(grand )?(totals?|sum)$/i.test(names[column]) || table.rows.every((row) => excess(row) > -1e-6);
    }
    return (
      table.rows.length > 1 &&
      table.rows.every((row) => Math.abs(excess(row)) < 1e-6) &&
      table.rows.some((row) => addends(row) > 1)
    );
  });
  if (total < 0) return;
  const others = listOf(columns.filter((_, i) => i !== total).map((column) => quote(names[column])));
  const problem = `Column ${quote(names[columns[total]])} of ${table.settings.file} looks like a total that includes ${others}, so ${settingName(table.path)} counts those whales twice.`;
  table.context.warn([...table.path, "columns"], problem, "List the total or its parts, but not both.");
}
