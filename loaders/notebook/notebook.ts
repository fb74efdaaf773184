import type {Fault} from "../errors.js";
import type {Needs} from "./attachments.js";

/** One `${…}` or code block of a report. */
export interface Cell extends Needs {
  /** JavaScript, with the folder's files named by their paths in the site. */
  source: string;
  /** As the author wrote it, unless the report shows it already or must not. */
  written?: string;
  /** Framework's call of `define` for it. */
  definition: string;
  /** Set for a cell of the default report. */
  file?: string;
  line: number;
  mode: "inline" | "block" | "jsx";
  inputs: string[];
  outputs: string[];
  /** The calls whose arguments are all written out, which can be checked even if the cell cannot be run. */
  literalCalls: {name: string; source: string}[];
}

/** `report.md`, parsed. */
export interface Notebook {
  /** The file's text, to find lines in. */
  text: string;

  /** Each cell's place is held by an empty element with its index in `data-cell`. */
  html: string;
  cells: Cell[];
  /** False if a cell could not be read. */
  whole: boolean;
}

/** A fault in `report.md`, unless it names a file `beside` that, or another `file`. */
export type NotebookFault = Omit<Fault, "file"> & {file?: string; beside?: string};

/** The width of the text of an A4 page, in CSS pixels. */
export const PRINT_WIDTH = 660;

/** A long report is asked about again and again, so it is cut into lines once. */
let latest = {source: "", lines: [""]};

/** The first line from `from` on that holds the text, or else `from`. */
export function lineOf(source: string, text: string | undefined, from = 1): number {
  if (latest.source !== source) latest = {source, lines: source.split("\n")};
  const {lines} = latest;
  for (let line = from; text && line <= lines.length; ++line) if (lines[line - 1]?.includes(text)) return line;
  return from;
}

/** A fault at the line of a cell that holds the quoted text. */
export function cellFault(cell: Cell, fault: {problem: string; mend: string; quoted?: string}): NotebookFault {
  const {problem, mend, quoted} = fault;
  return {...(cell.file && {file: cell.file}), line: cell.line + lineOf(cell.source, quoted) - 1, problem, mend};
}
