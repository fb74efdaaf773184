import type {Context} from "../context.js";
import type {Path} from "../settings.js";
import type {GridRow} from "../source.js";
import {CATCH, checkTotal, readValue} from "./cells.js";
import type {Table} from "./table.js";

export function catchColumnNames(context: Context, path: Path, settings: {columns?: (string | number)[]}): string[] {
  const names = context.need(settings, path, "columns", "[NAME]")?.map(String);
  if (names?.length === 0) context.refuse([...path, "columns"], names, "which names no column", "Name at least one.");
  return names ?? [];
}

/** Finds the named columns, checks their totals, and returns the function that adds them up in a row. */
export function catchAdder(table: Table, path: Path, names: string[]): (row: GridRow) => number {
  const columns: number[] = [];
  for (const [i, name] of names.entries()) {
    const here = [...path, "columns", i];
    const column = table.column(name, here);
    if (column === undefined) continue;
    if (columns.includes(column)) table.context.refuse(here, name, "which is listed twice", "List it once.");
    else if (column === table.optionalColumn("year")) {
      table.context.refuse(here, name, "which is not a catch", "List only the columns of catches.");
    } else columns.push(column);
  }
  for (const column of columns) checkTotal(table, column, CATCH.scale);
  return (row) => columns.reduce((sum, column) => sum + (readValue(table, row, column, CATCH) ?? 0), 0);
}
