import type {SightingsObservation} from "../../../../src/engine/production/input.js";
import {table as keys} from "../../schema/table.js";
import type {GridCell, GridRow} from "../../source.js";
import {aboveZero, COUNT, isBlank, type Kind, readValue} from "../../tables/cells.js";
import {type Field, fieldOf} from "../../tables/fields.js";
import {openTable} from "../../tables/open.js";
import {rowsByYear, yearReader, type YearRow} from "../../tables/rows.js";
import {checkTotal, withoutSubtotals} from "../../tables/totals.js";
import {counted, grouped, spanOf, sumOf} from "../../wording.js";
import type {ObservationReader} from "./type.js";

const EFFORT = aboveZero("effort", "measure", "Give the effort behind these sightings.");

const isNothing = (cell: GridCell) => isBlank(cell) || /^0([.,]0*)?$/.test(String(cell));

export const sightings: ObservationReader<SightingsObservation, typeof keys> = {
  keys,
  read({context, years}, path, settings) {
    const table = openTable(context, path, settings, ["year", "count", "effort"], {repeats: ["sum", "keep"]});
    const [counts, efforts] = ["count", "effort"].map((name) => table && fieldOf(table, name, "year", yearReader));
    if (!table || !counts || !efforts) return undefined;
    // A year without a survey adds nothing to the likelihood.
    const isIdle = (row: GridRow) =>
      [counts, efforts].every(({table, column, rowFor}) => {
        const source = rowFor(row, true);
        return !source || isNothing(table.cell(source, column));
      });
    const listed = rowsByYear(table, years, isIdle);
    const isWhole = table.isSound;
    const summed = [counts, efforts].flatMap((field) => (field.table === table ? field.column : []));
    const groups =
      settings.repeats === "sum"
        ? byYear(listed).map((rows) => withoutSubtotals(table, rows, summed, EFFORT.scale))
        : listed.map((row) => [row]);
    const rows = groups.map((group) => ({
      year: group[0].year,
      count: add(counts, group, COUNT),
      effort: add(efforts, group, EFFORT)
    }));
    checkTotal(counts.table, counts.column, COUNT.scale);
    checkTotal(efforts.table, efforts.column, EFFORT.scale);
    if (isWhole && rows.every(({count}) => count === 0)) {
      const problem = "The table has no sightings, so it says nothing about abundance.";
      table.fault(table.layout.line, problem, "Add the counts, or remove the observation.");
    }
    return {type: "sightings", rows};
  },
  yearsOfDeaths: ({rows}) => rows.map(({year}) => year),
  outline: ({rows}) =>
    `${spanOf(rows)}, ${counted(sumOf(rows, "count"), "sighting")}, effort ${grouped(sumOf(rows, "effort"))}`
};

function byYear(sorted: YearRow[]): YearRow[][] {
  const groups: YearRow[][] = [];
  for (const row of sorted) {
    if (groups.at(-1)?.[0].year === row.year) groups.at(-1)!.push(row);
    else groups.push([row]);
  }
  return groups;
}

function add({table, column, rowFor}: Field, rows: GridRow[], kind: Kind): number {
  return rows.reduce((sum, row) => {
    const source = rowFor(row);
    return sum + ((source && readValue(table, source, column, kind)) ?? NaN);
  }, 0);
}
