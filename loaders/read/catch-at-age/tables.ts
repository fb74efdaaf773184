import type {CatchAtAgeInput, Sex} from "../../../src/engine/catch-at-age/input.js";
import type {Context} from "../context.js";
import {LIMITS} from "../limits.js";
import type {CatchAtAgeSettings} from "../schema/catch-at-age.js";
import type {TableSettings} from "../schema/parts.js";
import type {GridRow} from "../source.js";
import {catchAdder, catchColumnNames} from "../tables/catch-columns.js";
import {checkTotal, COUNT, type Kind, readValue, readYear, repeatGuard} from "../tables/cells.js";
import {isTotal, normalName} from "../tables/layout.js";
import {openTable, type Table} from "../tables/table.js";
import {quote, runsOf, suggest} from "../wording.js";
import {isWithin, outside, type YearRange} from "../years.js";

/** What a row of catches or ages must belong to. Without `regions`, the stocks are at fault. */
export interface Extent {
  years: YearRange;
  regions?: string[];
}

const KEYS = ["year", "region", "sex"];
const SEXES: Sex[] = ["male", "female"];

const RATE: Kind = {
  scale: "measure",
  ifMissing: "Give the rate at this age.",
  objection: (value) =>
    (value < 0 || value > 5) && ["which is not a yearly mortality rate", "Write a rate such as 0.08."]
};

/** R turns the header 20+ into X20. */
const ageOf = (text: string) => Number(/^(?:x|age[ _]?)?(\d{1,4})\s*(?:\+|\.|[.,]0+)?$/i.exec(text)?.[1]);

export function readMortality(context: Context, settings: TableSettings): number[] | undefined {
  const table = openTable(context, ["biology", "mortality"], settings, ["age", "value"]);
  const [ages, values] = [table?.column("age"), table?.column("value")];
  if (!table || ages === undefined || values === undefined) return undefined;
  const isNew = repeatGuard(table);
  const rates = new Map<number, {row: GridRow; rate?: number}>();
  for (const row of table.rows) {
    const age = ageOf(String(table.cell(row, ages)));
    if (!(age <= LIMITS.ages)) {
      table.refuse(row, ages, "which is not an age", `Write a whole age from 0 up to the limit of ${LIMITS.ages}.`);
    } else if (isNew(row, `Age ${age}`)) rates.set(age, {row, rate: readValue(table, row, values, RATE)});
  }
  if (rates.size < table.layout.rowCount) return undefined;
  const all = Array.from({length: Math.max(1, ...rates.keys()) + 1}, (_, age) => age);
  const absent = all.filter((age) => !rates.has(age));
  if (absent.length) {
    const mend = "Give every age from 0 to the plus group.";
    return table.fault(table.layout.line, `The table has no row for age ${runsOf(absent)}.`, mend);
  }
  const oldest = rates.get(all.length - 1)!;
  if (oldest.rate === 0) table.refuse(oldest.row, values, "so the plus group never dies", "Write a rate above zero.");
  return all.map((age) => rates.get(age)!.rate ?? NaN);
}

/** The rows that hold something, in order, with where each came from. */
function readRows<T>(table: Table, section: string, extent: Extent, read: (row: GridRow) => {data: T; empty: boolean}) {
  const [years, regions, sexes] = KEYS.map((name) => table.column(name));
  if (years === undefined || regions === undefined || sexes === undefined) return [];
  const isNew = repeatGuard(table);
  const known = extent.regions ?? [];
  const rows = table.rows.flatMap((row) => {
    const {data, empty} = read(row);
    const year = readYear(table, row, years);
    const written = String(table.cell(row, regions));
    const alike = known.filter((name) => normalName(name) === normalName(written));
    const region = alike.length === 1 ? alike[0] : written;
    const sex = SEXES.find((sex) => [sex, `${sex}s`, sex[0]].includes(normalName(table.cell(row, sexes))));
    if (!sex) table.refuse(row, sexes, "which is not a sex", "Write male or female.");
    if (year === undefined || !sex || !isNew(row, `The row for ${year}, ${region}, ${sex}`)) return [];
    const isInside = isWithin(year, extent.years);
    if (empty && !(isInside && known.includes(region))) return [];
    if (!isInside)
      table.refuse(row, years, `which is ${outside(extent.years)}`, "Correct it, remove the row, or widen years.");
    if (extent.regions && !known.includes(region)) {
      table.refuse(row, regions, "which is not a region of any stock", suggest(region, known));
    }
    if (!empty)
      table.context.rowOrigins.set(`${section}.${year}.${region}.${sex}`, {file: table.settings.file, line: row.line});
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
  const names = catchColumnNames(context, ["catches"], settings);
  const table = openTable(context, ["catches"], settings, [...KEYS, ...names]);
  if (!table) return [];
  const add = catchAdder(table, ["catches"], names);
  const rows = readRows(table, "catches", extent, (row) => {
    const value = add(row);
    return {data: {value}, empty: value === 0};
  });
  const listed = new Set(rows.map(({year}) => year));
  const gaps = [];
  for (let year = rows[0]?.year; year < (rows.at(-1)?.year ?? 0); year++) if (!listed.has(year)) gaps.push(year);
  if (gaps.length) {
    const problem = `There is a gap: no row for ${runsOf(gaps)}, so no catch is taken then.`;
    table.warn(table.layout.line, problem, "If that is right, add the rows with 0.");
  }
  return rows;
}

export function readAges(
  context: Context,
  settings: TableSettings,
  extent: Extent,
  plusGroup: number | undefined
): CatchAtAgeInput["ages"] {
  const table = openTable(context, ["ages"], settings, KEYS);
  if (!table) return [];
  const columns = ageColumns(table, plusGroup);
  for (const column of columns) checkTotal(table, column, COUNT.scale);
  const totals = table.layout.names.findIndex(isTotal);
  const rows = readRows(table, "ages", extent, (row) => {
    const counts = columns.map((column) => readValue(table, row, column, COUNT) ?? NaN);
    const sum = counts.reduce((a, b) => a + b, 0);
    const total = totals < 0 || Number.isNaN(sum) ? sum : (readValue(table, row, totals, COUNT) ?? sum);
    if (Math.abs(total - sum) > 0) table.refuse(row, totals, `but the ages add up to ${sum}`, "Correct the row.");
    return {data: {counts}, empty: sum === 0};
  });
  // A sample of no whales has no proportions to fit.
  return rows.filter(({counts}) => counts.some(Boolean));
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
