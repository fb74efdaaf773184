import type {GridCell, GridRow} from "../source.js";
import {countNames, OPENING_ROWS} from "./header.js";
import {normalName} from "./names.js";
import {isNumeric} from "./numbers.js";
import {looksLikeTime, parseTime, yearHeading} from "./year-cells.js";

/** The name of the one column of numbers in a table whose rows are told apart only by `where`. */
const VALUE = "value";

export interface Turned {
  header: GridRow;
  rows: GridRow[];
  /** The rows of the file that `rows` came from. */
  seriesCount: number;
  /** Rows that have nothing under any year. */
  unfilled: GridRow[];
}

/**
 * A table whose years run across its top, turned so that they run down. The rows' labels become the names of columns.
 * Where the `expected` names head the labels, those stay as columns, beside one column of values.
 */
export function turnYears(rows: GridRow[], expected: readonly string[]): Turned | undefined {
  const wanted = new Set(expected.slice(1).map(normalName));
  const top = rows
    .slice(0, OPENING_ROWS)
    .findIndex(({cells}) => cells.some(isHeading) && cells.filter((cell) => cell !== "").length > 1);
  const years = top < 0 ? [] : yearColumns(rows[top]);
  if (!wanted.size || !years.length) return undefined;
  const {line, cells: headings} = rows[top];
  const labels = Array.from({length: years[0]}, (_, column) => column);
  const isFilled = ({cells}: GridRow) => years.some((column) => (cells[column] ?? "") !== "");
  const body = rows.slice(top + 1).filter(isFilled);
  const cellsOf = (column: number) => body.map(({cells}) => cells[column] ?? "");
  const isHeaded = rows
    .slice(0, top)
    .some(({cells}) => cells.length > 1 && countNames(cells, new Set([normalName(expected[0]), ...wanted])) > 1);
  const key = new Set([normalName(expected[0])]);
  const isTitle = body.slice(0, OPENING_ROWS).some(({cells}) => countNames(cells, key));
  if (!body.length || isHeaded || isTitle || labels.some((column) => cellsOf(column).some(looksLikeTime)))
    return undefined;

  const kept = labels.filter((column) => wanted.has(normalName(headings[column])));
  const others = labels.filter(
    (column) => !kept.includes(column) && cellsOf(column).some((cell) => cell !== "" && !isNumeric(cell))
  );
  const naming = others.toSorted((a, b) => countNames(cellsOf(b), wanted) - countNames(cellsOf(a), wanted))[0];
  const isNamed = naming !== undefined && countNames(cellsOf(naming), wanted) > 0;
  // Rows of numbers that only happen to look like years.
  if (!isNamed && (years.length < 2 || cellsOf(years[0]).every(looksLikeTime)) && !kept.length) return undefined;
  const isPivot = isNamed || (naming !== undefined && !kept.length && !(wanted.has(VALUE) && body.length === 1));
  const nameOf = ({cells}: GridRow) => (isPivot ? String(cells[naming] ?? "") : VALUE);
  const series = [...new Map(body.map((row) => [normalName(nameOf(row)), nameOf(row)])).values()];
  const shown = isPivot ? kept : labels;

  const turned = groupsOf(body, shown, nameOf).flatMap((group) => {
    const [first] = group.values();
    const members = series.map((name) => group.get(normalName(name)));
    return years.map((year): GridRow => {
      const columnsWith = (mark: "merged" | "percents") =>
        members.flatMap((row, i) => (row?.[mark]?.includes(year) ? shown.length + 1 + i : []));
      return {
        line: first.line,
        cells: [
          ...shown.map((column) => first.cells[column] ?? ""),
          yearHeading(headings[year]),
          ...members.map((row) => row?.cells[year] ?? "")
        ],
        lines: [...shown.map(() => first.line), line, ...members.map((row) => (row ?? first).line)],
        merged: columnsWith("merged"),
        percents: columnsWith("percents"),
        placing: members.find((row) => row?.placing)?.placing
      };
    });
  });
  const header = {line, cells: [...shown.map((column) => headings[column]), expected[0], ...series]};
  return {
    header,
    rows: turned,
    seriesCount: body.length,
    unfilled: rows.slice(top + 1).filter((row) => !isFilled(row))
  };
}

function isHeading(cell: GridCell): boolean {
  return looksLikeTime(yearHeading(cell));
}

/** The columns that are headed by years in order, after at least one of labels. Only text may follow them. */
function yearColumns({cells}: GridRow): number[] {
  // "1950*" is a year's heading at fault, and not that of a column of labels.
  const first = cells.findIndex(
    (cell, i) => isHeading(cell) || (i > 0 && /^(1[5-9]|20)\d\d ?[^\d\s.,]\S{0,2}$/.test(String(cell)))
  );
  const last = cells.findLastIndex((cell) => /\d/.test(String(cell)));
  // A heading among them that is no year is kept, so that it is reported.
  const columns = [...cells.keys()].slice(first, last + 1);
  const years = columns.flatMap((column) =>
    isHeading(cells[column]) ? parseTime(yearHeading(cells[column]))!.year : []
  );
  const steps = new Set(years.slice(1).map((year, i) => Math.sign(year - years[i])));
  const isRun = years.length * 2 > columns.length && !(steps.has(1) && steps.has(-1));
  return first > 0 && isRun && !cells.slice(0, first).some(isNumeric) ? columns : [];
}

/** Rows that share their labels, by the name of each. A name that repeats starts another group. */
function groupsOf(rows: GridRow[], labels: number[], nameOf: (row: GridRow) => string): Map<string, GridRow>[] {
  const groups: Map<string, GridRow>[] = [];
  const latest = new Map<string, Map<string, GridRow>>();
  for (const row of rows) {
    const key = JSON.stringify(labels.map((column) => normalName(row.cells[column] ?? "")));
    const name = normalName(nameOf(row));
    let group = latest.get(key);
    if (!group || group.has(name)) {
      latest.set(key, (group = new Map()));
      groups.push(group);
    }
    group.set(name, row);
  }
  return groups;
}
