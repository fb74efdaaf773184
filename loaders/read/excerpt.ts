// A long table may hold a colleague's unpublished data, so a site gets only the rows and columns that are used.
import {describe} from "./description.js";
import {resolveScenario} from "./scenario.js";
import {type AssessmentSource, type Grid, type GridCell, type GridRow, tableKey} from "./source.js";
import {readNumber} from "./tables/numbers.js";
import {tablesOpenedIn} from "./tables/open.js";
import {WITHHELD} from "./tables/spreadsheet-errors.js";
import type {Table} from "./tables/table.js";
import {parseTime} from "./tables/year-cells.js";

/** Each use of a table by the scenarios of a sound assessment, by `tableKey`. */
export function tablesInUse(source: AssessmentSource): Map<string, (Table & {scenario: string})[]> {
  const description = describe(source, [])!;
  const uses = new Map<string, (Table & {scenario: string})[]>();
  for (const scenario of description.scenarios) {
    for (const table of tablesOpenedIn(resolveScenario(source, description, scenario).context)) {
      const key = tableKey(table.settings);
      uses.set(key, [...(uses.get(key) ?? []), Object.assign(table, {scenario: scenario.name})]);
    }
  }
  return uses;
}

/** The source as a site may publish it. Every scenario resolves from it to the same input. */
export function publishedSource(source: AssessmentSource): AssessmentSource {
  return {...source, tables: Object.fromEntries([...tablesInUse(source)].map(([key, uses]) => [key, excerptOf(uses)]))};
}

/** A plain table of the cells that some of its uses read. */
export function excerptOf(all: Table[], isShown?: (table: Table) => (row: GridRow) => boolean): Grid {
  // Scenarios mostly read a table alike, and it may be long.
  const signature = ({layout, where, columnsRead, rows}: Table) =>
    JSON.stringify([layout.line, layout.names, where, [...columnsRead].sort(), rows.length]);
  const uses = all.filter(
    (table, i) =>
      table.rows.length < table.rowCount || all.findIndex((other) => signature(other) === signature(table)) === i
  );
  const names = [
    ...new Set(uses.flatMap(({layout, columnsRead}) => layout.names.filter((_, column) => columnsRead.has(column))))
  ];
  const labels = new Set(uses.flatMap(({where}) => Object.keys(where)));
  const rows = new Map<number | string, GridRow>();
  for (const table of uses) {
    const {layout} = table;
    const readers = layout.names.flatMap((name, column) =>
      table.columnsRead.has(column) || (labels.has(name) && table.columnsHeaded(name)[0] === column)
        ? {
            column,
            at: names.indexOf(name),
            plain: labels.has(name) ? (cell: GridCell) => cell : plainCell(table, column)
          }
        : []
    );
    for (const {line, cells, percents} of isShown ? table.rows.filter(isShown(table)) : table.rows) {
      const id = layout.isTurned ? `${line} ${cells[layout.key]}` : line;
      const row = rows.get(id) ?? rows.set(id, {line, cells: names.map(() => WITHHELD)}).get(id)!;
      for (const {column, at, plain} of readers) {
        row.cells[at] = plain(cells[column] ?? "");
        if (percents?.includes(column) && !row.percents?.includes(at)) (row.percents ??= []).push(at);
      }
    }
  }
  const listed = [...rows.values()].sort((a, b) => a.line - b.line);
  const inPercent = [...new Set(all.flatMap((table) => [...table.inPercent]))];
  const isCounted = all.every(({settings}) => settings.repeats === "count");
  return {
    delimiter: uses[0].grid.delimiter,
    rows: [{line: uses[0].layout.line, cells: names}, ...(isCounted ? tallied(listed) : listed)],
    wheres: [...new Map(uses.map(({where}) => [JSON.stringify(where), where])).values()],
    ...(inPercent.length > 0 && {inPercent})
  };
}

/** A number's decimal mark may have been shown by cells that are left out. Of a date, only the year is used. */
function plainCell({marks, layout, settings}: Table, column: number): (cell: GridCell) => GridCell {
  const mark = marks.get(column);
  if (mark) return (cell) => readNumber(cell, mark)?.value ?? cell;
  if (column !== layout.key || !settings.repeats) return (cell) => cell;
  const years = new Map<GridCell, GridCell>();
  const yearOf = (cell: GridCell) => {
    const time = parseTime(cell);
    return time?.form === "date" ? time.year : cell;
  };
  return (cell) => years.get(cell) ?? years.set(cell, yearOf(cell)).get(cell)!;
}

/** Whales that look alike share a row. */
function tallied(rows: GridRow[]): GridRow[] {
  const kinds = new Map<string, GridRow>();
  for (const row of rows) {
    const key = JSON.stringify(row.cells);
    const kind = kinds.get(key);
    if (kind) kind.copies = (kind.copies ?? 1) + 1;
    else kinds.set(key, row);
  }
  return [...kinds.values()];
}
