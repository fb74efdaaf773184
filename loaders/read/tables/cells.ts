import {asFraction, LARGEST_CV, LIKE_A_PERCENTAGE} from "../cv.js";
import {LIMITS} from "../limits.js";
import type {GridCell, GridRow} from "../source.js";
import {quote} from "../wording.js";
import {unmarked} from "./note-marks.js";
import {
  isTwofold,
  mayBeThousands,
  provenMark,
  type Reading,
  readNumber,
  type Scale,
  thousandsDoubt
} from "./numbers.js";
import type {Table} from "./table.js";

/** What a column of numbers holds. */
export interface Kind {
  scale: Scale;
  /** The mend for a cell that has no value. Without one, −999 is a number like any other. */
  ifMissing?: string;
  /** The mend for a cell that shows a percentage. */
  ifPercentage?: string;
  /** Why a value is wrong, and the mend. */
  objection?(value: number): [reason: string, mend: string] | false;
}

const MISSING = /^(|na|n\/a|#n\/a|<na>|nan|null|none|\?|\.|[-–—]+|-9{2,}([.,]0+)?)$/i;

export function isMissing(cell: GridCell): boolean {
  return MISSING.test(String(cell));
}

/** A blank or NA. A code such as −999, or a spreadsheet's error value, may hide a number, so it is not blank. */
export function isBlank(cell: GridCell): boolean {
  return /^(|na|n\/a|n\.a\.|<na>|nan|[-–—]+)$/i.test(String(cell));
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
  if (row.merged?.includes(column)) {
    return table.refuse(
      row,
      column,
      "which is merged with the cell above",
      "Unmerge it, and give each row its own number."
    );
  }
  if (kind.ifMissing && isMissing(cell)) return table.refuse(row, column, "which is a missing value", kind.ifMissing);
  const percentage = shownPercentage(table, row, column);
  if (percentage !== undefined && (typeof cell === "string" || kind.scale !== "measure")) {
    const plain = kind.scale === "measure" ? `Write it as a fraction: ${percentage}.` : "Write the number itself.";
    const reason = typeof cell === "string" ? "which is a percentage" : "which the sheet shows as a percentage";
    return table.refuse(row, column, reason, kind.ifPercentage ?? plain);
  }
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
  if (objection) return table.refuse(row, column, ...objection);
  warnOfNoteMark(table, row, column);
  return reading;
}

/** As a fraction, if the cell has a % of its own, in its text or its format. */
export function shownPercentage(table: Table, row: GridRow, column: number): number | undefined {
  const cell = table.cell(row, column);
  if (typeof cell === "number") return row.percents?.includes(column) ? cell : undefined;
  if (!cell.endsWith("%")) return undefined;
  const number = readNumber(cell.slice(0, -1).trim().replace(",", "."), "point");
  return number && Number((number.value / 100).toPrecision(15));
}

export function warnOfNoteMark(table: Table, row: GridRow, column: number): void {
  const cell = table.cell(row, column);
  if (typeof cell === "number" || unmarked(cell) === cell) return;
  const problem = `Column ${quote(table.layout.names[column])} has ${quote(cell)}, which is read as ${unmarked(cell)} with a note mark.`;
  table.warn(row.lines?.[column] ?? row.line, problem, "If so, put the mark in a column of its own.");
}

function whyNotANumber(cell: string, mark: "point" | "comma"): [string, string] {
  if (readNumber(cell, mark === "point" ? "comma" : "point")) {
    return [`but the column's decimal mark is a ${mark}`, "Use one decimal mark throughout."];
  }
  if (/10\p{No}/u.test(cell))
    return ["which has a power of ten or a note mark", "Write the number in full, without the raised digits."];
  if (/^\d{4}-\d\d-\d\d$/.test(cell))
    return ["which is a date", "If a spreadsheet has changed a number into it, type the number again."];
  return ["which is not a number", "Write the number alone, and put any remark in a column of its own."];
}

export function readValue(table: Table, row: GridRow, column: number, kind: Kind): number | undefined {
  return readCell(table, row, column, kind)?.value;
}

/** For a column of whales, in which "2.500" is read as two and a half unless the file shows otherwise. */
export function warnOfThousands(table: Table, column: number): void {
  if (table.settings.decimal || table.decimalMark(column, "whales") !== "point") return;
  const row = table.rows.find((row) => mayBeThousands(table.cell(row, column)));
  if (!row || table.rows.some((other) => provenMark(table.cell(other, column)))) return;
  const cell = unmarked(table.cell(row, column));
  const [doubt, whole] = thousandsDoubt(cell);
  const mend = `If so, write ${whole}. If not, write "decimal: point" beside the file's name.`;
  table.warn(
    row.lines?.[column] ?? row.line,
    `Column ${quote(table.layout.names[column])} has ${quote(cell)}, ${doubt}.`,
    mend
  );
}
