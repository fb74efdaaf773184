// Rows that share a year, where the settings do not say what to do with them.
import {oneLine} from "../merge.js";
import type {Repeats} from "../schema/table.js";
import type {GridRow} from "../source.js";
import {isNumeric} from "./numbers.js";
import type {Table} from "./table.js";

const MENDS: Record<Repeats, string> = {
  sum: '"repeats: sum" to add them together',
  count: '"repeats: count" if each row is one whale',
  keep: '"repeats: keep" to fit each of them'
};

/** Remembers rows by a description of what identifies them, and faults a repeat unless the settings allow it. */
export function repeatGuard(table: Table): (row: GridRow, identity: string) => boolean {
  if (table.settings.repeats) return () => true;
  const {names} = table.layout;
  // R's row names, under no heading, differ even between copies.
  const contentsOf = ({cells}: GridRow) => JSON.stringify(names.map((name, column) => name && (cells[column] ?? "")));
  const firsts = new Map<string, GridRow>();
  const twins = new Map<string, GridRow>();
  const told = new Set<boolean>();
  return (row, identity) => {
    const first = firsts.get(identity);
    if (!first) return Boolean(firsts.set(identity, row));
    const contents = contentsOf(row);
    const twin = contents === contentsOf(first) ? first : twins.get(contents);
    twins.set(contents, row);
    // In a long table, one setting mends every repeat.
    if (told.has(!twin) && table.path.length) return false;
    told.add(!twin);
    const problem = `${identity} is on both line ${(twin ?? first).line} and line ${row.line}`;
    const settings = settingsFor(table, twin ? [] : choiceBetween(table, first, row));
    if (twin) {
      const mend = `If one is a copy, remove it.${settings && ` Only if both are real, ${settings}.`}`;
      table.fault(row.line, `${problem}, and the two rows are identical.`, mend);
    } else table.fault(row.line, `${problem}.`, `Keep one row, or ${settings || "combine them"}.`);
    return false;
  };
}

function settingsFor(table: Table, more: string[]): string {
  const settings = [...table.allowedRepeats.map((repeats) => MENDS[repeats]), ...more];
  return settings.length ? `write beside the file's name ${settings.join(", or ")}` : "";
}

/** A `where` that keeps the first row. One on a column of remarks would drop the other years too, so is not offered. */
function choiceBetween({layout, rows, keyColumns, path, settings}: Table, first: GridRow, second: GridRow): string[] {
  const keyCount = (some: GridRow[]) => new Set(some.map(({cells}) => keyColumns.map((i) => cells[i]).join())).size;
  const label = layout.names.findIndex(
    (name, i) =>
      name &&
      !keyColumns.includes(i) &&
      first.cells[i] !== second.cells[i] &&
      !isNumeric(first.cells[i] ?? "") &&
      rows.every(({cells}) => cells[i]) &&
      keyCount(rows.filter(({cells}) => cells[i] === first.cells[i])) * 2 > keyCount(rows)
  );
  if (label < 0 || !path.length) return [];
  return [
    `"where: ${oneLine({...settings.where, [layout.names[label]]: first.cells[label]})}" to keep only those rows`
  ];
}
