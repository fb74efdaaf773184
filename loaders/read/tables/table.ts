import type {Context} from "../context.js";
import type {Repeats, TableSettings} from "../schema/table.js";
import {isMap, own, type Path, settingName} from "../settings.js";
import type {Grid, GridCell, GridRow, Where} from "../source.js";
import {listOf, nearest, quote} from "../wording.js";
import type {Layout} from "./layout.js";
import {normalName} from "./names.js";
import {type DecimalMark, type Evidence, inferMark, provenMark, type Scale} from "./numbers.js";
import {explainErrorValue, isErrorValue} from "./spreadsheet-errors.js";

/** Beyond this, a table is plainly the wrong one, and more faults would only fill the memory. */
const MOST_FAULTS = 1000;

/** The rules by which a row is not used, as `check` words them. */
export type Rule =
  | "header"
  | "title"
  | "comment"
  | "note"
  | "total"
  | "not selected by where"
  | "without a survey"
  | "without a value"
  | "without whales"
  | "without an age"
  | "outside the years"
  | "not needed";

/** A table as one setting uses it. It reports faults by its own lines, and keeps account of its rows and columns. */
export class Table {
  /** The rows of data that `where` selects, less any that are out of shape. */
  rows: GridRow[] = [];
  /** Before any row is set aside as faulty. */
  rowCount = 0;
  /** The totals that `where` selects. */
  totals: GridRow[] = [];
  /** Its `where`, by the names in the header. */
  where: Where = {};
  /** The columns that identify a row. */
  keyColumns: number[] = [];
  allowedRepeats: Repeats[] = [];
  readonly leftOut = new Map<Rule, number>();
  readonly columnsRead = new Set<number>();
  /** Of each column that was read as numbers. */
  readonly marks = new Map<number, DecimalMark | undefined>();
  /** The headings of CVs whose numbers were found to be percentages. */
  readonly inPercent = new Set<string>();
  private evidence?: Evidence;
  private faultCount = 0;

  constructor(
    readonly context: Context,
    readonly path: Path,
    readonly settings: TableSettings & {file: string; years?: unknown},
    readonly grid: Grid,
    readonly layout: Layout,
    private readonly expected: string[]
  ) {}

  get isSound(): boolean {
    return this.faultCount === 0;
  }

  leaveOut(rule: Rule, count = 1): void {
    if (count) this.leftOut.set(rule, (this.leftOut.get(rule) ?? 0) + count);
  }

  fault(line: number, problem: string, mend: string): undefined {
    if (++this.faultCount > MOST_FAULTS) return;
    this.context.faults.push({file: this.settings.file, line, problem: onSheet(this.settings, problem), mend});
  }

  /** A warning is published, so it must quote only cells that are read. */
  warn(line: number, problem: string, mend: string): void {
    this.context.warnings.push({file: this.settings.file, line, problem: onSheet(this.settings, problem), mend});
  }

  /** Says that a cell cannot have its value. */
  refuse(row: GridRow, column: number, reason: string, mend: string): undefined {
    const cell = this.cell(row, column);
    const told = `${cell === "" ? "is blank" : `has ${quote(cell)}`}, ${reason}`;
    const [problem, remedy] = isErrorValue(cell) ? explainErrorValue(cell) : [told, mend];
    const year = this.layout.isTurned && column !== this.layout.key ? `, under ${row.cells[this.layout.key]},` : "";
    const subject = `${this.layout.isTurned ? "Row" : "Column"} ${quote(this.layout.names[column])}${year}`;
    return this.fault(row.lines?.[column] ?? row.line, `${subject} ${problem}.`, remedy);
  }

  cell(row: GridRow, column: number): GridCell {
    this.columnsRead.add(column);
    return row.cells[column] ?? "";
  }

  /** What the table calls one of the columns that Rorqual needs. */
  heading(name: string): string {
    return headingOf(this.settings, name);
  }

  /** The columns with a name in the header. One that is spelt exactly so hides those that differ in case. */
  columnsHeaded(heading: string): number[] {
    const {names} = this.layout;
    const found = names.flatMap((other, i) => (other && normalName(other) === normalName(heading) ? [i] : []));
    const exact = found.filter((i) => names[i] === heading);
    return exact.length === 1 ? exact : found;
  }

  optionalColumn(name: string): number | undefined {
    const found = this.columnsHeaded(this.heading(name));
    if (found.length > 1) {
      const problem = `Columns ${listOf(found.map((i) => i + 1))} are each named ${quote(this.heading(name))}.`;
      this.fault(this.layout.line, problem, "Rename or remove all but one.");
    }
    if (found.length) this.columnsRead.add(found[0]);
    return found[0];
  }

  /** `namedAt` is the setting that asks for the column. A misspelling is sought among the `likely` headings. */
  column(name: string, namedAt: Path = this.path, offer = "", likely = this.layout.names): number | undefined {
    const column = this.optionalColumn(name);
    if (column !== undefined) return column;
    const near = nearest(this.heading(name), likely.filter(Boolean));
    const problem = `${this.settings.file} has no ${this.layout.isTurned ? "row" : "column"} ${quote(this.heading(name))}, which ${settingName(this.path)} names.`;
    return this.context.fault(
      namedAt,
      problem,
      near ? `Did you mean ${quote(near)}?` : `Name one that it has. ${this.contents()}${offer}`
    );
  }

  /** What a message says of the names that the table does have. */
  contents(): string {
    const names = this.layout.names.filter(Boolean);
    const list = listOf(names.map(quote));
    const told = this.layout.isTurned
      ? `Its years run across the top, so it is read as the columns ${list}.`
      : `Its columns are ${list}.`;
    return `${told}${this.encodingDoubt(names)}`;
  }

  encodingDoubt(cells: GridCell[]): string {
    const {encoding} = this.grid;
    if (!encoding || !cells.some((cell) => /\P{ASCII}/u.test(String(cell)))) return "";
    return ` The file is not in UTF-8, and was read as ${encoding}: if its letters look wrong, save it as "CSV UTF-8".`;
  }

  decimalMark(column: number, scale: Scale): DecimalMark | undefined {
    if (!this.marks.has(column)) this.marks.set(column, this.settings.decimal ?? this.inferMark(column, scale));
    return this.marks.get(column);
  }

  private inferMark(column: number, scale: Scale): DecimalMark | undefined {
    const evidence = () => ({used: this.provenMarks(this.expected), all: this.provenMarks(this.layout.names)});
    const cells = [...this.rows, ...this.totals].map((row) => this.cell(row, column));
    return inferMark(cells, () => (this.evidence ??= evidence()), this.grid.delimiter, scale);
  }

  private provenMarks(names: string[]): Set<DecimalMark> {
    const wanted = new Set(names.map(normalName));
    const columns = this.layout.names.flatMap((name, column) => (wanted.has(normalName(name)) ? column : []));
    const marks = new Set<DecimalMark>();
    for (const {cells} of this.layout.rows) {
      for (const column of columns) {
        const mark = provenMark(cells[column] ?? "");
        if (mark) marks.add(mark);
      }
    }
    return marks;
  }
}

export function headingOf({names}: TableSettings, name: string): string {
  const given = own(names, name);
  return given === undefined || isMap(given) ? name : String(given);
}

export function onSheet({sheet}: TableSettings, problem: string): string {
  return sheet === undefined ? problem : `${problem.replace(/\.$/, "")} (sheet ${quote(sheet)}).`;
}
