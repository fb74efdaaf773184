import type {GrowthObservation, Observation, SightingsObservation} from "../../../src/engine/production/input.js";
import {asFraction, LIKE_A_PERCENTAGE} from "../cv.js";
import type {ObservationSettings} from "../schema/production.js";
import type {Path} from "../settings.js";
import type {GridRow} from "../source.js";
import {aboveZero, checkTotal, COUNT, readValue, rowsByYear} from "../tables/cells.js";
import {openTable} from "../tables/table.js";
import {checkYear} from "../years.js";
import {readAbsolute, readIndex} from "./abundance.js";
import {readRecaptures} from "./recaptures.js";
import {type Data, resolveOf, type Scope} from "./scope.js";

interface ObservationReader {
  /** Beside those that every observation has. */
  keys: string[];
  read(scope: Scope, path: Path, settings: ObservationSettings): Data<Observation> | undefined;
}

const COMMON = ["type", "of", "weight", "title", "source"];
const TABLE = ["file", "sheet", "decimal"];

const readers: Record<Observation["type"], ObservationReader> = {
  absolute: {keys: [...TABLE, "year", "estimate", "cv", "sigma", "additional_cv", "overrides"], read: readAbsolute},
  index: {keys: [...TABLE, "sigma", "q", "additional_cv", "overrides"], read: readIndex},
  sightings: {keys: TABLE, read: readSightings},
  recaptures: {keys: [...TABLE, "mortality"], read: readRecaptures},
  growth: {keys: ["years", "estimate", "sd"], read: readGrowth}
};

/** Nothing is returned for an observation with any fault, so that a target is not blamed for it too. */
export function resolveObservation(scope: Scope, name: string, settings: ObservationSettings): Observation | undefined {
  const {context} = scope;
  const path = ["observations", name];
  const faultsBefore = context.faults.length;
  const of = resolveOf(scope, path, settings);
  const type = context.need(settings, path, "type", Object.keys(readers).join(" | "));
  if (!type) return undefined;
  const {keys, read} = readers[type];
  const foreign = Object.keys(settings).filter((key) => !COMMON.includes(key) && !keys.includes(key));
  context.forbid(settings, path, foreign, `to an observation of type ${type}`);
  const data = read(scope, path, settings);
  if (of === undefined || !data || context.faults.length > faultsBefore) return undefined;
  return {name, of, weight: settings.weight ?? 1, ...data};
}

function readSightings({context, years}: Scope, path: Path, settings: ObservationSettings) {
  const table = openTable(context, path, settings, ["year", "count", "effort"]);
  if (!table) return undefined;
  const [counts, efforts] = [table.column("count"), table.column("effort")];
  const listed = rowsByYear(table, years);
  if (counts === undefined || efforts === undefined) return undefined;
  const effort = aboveZero("effort", "measure", "Give the effort behind these sightings.");
  // A year without a survey adds nothing to the likelihood.
  const isIdle = (row: GridRow) =>
    [counts, efforts].every((column) => /^0([.,]0*)?$/.test(String(table.cell(row, column))));
  const rows = listed
    .filter((row) => !isIdle(row))
    .map((row) => ({
      year: row.year,
      count: readValue(table, row, counts, COUNT) ?? NaN,
      effort: readValue(table, row, efforts, effort) ?? NaN
    }));
  checkTotal(table, counts, COUNT.scale);
  checkTotal(table, efforts, effort.scale);
  if (listed.length === table.layout.rowCount && rows.every(({count}) => count === 0)) {
    const problem = "The table has no sightings, so it says nothing about abundance.";
    table.fault(table.layout.line, problem, "Add the counts, or remove the observation.");
  }
  return {type: "sightings", rows} satisfies Data<SightingsObservation>;
}

function readGrowth({context, years: range}: Scope, path: Path, settings: ObservationSettings) {
  const years = context.need(settings, path, "years", "[FROM, TO]");
  const estimate = context.need(settings, path, "estimate", "0.05");
  const sd = context.need(settings, path, "sd", "0.02");
  years?.forEach((year, i) => checkYear(context, [...path, "years", i], year, range));
  if (years && years[0] >= years[1]) {
    context.refuse([...path, "years"], years, "but growth needs two different years", "Put the earlier one first.");
  }
  if (estimate !== undefined && Math.abs(estimate) > 1) {
    context.refuse([...path, "estimate"], estimate, LIKE_A_PERCENTAGE, asFraction(estimate));
  }
  if (!years || estimate === undefined || sd === undefined) return undefined;
  return {type: "growth", years, estimate, sd} satisfies Data<GrowthObservation>;
}
