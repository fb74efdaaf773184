// The columns from which a table's estimates get their CVs.
import {cvFromError, cvFromLimits, DEFAULT_LEVEL, type Derived, warnOfIdleLevel} from "../../cv.js";
import {own, settingName} from "../../settings.js";
import type {CvUnit, GridRow} from "../../source.js";
import {aboveZero, CV, isMissing, type Kind, readValue, warnOfNoteMark} from "../../tables/cells.js";
import {type Field, fieldOf} from "../../tables/fields.js";
import {statedLevel} from "../../tables/headings.js";
import {provenMark, readNumber} from "../../tables/numbers.js";
import {cvCells} from "../../tables/percent.js";
import {yearReader} from "../../tables/rows.js";
import type {Table} from "../../tables/table.js";
import {listOf, quote} from "../../wording.js";

/** In order of preference, for a table that has several. */
export const UNCERTAINTY_COLUMNS = [["cv"], ["se"], ["lower", "upper"], ["interval"]];

export type CvReader = (row: GridRow, estimate: number | undefined) => number | undefined;

/** Unless they are `needed`, CVs may be missing, and only a column called cv is read without being named. */
export function cvReader(
  table: Table,
  kind: Kind,
  {level, cv_unit: unit}: {level?: number; cv_unit?: CvUnit},
  needed: boolean
): CvReader {
  const {context, path, settings} = table;
  const named = UNCERTAINTY_COLUMNS.filter((names) => names.some((name) => own(settings.names, name) !== undefined));
  if (named.length > 1) {
    const problem = `${settingName([...path, "names"])} has ${listOf(named.map(([name]) => name))}, and each gives the CVs.`;
    context.fault([...path, "names"], problem, "Keep one.");
  }
  const isPresent = (names: string[]) => names.every((name) => table.columnsHeaded(name).length);
  const names = named[0] ?? (needed ? UNCERTAINTY_COLUMNS.find(isPresent) : undefined) ?? ["cv"];
  if (unit && names[0] !== "cv" && context.depthOf([...path, "cv_unit"]) <= context.depthOf(path)) {
    const problem = `${settingName([...path, "cv_unit"])} is not used, because the CVs come from ${listOf(names)}.`;
    context.warn([...path, "cv_unit"], problem, 'Remove it, or call the column "cv" under names.');
  }
  const fields = names.flatMap((name) => fieldOf(table, name, "year", yearReader) ?? []);
  if (fields.length < names.length) return () => undefined;
  if (names[0] === "cv" || names[0] === "se") warnOfIdleLevel(context, path, level);
  else if (level === undefined) warnOfStatedLevel(table, fields);

  const [first] = fields;
  const ifPercentage = 'Give it in the units of the estimate. If the column holds CVs, call it "cv" under names.';
  const error = {...aboveZero("a standard error", kind.scale), ifPercentage};
  const limit = {scale: kind.scale, ifMissing: CV.ifMissing};
  const readCv = names[0] === "cv" ? cvCells(table, first, unit) : undefined;
  return (row, estimate) => {
    const rows = fields.map((field) => field.rowFor(row, !needed));
    const isAbsent = ({table, column}: Field, i: number) =>
      !rows[i] || (!needed && isMissing(table.cell(rows[i], column)));
    if (fields.some(isAbsent)) return undefined;
    const read = (i: number, kind: Kind) => readValue(fields[i].table, rows[i]!, fields[i].column, kind);
    if (readCv) return readCv(rows[0]!);
    const numbers =
      names[0] === "interval"
        ? readInterval(first, rows[0]!)
        : fields.map((_, i) => read(i, names[0] === "se" ? error : limit));
    if (estimate === undefined || !numbers?.every((number) => number !== undefined)) return undefined;
    const cv: Derived =
      numbers.length === 1 ? cvFromError(estimate, numbers[0]) : cvFromLimits(estimate, numbers, level);
    return typeof cv === "number" ? cv : first.table.refuse(rows[0]!, first.column, ...cv);
  };
}

function warnOfStatedLevel({context, path}: Table, fields: Field[]): void {
  const headings = fields.map(({table, column}) => table.layout.names[column]);
  const level = statedLevel(headings);
  if (!level || level === DEFAULT_LEVEL) return;
  const problem = `${settingName(path)} takes ${listOf(headings.map(quote))} for 95% limits.`;
  context.warn([...path, "names"], problem, `If the heading gives their level, add "level: ${level}".`);
}

/** Both limits in one cell, as papers print them: "(1,200–3,400)". */
function readInterval({table, column}: Field, row: GridRow): number[] | undefined {
  const parts = String(table.cell(row, column))
    .replace(/^[([]\s*|\s*[)\]]$/g, "")
    .split(/\s*(?:[-–—−;]|\bto\b)\s*|,\s+/);
  const mark =
    table.settings.decimal ?? parts.map(provenMark).find(Boolean) ?? (table.grid.delimiter === ";" ? "comma" : "point");
  const limits = parts.flatMap((part) => readNumber(part, mark)?.value ?? []);
  if (parts.length === 2 && limits.length === 2) return (warnOfNoteMark(table, row, column), limits);
  return table.refuse(row, column, "which is not a pair of limits", "Write them as 1200-3400.");
}
