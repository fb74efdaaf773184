import {sum} from "d3";
import type {Observation} from "../../engine/production/input.js";
import {titled} from "../common/subjects.js";
import type {TableCell, TableExhibit, TableModel, View} from "../exhibit.js";
import {formatInput, formatList, selected} from "../kit/index.js";
import type {Report} from "../report.js";
import {distinct, whichScenarios, type Variant} from "./distinct.js";
import {NO_OBSERVATIONS, observationNames} from "./likelihoods.js";
import {displayOf} from "./observations/index.js";
import type {Matrix} from "./observations/type.js";
import {namesIn} from "./report.js";
import {yearsOf} from "./years.js";

const numeric = (...texts: string[]) => texts.map((text) => ({text, numeric: true}));
const numberCell = (value: number | null | undefined): TableCell => ({text: value == null ? "" : formatInput(value)});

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

function headingOf(report: Report, view: View, {item, scenarios}: Variant<{name: string}>): {heading: string} {
  const which = whichScenarios(view, scenarios);
  return {heading: titled(report, "observations", item.name, scenarios[0]) + (which && ` (${which})`)};
}

function listsOf(observations: Observation[]) {
  return observations.flatMap((one) => {
    const rows = displayOf(one).rows?.(one);
    return rows ? {name: one.name, rows} : [];
  });
}

export const observationData: TableExhibit = {
  name: "observation-data",
  kind: "table",
  scope: "all",
  folded: true,
  applies: (report) => namesIn(report, ({observations}) => listsOf(observations)).length > 0,
  subjects: observationNames,
  caption: () => "Abundance estimates, indices, sightings and growth rates.",
  render(report, view) {
    const variants = distinct(report, view, ({observations}) => selected(view, listsOf(observations)));
    if (!variants.length) return NO_OBSERVATIONS;
    const all = variants.flatMap(({item, scenarios}) =>
      item.rows.map((row) => ({...row, series: item.name, scenarios}))
    );
    const headings = {value: "Value", cv: "CV", sd: "SD", effort: "Effort"};
    const fields = (["value", "cv", "sd", "effort"] as const).filter((field) =>
      all.some((row) => row[field] !== undefined)
    );
    return {
      columns: [{text: "Year"}, ...numeric(...fields.map((field) => headings[field]))],
      rows: variants.flatMap((variant) => [
        headingOf(report, view, variant),
        ...variant.item.rows.map((row) => ({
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

function matricesOf(observations: Observation[]) {
  return observations.flatMap((one) => {
    const matrix = displayOf(one).matrix?.(one);
    return matrix ? {name: one.name, ...matrix} : [];
  });
}

function recaptureRows({captures, examined, rows}: Matrix, years: number[], hasExamined: boolean): TableModel["rows"] {
  return captures.map(({year: released, count}, i) => ({
    cells: [
      {text: String(released)},
      numberCell(count),
      ...(hasExamined ? [numberCell(examined?.[i].count ?? count)] : []),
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
  applies: (report) => namesIn(report, ({observations}) => matricesOf(observations)).length > 0,
  subjects: observationNames,
  caption: () => "Individuals identified in each year, and how many of them were next seen in each later year.",
  render(report, view) {
    const variants = distinct(report, view, ({observations}) => selected(view, matricesOf(observations)));
    if (!variants.length) return NO_OBSERVATIONS;
    const years = yearsOf(variants.flatMap(({item}) => item.captures.slice(1)));
    const incomplete = variants.filter(
      ({item: {captures, rows}}) => rows.length < (captures.length * (captures.length - 1)) / 2
    );
    const hasExamined = variants.some(({item}) => item.examined);
    return {
      columns: [
        {text: "Year"},
        ...numeric(...(hasExamined ? ["Marked", "Examined"] : ["Identified"]), ...years.map(String))
      ],
      rows: variants.flatMap((variant) => [
        headingOf(report, view, variant),
        ...recaptureRows(variant.item, years, hasExamined)
      ]),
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
          ...(hasExamined && {
            examined: (item.examined ?? item.captures).find((each) => each.year === year)?.count ?? null
          }),
          recaptures: count
        }))
      )
    };
  }
};
