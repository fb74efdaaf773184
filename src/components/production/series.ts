import {sum} from "d3";
import {titled} from "../common/subjects.js";
import type {TableExhibit, View} from "../exhibit.js";
import {countOf, formatInput, MISSING, scenarioOf, unitOf} from "../kit/index.js";
import type {Report} from "../report.js";
import {countedPhrase} from "./age-sex/counts.js";
import {distinct, whichScenarios, type Variant} from "./distinct.js";
import {activeRows, effectsOf, isEffect} from "./effects/subjects.js";
import {displayOf} from "./observations/index.js";
import {inputOf, namesIn} from "./report.js";
import {shortValue} from "./values.js";
import {yearsOf} from "./years.js";

function spanOf(years: number[]): string {
  return !years.length ? MISSING : years[0] === years.at(-1) ? String(years[0]) : `${years[0]}–${years.at(-1)}`;
}

function seriesRow(
  report: Report,
  view: View,
  section: "catches" | "effects" | "observations",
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
  applies: (report) =>
    namesIn(report, (input) => [...input.catches, ...effectsOf(input), ...input.observations]).length > 0,
  caption: () =>
    "The catch series and the observations. A series that differs between scenarios has a row for each form.",
  render(report, view) {
    const catches = distinct(report, view, (input) => input.catches).map((variant) => {
      const {rows, times, femaleShare} = variant.item;
      const sexes = femaleShare ? `; female share ${shortValue(femaleShare)}` : "";
      const total = [`${formatInput(sum(rows, ({value}) => value))} ${unitOf(report)}`, ...times.map(shortValue)].join(
        " × "
      );
      return seriesRow(report, view, "catches", variant, total + sexes, yearsOf(rows.filter(({value}) => value > 0)));
    });
    const effects = distinct(report, view, effectsOf, ({name, type, of, rows}) => [name, type, of, rows]).map(
      (variant) => {
        const years = yearsOf(activeRows(variant.item));
        return seriesRow(
          report,
          view,
          "effects",
          variant,
          `Effect on ${variant.item.type}; ${countOf(years.length, "year")}`,
          years
        );
      }
    );
    const observations = distinct(report, view, (input) => input.observations).map((variant) => {
      const {item} = variant;
      const display = displayOf(item);
      const years = display.years(item);
      const weight = item.weight === 1 ? "" : `; weight ${formatInput(item.weight)}`;
      const count = display.period || years.length === 1 ? "" : `; ${countOf(years.length, "year")}`;
      return seriesRow(
        report,
        view,
        "observations",
        variant,
        display.describe(
          item,
          isEffect(inputOf(report, variant.scenarios[0]), item.of) ? "number of deaths" : "abundance"
        ) +
          countedPhrase(item) +
          count +
          weight,
        years
      );
    });
    if (!catches.length && !effects.length && !observations.length)
      return "These scenarios have no catches or observations.";
    return {
      columns: ["Series", "What it is", "Of", "Years", ...(view.scenarios.length > 1 ? ["Scenarios"] : [])].map(
        (text) => ({text, numeric: text === "Years"})
      ),
      rows: Object.entries({Catches: catches, Effects: effects, Observations: observations}).flatMap(
        ([heading, rows]) => (rows.length ? [{heading}, ...rows] : [])
      )
    };
  }
};
