import {distance} from "fastest-levenshtein";
import {settingName} from "../settings.js";
import type {GridCell, GridRow, Where} from "../source.js";
import {counted, listOf, nearest, quote} from "../wording.js";
import {normalName} from "./names.js";
import {unmarked, withPlainMarks} from "./note-marks.js";
import {isErrorValue} from "./spreadsheet-errors.js";
import type {Table} from "./table.js";

const MOST_LISTED_VALUES = 40;

/** Labels match in any case, and 7 matches 07 and 7.0, since a spreadsheet turns one into another. */
export function normalLabel(cell: GridCell): string {
  return normalName(withPlainMarks(String(cell)).normalize("NFKC")).replace(/^0*(\d+)(\.00?)?$/, "$1");
}

interface Condition {
  key: string;
  column: number;
  values: GridCell[];
  accepts(cell: GridCell | undefined): boolean;
}

/** Whether a cell has one of the values. A long table has few labels, so each is judged once. */
export function labelTest(values: GridCell[]): (cell: GridCell | undefined) => boolean {
  const wanted = new Set(values.map(normalLabel));
  const verdicts = new Map<GridCell, boolean>();
  return (cell = "") => verdicts.get(cell) ?? verdicts.set(cell, wanted.has(normalLabel(cell))).get(cell)!;
}

/** The test of whether the table's `where` selects a row, or nothing if it is at fault. */
export function resolveWhere(table: Table): ((row: GridRow) => boolean) | undefined {
  const {context, path, settings, layout, grid} = table;
  const conditions: Condition[] = [];
  for (const [key, given] of Object.entries(settings.where ?? {})) {
    const column =
      table.columnsHeaded(key).length === 1 ? table.columnsHeaded(key)[0] : table.column(key, [...path, "where", key]);
    if (column === undefined) return undefined;
    const values = [given].flat();
    table.columnsRead.add(column);
    conditions.push({key, column, values, accepts: labelTest(values)});
  }
  table.where = Object.fromEntries(conditions.map(({column, values}) => [layout.names[column], values]));
  if (grid.wheres && !isCovered(table.where, grid.wheres)) {
    const problem = `This site has only those rows of ${settings.file} that the assessment uses, and ${settingName(path)} asks for others.`;
    return context.fault([...path, "where"], problem, "Run this scenario on the assessment's own folder.");
  }
  const selects = ({cells}: GridRow) => conditions.every(({column, accepts}) => accepts(cells[column]));
  if (!conditions.length) return selects;
  checkLeftOut(table, conditions, selects);
  const selected = layout.rows.filter(selects);
  if (!selected.length) return table.isSound ? refuseEmpty(table, conditions) : undefined;
  warnOfSlips(table, conditions);
  for (const {key, column, values} of conditions) {
    const present = new Set([...new Set(layout.rows.map(({cells}) => cells[column] ?? ""))].map(normalLabel));
    const absent = values.filter((value) => !present.has(normalLabel(value)));
    if (!absent.length) continue;
    const problem = `No row of ${settings.file} has ${listOf(absent.map(quote), "or")} in column ${quote(layout.names[column])}.`;
    context.warn([...path, "where", key], problem, "Check its spelling, or remove it from where.");
  }
  return selects;
}

/** Whether a label is probably a slip for a wanted one: "fin." or "humpbak", but not "Area II" for "Area I". */
function isSlip(label: string, wanted: string): boolean {
  const letters = (text: string) => text.replace(/[^\p{L}\d]/gu, "");
  if (label === wanted || /\d/.test(wanted)) return false;
  if (letters(wanted) && letters(label) === letters(wanted)) return true;
  return /^\p{L}{6,}$/u.test(wanted) && label.at(-1) === wanted.at(-1) && distance(label, wanted) === 1;
}

function warnOfSlips(table: Table, conditions: Condition[]): void {
  const {rows, names} = table.layout;
  for (const condition of conditions) {
    const {column, values, accepts} = condition;
    const wanted = values.map(normalLabel);
    const labels = [...new Set(rows.map(({cells}) => cells[column] ?? ""))];
    const slips = new Set(
      labels.filter(
        (label) =>
          !accepts(label) && (accepts(unmarked(label)) || wanted.some((value) => isSlip(normalLabel(label), value)))
      )
    );
    const row = rows.find(
      ({cells}) =>
        slips.has(cells[column]) &&
        conditions.every((other) => other === condition || other.accepts(cells[other.column]))
    );
    if (!row) continue;
    const problem = `Column ${quote(names[column])} has almost a value that where asks for, but the row is left out.`;
    table.warn(row.line, problem, "If it belongs, mend its spelling, or add that spelling to where.");
  }
}

