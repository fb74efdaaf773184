import {CsvError, parse} from "csv-parse/sync";
import {LIMITS} from "../limits.js";
import type {Grid, GridRow, Unreadable} from "../source.js";
import {quote} from "../wording.js";
import {COMMENT, KEY_COLUMN, toGrid, tooLarge} from "./grid.js";

/** In order of preference: a file with tabs or semicolons may have decimal commas on every line. */
const DELIMITERS = ["\t", ";", ",", "|"];

export function parseDelimited(text: string): Grid | Unreadable {
  // Comments go first, since a stray quote in one would swallow the lines below.
  const lines = text.split("\n").map((line) => (COMMENT.test(line) || /^"?sep=.?"?$/i.test(line) ? "" : line));
  const filled = lines.filter((line) => line.trim());
  if (filled.length > 20 * LIMITS.rows) return tooLarge(1, "rows");
  const delimiter = findDelimiter(filled.slice(0, 200));
  const records: GridRow[] = [];
  try {
    parse((delimiter === " " ? lines.map((line) => line.trim().replace(/ +/g, " ")) : lines).join("\n"), {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      ltrim: delimiter !== "\t" && delimiter !== " ",
      on_record: (cells: string[], {lines: last}) => {
        const line = last - cells.join("").split("\n").length + 1;
        records.push({line, cells: cells.map((cell) => cell.replace(/^\s*"([^"]*)"\s*$/, "$1"))});
        return null;
      }
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const after = records.at(-1)?.line ?? 0;
    const at = Math.max(
      0,
      lines.findIndex((line, i) => i >= after && line.includes('"'))
    );
    return {line: at + 1, problem: `A quote is not closed in ${quote(lines[at])}.`, mend: "Close it, or remove it."};
  }
  return swallowedRow(records, delimiter) ?? toGrid(delimiter, records);
}

/** Two stray quotes, such as ditto marks in a column of notes, would hide the rows between them. */
function swallowedRow(records: GridRow[], delimiter: string): Unreadable | undefined {
  const rowStart = new RegExp(`\\n"?\\d+"?[${delimiter}]${delimiter === " " ? "\\d" : "\\S"}`);
  const row = records.find(({cells}) => cells.some((cell) => rowStart.test(String(cell))));
  const problem = "A quote that opens on this line runs on over the rows below.";
  return row && {line: row.line, problem, mend: "Close it on the same line, or remove it."};
}

function findDelimiter(lines: string[]): string {
  const splitsHeader = (delimiter: string) =>
    lines.some((line) => line.includes(delimiter) && line.split(delimiter).some((cell) => KEY_COLUMN.test(cell)));
  const likely = DELIMITERS.filter(splitsHeader);
  const linesWith = (delimiter: string) => lines.filter((line) => line.includes(delimiter)).length;
  const [best] = (likely.length ? likely : [...DELIMITERS]).sort((a, b) => linesWith(b) - linesWith(a));
  // R's write.table puts spaces between cells unless told otherwise.
  if (!likely.length && splitsHeader(" ") && linesWith(" ") > linesWith(best)) return " ";
  return linesWith(best) ? best : ",";
}
