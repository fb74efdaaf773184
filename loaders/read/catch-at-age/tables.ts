import type {CatchAtAgeInput, Sex} from "../../../src/engine/catch-at-age/input.js";
import type {Context} from "../context.js";
import {LIMITS} from "../limits.js";
import type {CatchAtAgeSettings} from "../schema/catch-at-age.js";
import type {TableSettings} from "../schema/table.js";
import type {GridRow} from "../source.js";
import {openCatches} from "../tables/catch-columns.js";
import {COUNT, isBlank, type Kind, readValue} from "../tables/cells.js";
import {fieldOf} from "../tables/fields.js";
import {refuseMissing} from "../tables/missing-columns.js";
import {isTotal} from "../tables/names.js";
import {openTable} from "../tables/open.js";
import {groupRows, yearReader} from "../tables/rows.js";
import type {Table} from "../tables/table.js";
import {checkTotal, withoutSubtotals} from "../tables/totals.js";
import {labelTest} from "../tables/where.js";
import {quote, runsOf, suggest} from "../wording.js";
import {isWithin, outside, type YearRange} from "../years.js";

/** What a row of catches or ages must belong to. Without `regions`, the stocks are at fault. */
export interface Extent {
  years: YearRange;
  regions?: string[];
}

const KEYS = ["year", "region", "sex"];
const SEXES: Sex[] = ["male", "female"];

export const HIGHEST_MORTALITY = 5;

const RATE: Kind = {
  scale: "measure",
  ifMissing: "Give the rate at this age.",
  objection: (value) =>
    (value < 0 || value > HIGHEST_MORTALITY) && ["which is not a yearly mortality rate", "Write a rate such as 0.08."]
};

/** R turns the header 20+ into X20. */
const ageOf = (text: string) => Number(/^(?:x|age[ _]?)?(\d{1,4})\s*(?:\+|\.|[.,]0+)?$/i.exec(text)?.[1]);

type AgeSettings = NonNullable<CatchAtAgeSettings["ages"]>;

const ROUNDING = {down: Math.floor, nearest: Math.round};

function ageReader(table: Table): (row: GridRow) => number | undefined {
  const column = table.optionalColumn("age")!;
  const {round_ages: rounding}: AgeSettings = table.settings;
  let isTold = false;
  return (row) => {
    const text = String(table.cell(row, column));
    const exact = /^\d*[.,]\d*[1-9]\d*$/.test(text) && table.path[0] === "ages" && Number(text.replace(",", "."));
    if (exact && !rounding) {
      const mend = `Write beside the file's name "round_ages: down" to count completed years, or "round_ages: nearest".`;
      if (!isTold) table.refuse(row, column, "which is not a whole age", mend);
      return void (isTold = true);
    }
    const age = exact ? ROUNDING[rounding!](exact) : ageOf(text);
    return age <= LIMITS.ages
      ? age
      : table.refuse(row, column, "which is not an age", `Write a whole age from 0 up to the limit of ${LIMITS.ages}.`);
  };
}

export function readMortality(context: Context, settings: TableSettings): number[] | undefined {
  const table = openTable(context, ["biology", "mortality"], settings, ["age", "value"]);
  const values = table && fieldOf(table, "value", "age", ageReader);
  if (!table || !values) return undefined;
  const rates = new Map<number, {row?: GridRow; rate?: number}>();
  for (const [age, [first]] of groupRows(table, ageReader(table), (age) => `Age ${age}`)) {
    const row = values.rowFor(first);
    rates.set(age, {row, rate: row && readValue(values.table, row, values.column, RATE)});
  }
  if (rates.size < table.rowCount) return undefined;
  const all = Array.from({length: Math.max(1, ...rates.keys()) + 1}, (_, age) => age);
  const absent = all.filter((age) => !rates.has(age));
  if (absent.length) {
    const mend = "Give every age from 0 to the plus group.";
    return table.fault(table.layout.line, `The table has no row for age ${runsOf(absent)}.`, mend);
  }
  const oldest = rates.get(all.length - 1)!;
  if (oldest.rate === 0)
    values.table.refuse(oldest.row!, values.column, "so the plus group never dies", "Write a rate above zero.");
  return all.map((age) => rates.get(age)!.rate ?? NaN);
}

