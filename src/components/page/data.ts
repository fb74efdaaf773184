import {type ColumnTable, fromArrow, table} from "arquero";
import {strFromU8, unzipSync} from "fflate";
import type {Report} from "../report.js";

export const FACTS_MEMBER = "facts.json";
export const TABLE_EXTENSION = ".arrow";

/** Columns are copied into plain arrays, because exhibits read them often and Arrow decodes text at each reading. */
export function readArrow(bytes: ArrayBuffer | Uint8Array): ColumnTable {
  const arrow = fromArrow(new Uint8Array(bytes));
  const names = arrow.columnNames();
  return table(Object.fromEntries(names.map((name) => [name, arrow.array(name)])), names);
}

/** A report from its archive, which is zipped so that it travels compressed whatever the server does. */
export function unpackReport(archive: ArrayBuffer | Uint8Array): Report {
  const {[FACTS_MEMBER]: facts, ...members} = unzipSync(new Uint8Array(archive));
  const tables: Report["tables"] = {};
  // The longest tables feed figures far down the page, so each is read when it is first needed.
  for (const [name, bytes] of Object.entries(members)) {
    let read: ColumnTable | undefined;
    const get = (): ColumnTable => (read ??= readArrow(bytes));
    Object.defineProperty(tables, name.slice(0, -TABLE_EXTENSION.length), {enumerable: true, get});
  }
  return {...JSON.parse(strFromU8(facts)), tables};
}
