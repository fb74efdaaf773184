import {sort, sum} from "d3";
import type {Observation, RecapturesObservation} from "../../engine/production/input.js";
import {titled} from "../common/subjects.js";
import type {TableCell, TableExhibit, TableModel, View} from "../exhibit.js";
import {countOf, formatInput, formatList, MISSING, scenarioOf, selected} from "../kit/index.js";
import type {Report} from "../report.js";
import {distinct, whichScenarios, type Variant} from "./distinct.js";
import {NO_OBSERVATIONS, observationNames} from "./likelihoods.js";
import {namesIn} from "./report.js";
import {shortValue} from "./values.js";

const numeric = (...texts: string[]) => texts.map((text) => ({text, numeric: true}));
const numberCell = (value: number | null | undefined): TableCell => ({text: value == null ? "" : formatInput(value)});
const yearsOf = (rows: {year: number}[]) => sort(new Set(rows.map(({year}) => year)));

function spanOf(years: number[]): string {
  return !years.length ? MISSING : years[0] === years.at(-1) ? String(years[0]) : `${years[0]}–${years.at(-1)}`;
}

function describeLikelihood(observation: Observation): string {
  switch (observation.type) {
    case "absolute":
    case "index": {
      const sigma =
        observation.sigma === "estimated"
          ? "σ estimated"
          : `its CVs${observation.additionalCv ? " and an additional CV" : ""}`;
      return `${observation.type === "index" ? "Relative" : "Absolute"} abundance, with ${sigma}`;
    }
    case "sightings":
      return "Sightings and effort";
    case "recaptures":
      return `Recaptures, with mortality ${formatInput(observation.mortality)}`;
    case "growth":
      return "Rate of growth";
  }
}

function seriesRow(
  report: Report,
  view: View,
  section: "catches" | "observations",
  {item, scenarios}: Variant<{name: string; of: string}>,
  kind: string,
  years: number[]
) {
  const source = scenarioOf(report, scenarios[0]).labels[`${section}.${item.name}`]?.source;
  const title = titled(report, section, item.name, scenarios[0]);
  return {
    cells: [
      {text: title, detail: [title !== item.name && item.name, source].filter(Boolean).join("; ") || undefined},
      {text: kind},
      {text: item.of},
      {text: spanOf(years)},
      ...(view.scenarios.length > 1 ? [{text: whichScenarios(view, scenarios) || "all"}] : [])
    ]
  };
}

export const series: TableExhibit = {
  name: "series",
  kind: "table",
  scope: "all",
  applies: (report) => namesIn(report, (input) => [...input.catches, ...input.observations]).length > 0,
  caption: () =>
    "The catch series and the observations. A series that differs between scenarios has a row for each form.",
  render(report, view) {
    const catches = distinct(report, view, (input) => input.catches).map((variant) => {
      const {rows, times} = variant.item;
      const total = [`${formatInput(sum(rows, ({value}) => value))} whales`, ...times.map(shortValue)].join(" × ");
      return seriesRow(report, view, "catches", variant, total, yearsOf(rows.filter(({value}) => value > 0)));
    });
    const observations = distinct(report, view, (input) => input.observations).map((variant) => {
      const {item} = variant;
      const years =
        item.type === "growth" ? item.years : yearsOf(item.type === "recaptures" ? item.captures : item.rows);
      const weight = item.weight === 1 ? "" : `; weight ${formatInput(item.weight)}`;
      const count = item.type === "growth" || years.length === 1 ? "" : `; ${countOf(years.length, "year")}`;
      return seriesRow(report, view, "observations", variant, describeLikelihood(item) + count + weight, years);
    });
    if (!catches.length && !observations.length) return "These scenarios have no catches or observations.";
    return {
      columns: ["Series", "What it is", "Of", "Years", ...(view.scenarios.length > 1 ? ["Scenarios"] : [])].map(
        (text) => ({text})
      ),
      rows: Object.entries({Catches: catches, Observations: observations}).flatMap(([heading, rows]) =>
        rows.length ? [{heading}, ...rows] : []
      )
    };
  }
};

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