/** What some rows that share a year, a region and a sex hold, and those of them that were added. */
type GroupReader<T> = (rows: GridRow[]) => {data: T; isEmpty: boolean; parts: GridRow[]};

/** The rows that hold something, in order, with where each came from. `further` tells apart the rows of one sample. */
function readRows<T>(
  table: Table,
  extent: Extent,
  read: GroupReader<T>,
  further?: (row: GridRow) => string | undefined
) {
  const [years, regions, sexes] = table.keyColumns;
  const known = extent.regions ?? [];
  const readYear = yearReader(table);
  const regionTests = known.map((name) => labelTest([name]));
  const sexTests = SEXES.map((sex) => labelTest([sex, `${sex}s`, sex[0]]));
  const placeOf = (row: GridRow) => {
    const written = table.cell(row, regions);
    const alike = known.filter((_, i) => regionTests[i](written));
    const sex =
      SEXES.find((_, i) => sexTests[i](table.cell(row, sexes))) ??
      table.refuse(row, sexes, "which is not a sex", "Write male or female, or leave such rows out with where.");
    const year = readYear(row);
    return year === undefined || !sex
      ? undefined
      : {year, region: alike.length === 1 ? alike[0] : String(written), sex};
  };
  const identify = (row: GridRow) => {
    const [place, detail] = [placeOf(row), further ? further(row) : ""];
    return place && detail !== undefined
      ? `${place.year}, ${place.region}, ${place.sex}${detail && `\n${detail}`}`
      : undefined;
  };
  const samples = new Map<string, GridRow[][]>();
  for (const [identity, group] of groupRows(
    table,
    identify,
    (identity) => `The row for ${identity.replace("\n", ", ")}`
  )) {
    const sample = further ? identity.slice(0, identity.lastIndexOf("\n")) : identity;
    samples.set(sample, [...(samples.get(sample) ?? []), group]);
  }
  const rows = [...samples.values()].flatMap((groups) => {
    const [[row]] = groups;
    const {year, region, sex} = placeOf(row)!;
    const {data, isEmpty, parts} = read(groups.flat());
    const isInside = isWithin(year, extent.years);
    if (isEmpty && !(isInside && known.includes(region))) return (table.leaveOut("without whales", parts.length), []);
    if (!isInside)
      table.refuse(row, years, `which is ${outside(extent.years)}`, "Correct it, remove the row, or widen years.");
    if (extent.regions && !known.includes(region)) {
      table.refuse(
        row,
        regions,
        "which is not a region of any stock",
        `${suggest(region, known)} Or leave such rows out with where.`
      );
    }
    const origin = {file: table.settings.file, line: row.line};
    if (!isEmpty) table.context.rowOrigins.set(`${table.path[0]}.${year}.${region}.${sex}`, origin);
    return [{year, region, sex, ...data}];
  });
  return rows.sort(
    (a, b) =>
      a.year - b.year ||
      known.indexOf(a.region) - known.indexOf(b.region) ||
      SEXES.indexOf(a.sex) - SEXES.indexOf(b.sex)
  );
}

export function readCatches(
  context: Context,
  settings: NonNullable<CatchAtAgeSettings["catches"]>,
  extent: Extent
): CatchAtAgeInput["catches"] {
  const catches = openCatches(context, ["catches"], settings, KEYS);
  if (!catches) return [];
  const {table, add} = catches;
  const rows = readRows(table, extent, (rows) => {
    const {value, parts} = add(rows);
    return {data: {value}, isEmpty: value === 0, parts};
  });
  const listed = new Set(rows.map(({year}) => year));
  const gaps = [];
  for (let year = rows[0]?.year; year < (rows.at(-1)?.year ?? 0); year++) if (!listed.has(year)) gaps.push(year);
  if (gaps.length && settings.repeats !== "count") {
    const problem = `There is a gap: no row for ${runsOf(gaps)}, so no catch is taken then.`;
    table.warn(table.layout.line, problem, "If that is right, add the rows with 0.");
  }
  return rows;
}

