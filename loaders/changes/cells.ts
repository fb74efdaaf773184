// The page on changes is published, so it compares only the cells that the assessment uses.
import type {CellChange} from "../../src/components/changes/changes.js";
import {Context} from "../read/context.js";
import {excerptOf, tablesInUse} from "../read/excerpt.js";
import {readPublished} from "../read/published.js";
import {pathKey} from "../read/settings.js";
import {type AssessmentSource, type GridCell, type GridRow, tableKey} from "../read/source.js";
import {normalName} from "../read/tables/names.js";
import {readNumber} from "../read/tables/numbers.js";
import {tablesOpenedIn} from "../read/tables/open.js";
import {yearOf} from "../read/tables/rows.js";
import {WITHHELD} from "../read/tables/spreadsheet-errors.js";
import type {Table} from "../read/tables/table.js";
import {labelTest} from "../read/tables/where.js";
import {counted, grouped} from "../read/wording.js";

/** More values than this in one year are told by their sum. */
const MOST_LISTED = 6;

/** The column that stands for the number of rows, where each is a whale. */
const TALLY = "rows";

/** A table by what it means, so that its order, encoding and number format do not count. */
interface Contents {
  /** Their names as written, by normal name. */
  columns: Map<string, string>;
  rows: Map<string, {label: string; line: number; cells: Map<string, string>}>;
}

/** The uses of each table of one version, by `tableKey`, and the table behind each series of each scenario. */
export interface Tables {
  contents: Map<string, Table[]>;
  uses: Map<string, string>;
}

export function tablesOf(source: AssessmentSource): Tables {
  const inUse = tablesInUse(source);
  const uses = [...inUse].flatMap(([key, tables]) =>
    tables.map(({scenario, path}) => [pathKey([scenario, ...path]), key] as const)
  );
  const context = new Context(source);
  readPublished(context, new Set(), new Map());
  const published = tablesOpenedIn(context).map((table): [string, Table[]] => [tableKey(table.settings), [table]]);
  return {contents: new Map<string, Table[]>([...inUse, ...published]), uses: new Map(uses)};
}

function titleOf([{settings}]: Table[]): string {
  return settings.sheet === undefined ? settings.file : `${settings.file}, sheet ${settings.sheet}`;
}

function labelsOf(uses: Table[]): string[] {
  return [...new Set(uses.flatMap(({where}) => Object.keys(where).map(normalName)))];
}

/** Rows are told apart by their keys, and by the `labels` that choose among them. */
function contentsOf(uses: Table[], labels: string[], isShown?: (table: Table) => (row: GridRow) => boolean): Contents {
  const [first] = uses;
  const [header, ...rows] = excerptOf(uses, isShown).rows;
  const ids = header.cells.map(normalName);
  const keys = [...new Set([...first.keyColumns.map((column) => normalName(first.layout.names[column])), ...labels])];
  const keyColumns = keys.map((id) => ids.indexOf(id)).filter((column) => column >= 0);
  const values = [...ids.keys()].filter(
    (column) => !keyColumns.includes(column) && !labelsOf(uses).includes(ids[column])
  );
  const groups = new Map<string, {label: string; rows: GridRow[]}>();
  for (const row of rows) {
    const parts = keyColumns.map((column) => String(row.cells[column]));
    const year = yearOf(first, parts[0]);
    if (typeof year === "number") parts[0] = String(year);
    const label = parts.filter(Boolean).join(" ");
    // Scenarios and stocks may differ only in case.
    const key = first.path.length ? normalName(label) : JSON.stringify(parts);
    (groups.get(key) ?? groups.set(key, {label, rows: []}).get(key)!).rows.push(row);
  }
  const isCounted = uses.some(({settings}) => settings.repeats === "count");
  const cellsOf = (rows: GridRow[]) => {
    const cells = values.map((column) => [ids[column], together(rows.map(({cells}) => cells[column]))] as const);
    const tally = String(rows.reduce((count, {copies = 1}) => count + copies, 0));
    return new Map([...cells, ...(isCounted ? [[TALLY, tally] as const] : [])]);
  };
  return {
    columns: new Map([
      ...values.map((column) => [ids[column], String(header.cells[column])] as const),
      ...(isCounted ? [[TALLY, TALLY] as const] : [])
    ]),
    rows: new Map([...groups].map(([key, {label, rows}]) => [key, {label, line: rows[0].line, cells: cellsOf(rows)}]))
  };
}

/** The cells of one column in rows that share a year, in no order of the table's. */
function together(all: GridCell[]): string {
  const cells = all.filter((cell) => cell !== WITHHELD && cell !== "");
  const numbers = cells.filter((cell) => typeof cell === "number").sort((a, b) => a - b);
  if (cells.length <= MOST_LISTED)
    return [...numbers, ...cells.filter((cell) => typeof cell === "string").sort()].join(", ");
  const sum = numbers.reduce((sum, value) => sum + value, 0);
  return `${numbers.length ? `${grouped(sum)} in ` : ""}${counted(cells.length, "row")}`;
}

