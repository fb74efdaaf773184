import type {GridRow} from "../source.js";
import {counted, quote} from "../wording.js";
import {isNumeric} from "./numbers.js";
import type {Table} from "./table.js";

/** The test of whether a row's cells can be matched with the headings. It reports those that cannot. */
export function shapeCheck(table: Table): (row: GridRow) => boolean {
  const {names, rows} = table.layout;
  const width = names.findLastIndex(Boolean) + 1;
  // A row that is short only of a remark is in no doubt.
  const short = table.grid.delimiter === " " ? rows.find(({placing}) => placing === "guessed") : undefined;
  const full = short ? rows.filter(({cells}) => cells.length === width) : [];
  if (short && (!full.length || full.some(({cells}) => cells.slice(short.cells.length).some(isNumeric)))) {
    const problem = `The row has fewer cells than the header's ${counted(width, "column")}, and the last are taken to be blank.`;
    table.warn(short.line, problem, "Write NA in each blank, to leave no doubt.");
  }
  // Tabs that were typed to line the columns up put a cell beside its heading.
  const isAstray = ({cells}: GridRow) =>
    names.some(
      (name, i) =>
        i > 0 &&
        i < width &&
        !name &&
        isNumeric(cells[i] ?? "") &&
        [i - 1, i + 1].some((j) => names[j] && !cells[j] && cells[j] !== 0)
    );
  const astray = table.grid.delimiter === "\t" && names.includes("", 1) ? rows.find(isAstray) : undefined;
  if (astray) {
    table.warn(
      astray.line,
      "The row has a number under no heading, and a blank beside it.",
      "Put exactly one tab between cells."
    );
  }
  let isTold = false;
  return (row) => {
    const extra = row.cells.length > width ? row.cells.slice(width).find(isNumeric) : undefined;
    if (extra === undefined) return row.placing !== "failed";
    if (!isUnderBlankHeading(table, row, width)) {
      const problem = `The row has ${quote(extra)} beyond the header's ${counted(width, "column")}.`;
      const split = "If a comma has split a number, put the number in quotes.";
      const mend = table.grid.delimiter === "," ? split : "If a cell has slipped to the right, move it back.";
      table.fault(row.line, problem, `${mend} Otherwise name the column.`);
      return false;
    }
    if (!isTold) {
      const problem = "The row has a number under a blank heading. Such columns are not read.";
      table.warn(row.line, problem, "If it has slipped out of its column, move it back. Otherwise name the column.");
    }
    return (isTold = true);
  };
}

/** A spreadsheet saves every row as wide as its header, so a row that a comma has split is wider still. */
function isUnderBlankHeading({grid, layout}: Table, {cells}: GridRow, width: number): boolean {
  const mayBeThousands = grid.delimiter === "," && /^\d{1,3},\d{3}$/.test(`${cells[width - 1]},${cells[width]}`);
  return grid.delimiter === "" || (cells.length === layout.names.length && !mayBeThousands);
}