export function readAges(
  context: Context,
  settings: AgeSettings,
  extent: Extent,
  plusGroup: number | undefined
): CatchAtAgeInput["ages"] {
  const table = openTable(context, ["ages"], settings, KEYS, {optional: ["age", "count"], repeats: ["sum", "count"]});
  if (!table) return [];
  const isWide = table.layout.names.some((name) => ageOf(name) <= LIMITS.ages);
  const isLong = settings.repeats === "count" || (!isWide && table.columnsHeaded(table.heading("age")).length > 0);
  const rows = isLong ? readAgesDown(table, extent, plusGroup) : readAgesAcross(table, extent, plusGroup);
  // A sample of no whales has no proportions to fit.
  return rows.filter(({counts}) => counts.some(Boolean));
}

function readAgesAcross(table: Table, extent: Extent, plusGroup: number | undefined): CatchAtAgeInput["ages"] {
  const columns = ageColumns(table, plusGroup);
  for (const column of columns) checkTotal(table, column, COUNT.scale);
  const totals = table.layout.names.findIndex(isTotal);
  const countsOf = (row: GridRow) => {
    const counts = columns.map((column) => readValue(table, row, column, COUNT) ?? NaN);
    const sum = counts.reduce((a, b) => a + b, 0);
    const total = totals < 0 || Number.isNaN(sum) ? sum : (readValue(table, row, totals, COUNT) ?? sum);
    if (Math.abs(total - sum) > 0) table.refuse(row, totals, `but the ages add up to ${sum}`, "Correct the row.");
    return counts;
  };
  return readRows(table, extent, (rows) => {
    const parts = withoutSubtotals(table, rows, columns, COUNT.scale);
    const counts = parts.map(countsOf).reduce((sums, counts) => sums.map((sum, age) => sum + counts[age]));
    return {data: {counts}, isEmpty: counts.every((count) => count === 0), parts};
  });
}

/** A row is an age with its count, or else one whale. Whales older than the plus group join it. */
function readAgesDown(table: Table, extent: Extent, plusGroup = 0): CatchAtAgeInput["ages"] {
  const isCounted = table.settings.repeats === "count";
  const lacking = ["age", ...(isCounted ? [] : ["count"])].filter((name) => table.optionalColumn(name) === undefined);
  if (lacking.length) return refuseMissing(table, lacking, undefined, [...table.columnsRead]) ?? [];
  const [ages, numbers] = [table.optionalColumn("age")!, isCounted ? undefined : table.optionalColumn("count")!];
  if (numbers !== undefined) checkTotal(table, numbers, COUNT.scale);
  table.keyColumns.push(ages);
  const readAge = ageReader(table);
  const detail = (row: GridRow) => {
    if (isCounted && isBlank(table.cell(row, ages))) return void table.leaveOut("without an age");
    const age = readAge(row);
    return age === undefined ? undefined : `age ${age}`;
  };
  const read: GroupReader<{counts: number[]}> = (parts) => {
    const counts = Array<number>(plusGroup + 1).fill(0);
    for (const row of parts) {
      const count = numbers === undefined ? (row.copies ?? 1) : readValue(table, row, numbers, COUNT);
      counts[Math.min(readAge(row)!, plusGroup)] += count ?? NaN;
    }
    return {data: {counts}, isEmpty: counts.every((count) => count === 0), parts};
  };
  return readRows(table, extent, read, detail);
}

function ageColumns(table: Table, plusGroup: number | undefined): number[] {
  const {names, line} = table.layout;
  const columns = new Map<number, number>();
  const mend = `Give one column for each age from 0 to the plus group${plusGroup ? `, which is ${plusGroup} in the mortality table` : ""}.`;
  for (const [column, name] of names.entries()) {
    const age = ageOf(name);
    if (columns.has(age)) table.fault(line, `The header has age ${age} twice.`, mend);
    else if (age <= (plusGroup ?? LIMITS.ages)) columns.set(age, column);
    else if (/^x?\d/i.test(name)) table.fault(line, `The column ${quote(name)} is not one of the model's ages.`, mend);
  }
  const all = Array.from({length: (plusGroup ?? Math.max(0, ...columns.keys())) + 1}, (_, age) => age);
  const absent = all.filter((age) => !columns.has(age));
  if (absent.length) table.fault(line, `The header has no column for age ${runsOf(absent)}.`, mend);
  return all.flatMap((age) => columns.get(age) ?? []);
}