/** A row may fail a condition only because its label is lost or has moved. */
function checkLeftOut(table: Table, conditions: Condition[], selects: (row: GridRow) => boolean): void {
  const {rows, names} = table.layout;
  const width = names.findLastIndex(Boolean) + 1;
  for (const row of rows) {
    if (selects(row)) continue;
    const failed = conditions.filter(({column, accepts}) => !accepts(row.cells[column]));
    const excess = row.cells.findLastIndex((cell) => cell !== "") + 1 - width;
    const isShifted = ({column, accepts}: Condition) => row.cells.slice(column + 1, column + 1 + excess).some(accepts);
    if (failed.every(({column}) => isErrorValue(row.cells[column] ?? ""))) table.refuse(row, failed[0].column, "", "");
    else if (excess > 0 && failed.every(isShifted)) {
      const problem = `The row has more cells than the header's ${counted(width, "column")}, so where cannot be applied to it.`;
      table.fault(row.line, problem, "If a cell holds the mark that parts the cells, put it in quotes.");
    }
  }
  for (const {column, accepts} of conditions) {
    // A label that is written once, at the top of its group of rows.
    const labels = rows.map(({cells}) => cells[column] ?? "");
    const lost = labels.findIndex((label, i) => label === "" && i > 0 && accepts(labels[i - 1]));
    const written = labels.filter((label) => label !== "");
    const isGrouped = labels[0] !== "" && written.every((label, i) => label !== written[i - 1]);
    if (lost < 0 || accepts("") || !isGrouped) continue;
    const problem = `Column ${quote(names[column])} is blank, so where leaves this row out, and others like it.`;
    table.warn(rows[lost].line, problem, "If the label above applies to them, write it on every row.");
  }
}

/** Blames the first condition that leaves nothing, and lists the values that it could have had. */
function refuseEmpty(table: Table, conditions: Condition[]): undefined {
  let {rows} = table.layout;
  for (const [i, {key, column, values, accepts}] of conditions.entries()) {
    const present = [...new Set(rows.map(({cells}) => String(cells[column] ?? "")))].sort();
    rows = rows.filter(({cells}) => accepts(cells[column]));
    if (rows.length) continue;
    const among = i
      ? ` among those that ${listOf(conditions.slice(0, i).map(({key}) => key))} select${i > 1 ? "" : "s"}`
      : "";
    const problem = `No row of ${table.settings.file}${among} has ${listOf(values.map(quote), "or")} in column ${quote(table.layout.names[column])}.`;
    const near = nearest(String(values[0]), present);
    const more = present.length > MOST_LISTED_VALUES ? `, and ${present.length - MOST_LISTED_VALUES} more` : "";
    const listed = `The values there are ${present.slice(0, MOST_LISTED_VALUES).map(quote).join(", ")}${more}.`;
    const mend = `${near ? `Did you mean ${quote(near)}? ` : ""}${listed}${table.encodingDoubt(present)}`;
    return table.context.fault([...table.path, "where", key], problem, mend);
  }
}

/** Whether every row that `where` could select is selected by one of the `others`. */
function isCovered(where: Where, others: Where[]): boolean {
  if (!others.length || others.some((other) => !Object.keys(other).length)) return others.length > 0;
  const [first, ...rest] = Object.entries(where);
  if (!first) return false;
  const [column, values] = first;
  return values.every((value) => {
    const left = others
      .filter((other) => !Object.hasOwn(other, column) || labelTest(other[column])(value))
      .map((other) => Object.fromEntries(Object.entries(other).filter(([name]) => name !== column)));
    return isCovered(Object.fromEntries(rest), left);
  });
}

/** Whether some row could be selected by both. */
export function mayOverlap(a: Record<string, GridCell | GridCell[]> = {}, b: typeof a = {}): boolean {
  return Object.entries(a).every(([key, values]) => {
    const other = Object.entries(b).find(([name]) => normalName(name) === normalName(key));
    return !other || [values].flat().some(labelTest([other[1]].flat()));
  });
}
