import {sort, sum} from "d3";
import type {Observation, RecapturesObservation} from "../../engine/production/input.js";
import {titled} from "../common/subjects.js";
import type {TableCell, TableExhibit, TableModel, View} from "../exhibit.js";
import {formatInput, formatList, selected} from "../kit/index.js";
import type {Report} from "../report.js";
import {distinct, whichScenarios, type Variant} from "./distinct.js";
import {NO_OBSERVATIONS, observationNames} from "./likelihoods.js";
import {namesIn} from "./report.js";

const numeric = (...texts: string[]) => texts.map((text) => ({text, numeric: true}));
const numberCell = (value: number | null | undefined): TableCell => ({text: value == null ? "" : formatInput(value)});
export const yearsOf = (rows: {year: number}[]): number[] => sort(new Set(rows.map(({year}) => year)));

export const catchData: TableExhibit = {
  name: "catch-data",
  kind: "table",
  scope: "all",
  folded: true,
  applies: (report) => namesIn(report, ({catches}) => catches).length > 0,
  subjects: (report) => namesIn(report, ({catches}) => catches),
  caption: () => "Catches by year, before any factors. Years with no catch are left out.",
  render(report, view) {
    const variants = distinct(
      report,
      view,
      ({catches}) => selected(view, catches),
      ({name, rows}) => [name, rows]
    );
    if (!variants.length) return "These scenarios have none of these catches.";
    const values = variants.map(({item}) => new Map(item.rows.map(({year, value}) => [year, value])));
    const years = yearsOf(variants.flatMap(({item}) => item.rows.filter(({value}) => value > 0)));
    return {
      columns: [
        {text: "Year"},
        ...variants.map(({item, scenarios}) => ({
          text: item.name,
          detail: whichScenarios(view, scenarios) || undefined,
          numeric: true
        }))
      ],
      rows: [
        ...years.map((year) => ({
          cells: [{text: String(year)}, ...values.map((byYear) => numberCell(byYear.get(year) ?? 0))]
        })),
        {cells: [{text: "Total"}, ...values.map((byYear) => numberCell(sum(byYear.values())))]}
      ],
      data: variants.flatMap(({item, scenarios}) =>
        item.rows.map(({year, value}) => ({series: item.name, scenarios: scenarios.join(" "), year, catch: value}))
      )
    };
  }
};

function headingOf(report: Report, view: View, {item, scenarios}: Variant<Observation>): {heading: string} {
  const which = whichScenarios(view, scenarios);
  return {heading: titled(report, "observations", item.name, scenarios[0]) + (which && ` (${which})`)};
}

type DataRow = {year: number | string; value: number; cv?: number; sd?: number; effort?: number};

function dataRows(observation: Observation): DataRow[] {
  if (observation.type === "recaptures") return [];
  if (observation.type === "growth")
    return [{year: observation.years.join("–"), value: observation.estimate, sd: observation.sd}];
  if (observation.type === "sightings")
    return observation.rows.map(({year, count, effort}) => ({year, value: count, effort}));
  return observation.rows;
}

const notRecaptures = (observations: Observation[]) => observations.filter(({type}) => type !== "recaptures");

export const observationData: TableExhibit = {
  name: "observation-data",
  kind: "table",
  scope: "all",
  folded: true,
  applies: (report) => namesIn(report, ({observations}) => notRecaptures(observations)).length > 0,
  subjects: observationNames,
  caption: () => "Abundance estimates, indices, sightings and growth rates.",
  render(report, view) {
    const variants = distinct(
      report,
      view,
      ({observations}) => selected(view, notRecaptures(observations)),
      (one) => [one.name, dataRows(one)]
    );
    if (!variants.length) return NO_OBSERVATIONS;
    const all = variants.flatMap(({item, scenarios}) =>
      dataRows(item).map((row) => ({...row, series: item.name, scenarios}))
    );
    const headings = {value: "Value", cv: "CV", sd: "SD", effort: "Effort"};
    const fields = (["value", "cv", "sd", "effort"] as const).filter((field) =>
      all.some((row) => row[field] !== undefined)
    );
    return {
      columns: [{text: "Year"}, ...numeric(...fields.map((field) => headings[field]))],
      rows: variants.flatMap((variant) => [
        headingOf(report, view, variant),
        ...dataRows(variant.item).map((row) => ({
          cells: [{text: String(row.year)}, ...fields.map((field) => numberCell(row[field]))]
        }))
      ]),
      data: all.map((row) => ({
        series: row.series,
        scenarios: row.scenarios.join(" "),
        year: row.year,
        ...Object.fromEntries(fields.map((field) => [field, row[field] ?? null]))
      }))
    };
  }
};

const onlyRecaptures = (observations: Observation[]) => observations.filter((one) => one.type === "recaptures");

function recaptureRows({captures, rows}: RecapturesObservation, years: number[]): TableModel["rows"] {
  return captures.map(({year: released, count}) => ({
    cells: [
      {text: String(released)},
      numberCell(count),
      ...years.map((year) => {
        const seen = rows.find((row) => row.released === released && row.year === year);
        const isMissing = !seen && year > released && captures.some((capture) => capture.year === year);
        return isMissing ? {text: "NA", tone: "muted" as const} : numberCell(seen?.count);
      })
    ]
  }));
}

export const recaptureData: TableExhibit = {
  name: "recapture-data",
  kind: "table",
  scope: "all",
  folded: true,
  applies: (report) => namesIn(report, ({observations}) => onlyRecaptures(observations)).length > 0,
  subjects: observationNames,
  caption: () => "Whales identified in each year, and how many of them were next seen in each later year.",
  render(report, view) {
    const variants = distinct(
      report,
      view,
      ({observations}) => selected(view, onlyRecaptures(observations)),
      (one) => [one.name, one.captures, one.rows]
    );
    if (!variants.length) return NO_OBSERVATIONS;
    const years = yearsOf(variants.flatMap(({item}) => item.captures.slice(1)));
    const incomplete = variants.filter(
      ({item: {captures, rows}}) => rows.length < (captures.length * (captures.length - 1)) / 2
    );
    return {
      columns: [{text: "Year"}, ...numeric("Identified", ...years.map(String))],
      rows: variants.flatMap((variant) => [headingOf(report, view, variant), ...recaptureRows(variant.item, years)]),
      notes: incomplete.length
        ? [`The NA cells of ${formatList(incomplete.map(({item}) => item.name))} are left out of the likelihood.`]
        : [],
      data: variants.flatMap(({item, scenarios}) =>
        item.rows.map(({released, year, count}) => ({
          series: item.name,
          scenarios: scenarios.join(" "),
          released,
          captures: item.captures.find((capture) => capture.year === released)?.count ?? null,
          year,
          recaptures: count
        }))
      )
    };
  }
};
