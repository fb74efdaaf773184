// The rows of absolute estimates and of indices: a year, a value and its CV.
import {rowLabels} from "../../../../src/engine/production/observations/rows.js";
import {checkCv, resolveCv, UNCERTAINTIES} from "../../cv.js";
import {cv, estimate, named, optionalKeys, positive, type SettingsOf, uncertainty, year} from "../../schema/parts.js";
import {cvUnit, table} from "../../schema/table.js";
import {own, type Path} from "../../settings.js";
import type {GridRow} from "../../source.js";
import {aboveZero, isBlank, type Kind, readValue, warnOfThousands} from "../../tables/cells.js";
import {type Field, fieldOf} from "../../tables/fields.js";
import {readNumber} from "../../tables/numbers.js";
import {openTable} from "../../tables/open.js";
import {rowsByYear, yearReader, type YearRow} from "../../tables/rows.js";
import {checkTotal} from "../../tables/totals.js";
import {listOf, quote, runsOf} from "../../wording.js";
import {checkYear} from "../../years.js";
import type {Scope} from "../scope.js";
import {cvReader, UNCERTAINTY_COLUMNS} from "./uncertainty.js";

export interface Estimate {
  year: number;
  value: number;
  cv?: number;
}

export const seriesKeys = {
  ...table,
  level: uncertainty.level,
  cv_unit: cvUnit,
  overrides: named(optionalKeys({value: positive, cv})).describe(
    "Changes to single rows of the file, by year. Rows that share a year are 2000a, 2000b and so on."
  )
};

export const abundanceKeys = {...seriesKeys, year, estimate, ...uncertainty};

const NO_SURVEY = "Give the value, or leave it blank if there was no survey.";
const ABUNDANCE = {...aboveZero("an abundance", "whales", NO_SURVEY), ifMissing: NO_SURVEY};
const INDEX = {
  ...aboveZero(
    "an index",
    "measure",
    'Its logarithm is fitted, so leave it blank if there was no survey, or use "type: sightings" for counts that can be zero.'
  ),
  ifMissing: NO_SURVEY
};

/** From a table, or a single one from the settings. With `needsCv`, every row has a CV. */
export function readAbundances(
  scope: Scope,
  path: Path,
  settings: SettingsOf<typeof abundanceKeys>,
  needsCv: boolean
): Estimate[] | undefined {
  const {context} = scope;
  if (settings.file !== undefined) {
    context.forbid(settings, path, ["year", "estimate", ...UNCERTAINTIES], "when the estimates are in a file");
    return readSeries(scope, path, settings, ABUNDANCE, needsCv);
  }
  if (context.isDoubtful([...path, "file"])) return undefined;
  context.forbid(settings, path, [...Object.keys(table), "cv_unit", "overrides"], "without a file");
  const year = checkYear(context, [...path, "year"], context.need(settings, path, "year", "YEAR"), scope.years);
  const value = context.need(settings, path, "estimate", "WHALES");
  const cv = resolveCv(context, path, settings, needsCv);
  if (value !== undefined && value <= 0) {
    context.refuse([...path, "estimate"], value, "but an abundance must be above zero", "Correct it.");
  }
  return year !== undefined && value && (cv || !needsCv) ? [{year, value, ...(cv && {cv})}] : undefined;
}

/** With `needsCv`, every row has a CV. */
export function readIndexValues(
  scope: Scope,
  path: Path,
  settings: SettingsOf<typeof seriesKeys>,
  needsCv: boolean
): Estimate[] | undefined {
  return readSeries(scope, path, settings, INDEX, needsCv);
}

function readSeries(
  {context, years}: Scope,
  path: Path,
  settings: SettingsOf<typeof seriesKeys>,
  kind: Kind,
  needsCv: boolean
): Estimate[] | undefined {
  const columns = needsCv ? {oneOf: UNCERTAINTY_COLUMNS} : {optional: UNCERTAINTY_COLUMNS.flat()};
  const table = openTable(context, path, settings, ["year", "value"], {...columns, repeats: ["keep"]});
  const values = table && fieldOf(table, "value", "year", yearReader);
  if (!table || !values) return undefined;
  const readCv = cvReader(table, kind, settings, needsCv);
  const hasValue = (row: YearRow) => {
    const source = values.rowFor(row, true);
    return source !== undefined && !isBlank(values.table.cell(source, values.column));
  };
  const listed = rowsByYear(table, years, (row) => !hasValue(row) && !own(settings.overrides, String(row.year))?.value);
  const isWhole = table.isSound;
  const labels = rowLabels(listed);
  const rows = listed.map((row, i) => {
    const override = own(settings.overrides, labels[i]);
    const source = values.rowFor(row, true)!;
    // The CV stays that of the table's own value, if it has a sound one.
    const written = override?.value
      ? soundValue(values, source, kind)
      : readValue(values.table, source, values.column, kind);
    const cv =
      checkCv(context, [...path, "overrides", labels[i], "cv"], override?.cv) ??
      readCv(row, written ?? override?.value);
    return {year: row.year, value: override?.value ?? written ?? NaN, ...(cv !== undefined && {cv})};
  });
  checkTotal(values.table, values.column, kind.scale);
  if (kind.scale === "whales") warnOfThousands(values.table, values.column);
  if (!isWhole) return undefined;
  if (!rows.length) {
    const problem = `Column ${quote(values.table.layout.names[values.column])} is blank in every row that is selected.`;
    return values.table.fault(values.table.layout.line, problem, "Add the values, or remove the observation.");
  }
  for (const label of Object.keys(settings.overrides ?? {}).filter((label) => !labels.includes(label))) {
    const sharing = labels.filter((_, i) => String(rows[i].year) === label);
    const [problem, mend] = sharing.length
      ? [
          `${settings.file} has ${sharing.length} rows for ${label}.`,
          `Say which to override: ${listOf(sharing, "or")}, in the table's order.`
        ]
      : [
          `${settings.file} has no row for ${quote(label)} to override.`,
          `Use one of its years: ${runsOf([...new Set(rows.map(({year}) => year))])}.`
        ];
    context.fault([...path, "overrides", label], problem, mend);
  }
  return rows;
}

function soundValue({table, column}: Field, row: GridRow | undefined, {scale}: Kind): number | undefined {
  const value = row && readNumber(table.cell(row, column), table.decimalMark(column, scale) ?? "point")?.value;
  return value && value > 0 ? value : undefined;
}
