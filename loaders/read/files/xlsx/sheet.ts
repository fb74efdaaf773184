import {LIMITS} from "../../limits.js";
import type {Grid, GridCell, GridRow} from "../../source.js";
import {UNCALCULATED} from "../../tables/spreadsheet-errors.js";
import {counted} from "../../wording.js";
import {RowCollector, tooLarge} from "../grid.js";
import {type Attributes, isOn, visitPart} from "./archive.js";
import {type Book, RichText} from "./book.js";

const DAY = 86_400_000;

/** A cell as it is stored. */
interface Stored {
  attributes: Attributes;
  value?: string;
  isFormula?: boolean;
}

export function readSheet(book: Book, part: string): Grid {
  const collector = new RowCollector();
  const rich = new RichText();
  const merges: string[] = [];
  /** By column: the rows whose formula stores 0, or null once a formula there has stored anything else. */
  const zeros = new Map<number, GridRow[] | null>();
  let row: GridRow = {line: 0, cells: []};
  let stored: Stored = {attributes: {}};
  let column = -1;

  function addCell() {
    const {r: reference, s: style} = stored.attributes;
    column = reference ? columnOf(reference) : column + 1;
    const cell = cellOf(book, stored);
    if (cell === "") return;
    if (column >= LIMITS.columns) throw tooLarge(row.line, "columns", reference && `, at cell ${reference}`);
    while (row.cells.length < column) row.cells.push("");
    row.cells[column] = cell;
    if (typeof cell === "number" && book.formats[Number(style ?? 0)] === "percent") (row.percents ??= []).push(column);
    if (!stored.isFormula || !book.asksToBeCalculated || cell === UNCALCULATED) return;
    if (cell !== 0) zeros.set(column, null);
    else if (zeros.has(column)) zeros.get(column)?.push(row);
    else zeros.set(column, [row]);
  }

  const isThere = visitPart(book.bytes, part, {
    open(name, attributes) {
      if (name === "c") stored = {attributes};
      else if (name === "row") {
        row = {line: Number(attributes.r) || row.line + 1, cells: []};
        if (isOn(attributes.hidden)) row.isHidden = true;
        column = -1;
      } else if (name === "mergeCell") merges.push(attributes.ref ?? "");
      else rich.open(name, attributes);
    },
    close(name, text) {
      if (name === "v") stored.value = text;
      else if (name === "c") addCell();
      else if (name === "f") stored.isFormula = true;
      else if (name === "is") stored.value = rich.take();
      else if (name === "row") collector.add(row);
      else rich.close(name, text);
    }
  });
  if (!isThere) throw new Error(`There is no ${part}.`);
  // Some programs store 0 for every formula, and leave the working to the spreadsheet that opens the file.
  for (const [column, rows] of zeros) for (const {cells} of rows ?? []) cells[column] = UNCALCULATED;
  fillMerges(collector.rows, merges);
  const hiddenCount = collector.rows.filter(({isHidden}) => isHidden).length;
  const remarks = hiddenCount ? [`${counted(hiddenCount, "hidden row")} read like any other`] : [];
  return {delimiter: "", rows: collector.rows, remarks};
}

function columnOf(reference: string): number {
  let column = 0;
  for (let i = 0; reference.charCodeAt(i) >= 65; i++) column = column * 26 + (reference.charCodeAt(i) & 31);
  return Math.max(0, column - 1);
}

function cellOf(
  {strings, formats, epoch}: Book,
  {attributes: {t: type, s: style}, value, isFormula}: Stored
): GridCell {
  // Only a formula that gives text can give nothing.
  if (!value)
    return isFormula && (value === undefined || type !== "str") ? UNCALCULATED : type === "e" ? "#VALUE!" : "";
  if (type === "s") return strings[Number(value)] ?? "#REF!";
  if (type === "b") return isOn(value) ? "TRUE" : "FALSE";
  if (type === "d") return value.slice(0, 10);
  const number = Number(value);
  if ((type && type !== "n") || !value.trim() || !Number.isFinite(number)) return value;
  return formats[Number(style ?? 0)] === "date"
    ? (new Date(epoch + number * DAY).toJSON()?.slice(0, 10) ?? "a date")
    : number;
}

/** A label that is merged down several rows belongs to each of them. */
function fillMerges(rows: GridRow[], merges: string[]): void {
  if (!merges.length) return;
  const positions = new Map(rows.map(({line}, i) => [line, i]));
  for (const range of merges) {
    const [first, last = first] = range.split(":");
    const [top, bottom] = [first, last].map((reference) => Number(reference.replace(/^\D+/, "")));
    const [at, column] = [positions.get(top), columnOf(first)];
    const cell = at === undefined ? "" : (rows[at].cells[column] ?? "");
    if (cell === "") continue;
    for (let i = at! + 1; i < rows.length && rows[i].line <= bottom; i++) {
      const row = rows[i];
      while (row.cells.length < column) row.cells.push("");
      row.cells[column] = cell;
      (row.merged ??= []).push(column);
    }
  }
}
