import type {Grid, GridCell, GridRow} from "../source.js";
import {isNumeric} from "./numbers.js";

/** The parts of a table. Every row's cells line up with `names`. */
export interface Layout {
  line: number;
  names: string[];
  rows: GridRow[];
  /** Before any row is set aside as faulty. */
  rowCount: number;
  totals: GridRow[];
  /** Lines of prose under the table. */
  notes: GridRow[];
  /** Rows of numbers above the header. */
  strays: GridRow[];
}

const TOTAL = /^(grand )?(totals?|sum)\b/i;

/** Headers match in any case and with any stray spaces. */
export function normalName(name: GridCell): string {
  return String(name).normalize("NFC").trim().replace(/\s+/g, " ").toLowerCase();
}

export function isTotal(cell: GridCell): boolean {
  return TOTAL.test(normalName(cell));
}

/** The header is the row with the most of the `expected` names, so titles above it do no harm. */
export function findLayout(grid: Grid, expected: readonly string[]): Layout | undefined {
  const wanted = new Set(expected.map(normalName));
  let [at, most] = [-1, 0];
  for (const [i, {cells}] of grid.rows.slice(0, 100).entries()) {
    const found = new Set(cells.filter((cell) => wanted.has(normalName(cell))).map(normalName)).size;
    // A title may be one of the names, so a later row wins a tie with a lone cell.
    const lone = at >= 0 && grid.rows[at].cells.filter((cell) => cell !== "").length === 1;
    if (found > most || (found > 0 && found === most && lone)) [at, most] = [i, found];
  }
  if (at < 0) return undefined;
  const header = grid.rows[at];
  const body = grid.rows.slice(at + 1);
  const names = header.cells.map(String);
  if (hasRowNames(names, body)) names.unshift("");
  const isProse = ({cells}: GridRow) => !cells.some((cell) => isNumeric(cell) || /^\d/.test(String(cell)));
  const notes = body.splice(body.findLastIndex((row) => !isProse(row)) + 1);
  const key = names.findIndex((name) => normalName(name) === normalName(expected[0]));
  const isTotalRow = ({cells}: GridRow) => !isNumeric(cells[key] ?? "") && cells.slice(0, key + 1).some(isTotal);
  const isData = ({cells}: GridRow) => cells.filter(isNumeric).length > 1 && isNumeric(cells[key] ?? "");
  const rows = body.filter((row) => !isTotalRow(row));
  return {
    line: header.line,
    names,
    rows,
    rowCount: rows.length,
    totals: body.filter(isTotalRow),
    notes,
    strays: grid.rows.slice(0, at).filter(isData)
  };
}

/** R's write.table gives each row a name, and the header no cell for it. */
function hasRowNames(names: string[], body: GridRow[]): boolean {
  if (!body.length || names[0] === "" || body.some(({cells}) => cells.length !== names.length + 1)) return false;
  if (body.every(({cells}) => cells.at(-1) === "")) return false;
  // A first cell that is a year or an age means instead that each row has a cell too many.
  const isName = ({cells: [first, second]}: GridRow, i: number) =>
    !/^(0|\d{4})$/.test(String(first)) || first === second || Number(first) === i + 1;
  return new Set(body.map(({cells}) => cells[0])).size === body.length && body.every(isName);
}
