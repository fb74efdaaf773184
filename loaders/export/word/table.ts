import {sum} from "d3";
import {
  AlignmentType,
  BorderStyle,
  Paragraph,
  Table,
  TableCell,
  TableLayoutType,
  TableRow,
  VerticalAlignTable,
  WidthType
} from "docx";
import {columnWidths, PAGE_CHARACTERS, rowsIn} from "../table-layout.js";
import {inlines, type Pictures, toneOf} from "./inline.js";
import {TEXT_WIDTH} from "./styles.js";

const NONE = {style: BorderStyle.NONE};
const RULE = {style: BorderStyle.SINGLE, size: 6, color: "333333"};
const HAIRLINE = {style: BorderStyle.SINGLE, size: 2, color: "CCCCCC"};

/** A table of no more rows than this is kept on one page. */
const LONGEST_UNBROKEN = 12;

/** As a browser would: each column gets its least, and the room that is left goes to those that can use it. */
function layOut(table: Element): number[] {
  const widths = columnWidths(table);
  const spare = Math.max(0, PAGE_CHARACTERS - sum(widths, ({least}) => least));
  const wanted = sum(widths, ({least, most}) => most - least);
  const shares = widths.map(({least, most}) => least + (most - least) * (wanted > spare ? spare / wanted : 1));
  return shares.map((share) => Math.floor((TEXT_WIDTH * share) / sum(shares)));
}

export function wordTable(table: Element, pictures: Pictures): Table {
  const widths = layOut(table);
  const rows = rowsIn(table);
  return new Table({
    layout: TableLayoutType.FIXED,
    width: {size: sum(widths), type: WidthType.DXA},
    columnWidths: widths,
    margins: {top: 30, bottom: 30, left: 60, right: 60},
    borders: {top: RULE, bottom: RULE, left: NONE, right: NONE, insideVertical: NONE, insideHorizontal: HAIRLINE},
    rows: rows.map((row, index) => {
      const isHead = row.parentElement?.localName === "thead";
      const isBold = isHead || row.classList.contains("row-heading");
      const keepNext = isBold || (rows.length <= LONGEST_UNBROKEN && index < rows.length - 1);
      const children = [...row.children].map((cell, column) => {
        const isRight =
          (column > 0 && cell.classList.contains("numeric")) ||
          /text-align:\s*right/.test(cell.getAttribute("style") ?? "");
        const paragraph = new Paragraph({
          style: "TableText",
          ...(keepNext && {keepNext}),
          ...(isRight && {alignment: AlignmentType.RIGHT}),
          children: inlines(cell.childNodes, pictures, {...toneOf(cell), ...(isBold && {bold: true})})
        });
        return new TableCell({
          columnSpan: Number(cell.getAttribute("colspan")) || undefined,
          ...(isHead && {borders: {bottom: RULE}, verticalAlign: VerticalAlignTable.BOTTOM}),
          children: [paragraph]
        });
      });
      return new TableRow({children, cantSplit: true, ...(isHead && {tableHeader: true})});
    })
  });
}
