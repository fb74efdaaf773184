import type {TableCell, TableModel} from "../components/exhibit.js";
import {formatInterval, formatQuantity, formatPercent, MISSING, quantityName} from "../components/kit/index.js";
import type {SummaryRow} from "../engine/model.js";
import type {Answer} from "./messages.js";

export const OWN = "Yours (not in the report)";

/** What a model makes of the report’s results beside the reader's. */
export interface Comparison {
  reported: SummaryRow[];
  own: SummaryRow[];
  changeHeading: string;
  change(before: SummaryRow, after: SummaryRow): TableCell;
  notes: string[];
}

export function relativeChange(before: SummaryRow, after: SummaryRow): TableCell {
  const move = after.estimate - before.estimate;
  const size = before.estimate
    ? formatPercent(Math.abs(move / before.estimate))
    : formatQuantity(after.quantity, Math.abs(move));
  return {text: `${move > 0 ? "+" : "−"}${size}`};
}

/** Its download is the reader's whole summary, as `rorqual run` gives it. */
export function comparisonTable(
  {reported, own, changeHeading, change, notes}: Comparison,
  answer?: Answer
): TableModel {
  const find = (rows: SummaryRow[], {stock, quantity}: SummaryRow): SummaryRow | undefined =>
    rows.find((other) => other.stock === stock && other.quantity === quantity);
  const all = [...reported, ...own.filter((row) => !find(reported, row))];
  const cell = (row?: SummaryRow): TableCell =>
    row
      ? {
          text: formatQuantity(row.quantity, row.estimate),
          ...(!Number.isNaN(row.p05) && {detail: formatInterval(row.quantity, row.p05, row.p95)})
        }
      : {text: MISSING};
  const known = (value: number): number | null => (Number.isNaN(value) ? null : value);
  return {
    columns: [{text: "Quantity"}, ...["Report", OWN, changeHeading].map((text) => ({text, numeric: true}))],
    rows: [...new Set(all.map(({stock}) => stock))].flatMap((stock) => [
      {heading: stock || "Parameters"},
      ...all
        .filter((row) => row.stock === stock)
        .map((row) => {
          const [before, after] = [find(reported, row), find(own, row)];
          const moved = before && after ? change(before, after) : {text: MISSING};
          return {cells: [{text: quantityName(row.quantity, stock !== "")}, cell(before), cell(after), moved]};
        })
    ]),
    notes,
    data: answer?.summary.map(({stock, quantity, estimate, p05, p95}) => ({
      scenario: answer.name,
      stock,
      quantity,
      estimate,
      p05: known(p05),
      p95: known(p95)
    }))
  };
}
