import type {CellChange} from "../../src/components/changes/changes.js";
import {Context} from "../read/context.js";
import {describe} from "../read/description.js";
import type {TableSettings} from "../read/schema/parts.js";
import {pathKey} from "../read/settings.js";
import {type AssessmentSource, type GridRow, PUBLISHED_FILE, tableKey, tablesNamed} from "../read/source.js";
import {readYear} from "../read/tables/cells.js";
import {normalName} from "../read/tables/layout.js";
import {readNumber} from "../read/tables/numbers.js";
import {openTable} from "../read/tables/table.js";
import {counted} from "../read/wording.js";

/** A table by what it means, so that its order, encoding and number format do not count. */
interface Contents {
  title: string;
  /** Their names as written, by normal name. */
  columns: Map<string, string>;
  rows: Map<string, {label: string; line: number; cells: Map<string, string>}>;
}

/** The tables of one version, by `tableKey`, and the table behind each series of each scenario. */
export interface Tables {
  contents: Map<string, Contents>;
  uses: Map<string, string>;
}

export function tablesOf(source: AssessmentSource): Tables {
  const tables: Tables = {contents: new Map(), uses: new Map()};
  const add = (settings: TableSettings & {file: string}, keys: string[]) => {
    const contents = tables.contents.get(tableKey(settings)) ?? contentsOf(source, settings, keys);
    if (contents) tables.contents.set(tableKey(settings), contents);
  };
  const {scenarios, reader} = describe(source, [])!;
  for (const {name, settings} of scenarios) {
    for (const {path, table} of tablesNamed(settings)) {
      add(table, reader.rowKeys(path));
      tables.uses.set(pathKey([name, ...path]), tableKey(table));
    }
  }
  add({file: PUBLISHED_FILE}, ["scenario", "stock", "quantity"]);
  return tables;
}

function contentsOf(source: AssessmentSource, settings: TableSettings, keys: string[]): Contents | undefined {
  const table = openTable(new Context(source), [], settings, keys);
  if (!table) return undefined;
  const named = table.layout.names.flatMap((name, column) => (name ? [{name, column, id: normalName(name)}] : []));
  const valueOf = (row: GridRow, column: number, id: string) => {
    const cell = table.cell(row, column);
    if (id === "year") return String(readYear(table, row, column) ?? cell);
    const mark = table.decimalMark(column, "measure");
    return String((mark && readNumber(cell, mark)?.value) ?? cell);
  };
  const values = named.filter(({id}) => !keys.includes(id));
  const rows = table.rows.map((row) => {
    const parts = keys
      .flatMap((key) => named.filter(({id}) => id === key))
      .map(({column, id}) => valueOf(row, column, id));
    const cells = new Map(values.map(({column, id}) => [id, valueOf(row, column, id)]));
    const label = parts.filter(Boolean).join(" ");
    return [
      keys.includes("scenario") ? JSON.stringify(parts) : normalName(label),
      {label, line: row.line, cells}
    ] as const;
  });
  return {
    title: settings.sheet === undefined ? settings.file! : `${settings.file}, sheet ${settings.sheet}`,
    columns: new Map(values.map(({id, name}) => [id, name])),
    rows: new Map(rows)
  };
}

export function compareCells(previous: Tables, current: Tables): CellChange[] {
  // A series that has moved to a file of another name is compared with the file that it left.
  const renamed = new Map<string, string>();
  for (const [use, key] of current.uses) {
    const old = previous.uses.get(use);
    if (old && !previous.contents.has(key) && !current.contents.has(old) && !renamed.has(key)) renamed.set(key, old);
  }
  const size = ({rows}: Contents) => counted(rows.size, "row");
  const gone = [...previous.contents].filter(
    ([key]) => !current.contents.has(key) && ![...renamed.values()].includes(key)
  );
  return [
    ...[...current.contents].flatMap(([key, table]) => {
      const old = previous.contents.get(renamed.get(key) ?? key);
      return old ? compareTable(old, table) : [{table: table.title, to: size(table)}];
    }),
    ...gone.map(([, table]) => ({table: table.title, from: size(table)}))
  ];
}

function compareTable(old: Contents, now: Contents): CellChange[] {
  const table = now.title;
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
