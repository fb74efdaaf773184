// What of a table's file a site does not get in `excerpt.ts`, and so must not get by any other route.
import {join} from "node:path";
import {readFile} from "node:fs/promises";
import {tablesInUse} from "./excerpt.js";
import {pathOf} from "./files/folder.js";
import {otherSheets} from "./files/workbook.js";
import type {AssessmentSource, Grid, GridCell, GridRow} from "./source.js";
import {normalName} from "./tables/names.js";
import type {Table} from "./tables/table.js";
import {parseTime} from "./tables/year-cells.js";
import {counted, listOf, quote} from "./wording.js";

/** A table's file, of which some part is not for the site. */
export interface Withheld {
  file: string;
  sha256: string;
  /** Those parts, in words. They name private columns, so are only for an error. */
  parts: string[];
  /** Each row that has a cell which is not published. */
  rows: {cells: GridCell[]; unpublished: GridCell[]}[];
}

/** Files with the same bytes are one table, whatever their names. */
export async function withheldTables(
  source: AssessmentSource,
  folder: string,
  files: {name: string; sha256: string}[]
): Promise<Withheld[]> {
  const hashOf = ({settings}: Table) => files.find(({name}) => name === pathOf(settings))!.sha256;
  const tables = groupsOf([...tablesInUse(source).values()].flat(), hashOf).map(async (uses) => {
    const file = pathOf(uses[0].settings);
    const read = uses.flatMap(({grid}) => grid.sheet ?? []);
    const unread = read.length ? otherSheets(await readFile(join(folder, file)), read) : [];
    const sheets = [...groupsOf(uses, ({grid}) => grid.sheet).map(ofSheetInUse), ...unread.map(ofUnreadSheet)];
    const parts = [...new Set(sheets.flatMap(({parts}) => parts))];
    return {file, sha256: hashOf(uses[0]), parts, rows: sheets.flatMap(({rows}) => rows)};
  });
  return (await Promise.all(tables)).filter(({parts}) => parts.length > 0);
}

function groupsOf<T>(items: T[], keyOf: (item: T) => unknown): T[][] {
  const groups = new Map<unknown, T[]>();
  for (const item of items) (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))!).push(item);
  return [...groups.values()];
}

function ofUnreadSheet({sheet, rows}: Grid): Pick<Withheld, "parts" | "rows"> {
  return {parts: [`the sheet ${quote(sheet)}`], rows: rows.map(({cells}) => ({cells, unpublished: cells}))};
}

/** It goes by lines and values, since a table whose years run across has other columns than its file. */
function ofSheetInUse(uses: Table[]): Pick<Withheld, "parts" | "rows"> {
  const published = publishedCells(uses);
  const [{grid, layout}] = uses;
  const furniture = uses.flatMap(({layout}) => [
    layout.headers,
    layout.titles,
    layout.comments,
    layout.notes,
    layout.totals
  ]);
  const skipped = new Set(furniture.flat().map(({line}) => line));
  const data = grid.rows.filter(({line}) => !skipped.has(line));
  const headings = layout.isTurned ? (grid.rows.find(({line}) => line === layout.line)?.cells ?? []) : layout.names;
  const hasRowNames = !headings[0] && data.every(({cells}) => /^\d+$/.test(String(cells[0])));
  const columns = new Set<number>();
  let unusedCount = 0;
  const rows = data.flatMap(({line, cells}) => {
    const shown = published.get(line);
    if (!shown) unusedCount++;
    const unpublished = cells.filter((cell, column) => {
      if (cell === "" || shown?.includes(cell) || (column === 0 && hasRowNames)) return false;
      if (shown) columns.add(column);
      return true;
    });
    return unpublished.length ? {cells, unpublished} : [];
  });
  const isDates = (column: number) => column === layout.key && !layout.isTurned;
  const nameOf = (column: number) =>
    isDates(column) ? "the date of each whale" : `column ${headings[column] ? quote(headings[column]) : column + 1}`;
  const unused = unusedCount ? [`${counted(unusedCount, "row")} that no scenario selects`] : [];
  return {parts: [...unused, ...[...columns].sort((a, b) => a - b).map(nameOf)], rows};
}

/** By line of the file. */
function publishedCells(uses: Table[]): Map<number, GridCell[]> {
  const published = new Map<number, GridCell[]>();
  function add(line: number, cell: GridCell): void {
    const cells = published.get(line) ?? published.set(line, []).get(line)!;
    if (!cells.includes(cell)) cells.push(cell);
  }
  for (const {rows, columnsRead, layout, settings, grid} of uses) {
    const isWhalesDate = (row: GridRow, column: number) =>
      settings.repeats === "count" && column === layout.key && parseTime(row.cells[column])?.form === "date";
    for (const row of rows) {
      for (const column of columnsRead)
        add(row.lines?.[column] ?? row.line, isWhalesDate(row, column) ? "" : row.cells[column]);
    }
    if (!layout.isTurned) continue;
    // There, a row's labels are the names of columns, or are written once for several rows.
    const names = [...columnsRead].map((column) => normalName(layout.names[column]));
    const labels = new Set(rows.flatMap(({cells}) => cells.slice(0, layout.key).filter((_, i) => columnsRead.has(i))));
    for (const {line, cells} of grid.rows.filter(({line}) => published.has(line)))
      for (const cell of cells) if (names.includes(normalName(cell)) || labels.has(cell)) add(line, cell);
  }
  return published;
}

export function describeWithheld({file, parts}: Withheld): string {
  return `${quote(file)} that the assessment does not use: ${listOf(parts)}`;
}
