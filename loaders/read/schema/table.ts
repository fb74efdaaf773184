import * as z from "zod";
import {LIMITS} from "../limits.js";
import {choice, list, name, named, optionalKeys, type SettingsOf} from "./parts.js";

const where = named(
  z.union([name, list(name, "[N, S]").min(1, {error: "a list of at least one value"})], {
    error: "a value, or a list of values"
  })
)
  .describe("Only the rows whose cell in each of these columns has this value, or one of this list.")
  .meta({id: "where"});

/** The keys that say where a table is, and how its numbers are written. */
export const tableFile = {
  file: z.string({error: "a file's name"}).describe("A CSV, TSV or xlsx file in the assessment's folder."),
  sheet: name.describe("The sheet of an xlsx file: its name, or its number from 1 among those that are not hidden."),
  decimal: choice("point", "comma").describe("The file's decimal mark, where its numbers could be read either way.")
};

const season = choice("first", "second").describe("The year that a season such as 1967/68 counts as.");

const secondTable = optionalKeys({
  ...tableFile,
  column: name.describe("Its column. By default, the one with the same name as the values in the first table."),
  names: named(name).describe("What it calls the year, if not as the first table does."),
  where,
  season
});

const heading = z
  .union([name, secondTable], {error: "a column's name, or {file: NAME.csv, column: NAME}"})
  .meta({id: "heading"});

/** Listed so that an editor can offer them. Which of them apply depends on the table. */
const NEEDED = "year value cv se lower upper interval count effort captures examined region sex age".split(" ");

const names = z
  .object(Object.fromEntries(NEEDED.map((key) => [key, heading.nullish()])), {
    error: "a map such as {year: Yr, value: Nhat}"
  })
  .catchall(heading.nullable())
  .describe("What the table calls each column that Rorqual needs. One may come from a second table, matched by year.")
  .meta({id: "names"});

export const table = {
  ...tableFile,
  names,
  where,
  repeats: choice("sum", "count", "keep").describe(
    "Rows that share a year: sum adds them, count takes each as one whale, and keep makes each estimate its own term."
  ),
  season
};

export const cvUnit = choice("fraction", "percent").describe("Whether the table writes a CV of 15% as 0.15 or as 15.");

export const columns = list(name, "[north, south]", LIMITS.columns).describe("The columns to add together.");

export type TableSettings = SettingsOf<typeof table>;
export type SecondTableSettings = SettingsOf<typeof secondTable.shape>;
export type Repeats = NonNullable<TableSettings["repeats"]>;
