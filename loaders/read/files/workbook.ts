import {strFromU8, unzipSync} from "fflate";
import readWorkbook from "read-excel-file/universal";
import {LIMITS} from "../limits.js";
import {normalName} from "../tables/layout.js";
import type {Grid, GridCell, Unreadable} from "../source.js";
import {grouped, listOf, quote, suggest} from "../wording.js";
import {KEY_COLUMN, toGrid} from "./grid.js";

export async function parseWorkbook(
  bytes: Uint8Array,
  file: string,
  sheet?: string | number
): Promise<Grid | Unreadable> {
  let sheets: {sheet: string; data: unknown[][]}[];
  try {
    let size = 0;
    unzipSync(bytes, {filter: ({originalSize}) => ((size += originalSize), false)});
    if (size > LIMITS.unzippedBytes) {
      const problem = `${quote(file)} unpacks to ${grouped(size)} bytes, over the limit of ${grouped(LIMITS.unzippedBytes)}.`;
      return {problem, mend: "Copy the table to a workbook of its own."};
    }
    const farthest = farthestCell(bytes);
    if (farthest) {
      const problem = `${quote(file)} has a sheet that reaches cell ${farthest}, over the limit of ${grouped(LIMITS.cells)} cells.`;
      return {problem, mend: "Clear what lies outside the table, or copy the table to a workbook of its own."};
    }
    sheets = await readWorkbook(new Uint8Array(bytes).buffer);
  } catch {
    return {problem: `${quote(file)} is damaged, or is not an xlsx workbook.`, mend: "Save it again as xlsx or CSV."};
  }
  const names = sheets.map((other) => other.sheet);
  const sheetsWith = (isWanted: (cell: unknown) => boolean) =>
    sheets.filter(({data}) => data.some((row) => row.some(isWanted)));
  // A sheet of notes beside the one table leaves no doubt.
  const headed = sheetsWith((cell) => typeof cell === "string" && KEY_COLUMN.test(cell));
  const tabular = sheetsWith((cell) => typeof cell === "number");
  const isPlain = headed.length === 1 && tabular.every((other) => other === headed[0]);
  const filled = isPlain ? headed : sheetsWith((cell) => cell !== null);
  if (sheet === undefined && filled.length > 1) {
    const problem = `${quote(file)} has several sheets: ${listOf(filled.map((other) => quote(other.sheet)))}.`;
    return {problem, mend: 'Choose one by writing "sheet: NAME" beside the file\'s name.'};
  }
  const chosen =
    sheet === undefined
      ? (filled[0] ?? {data: []})
      : (sheets.find((other) => normalName(other.sheet) === normalName(sheet)) ?? sheets[Number(sheet) - 1]);
  if (!chosen) return {problem: `${quote(file)} has no sheet ${quote(sheet)}.`, mend: suggest(String(sheet), names)};
  return toGrid(
    "",
    chosen.data.map((row, i) => ({line: i + 1, cells: row.map(toCell)}))
  );
}

/** The cell that takes a sheet over the limit, if any. A sheet is read as a full rectangle, however empty. */
function farthestCell(bytes: Uint8Array): string | undefined {
  for (const xml of Object.values(unzipSync(bytes, {filter: ({name}) => /worksheets\/[^/]+\.xml$/.test(name)}))) {
    let [rows, columns] = [0, 0];
    for (const [, letters, digits] of strFromU8(xml).matchAll(/\sr="([A-Z]{1,3})(\d+)"[^<>/]*>/g)) {
      rows = Math.max(rows, Number(digits));
      columns = Math.max(
        columns,
        [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0)
      );
      if (rows * columns > LIMITS.cells) return letters + digits;
    }
  }
  return undefined;
}

function toCell(value: unknown): GridCell {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  return value instanceof Date ? (value.toJSON()?.slice(0, 10) ?? "a date") : String(value ?? "");
}
