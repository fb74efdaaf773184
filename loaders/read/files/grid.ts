import {LIMITS} from "../limits.js";
import type {Grid, GridCell, GridRow, Unreadable} from "../source.js";
import {grouped} from "../wording.js";

/** A line that starts with #, unless that is a spreadsheet's error value, which stands where data should be. */
export const COMMENT = /^\s*#(?!N\/A|REF!|VALUE!|DIV\/0!|NUM!|NAME\?|NULL!|#{2,}\s*[,;\t]\s*\d)/;

/** Every table has one of these columns. */
export const KEY_COLUMN = /^[\s"]*(year|age|scenario)[\s"]*$/i;

export function tooLarge(line: number, what: "rows" | "columns" | "cells"): Unreadable {
  const problem = `The table is over the limit of ${grouped(LIMITS[what])} ${what}.`;
  return {line, problem, mend: "Keep only what the assessment uses, with catches summed by year."};
}

/** Trims the cells, and leaves out comments and empty rows. */
export function toGrid(delimiter: string, records: GridRow[]): Grid | Unreadable {
  const rows: GridRow[] = [];
  let count = 0;
  for (const {line, cells: raw} of records) {
    const cells = raw.map(trim);
    const first = cells.find((cell) => cell !== "");
    if (first === undefined || COMMENT.test(String(first))) continue;
    if (cells.length > LIMITS.columns) return tooLarge(line, "columns");
    if ((count += cells.length) > LIMITS.cells) return tooLarge(line, "cells");
    if (rows.push({line, cells}) > LIMITS.rows) return tooLarge(line, "rows");
  }
  return {delimiter, rows};
}

function trim(cell: GridCell): GridCell {
  if (typeof cell === "number") return cell;
  const text = cell.replace(/[\u200b\ufeff]/g, "").trim();
  // East Asian keyboards type full-width digits.
  return /^[\uff0b-\uff19]+$/.test(text) ? text.normalize("NFKC") : text;
}
