import {toCsv} from "../csv.js";
import type {TableCell, TableModel} from "../exhibit.js";
import {builder, type Child} from "./dom.js";
import {mathsElement} from "./maths.js";

/** A cell with more characters than this is given room, so that it does not wrap at every word. */
const SHORTEST_PROSE = 16;

export interface TableOptions {
  document: Document;
  /** The anchor of a standard exhibit, if the report places it. */
  anchorOf?(name: string): string | undefined;
  /** What a screen reader calls the table. */
  label?: string;
}

/** A table that scrolls sideways where it must, with its notes below. */
export function tableElement(model: TableModel, {document, anchorOf, label = "Table"}: TableOptions): HTMLElement {
  const h = builder(document);

  function content({text, detail, color, link, tex}: TableCell): Child {
    const anchor = link && anchorOf?.(link);
    const main = tex ? mathsElement(document, tex) : text;
    return [
      color && h("span", {class: "swatch", style: `background:${color}`}),
      anchor ? h("a", {href: `#${anchor}`}, main) : main,
      detail && [" ", h("small", {}, detail)]
    ];
  }

  function classOf(cell: TableCell, column: number): string | undefined {
    const kind = model.columns[column]?.numeric ? "numeric" : cell.text.length > SHORTEST_PROSE && "prose";
    const names = [kind, cell.tone && `tone-${cell.tone}`];
    return names.filter(Boolean).join(" ") || undefined;
  }

  const cellOf = (cell: TableCell, column: number, scope?: string): HTMLElement =>
    scope && (cell.text || cell.tex)
      ? h("th", {scope, class: classOf(cell, column)}, content(cell))
      : h("td", {class: classOf(cell, column)}, content(cell));

  const head = model.columns.map((cell, i) => cellOf(cell, i, "col"));
  const rows = model.rows.map((row) =>
    "heading" in row
      ? h("tr", {class: "row-heading"}, h("th", {colspan: model.columns.length}, h("span", {}, row.heading)))
      : h(
          "tr",
          {},
          row.cells.map((cell, i) => cellOf(cell, i, i === 0 ? "row" : undefined))
        )
  );
  const layout = model.endsInProse ? {class: "ends-in-prose", style: `--values:${model.columns.length - 2}`} : {};
  const table = h("table", layout, h("thead", {}, h("tr", {}, head)), h("tbody", {}, rows));
  return h(
    "div",
    {},
    h("div", {class: "table-scroll", tabindex: 0, role: "group", "aria-label": label}, table),
    model.notes?.map((note) => h("p", {class: "table-note"}, note))
  );
}

export function tableCsv({columns, rows, data}: TableModel): string {
  if (data) return toCsv(data, [...new Set(data.flatMap((row) => Object.keys(row)))]);
  const plain = ({text, detail}: TableCell): string => (detail ? `${text} ${detail}` : text);
  // Headers may repeat or be empty, so the columns are keyed by position and the line of positions is cut off.
  const positions = columns.map((_, i) => String(i));
  const lines = [columns, ...rows.map((row) => ("heading" in row ? [{text: row.heading}] : row.cells))];
  const csv = toCsv(
    lines.map((cells) => Object.fromEntries(cells.map((cell, i) => [i, plain(cell)]))),
    positions
  );
  return csv.slice(csv.indexOf("\n") + 1);
}
