// What identifies a row, and what becomes of rows that share it.
import {oneLine} from "../merge.js";
import {own} from "../settings.js";
import type {GridCell, GridRow} from "../source.js";
import {isWithin, outside, type YearRange} from "../years.js";
import {warnOfNoteMark} from "./cells.js";
import {repeatGuard} from "./repeats.js";
import type {Table} from "./table.js";
import {parseTime} from "./year-cells.js";

export type YearRow = GridRow & {year: number};

/** The year that a cell counts as, or why it has none and the mend. */
export function yearOf({settings}: Table, cell: GridCell): number | [reason: string, mend: string] {
  const {form, year = NaN} = parseTime(cell) ?? {};
  const {season, repeats, names} = settings;
  if (form === "year") return year;
  // Stock Synthesis gives an equilibrium catch the year −999, and ends a block with −9999.
  if (/^-9{3,4}$/.test(String(cell))) {
    const mend =
      'Write the year, or start the line with #. A catch series with "years: [FROM, TO]" leaves such a row out.';
    return settings.years ? Number(cell) : ["which is a code, not a year", mend];
  }
  if (form === "season") {
    const mend = `Say whether it counts as ${year} or ${year + 1}: write "season: first" or "season: second" beside the file's name.`;
    return season ? year + Number(season === "second") : ["which is a season, not a year", mend];
  }
  if (form === "range" && /-(0\d|1[0-2])$/.test(String(cell))) {
    return ["which is a month or a range of years", "Write one year alone, or a whole date."];
  }
  if (/^\d\d\s*\/\s*\d\d$/.test(String(cell))) return ["which lacks its century", "Write a season as 1967/68."];
  if (form === "range") {
    return [
      "which is a range of years",
      "Give each year a row of its own. A catch that is spread evenly can be a series with constant and years."
    ];
  }
  if (form === "date") {
    // A spreadsheet turns the season 2001-02 into the first of February.
    if (season)
      return [
        "which is a date, not a season",
        "If a spreadsheet has changed a season into it, type the season again as text. To count dates by calendar year, remove season."
      ];
    if (own(names, "year") !== undefined || repeats) return year;
    return [
      "which is a date, not a year",
      `Write the year, or write "names: ${oneLine({...names, year: "year"})}" to take the year from each date.`
    ];
  }
  if (/^\d+[.,]\d+$/.test(String(cell)))
    return ["which is a fractional year", "Write the whole year that the model should use."];
  if (/^\d{5}$/.test(String(cell))) {
    return [
      "which is not a year",
      "If it is a spreadsheet's number for a date, format the column as dates and save it again."
    ];
  }
  return ["which is not a year", "Write a year such as 1960, or start the line with #."];
}

/** Reads the year of each row. A long table has few, so each is worked out once. */
export function yearReader(table: Table): (row: GridRow) => number | undefined {
  const column = table.layout.key;
  const years = new Map<GridCell, ReturnType<typeof yearOf>>();
  const told = new Set<string>();
  return (row) => {
    const cell = table.cell(row, column);
    const year = years.get(cell) ?? years.set(cell, yearOf(table, cell)).get(cell)!;
    if (typeof year === "number") return (warnOfNoteMark(table, row, column), year);
    // One setting mends every season, or every date.
    const isGeneral = /season|date/.test(year[0]);
    if (!isGeneral || !told.has(year[0])) table.refuse(row, column, ...year);
    told.add(year[0]);
    return undefined;
  };
}

/** The rows in order of year. With a `range`, a year outside it is a fault. A row that `isIdle` had no survey. */
export function rowsByYear(table: Table, range?: YearRange, isIdle?: (row: YearRow) => boolean): YearRow[] {
  const [readYear, isNew] = [yearReader(table), repeatGuard(table)];
  const rows = table.rows.flatMap((written) => {
    const year = readYear(written);
    if (year === undefined) return [];
    const row = {...written, year};
    if (isIdle?.(row)) return (table.leaveOut("without a survey"), []);
    if (!isNew(row, `The year ${year}`)) return [];
    if (range && !isWithin(year, range)) {
      table.refuse(row, table.layout.key, `which is ${outside(range)}`, "Correct it, remove the row, or widen years.");
    }
    return row;
  });
  return rows.sort((a, b) => a.year - b.year);
}

/** The rows that share each identity, in the order of the table. */
export function groupRows<Key>(
  table: Table,
  identify: (row: GridRow) => Key | undefined,
  describe: (key: Key) => string
): Map<Key, GridRow[]> {
  const isNew = repeatGuard(table);
  const groups = new Map<Key, GridRow[]>();
  for (const row of table.rows) {
    const key = identify(row);
    if (key === undefined || !(table.settings.repeats || isNew(row, describe(key)))) continue;
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return groups;
}
