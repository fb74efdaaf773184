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
}

/** A table as it was saved, less its comments and empty rows. */
export interface Grid {
  /** Empty for a workbook. */
  delimiter: string;
  rows: GridRow[];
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
  if (isTable) return [{path, table: settings as TableName & Settings}];
  return Object.entries(settings).flatMap(([key, value]) => tablesNamed(value, [...path, key]));
}
