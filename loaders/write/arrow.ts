import {Float64, Int32, makeVector, Table, tableToIPC, Utf8, vectorFromArray, type Vector} from "apache-arrow";
import type {Row} from "../../src/engine/model.js";

type Metadata = Record<string, string>;

/** Rows as an Arrow IPC file. A column with any text is UTF-8, `year` is a 32-bit integer, and the rest are doubles. */
export function rowsToArrow(rows: readonly Row[], metadata: Metadata = {}): Uint8Array {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const columns = names.map((name): [string, Vector] => {
    const values = rows.map((row) => row[name] ?? null);
    const type = values.some((value) => typeof value === "string")
      ? new Utf8()
      : name === "year"
        ? new Int32()
        : new Float64();
    return [name, vectorFromArray(values, type)];
  });
  return toFile(columns, metadata);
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
