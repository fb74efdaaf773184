import * as z from "zod";
import type {RecapturesObservation} from "../../../../src/engine/production/input.js";
import {name, type SettingsOf} from "../../schema/parts.js";
import {table as tableKeys} from "../../schema/table.js";
import {type Path, settingName} from "../../settings.js";
import {COUNT, isMissing, readValue} from "../../tables/cells.js";
import {type Field, fieldOf} from "../../tables/fields.js";
import {readNumber} from "../../tables/numbers.js";
import {openTable} from "../../tables/open.js";
import {rowsByYear, yearReader, type YearRow} from "../../tables/rows.js";
import type {Table} from "../../tables/table.js";
import {checkTotal} from "../../tables/totals.js";
import {counted, grouped, spanOf, sumOf} from "../../wording.js";
import {resolvePlace, type Scope} from "../scope.js";
import {checkMarkedWhales} from "./marked-whales.js";
import type {Data, ObservationReader} from "./type.js";
import {yearColumns} from "./year-columns.js";

const LIKELY_A_SURVIVAL = 0.5;

const RECAPTURES = {...COUNT, ifMissing: "Write 0 if none was seen again, or NA to leave the cell out."};
const LEFT_OUT = /^(na|n\/a|#n\/a)$/i;

const keys = {
  ...tableKeys,
  marked_in: name.describe("Where the whales were marked: a stock, a part or a pool. They are seen again in `of`."),
  mortality: z.number({error: "a yearly rate from 0 to 1"}).min(0).max(1).describe("Of marked whales, each year.")
};

/** A column's count in each year. One that is at fault has no value. */
type Counts = Map<number, number | undefined>;

export const recaptures: ObservationReader<RecapturesObservation, typeof keys> = {
  keys,
  read: readRecaptures,
  checkInModel: checkMarkedWhales,
  outline({markedIn, captures, examined, rows}) {
    const marking = examined ? ` in ${markedIn}, ${grouped(sumOf(examined, "count"))} examined` : "";
    const counts = `${counted(sumOf(captures, "count"), "capture")}${marking}, ${counted(sumOf(rows, "count"), "recapture")}`;
    return `${spanOf(captures)}, ${counts} in ${counted(rows.length, "cell")}`;
  }
};

function readRecaptures(
  scope: Scope,
  path: Path,
  settings: SettingsOf<typeof keys> & {of?: string | number}
): Data<RecapturesObservation> | undefined {
  const {context, years} = scope;
  const mortality = context.need(settings, path, "mortality", "0.03");
  if (mortality !== undefined && mortality > LIKELY_A_SURVIVAL) {
    const problem = `${settingName([...path, "mortality"])} is ${mortality}, which looks like a survival rate.`;
    context.warn([...path, "mortality"], problem, `If so, write ${Number((-Math.log(mortality)).toPrecision(2))}.`);
  }
  const hasPlace = settings.marked_in !== undefined;
  const markedIn = hasPlace ? resolvePlace(scope, [...path, "marked_in"], settings.marked_in!) : undefined;
  if ((hasPlace && markedIn === undefined) || context.isDoubtful([...path, "marked_in"])) return undefined;
  const isElsewhere = hasPlace && settings.of !== undefined && markedIn !== String(settings.of);
  const needed = ["year", "captures", ...(isElsewhere ? ["examined"] : [])];
  const table = openTable(context, path, settings, needed, {optional: hasPlace ? ["examined"] : []});
  if (!table) return undefined;
  const faultsBefore = context.faults.length;
  const marked = fieldOf(table, "captures", "year", yearReader);
  const searched = hasPlace ? fieldOf(table, "examined", "year", yearReader) : undefined;
  if (!hasPlace && table.columnsHeaded("examined").length) {
    const problem = `The column "examined" is not used, since ${settingName(path)} has no marked_in.`;
    table.warn(table.layout.line, problem, 'Say where the whales were marked, with "marked_in: PLACE".');
  }
  const listed = rowsByYear(table, years);
  const columns = yearColumns(table);
  if (!marked) return undefined;
  const isShapeSound = context.faults.length === faultsBefore && listed.length === table.rowCount;
  const captured = readCounts(marked, listed);
  const examined = searched ? readCounts(searched, listed) : captured;
  const rows = listed.flatMap((row) => readRow(table, row, columns, captured, examined, isShapeSound));
  for (const column of columns.values()) checkTotal(table, column, COUNT.scale);
  if (isShapeSound) {
    for (const {year} of listed.slice(1).filter(({year}) => !columns.has(year) && examined.get(year) !== 0)) {
      const mend = "Add it, with NA in any cell that is not known.";
      table.fault(table.layout.line, `The header has no column for the recaptures of ${year}.`, mend);
    }
  }
  if (!rows.length && context.faults.length === faultsBefore) {
    const mend = "Give at least two years, with a column of recaptures for each after the first.";
    table.fault(table.layout.line, "The table has no count of recaptures.", mend);
  }
  const byYear = (counts: Counts) => [...counts].map(([year, count = NaN]) => ({year, count}));
  const marking = hasPlace && {markedIn, examined: byYear(examined)};
  return mortality === undefined
    ? undefined
    : {type: "recaptures", captures: byYear(captured), ...marking, rows, mortality};
}

function readCounts({table, column, rowFor}: Field, rows: YearRow[]): Counts {
  const counts: Counts = new Map();
  for (const row of rows) {
    const source = rowFor(row);
    counts.set(row.year, source && readValue(table, source, column, COUNT));
  }
  checkTotal(table, column, COUNT.scale);
  return counts;
}

function readRow(
  table: Table,
  row: YearRow,
  columns: Map<number, number>,
  captured: Counts,
  examined: Counts,
  isShapeSound: boolean
): RecapturesObservation["rows"] {
  const released = row.year;
  return [...columns].flatMap(([year, column]) => {
    const cell = table.cell(row, column);
    if (year <= released) {
      if (!isMissing(cell) && !/^[x×*]$/i.test(String(cell)) && readNumber(cell, "point")?.value !== 0) {
        const mend = "Leave it blank. A row is the year of release, and a column a later year of recapture.";
        table.refuse(row, column, `but whales released in ${released} are recaptured only in later years`, mend);
      }
      return [];
    }
    const count = LEFT_OUT.test(String(cell)) ? undefined : readValue(table, row, column, RECAPTURES);
    if (count === undefined) return [];
    if (!captured.has(year)) {
      const problem = `There is a column for ${year}, but no row with that year's captures.`;
      if (isShapeSound) table.fault(table.layout.line, problem, `Add a row for ${year}, or remove the column.`);
      return [];
    }
    const [counts, when] = count > (captured.get(released) ?? Infinity) ? [captured, released] : [examined, year];
    if (count > (counts.get(when) ?? Infinity)) {
      const [noun, preposition] = counts === captured ? ["captures", "of"] : ["whales examined", "in"];
      const reason = `which is more recaptures than the ${counts.get(when)} ${noun} ${preposition} ${when}`;
      table.refuse(row, column, reason, `Correct the recaptures or the ${noun}.`);
    }
    return [{released, year, count}];
  });
}
