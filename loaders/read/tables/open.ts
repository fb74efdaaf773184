import type {Context} from "../context.js";
import type {Repeats, TableSettings} from "../schema/table.js";
import {isMap, own, type Path, settingName} from "../settings.js";
import {type Grid, type GridRow, tableKey} from "../source.js";
import {listOf, quote, suggest} from "../wording.js";
import {findLayout} from "./layout.js";
import {refuseMissing} from "./missing-columns.js";
import {shapeCheck} from "./shape.js";
import {headingOf, onSheet, Table} from "./table.js";
import {resolveWhere} from "./where.js";
import {looksLikeTime} from "./year-cells.js";

/** The columns that identify a row. They cannot come from a second table. */
const KEYS = ["year", "age", "region", "sex", "scenario", "stock", "quantity"];

const opened = new WeakMap<Context, Table[]>();

/** Each with its account of the rows and columns that were used. */
export function tablesOpenedIn(context: Context): Table[] {
  return opened.get(context) ?? [];
}

/** What a kind of table has, beyond the columns that it needs. */
export interface TableForm {
  /** Columns that the settings list, which the caller finds. */
  listed?: string[];
  optional?: string[];
  /** Sets of columns of which it needs one. */
  oneOf?: string[][];
  /** What it can do with rows that share a year. */
  repeats?: Repeats[];
}

/**
 * Opens the table that the settings at `path` name, and selects its rows. The first of the `needed` columns identifies
 * a row. Nothing is returned if any is missing.
 */
export function openTable(
  context: Context,
  path: Path,
  settings: TableSettings,
  needed: string[],
  form: TableForm = {}
): Table | undefined {
  const {listed = [], optional = [], oneOf = []} = form;
  const file = context.need(settings, path, "file", "NAME.csv");
  const isDoubtful = ["sheet", "names", "where", "repeats", "season"].some((key) => context.isDoubtful([...path, key]));
  if (file === undefined || isDoubtful) return undefined;
  const known = [...needed, ...listed, ...optional, ...oneOf.flat()];
  const grid = checkSettings(context, path, settings, known, form)
    ? gridOf(context, path, {...settings, file})
    : undefined;
  if (!grid) return undefined;

  const isNamed = (name: string) => own(settings.names, name) !== undefined;
  const isHere = (name: string) => !isMap(own(settings.names, name));
  const headings = (names: string[]) => names.filter(isHere).map((name) => headingOf(settings, name));
  const named = oneOf.find((names) => names.some(isNamed));
  const required = [...needed, ...(named ?? []), ...optional.filter(isNamed)].filter(isHere);
  const expected = [...headings([...required, ...listed]), ...Object.keys(settings.where ?? {})];
  const layout = findLayout(grid, expected, needed[0] === "year");
  if (!layout) {
    const first = grid.rows.at(0);
    const found = first
      ? `There is no header: the table starts with ${quote(first.cells.join(", "))}.`
      : "The table is empty.";
    const mend = `Start it with a row that names the columns: ${[...expected, ...(named ? [] : (oneOf[0] ?? []))].join(",")}.`;
    context.faults.push({file, line: first?.line ?? 1, problem: onSheet(settings, found), mend});
    return undefined;
  }
  const table = new Table(context, path, {...settings, file}, grid, layout, headings([...known, "cv"]));
  const find = (name: string) => table.columnsHeaded(table.heading(name));
  const missing = required.filter((name) => !find(name).length);
  const lacksChoice = oneOf.length > 0 && !named && !oneOf.some((names) => names.every((name) => find(name).length));
  if (missing.length || lacksChoice) {
    const taken = [...required, ...listed, ...Object.keys(settings.where ?? {})].flatMap(find);
    return refuseMissing(table, missing, lacksChoice ? oneOf : undefined, taken, listed);
  }
  const [shared] = required.flatMap((a, i) =>
    required.slice(i + 1).flatMap((b) => (find(a)[0] === find(b)[0] ? [[a, b]] : []))
  );
  if (shared) {
    const problem = `${settingName(path)} takes column ${quote(table.heading(shared[0]))} for both ${listOf(shared)}.`;
    return context.fault([...path, "names"], problem, "Name a column of its own for each.");
  }
  if (!layout.rows.length && path.length) {
    return table.fault(
      layout.line,
      "The table has a header, but no rows.",
      `Add them, or remove ${settingName(path)}.`
    );
  }
  const selects = resolveWhere(table);
  if (!selects) return undefined;
  table.keyColumns = needed.filter((name) => KEYS.includes(name)).map((name) => table.optionalColumn(name)!);
  table.allowedRepeats = form.repeats ?? [];
  takeRows(table, selects);
  opened.set(context, [...tablesOpenedIn(context), table]);
  return table;
}

