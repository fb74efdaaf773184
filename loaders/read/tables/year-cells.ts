import type {GridCell} from "../source.js";
import {unmarked} from "./note-marks.js";

/** What a cell that tells the time holds. For a season or a range, `year` is the first. */
export interface Time {
  form: "year" | "season" | "range" | "date";
  year: number;
}

// A spreadsheet that formats every column alike writes a year as 1,960 or 1960.00.
const YEAR = /^(\d{1,4})(?:[.,]0{1,2})?$|^(\d{4})[.,]0+$|^([12][,.'’\s]\d{3})(?:[.,]0+)?$/;
const TWO_YEARS = /^(\d{4})\s*(?:[/–—_-]|to)\s*(\d{1,4})$/;
/** Whichever of the day and the month comes first, a year of four digits is beyond doubt. */
const DATE =
  /^(?:(\d{4})([-/.])\d\d?\2\d\d?|(\d{4})(?:0\d|1[0-2])[0-3]\d|(?:(?:\d\d?|\p{L}{3,9})[-/., ]+){2}(\d{4}))(?:[T ]\d\d?:[\d:.]+ ?(?:Z|UTC|[ap]m|[+-][\d:]+)?)?$/iu;

export function parseTime(cell: GridCell): Time | undefined {
  const text = unmarked(cell);
  const year = YEAR.exec(text);
  if (year) return {form: "year", year: Number((year[1] ?? year[2] ?? year[3]).replace(/\D/, ""))};
  const two = TWO_YEARS.exec(text);
  if (two) return {form: String(Number(two[1]) + 1).endsWith(two[2]) ? "season" : "range", year: Number(two[1])};
  const date = DATE.exec(text);
  return date ? {form: "date", year: Number(date[1] ?? date[3] ?? date[4])} : undefined;
}

/** Whether a cell is likely to be a year, a season or a date, and not just any number. */
export function looksLikeTime(cell: GridCell | undefined): boolean {
  const year = parseTime(cell ?? "")?.year ?? 0;
  return year >= 1500 && year <= 2200;
}

/** R puts an X before a name that starts with a digit, and a point in place of a stroke. */
export function yearHeading(name: GridCell): string {
  return String(name)
    .replace(/^x(\d{4})\.(\d{2,4})$/i, "$1/$2")
    .replace(/^x(?=\d)/i, "");
}