/** Whether one of the `current` uses would select a row of an earlier version of its table. */
function stillSelected(current: Table[]): (old: Table) => (row: GridRow) => boolean {
  return (old) => {
    const wheres = current.map(({where}) =>
      Object.entries(where).flatMap(([name, values]) =>
        old.columnsHeaded(name).map((column) => ({column, accepts: labelTest(values)}))
      )
    );
    return ({cells}) => wheres.some((where) => where.every(({column, accepts}) => accepts(cells[column])));
  };
}

export function compareCells(previous: Tables, current: Tables): CellChange[] {
  // A series that has moved to a file of another name is compared with the file that it left.
  const renamed = new Map<string, string>();
  for (const [use, key] of current.uses) {
    const old = previous.uses.get(use);
    if (old && !previous.contents.has(key) && !current.contents.has(old) && !renamed.has(key)) renamed.set(key, old);
  }
  const size = (uses: Table[]) =>
    counted(
      excerptOf(uses)
        .rows.slice(1)
        .reduce((count, {copies = 1}) => count + copies, 0),
      "row"
    );
  const gone = [...previous.contents].filter(
    ([key]) => !current.contents.has(key) && ![...renamed.values()].includes(key)
  );
  return [
    ...[...current.contents].flatMap(([key, now]) => {
      const old = previous.contents.get(renamed.get(key) ?? key);
      if (!old) return [{table: titleOf(now), to: size(now)}];
      const labels = labelsOf(now).filter((label) => labelsOf(old).includes(label));
      const [before, after] = [contentsOf(old, labels, stillSelected(now)), contentsOf(now, labels)];
      const dropped = withdrawUnused(before, now).map((column) => ({
        table: titleOf(now),
        column,
        from: "used",
        to: "not used"
      }));
      return [...dropped, ...compareTable(titleOf(now), before, after), ...compareUnused(old, now)];
    }),
    ...gone.map(([, uses]) => ({table: titleOf(uses), from: size(uses)}))
  ];
}

/** Takes out of an earlier table, and names, the columns that its file still has but that are no longer read. */
function withdrawUnused({columns}: Contents, now: Table[]): string[] {
  const found = (id: string) => now.flatMap((table) => table.columnsHeaded(id).map((i) => table.columnsRead.has(i)));
  const unused = [...columns].filter(([id]) => found(id).length > 0 && !found(id).includes(true));
  for (const [id] of unused) columns.delete(id);
  return unused.map(([, name]) => name);
}

function compareTable(table: string, old: Contents, now: Contents): CellChange[] {
  const shared = [...now.columns].filter(([id]) => old.columns.has(id));
  const only = (a: Contents, b: Contents) => [...a.columns].filter(([id]) => !b.columns.has(id));
  const columnText = ({rows}: Contents, id: string) =>
    [...rows.values()].flatMap(({label, cells}) => (cells.get(id) ? `${label}: ${cells.get(id)}` : [])).join("; ") ||
    "blank";
  const rowText = ({columns}: Contents, cells: Map<string, string>) =>
    [...columns].flatMap(([id, name]) => (cells.get(id) ? `${name}: ${cells.get(id)}` : [])).join("; ") || "blank";
  const keys = [...new Set([...old.rows.keys(), ...now.rows.keys()])].sort(
    new Intl.Collator("en", {numeric: true}).compare
  );
  return [
    ...only(now, old).map(([id, column]) => ({table, column, to: columnText(now, id)})),
    ...only(old, now).map(([id, column]) => ({table, column, from: columnText(old, id)})),
    ...keys.flatMap((key): CellChange[] => {
      const [before, after] = [old.rows.get(key), now.rows.get(key)];
      if (!after) return [{table, row: before!.label, from: rowText(old, before!.cells)}];
      const {label: row, line} = after;
      if (!before) return [{table, row, to: rowText(now, after.cells), line}];
      return shared
        .map(([id, column]) => ({table, row, column, from: before.cells.get(id)!, to: after.cells.get(id)!, line}))
        .filter(({from, to}) => from !== to);
    })
  ];
}

/** In a table with a row for each year, a column that nothing uses is said to have changed, but not how. */
function compareUnused(old: Table[], now: Table[]): CellChange[] {
  if ([...old, ...now].some(({settings}) => settings.where || settings.repeats)) return [];
  const unused = (uses: Table[]) => {
    const [table] = uses;
    const {names} = table.layout;
    const isUsed = (name: string) => uses.some(({layout, columnsRead}) => columnsRead.has(layout.names.indexOf(name)));
    const plain = (cell: GridCell = "") =>
      String((readNumber(cell, "point") ?? readNumber(cell, "comma"))?.value ?? cell);
    const keyOf = ({cells}: GridRow) => normalName(table.keyColumns.map((column) => plain(cells[column])).join());
    const cellsOf = (column: number) => new Map(table.rows.map((row) => [keyOf(row), plain(row.cells[column])]));
    return new Map(
      names.flatMap((name, column) =>
        name && !isUsed(name) ? [[normalName(name), {name, cells: cellsOf(column)}] as const] : []
      )
    );
  };
  const before = unused(old);
  return [...unused(now)].flatMap(([id, {name, cells}]) => {
    const count = [...(before.get(id)?.cells ?? [])].filter(([key, cell]) => (cells.get(key) ?? cell) !== cell).length;
    return count
      ? {table: titleOf(now), column: name, from: "not used", to: `not used; differs in ${counted(count, "row")}`}
      : [];
  });
}
