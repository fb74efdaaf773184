import {
  type DataType,
  Dictionary,
  Float32,
  Float64,
  Int32,
  makeVector,
  Table,
  tableToIPC,
  Utf8,
  vectorFromArray,
  type Vector
} from "apache-arrow";
import type {Row} from "../../src/engine/model.js";

type Metadata = Record<string, string>;

/** Rows as an Arrow IPC file. A column with any text is UTF-8, `year` is a 32-bit integer, and the rest are doubles. */
export function rowsToArrow(rows: readonly Row[], metadata: Metadata = {}): Uint8Array {
  return toFile(
    columnsOf(rows, () => new Utf8(), new Float64()),
    metadata
  );
}

/** The same for a page to fetch: each distinct text is stored once, and numbers may be in single precision. */
export function compactArrow(rows: readonly Row[], precision: "single" | "double"): Uint8Array {
  // Left to itself, the library numbers dictionaries by a count that runs through the process.
  const text = (index: number): DataType => new Dictionary(new Utf8(), new Int32(), index);
  return toFile(columnsOf(rows, text, precision === "single" ? new Float32() : new Float64()), {});
}

function columnsOf(rows: readonly Row[], text: (index: number) => DataType, number: DataType): [string, Vector][] {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  return names.map((name, index) => {
    const values = rows.map((row) => row[name] ?? null);
    const isText = values.some((value) => typeof value === "string");
    return [name, vectorFromArray(values, isText ? text(index) : name === "year" ? new Int32() : number)];
  });
}

/** Draws as an Arrow IPC file, numbered from one in `.draw`. */
export function drawsToArrow(draws: Record<string, Float64Array>, metadata: Metadata): Uint8Array {
  const columns = Object.entries(draws).map(([name, values]): [string, Vector] => [name, makeVector(values)]);
  const numbers = Int32Array.from({length: columns[0][1].length}, (_, i) => i + 1);
  return toFile([[".draw", makeVector(numbers)], ...columns], metadata);
}

function toFile(columns: [string, Vector][], metadata: Metadata): Uint8Array {
  const table = new Table(Object.fromEntries(columns));
  for (const [key, value] of Object.entries(metadata)) table.schema.metadata.set(key, value);
  return tableToIPC(table, "file");
}
