import type {Fault} from "../errors.js";
import {isMap, type Path, type Settings} from "./settings.js";

export const DESCRIPTION_FILE = "assessment.yaml";
export const PUBLISHED_FILE = "published.csv";
export const NOTEBOOK_FILE = "report.md";

/** Only a workbook's cells are numbers. Text is trimmed. */
export type GridCell = string | number;

export interface GridRow {
  line: number;
  cells: GridCell[];
  /** Columns whose cell only repeats the one above, with which it is merged. */
  merged?: number[];
  /** Columns whose number a workbook shows as a percentage: 0.15 as 15%. */
  percents?: number[];
  /** A workbook hides it, by hand or by a filter. */
  isHidden?: boolean;
  /** Where the cells came from different lines, as when years run across a table, the line of each. */
  lines?: number[];
  /** How many identical rows it stands for, if more than one. */
  copies?: number;
  /** In a table set out with spaces: the row is short, and its cells were placed by order alone, or could not be. */
  placing?: "guessed" | "failed";
}

export type CvUnit = "fraction" | "percent";

/** The values that a row must have, by column. */
export type Where = Record<string, GridCell[]>;

/** A table as it was saved, less its empty rows. */
export interface Grid {
  /** Empty for a workbook. */
  delimiter: string;
  rows: GridRow[];
  /** In a workbook, the name of its sheet. */
  sheet?: string;
  /** Lines that start with #, and ruled lines. */
  comments?: GridRow[];
  /** What `check` says of how it was read. */
  remarks?: string[];
  warnings?: Unreadable[];
  /** The encoding that it was read in, unless that is Unicode. */
  encoding?: string;
  /** In a published excerpt: it has only the rows that one of these selects. */
  wheres?: Where[];
  /** In a published excerpt: the columns of CVs that the whole table showed to be in percent. */
  inPercent?: string[];
}

/** A table that could not be read. Without a `line`, the fault lies with the setting that names it. */
export type Unreadable = Omit<Fault, "file">;

export interface TableName {
  file: string;
  sheet?: string | number;
}

/** An assessment's files, parsed but not yet checked. It is plain JSON. */
export interface AssessmentSource {
  id: string;
  description: Settings;
  /** In the order of the file, which an object does not keep for names such as `2020`. */
  scenarioNames: string[];
  /** The line of each setting, by `pathKey`. */
  lines: Record<string, number>;
  /** By `tableKey`. */
  tables: Record<string, Grid | Unreadable>;
}

export function tableKey({file, sheet}: TableName): string {
  return JSON.stringify(sheet === undefined ? [file] : [file, String(sheet)]);
}

/** The tables that some settings name, each with the map that names it. */
export function tablesNamed(settings: unknown, path: Path = []): {path: Path; table: TableName & Settings}[] {
  if (!isMap(settings)) return [];
  // In a pool or among parts, a member could be called "file".
  const isTable = typeof settings.file === "string" && path[0] !== "pools" && path[0] !== "stocks";
  // Within a table's own settings, a column could be too.
  const inner = Object.entries(settings).filter(([key]) => !isTable || key !== "where");
  return [
    ...(isTable ? [{path, table: settings as TableName & Settings}] : []),
    ...inner.flatMap(([key, value]) => tablesNamed(value, [...path, key]))
  ];
}
