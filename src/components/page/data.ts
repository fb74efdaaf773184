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
  const bytes = new Uint8Array(archive);
  const tables: Report["tables"] = {};
  // The longest tables feed figures far down the page, so each is inflated and read when it is first needed.
  function listTable(name: string): void {
    let read: ColumnTable | undefined;
    const get = (): ColumnTable => (read ??= readArrow(unzipSync(bytes, {filter: (file) => file.name === name})[name]));
    Object.defineProperty(tables, name.slice(0, -TABLE_EXTENSION.length), {enumerable: true, get});
  }
  const {[FACTS_MEMBER]: facts} = unzipSync(bytes, {
    filter({name}) {
      if (name !== FACTS_MEMBER) listTable(name);
      return name === FACTS_MEMBER;
    }
  });
  return {...JSON.parse(strFromU8(facts)), tables};
}