function checkSettings(
  context: Context,
  path: Path,
  settings: TableSettings,
  known: string[],
  {repeats = [], listed = []}: TableForm
): boolean {
  const faultsBefore = context.faults.length;
  for (const [name, heading] of Object.entries(settings.names ?? {})) {
    const here = [...path, "names", name];
    if (!known.includes(name)) {
      const isBackwards = typeof heading === "string" && known.includes(heading);
      const mend = isBackwards
        ? `Put Rorqual's name first: "${heading}: ${name}".`
        : suggest(name, [...new Set(known)]);
      context.fault(
        here,
        `${settingName([...path, "names"])} has ${quote(name)}, which is not a column that Rorqual reads here.`,
        mend
      );
    } else if (isMap(heading) && (KEYS.includes(name) || listed.includes(name))) {
      context.fault(here, `${settingName(here)} cannot come from a second table.`, "Name a column of this one.");
    }
  }
  if (settings.repeats && !repeats.includes(settings.repeats)) {
    const mend = repeats.length ? `Write ${listOf(repeats, "or")}.` : "Remove it, and choose the rows with where.";
    context.refuse([...path, "repeats"], settings.repeats, "which does not apply to this kind of table", mend);
  }
  return context.faults.length === faultsBefore;
}

function gridOf(context: Context, path: Path, {file, sheet}: TableSettings & {file: string}): Grid | undefined {
  const grid = context.source.tables[tableKey({file, sheet})] ?? {
    problem: `${quote(file)} is not one of the assessment's tables.`,
    mend: "Name a table that assessment.yaml uses."
  };
  if ("rows" in grid) {
    for (const {problem, mend} of grid.warnings ?? []) context.warn([...path, "sheet"], problem, mend);
    return grid;
  }
  if (grid.line === undefined && path.length) context.fault([...path, "file"], grid.problem, grid.mend);
  else context.faults.push({file, ...grid});
  return undefined;
}

/** Every row is taken, left out by a rule, or reported. */
function takeRows(table: Table, selects: (row: GridRow) => boolean): void {
  const {layout} = table;
  const selected = layout.rows.filter(selects);
  const notes = layout.notes.filter(selects);
  table.rowCount = selected.length;
  table.rows = selected.filter(shapeCheck(table));
  table.totals = layout.totals.filter(selects);
  table.leaveOut("header", layout.headers.length);
  table.leaveOut("title", layout.titles.length);
  table.leaveOut("comment", layout.comments.length);
  table.leaveOut("note", notes.length);
  table.leaveOut("total", layout.totals.length);
  table.leaveOut("not selected by where", layout.rows.length - selected.length + layout.notes.length - notes.length);

  const text = ({cells}: GridRow) => quote(cells.filter((cell) => cell !== "").join(", "));
  for (const row of layout.strays) {
    table.fault(row.line, `The row ${text(row)} is above the header.`, "Move it below, or start it with #.");
  }
  for (const row of layout.sequels) {
    table.fault(
      row.line,
      `The row ${text(row)} starts a second table, with other columns.`,
      "Give each table a file or a sheet of its own."
    );
  }
  for (const row of notes) {
    if (table.settings.repeats === "count" && mayBeWhale(table, row))
      table.refuse(row, layout.key, "which is not a year", "Give the whale's year, or start the line with #.");
    else table.warn(row.line, "The row has no numbers, and is taken as a note.", "Start it with # to say so.");
  }
  for (const row of layout.rows.filter(({placing}) => placing === "failed")) {
    const problem = `The row ${text(row)} has a blank cell, and its spaces do not show which.`;
    table.fault(row.line, problem, "Write NA in the blank, or line the columns up under their names.");
  }
  const labelled = layout.comments.find(
    ({cells}) =>
      /^#[^\s#]/.test(String(cells[0])) && cells.length === layout.names.length && looksLikeTime(cells[layout.key])
  );
  if (labelled) {
    const mend = "If the # belongs to its label, put the label in quotes. If not, put a space after the #.";
    table.warn(labelled.line, "The row starts with #, and is taken as a comment.", mend);
  }
}

/** Under a list, a row of text is a whale without its year, unless it is set apart and shares no label with them. */
function mayBeWhale({layout: {rows, notes}}: Table, {line, cells}: GridRow): boolean {
  const filled = cells.filter((cell) => cell !== "");
  if (filled.length < 2) return false;
  const lines = [...rows.slice(-1), ...notes].map((row) => row.line).filter((other) => other <= line);
  const hasGap = line - lines[0] >= lines.length;
  const isSetApart = hasGap || /:$|^(sources?|notes?)\b|^[*†\p{No}]/iu.test(String(filled[0]));
  return !isSetApart || rows.some((row) => cells.some((cell, column) => cell !== "" && cell === row.cells[column]));
}
