import type {GridCell} from "../source.js";
import {unmarked} from "./note-marks.js";

export type DecimalMark = "point" | "comma";

export interface Reading {
  value: number;
  /** One unit in the last place that was written. */
  unit: number;
}

const forms: Record<DecimalMark, RegExp> = {
  point: /^([+-]?)(\d*|[1-9]\d{0,2}([,' ])\d{3}(?:\3\d{3})*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i,
  comma: /^([+-]?)(\d*|[1-9]\d{0,2}([.' ])\d{3}(?:\3\d{3})*)(?:,(\d+))?(?:e([+-]?\d{1,3}))?$/i
};

/** The cell as a number, given which mark is the decimal one. Spaces, apostrophes and the other mark group thousands. */
export function readNumber(cell: GridCell, mark: DecimalMark): Reading | undefined {
  if (typeof cell === "string" && /^\d{1,15}$/.test(cell)) return {value: Number(cell), unit: 1};
  const text = unmarked(cell).replace(/\s/g, " ").replace(/’/g, "'").replace(/^−/, "-");
  const match = text.length > 400 ? null : forms[typeof cell === "number" ? "point" : mark].exec(text);
  if (!match) return undefined;
  const [, sign, whole, , fraction = "", exponent = "0"] = match;
  if (!whole && !fraction) return undefined;
  // Adding zero turns −0 into 0.
  const value = Number(`${sign}${whole.replace(/\D/g, "")}.${fraction}0e${exponent}`) + 0;
  return Number.isFinite(value) ? {value, unit: Number(`1e${Number(exponent) - fraction.length}`)} : undefined;
}

export function isNumeric(cell: GridCell): boolean {
  return Boolean(readNumber(cell, "point") ?? readNumber(cell, "comma"));
}

/** The mark that a cell proves to be the decimal one: "0,5" does, but "12" and "1,234" do not. */
export function provenMark(cell: GridCell): DecimalMark | undefined {
  if (typeof cell === "number" || !/[.,]/.test(cell)) return undefined;
  const [point, comma] = [readNumber(cell, "point"), readNumber(cell, "comma")];
  return point && !comma ? "point" : comma && !point ? "comma" : undefined;
}

/** Whether the two marks give two different numbers, as for "1,234". */
export function isTwofold(cell: GridCell): boolean {
  if (typeof cell === "number" || !/[.,]/.test(cell)) return false;
  const [point, comma] = [readNumber(cell, "point"), readNumber(cell, "comma")];
  return Boolean(point && comma && point.value !== comma.value);
}

/** Whether a number with a decimal point is also how much of the world writes thousands. */
export function mayBeThousands(cell: GridCell): boolean {
  return typeof cell === "string" && /^[1-9]\d{0,2}\.\d{3}$/.test(unmarked(cell));
}

export function thousandsDoubt(text: string): [doubt: string, whole: string] {
  return [`which is read as ${Number(text)}, but may mean ${text.replace(".", ",")}`, text.replace(".", "")];
}

/** What a column holds, as far as it bears on "1,234": a count, a number of whales, or a measure of any size. */
export type Scale = "count" | "whales" | "measure";

/** The marks that a table's cells prove, in the columns that are in use and in all of them. */
export interface Evidence {
  used: Set<DecimalMark>;
  all: Set<DecimalMark>;
}

/** The decimal mark of a column, or nothing where the file does not settle it. */
export function inferMark(
  cells: GridCell[],
  gather: () => Evidence,
  delimiter: string,
  scale: Scale
): DecimalMark | undefined {
  const proven = cells.map(provenMark).filter(Boolean);
  if (proven.length) return proven.filter((mark) => mark === "point").length * 2 >= proven.length ? "point" : "comma";
  const twofold = cells.filter(isTwofold).map(String);
  if (!twofold.length) return "point";
  const sole = (marks: Set<DecimalMark>) => (marks.size === 1 ? [...marks][0] : undefined);
  const {used, all} = gather();
  if (used.size) return sole(used);
  // A column that is not in use can settle a doubt or raise one, but never turn one reading into another.
  const usual = usualMark(twofold, delimiter, scale);
  return !usual ? sole(all) : [...all].every((mark) => mark === usual) ? usual : undefined;
}

function usualMark(twofold: string[], delimiter: string, scale: Scale): DecimalMark | undefined {
  if (delimiter === ",") return "point";
  const written: DecimalMark = twofold[0].includes(",") ? "comma" : "point";
  if (twofold.some((cell) => cell.includes(",") !== (written === "comma"))) return undefined;
  // A count has no fraction, but 1,000 could still be one.
  if (scale === "count" && twofold.some((cell) => !cell.endsWith("000")))
    return written === "comma" ? "point" : "comma";
  return scale === "measure" && written === (delimiter === ";" ? "comma" : "point") ? written : undefined;
}
