import * as Plot from "@observablehq/plot";
import {greatest, range, sum} from "d3";
import type {FigureExhibit, TableExhibit, View} from "../exhibit.js";
import {
  figure,
  formatCount,
  formatInput,
  NEUTRAL,
  scenarioNames,
  scenarioSentence,
  selected,
  seriesColor,
  tooltip,
  yAxis,
  yearAxis
} from "../kit/index.js";
import type {Report} from "../report.js";
import {inputOf, regionsOf, SEXES} from "./report.js";

const SEX_COLORS = {male: NEUTRAL, female: seriesColor(8)};
const NO_CATCHES = "This scenario has no catches in these regions.";

type YearCatch = {year: number; male: number; female: number};

/** Each region's catches in every year of the model. */
function catchesByRegion(report: Report, view: View): {region: string; rows: YearCatch[]}[] {
  const {years, catches} = inputOf(report, view.scenarios[0]);
  return selected(view, regionsOf(report, view.scenarios.slice(0, 1))).map((region) => {
    const rows = range(years.first, years.last + 1).map((year) => ({year, male: 0, female: 0}));
    for (const cell of catches) if (cell.region === region) rows[cell.year - years.first][cell.sex] += cell.value;
    return {region, rows};
  });
}

const both = ({male, female}: YearCatch) => male + female;

const common = {
  scope: "one",
  applies: (report: Report) => scenarioNames(report).some((name) => inputOf(report, name).catches.length > 0),
  subjects: (report: Report) => regionsOf(report)
} as const;

export const catches: FigureExhibit = {
  ...common,
  name: "catches",
  kind: "figure",
  caption: (report, {scenarios}) => `Catches by region and sex.${scenarioSentence(report, scenarios[0])}`,
  describe(report, view) {
    const totals = catchesByRegion(report, view).map(({region, rows}) => {
      const [males, females] = SEXES.map((sex) => formatCount(sum(rows, (row) => row[sex])));
      const peak = greatest(rows, both)!;
      return `Region ${region}: ${males} males and ${females} females${both(peak) ? `, most in ${peak.year}` : ""}.`;
    });
    return `Bars of yearly catches. ${totals.join(" ") || NO_CATCHES}`;
  },
  render(report, view) {
    const regions = catchesByRegion(report, view);
    const totals = regions.flatMap(({rows}) => rows.map(both));
    if (!totals.some(Boolean)) return NO_CATCHES;
    const bar = {x1: ({year}: YearCatch) => year - 0.5, x2: ({year}: YearCatch) => year + 0.5};
    return figure(view, {
      label: "Catches by region and sex",
      legend: [
        {label: "Males", shape: "square", color: SEX_COLORS.male, opacity: 0.55},
        {label: "Females", shape: "square", color: SEX_COLORS.female}
      ],
      panels: regions.map(({region, rows}) => ({
        title: `Region ${region}`,
        plot: (width) => ({
          ...yearAxis(rows[0].year - 0.5, rows.at(-1)!.year + 0.5, width),
          ...yAxis({label: "Whales caught", values: totals}),
          marks: [
            Plot.rect(rows, {...bar, y1: "female", y2: both, fill: SEX_COLORS.male, fillOpacity: 0.55}),
            Plot.rect(rows, {...bar, y1: 0, y2: "female", fill: SEX_COLORS.female}),
            tooltip(view, rows, {
              x: ({year}) => year,
              y: both,
              text: ({year, male, female}) => `${year}\nMales: ${formatInput(male)}\nFemales: ${formatInput(female)}`,
              along: "x"
            })
          ]
        })
      }))
    });
  }
};

export const catchTable: TableExhibit = {
  ...common,
  name: "catch-table",
  kind: "table",
  folded: true,
  caption: (report, {scenarios}) => `The catches of each year.${scenarioSentence(report, scenarios[0])}`,
  render(report, view) {
    const columns = catchesByRegion(report, view).flatMap(({region, rows}) =>
      SEXES.map((sex) => ({region, sex, rows}))
    );
    const years = (columns[0]?.rows ?? [])
      .map(({year}, index) => ({year, values: columns.map(({sex, rows}) => rows[index][sex])}))
      .filter(({values}) => values.some(Boolean));
    if (!years.length) return NO_CATCHES;
    const line = (text: string, values: number[]) => ({
      cells: [text, ...values.map(formatInput)].map((text) => ({text}))
    });
    const totals = columns.map(({sex, rows}) => sum(rows, (row) => row[sex]));
    return {
      columns: [{text: "Year"}, ...columns.map(({region, sex}) => ({text: `${region} ${sex}s`, numeric: true}))],
      rows: [...years.map(({year, values}) => line(String(year), values)), line("Total", totals)],
      notes: years.length < columns[0].rows.length ? ["A year that is not listed has no catch."] : [],
      data: years.flatMap(({year, values}) =>
        columns.map(({region, sex}, i) => ({year, region, sex, catch: values[i]}))
      )
    };
  }
};
