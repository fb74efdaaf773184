import type {Context} from "../context.js";
import type {TableSettings} from "../schema/parts.js";
import {type Path, settingName} from "../settings.js";
import {type Grid, type GridCell, type GridRow, tableKey} from "../source.js";
import {counted, listOf, nearest, quote} from "../wording.js";
import {findLayout, type Layout, normalName} from "./layout.js";
import {type DecimalMark, type Evidence, inferMark, isNumeric, provenMark, type Scale} from "./numbers.js";

/** Beyond this, a table is plainly the wrong one, and more faults would only fill the memory. */
const MOST_FAULTS = 1000;

/** A table with its header found, which reports faults by its own lines. */
export class Table {
  private readonly marks = new Map<number, DecimalMark | undefined>();
  private evidence?: Evidence;
  private faultCount = 0;

  constructor(
    readonly context: Context,
    readonly settings: TableSettings & {file: string},
    private readonly grid: Grid,
    readonly layout: Layout,
    private readonly expected: string[]
  ) {}

  get rows(): GridRow[] {
    return this.layout.rows;
  }

  fault(line: number, problem: string, mend: string): undefined {
    if (++this.faultCount > MOST_FAULTS) return;
    this.context.faults.push({file: this.settings.file, line, problem: onSheet(this.settings, problem), mend});
  }

  warn(line: number, problem: string, mend: string): void {
    this.context.warnings.push({file: this.settings.file, line, problem: onSheet(this.settings, problem), mend});
  }

  /** Says that a cell cannot have its value. */
  refuse(row: GridRow, column: number, reason: string, mend: string): undefined {
    const cell = this.cell(row, column);
    const value = cell === "" ? "is blank" : `has ${quote(cell)}`;
    return this.fault(row.line, `Column ${quote(this.layout.names[column])} ${value}, ${reason}.`, mend);
  }

  cell(row: GridRow, column: number): GridCell {
    return row.cells[column] ?? "";
  }

  optionalColumn(name: string): number | undefined {
    const {names, line} = this.layout;
    const found = names.flatMap((other, i) => (other && normalName(other) === normalName(name) ? [i] : []));
    const exact = found.filter((i) => names[i] === name);
    if (exact.length === 1) return exact[0];
    if (found.length > 1) {
      const problem = `Columns ${listOf(found.map((i) => i + 1))} are each named ${quote(name)}.`;
      this.fault(line, problem, "Rename or remove all but one.");
    }
    return found[0];
  }

  /** `namedAt` is the setting that asks for the column, where the format does not. */
  column(name: string, namedAt?: Path): number | undefined {
    const column = this.optionalColumn(name);
    if (column !== undefined) return column;
    const names = this.layout.names.filter(Boolean);
    const near = nearest(name, names);
    const present = `Its columns are ${listOf(names.map(quote))}.`;
    if (namedAt) {
      const problem = `${this.settings.file} has no column ${quote(name)}, which ${settingName(namedAt.slice(0, 2))} names.`;
      return this.context.fault(
        namedAt,
        problem,
        near ? `Did you mean ${quote(near)}?` : `Name one that it has. ${present}`
      );
    }
    const mend = near ? `If ${quote(near)} is meant, rename it ${quote(name)}.` : `Add it, or rename one. ${present}`;
    return this.fault(this.layout.line, `The header has no column ${quote(name)}.`, mend);
  }

  decimalMark(column: number, scale: Scale): DecimalMark | undefined {
    if (this.settings.decimal) return this.settings.decimal;
    if (!this.marks.has(column)) {
      const evidence = () => ({
        used: this.provenMarks([...this.expected, "cv"]),
        all: this.provenMarks(this.layout.names)
      });
      const cells = [...this.rows, ...this.layout.totals].map((row) => this.cell(row, column));
      this.marks.set(
        column,
        inferMark(cells, () => (this.evidence ??= evidence()), this.grid.delimiter, scale)
      );
    }
    return this.marks.get(column);
  }

  private provenMarks(names: string[]): Set<DecimalMark> {
    const wanted = new Set(names.map(normalName));
    const columns = this.layout.names.flatMap((name, column) => (wanted.has(normalName(name)) ? column : []));
    return new Set(this.rows.flatMap((row) => columns.flatMap((column) => provenMark(this.cell(row, column)) ?? [])));
  }
}

function onSheet({sheet}: TableSettings, problem: string): string {
  return sheet === undefined ? problem : `${problem.replace(/\.$/, "")} (sheet ${quote(sheet)}).`;
}

/** Opens the table that the settings at `path` name. The first of the `expected` columns identifies a row. */
export function openTable(
  context: Context,
  path: Path,
  settings: TableSettings,
  expected: string[]
): Table | undefined {
  const file = context.need(settings, path, "file", "NAME.csv");
  if (file === undefined || context.isDoubtful([...path, "sheet"])) return undefined;
  const grid = context.source.tables[tableKey({file, sheet: settings.sheet})] ?? {
    problem: `${quote(file)} is not one of the assessment's tables.`,
    mend: "Name a table that assessment.yaml uses."
  };
  if (!("rows" in grid)) {
    if (grid.line === undefined && path.length) context.fault([...path, "file"], grid.problem, grid.mend);
    else context.faults.push({file, ...grid});
    return undefined;
  }
  const layout = findLayout(grid, expected);
  if (!layout) {
    const first = grid.rows.at(0);
    const found = first
      ? `There is no header: the table starts with ${quote(first.cells.join(", "))}.`
      : "The table is empty.";
    const mend = `Start it with a row that names the columns: ${expected.join(",")}.`;
    context.faults.push({file, line: first?.line ?? 1, problem: onSheet(settings, found), mend});
    return undefined;
  }
  const table = new Table(context, {...settings, file}, grid, {...layout, rows: []}, expected);
  if (!layout.rowCount && path.length) {
    return table.fault(
      layout.line,
      "The table has a header, but no rows.",
      `Add them, or remove ${settingName(path)}.`
    );
  }
  const width = layout.names.findLastIndex(Boolean) + 1;
  for (const row of layout.rows) {
    const extra = row.cells.slice(width).find(isNumeric);
    if (extra === undefined) table.rows.push(row);
    else {
      const problem = `The row has ${quote(extra)} beyond the header's ${counted(width, "column")}.`;
      table.fault(
        row.line,
        problem,
        "If a comma has split a number, put the number in quotes. Otherwise name the column."
      );
    }
  }
  for (const {line, cells} of layout.strays) {
    table.fault(line, `The row ${quote(cells.join(", "))} is above the header.`, "Move it below, or start it with #.");
  }
  for (const {line, cells} of layout.notes) {
    const text = quote(cells.filter(Boolean).join(", "));
    table.warn(line, `The row ${text} has no numbers, and is taken as a note.`, "Start it with # to say so.");
  }
  return table;
}
