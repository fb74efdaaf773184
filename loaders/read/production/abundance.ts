import type {AbsoluteObservation, IndexObservation} from "../../../src/engine/production/input.js";
import {SHORTEST_ESTIMATED_INDEX} from "../../../src/engine/production/input.js";
import {checkCv} from "../cv.js";
import type {ObservationSettings} from "../schema/production.js";
import {own, type Path, settingName} from "../settings.js";
import {aboveZero, checkTotal, CV, isMissing, type Kind, readValue, rowsByYear} from "../tables/cells.js";
import {openTable} from "../tables/table.js";
import {counted, quote, runsOf} from "../wording.js";
import {checkYear} from "../years.js";
import type {Data, Scope} from "./scope.js";
import {ABOVE_ZERO, ADDITIONAL_CV, resolveValue} from "./values.js";

const ABUNDANCE = aboveZero("an abundance", "whales");
const INDEX = aboveZero(
  "an index",
  "measure",
  'Its logarithm is fitted, so remove the row, or use "type: sightings" for counts that can be zero.'
);

export function readAbsolute(
  scope: Scope,
  path: Path,
  settings: ObservationSettings
): Data<AbsoluteObservation> | undefined {
  const {context} = scope;
  const {sigma = "cv"} = settings;
  const extra = additionalCv(scope, path, settings);
  let rows: AbsoluteObservation["rows"] | undefined;
  if (settings.file !== undefined) {
    context.forbid(settings, path, ["year", "estimate", "cv"], "when the estimates are in a file");
    rows = readSeries(scope, path, settings, ABUNDANCE, true) as typeof rows;
  } else if (!context.isDoubtful([...path, "file"])) {
    context.forbid(settings, path, ["sheet", "decimal", "overrides"], "without a file");
    const year = checkYear(context, [...path, "year"], context.need(settings, path, "year", "YEAR"), scope.years);
    const value = context.need(settings, path, "estimate", "WHALES");
    const cv = checkCv(context, [...path, "cv"], context.need(settings, path, "cv", "0.2"));
    if (value !== undefined && value <= 0) {
      context.refuse([...path, "estimate"], value, "but an abundance must be above zero", "Correct it.");
    }
    if (year !== undefined && value && cv) rows = [{year, value, cv}];
  }
  if (sigma === "estimated") {
    return context.refuse([...path, "sigma"], sigma, "which only an index can have", "Write cv or lognormal.");
  }
  return rows && {type: "absolute", rows, sigma, ...extra};
}

export function readIndex(scope: Scope, path: Path, settings: ObservationSettings): Data<IndexObservation> | undefined {
  const {context} = scope;
  const {sigma = "estimated"} = settings;
  const rows = readSeries(scope, path, settings, INDEX, sigma !== "estimated");
  if (sigma !== "estimated") {
    const q = settings.q === undefined ? undefined : resolveValue(scope, [...path, "q"], settings.q, ABOVE_ZERO);
    return rows && {type: "index", rows, sigma, ...(q && {q}), ...additionalCv(scope, path, settings)};
  }
  if (context.isDoubtful([...path, "sigma"])) return undefined;
  context.forbid(settings, path, ["q", "additional_cv"], 'unless the index has "sigma: cv" or "sigma: lognormal"');
  if (rows && rows.length < SHORTEST_ESTIMATED_INDEX) {
    const problem = `${settingName(path)} has ${counted(rows.length, "year")} in ${settings.file}, too few to estimate σ (sigma).`;
    const mend = `Give at least ${SHORTEST_ESTIMATED_INDEX} years, or add a cv column and write "sigma: cv".`;
    context.fault([...path, "file"], problem, mend);
  }
  return rows && {type: "index", rows, sigma};
}

function additionalCv(scope: Scope, path: Path, {additional_cv: settings}: ObservationSettings) {
  const value =
    settings === undefined ? undefined : resolveValue(scope, [...path, "additional_cv"], settings, ADDITIONAL_CV);
  return value && {additionalCv: value};
}

function readSeries(
  {context, years}: Scope,
  path: Path,
  settings: ObservationSettings,
  kind: Kind,
  needsCv: boolean
): IndexObservation["rows"] | undefined {
  const table = openTable(context, path, settings, ["year", "value", ...(needsCv ? ["cv"] : [])]);
  if (!table) return undefined;
  const values = table.column("value");
  const cvs = needsCv ? table.column("cv") : table.optionalColumn("cv");
  const listed = rowsByYear(table, years);
  if (values === undefined) return undefined;
  const rows = listed.map((row) => {
    const override = own(settings.overrides, String(row.year));
    const value = override?.value ?? readValue(table, row, values, kind) ?? NaN;
    const hasCv = cvs !== undefined && (needsCv || !isMissing(table.cell(row, cvs)));
    const cv =
      checkCv(context, [...path, "overrides", String(row.year), "cv"], override?.cv) ??
      (hasCv ? readValue(table, row, cvs, CV) : undefined);
    return {year: row.year, value, ...(cv !== undefined && {cv})};
  });
  checkTotal(table, values, kind.scale);
  if (rows.length < table.layout.rowCount) return undefined;
  for (const year of Object.keys(settings.overrides ?? {})) {
    if (rows.some((row) => String(row.year) === year)) continue;
    const mend = `Use one of its years: ${runsOf(rows.map((row) => row.year))}.`;
    context.fault([...path, "overrides", year], `${settings.file} has no row for ${quote(year)} to override.`, mend);
  }
  return rows;
}
