import {NOTEBOOK_FILE} from "../read/source.js";

/** Where a line of the published text was written. Comments, hidden blocks and included files move the lines. */
export interface Origin {
  /** By its path from the assessment's folder. */
  file: string;
  line: number;
}

const MOST_LISTED = 12;

export function originOf(line: number | undefined, origins: Origin[]): {file: string; line?: number} {
  return (line && origins[line - 1]) || {file: NOTEBOOK_FILE, line};
}

/** Lines of the published text as their author knows them: "lines 3, 8 and _methods.md:2". */
export function describeLines(lines: number[], origins: Origin[]): string {
  const places = lines.map((line) => originOf(line, origins));
  const isOneFile = places.every(({file}) => file === NOTEBOOK_FILE);
  const names = [...new Set(places.map(({file, line}) => (isOneFile ? String(line) : `${file}:${line}`)))];
  if (names.length > MOST_LISTED) names.splice(MOST_LISTED - 1, Infinity, `${names.length - MOST_LISTED + 1} more`);
  const list = names.length > 1 ? `${names.slice(0, -1).join(", ")} and ${names.at(-1)}` : names[0];
  return isOneFile ? `${names.length > 1 ? "lines" : "line"} ${list}` : list;
}
