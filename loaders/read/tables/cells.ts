import {asFraction, LARGEST_CV, LIKE_A_PERCENTAGE} from "../cv.js";
import {LIMITS} from "../limits.js";
import type {GridCell, GridRow} from "../source.js";
import {grouped, quote} from "../wording.js";
import {isWithin, outside, type YearRange} from "../years.js";
import {isTwofold, type Reading, readNumber, type Scale} from "./numbers.js";
import type {Table} from "./table.js";

/** What a column of numbers holds. */
export interface Kind {
  scale: Scale;
  /** The mend for a cell that has no value. Without one, −999 is a number like any other. */
  ifMissing?: string;
  /** Why a value is wrong, and the mend. */
  objection?(value: number): [reason: string, mend: string] | false;
}

const MISSING = /^(|na|n\/a|#n\/a|<na>|nan|null|none|\?|\.|[-–—]+|-9{2,}([.,]0+)?)$/i;

export function isMissing(cell: GridCell): boolean {
  return MISSING.test(String(cell));
}

const DROP_ROW = "Give the value, or remove the row.";

export const CATCH: Kind = {
  scale: "whales",
  ifMissing: "An unknown catch is not zero: write 0 if none was taken, or else your best estimate.",
  objection: (value) => value < 0 && ["but a catch cannot be negative", "Write the number of whales taken."]
};

export const COUNT: Kind = {
  scale: "count",
  ifMissing: "Write the count, or 0 if there were none.",
  objection: (value) =>
    (value < 0 || !Number.isInteger(value)) && [
      `but a count cannot be ${value < 0 ? "negative" : "fractional"}`,
      "Write the whole number that was counted."
    ]
};

export const CV: Kind = {
  scale: "measure",
  ifMissing: DROP_ROW,
  objection: (value) =>
    value > LARGEST_CV
      ? [LIKE_A_PERCENTAGE, asFraction(value)]
      : value <= 0 && ["but a CV must be above zero", DROP_ROW]
};

export function aboveZero(noun: string, scale: Scale, mend = DROP_ROW): Kind {
  return {scale, ifMissing: DROP_ROW, objection: (value) => value <= 0 && [`but ${noun} must be above zero`, mend]};
}

export function readCell(table: Table, row: GridRow, column: number, kind: Kind): Reading | undefined {
  const cell = table.cell(row, column);
  if (kind.ifMissing && isMissing(cell)) return table.refuse(row, column, "which is a missing value", kind.ifMissing);
  const mark = table.decimalMark(column, kind.scale);
  if (!mark && isTwofold(cell)) {
    const [point, comma] = [readNumber(cell, "point")!.value, readNumber(cell, "comma")!.value];
    const mend = `Save the file without thousands separators, or write "decimal: point" (for ${point}) or "decimal: comma" (for ${comma}) beside its name in assessment.yaml.`;
    return table.refuse(row, column, `which could be ${point} or ${comma}`, mend);
  }
  const reading = readNumber(cell, mark ?? "point");
  if (!reading) return table.refuse(row, column, ...whyNotANumber(String(cell), mark ?? "point"));
  if (Math.abs(reading.value) > LIMITS.magnitude) {
    return table.refuse(row, column, `which is over the limit of ${LIMITS.magnitude.toExponential()}`, "Correct it.");
  }
  const objection = kind.objection?.(reading.value);
  return objection ? table.refuse(row, column, ...objection) : reading;
}

function whyNotANumber(cell: string, mark: "point" | "comma"): [string, string] {
  if (readNumber(cell, mark === "point" ? "comma" : "point")) {
    return [`but the column's decimal mark is a ${mark}`, "Use one decimal mark throughout."];
  }
  const percentage = cell.endsWith("%") && readNumber(cell.slice(0, -1).trim().replace(",", "."), "point");
  if (percentage) return ["which is a percentage", asFraction(percentage.value)];
  return ["which is not a number", "Write the number alone, and put any remark in a column of its own."];
}

export function readValue(table: Table, row: GridRow, column: number, kind: Kind): number | undefined {
  return readCell(table, row, column, kind)?.value;
}

export const SEASON = /^(\d{4})\s*[/–_-]\s*\d{1,4}$/;

export function readYear(table: Table, row: GridRow, column: number): number | undefined {
  const text = String(table.cell(row, column));
  // A spreadsheet that formats every column alike writes a year as 1,960 or 1960.00.
  const year = /^(\d{1,4})(?:[.,]0{1,2})?$|^(\d{4})[.,]0+$|^([12][,.'’\s]\d{3})(?:[.,]0+)?$/.exec(text);
  if (year) return Number((year[1] ?? year[2] ?? year[3]).replace(/\D/, ""));
  const season = SEASON.exec(text);
  if (season) {
    const mend = `Write the one year that the model should use: ${season[1]} or ${Number(season[1]) + 1}.`;
    return table.refuse(row, column, "which is a season, not a year", mend);
  }
  if (/^\d+[.,]\d+$/.test(text)) {
    return table.refuse(row, column, "which is a fractional year", "Write the whole year that the model should use.");
  }
  return table.refuse(row, column, "which is not a year", "Write a year such as 1960, or start the line with #.");
}

/** Remembers rows by a description of what identifies them, and faults a repeat. */
export function repeatGuard(table: Table): (row: GridRow, identity: string) => boolean {
  const lines = new Map<string, number>();
  return ({line}, identity) => {
    const first = lines.get(identity);
    if (first === undefined) lines.set(identity, line);
    else table.fault(line, `${identity} is on both line ${first} and line ${line}.`, "Keep one row, or combine them.");
    return first === undefined;
  };
}

export type YearRow = GridRow & {year: number};

/** The rows of a table that has one for each year, in order. With a `range`, a year outside it is a fault. */
export function rowsByYear(table: Table, range?: YearRange): YearRow[] {
  const column = table.column("year");
  if (column === undefined) return [];
  const isNew = repeatGuard(table);
  const rows = table.rows.flatMap((row) => {
    const year = readYear(table, row, column);
    if (year === undefined || !isNew(row, `The year ${year}`)) return [];
    if (range && !isWithin(year, range)) {
      table.refuse(row, column, `which is ${outside(range)}`, "Correct it, remove the row, or widen years.");
    }
    return [{...row, year}];
  });
  return rows.sort((a, b) => a.year - b.year);
}

/** A total row must agree with its column, as nearly as the rounding of the cells allows. */
export function checkTotal(table: Table, column: number, scale: Scale): void {
  if (!table.layout.totals.length) return;
  const mark = table.decimalMark(column, scale) ?? "point";
  const readings = table.rows.flatMap((row) => {
    const cell = table.cell(row, column);
    return (!isMissing(cell) && readNumber(cell, mark)) || [];
  });
  const sum = readings.reduce((sum, {value}) => sum + value, 0);
  const rounding = readings.reduce((sum, {unit}) => sum + (unit < 1 ? unit / 2 : 0), 0);
  for (const row of table.layout.totals) {
    if (isMissing(table.cell(row, column))) continue;
    const total = readCell(table, row, column, {scale});
    if (total && Math.abs(total.value - sum) > Math.min(total.unit, 1) / 2 + rounding + 1e-12 * sum) {
      const problem = `The total of column ${quote(table.layout.names[column])} is ${quote(table.cell(row, column))}, but its rows add up to ${grouped(sum)}.`;
      table.fault(row.line, problem, "Look for a row that is missing or mistyped, or correct the total.");
    }
  }
}
