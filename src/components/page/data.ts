import {tableFromIPC} from "apache-arrow";
import {type ColumnTable, table} from "arquero";
import {strFromU8, unzipSync} from "fflate";
import type {Report} from "../report.js";

export const FACTS_MEMBER = "facts.json";
export const TABLE_EXTENSION = ".arrow";

/** Columns are copied into plain arrays, because exhibits read them often and Arrow decodes text at each reading. */
export function readArrow(bytes: Uint8Array): ColumnTable {
  const arrow = tableFromIPC(bytes);
  const names = arrow.schema.fields.map(({name}) => name);
  return table(Object.fromEntries(names.map((name) => [name, [...arrow.getChild(name)!]])), names);
}

/** A report from its archive, which is zipped so that it travels compressed whatever the server does. */
export function unpackReport(archive: Uint8Array): Report {
  const {[FACTS_MEMBER]: facts, ...members} = unzipSync(archive);
  const tables = Object.entries(members).map(([name, bytes]) => [
    name.slice(0, -TABLE_EXTENSION.length),
    readArrow(bytes)
  ]);
  return {...JSON.parse(strFromU8(facts)), tables: Object.fromEntries(tables)};
}

export async function fetchBytes(url: string): Promise<Uint8Array> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`Could not load ${url}: status ${response.status}.`);
  return new Uint8Array(await response.arrayBuffer());
}
