import type {PublishedRow} from "../../src/engine/assessment.js";
import {columnName} from "../../src/engine/model.js";
import type {Context} from "./context.js";
import {type GridRow, PUBLISHED_FILE, tableKey} from "./source.js";
import {isMissing, type Kind, readCell} from "./tables/cells.js";
import {openTable} from "./tables/open.js";
import {repeatGuard} from "./tables/repeats.js";
import {quote} from "./wording.js";

const COLUMNS = ["scenario", "stock", "quantity", "estimate", "p05", "p95"];
const RESULT: Kind = {scale: "measure"};

/** The name that `name` would be but for its case, spaces or a closing full stop. */
function lookalike(name: string, names: string[]): string | undefined {
  const fold = (text: string) =>
    text
      .normalize("NFKC")
      .toLowerCase()
      .replace(/\s|\.$/g, "");
  return names.includes(name) ? undefined : names.find((other) => fold(other) === fold(name));
}

/**
 * `stocks` tells a stock named NA from the NA that R writes in an empty cell. `results` has the draws columns that
 * each published scenario is compared with.
 */
export function readPublished(context: Context, stocks: Set<string>, results: Map<string, string[]>): PublishedRow[] {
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
    const result = columnName(stock, quantity);
    for (const [name, known] of [
      [scenario, [...results.keys()]],
      [result, results.get(scenario) ?? []]
    ] as [string, string[]][]) {
      const meant = lookalike(name, known);
      if (meant) table.warn(row.line, `${quote(name)} matches no recomputed result.`, `Did you mean ${quote(meant)}?`);
    }
    if (p05 && p95 && p05.value > p95.value)
      table.warn(row.line, `p05 is ${p05.value}, above p95, ${p95.value}.`, "Swap them, unless they were printed so.");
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
