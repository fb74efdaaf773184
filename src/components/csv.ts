import {csvFormatRows} from "d3-dsv";

type CsvRow = Readonly<Record<string, string | number | null | undefined>>;

/** Rows as CSV, with numbers unrounded. The columns default to those of the first row. */
export function toCsv(rows: readonly CsvRow[], columns: readonly string[] = Object.keys(rows[0] ?? {})): string {
  const body = rows.map((row) => columns.map((column) => formatCell(row[column])));
  return `${csvFormatRows([columns.map(formatCell), ...body])}\n`;
}

function formatCell(value: string | number | null | undefined): string {
  if (typeof value !== "string") return value == null ? "" : String(value);
  // A spreadsheet would run such text as a formula. A plain signed number is harmless.
  return /^\s*[=+\-@]|^[\t\r]/.test(value) && !/^[+-]?[\d.,]+(e[+-]?\d+)?%?$/i.test(value) ? `'${value}` : value;
}
