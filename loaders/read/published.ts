import type {PublishedRow} from "../../src/engine/assessment.js";
import type {Context} from "./context.js";
import {type GridRow, PUBLISHED_FILE, tableKey} from "./source.js";
import {isMissing, type Kind, readCell, repeatGuard} from "./tables/cells.js";
import {openTable} from "./tables/table.js";
import {quote} from "./wording.js";

const COLUMNS = ["scenario", "stock", "quantity", "estimate", "p05", "p95"];
const RESULT: Kind = {scale: "measure"};

/** `stocks` tells a stock named NA from the NA that R writes in an empty cell. */
export function readPublished(context: Context, stocks: Set<string>): PublishedRow[] {
  if (!context.source.tables[tableKey({file: PUBLISHED_FILE})]) return [];
  const table = openTable(context, [], {file: PUBLISHED_FILE}, COLUMNS);
  if (!table) return [];
  const [scenarios, names, quantities, estimates, lows, highs] = COLUMNS.map((name) => table.column(name));
  const notes = table.optionalColumn("note");
  if (scenarios === undefined || quantities === undefined) return [];
  const text = (row: GridRow, column?: number) => (column === undefined ? "" : String(table.cell(row, column)));
  const isNew = repeatGuard(table);
  return table.rows.flatMap((row) => {
    const [scenario, written, quantity, note] = [scenarios, names, quantities, notes].map((column) =>
      text(row, column)
    );
    const stock = written === "NA" && !stocks.has(written) ? "" : written;
    for (const column of [scenarios, quantities].filter((column) => !text(row, column))) {
      table.refuse(row, column, "so the row belongs to no result", "Fill it in.");
    }
    const [estimate, p05, p95] = [estimates, lows, highs].map((column) =>
      // A log-likelihood can be −99.
      column === undefined || (isMissing(text(row, column)) && !/\d/.test(text(row, column)))
        ? undefined
        : readCell(table, row, column, RESULT)
    );
    if (p05 && p95 && p05.value > p95.value) table.refuse(row, lows!, `which is above p95, ${p95.value}`, "Swap them.");
    if (!isNew(row, `${quote([stock, quantity].filter(Boolean).join(":"))} of ${quote(scenario)}`)) return [];
    return {
      scenario,
      stock,
      quantity,
      estimate: estimate?.value ?? null,
      p05: p05?.value ?? null,
      p95: p95?.value ?? null,
      precision: {estimate: estimate?.unit ?? null, p05: p05?.unit ?? null, p95: p95?.unit ?? null},
      note: note === "NA" ? "" : note
    };
  });
}
