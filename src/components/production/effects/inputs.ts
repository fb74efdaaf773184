import type {Effect, ProductionInput} from "../../../engine/production/input.js";
import {titled} from "../../common/subjects.js";
import type {TableExhibit} from "../../exhibit.js";
import {formatInput, selected} from "../../kit/index.js";
import {distinct, whichScenarios} from "../distinct.js";
import {namesIn} from "../report.js";
import {yearsOf} from "../years.js";
import {effectsOf} from "./subjects.js";

/** The years alone say all of an effect whose every value is 1. */
const tabledEffectsOf = (input: ProductionInput): Effect[] =>
  effectsOf(input).filter(({rows}) => rows.some(({value}) => value !== 1));

export const effectData: TableExhibit = {
  name: "effect-data",
  kind: "table",
  scope: "all",
  folded: true,
  applies: (report) => namesIn(report, tabledEffectsOf).length > 0,
  subjects: (report) => namesIn(report, tabledEffectsOf),
  caption: () => "The yearly values of each effect, such as an effort or a covariate. A blank counts as 0.",
  render(report, view) {
    const pick = (input: ProductionInput) => selected(view, tabledEffectsOf(input));
    const variants = distinct(report, view, pick, ({name, rows}) => [name, rows]);
    if (!variants.length) return "These scenarios have no table for these effects.";
    const values = variants.map(({item}) => new Map(item.rows.map(({year, value}) => [year, formatInput(value)])));
    return {
      columns: [
        {text: "Year"},
        ...variants.map(({item, scenarios}) => ({
          text: titled(report, "effects", item.name, scenarios[0]),
          detail: whichScenarios(view, scenarios) || undefined,
          numeric: true
        }))
      ],
      rows: yearsOf(variants.flatMap(({item}) => item.rows)).map((year) => ({
        cells: [String(year), ...values.map((byYear) => byYear.get(year) ?? "")].map((text) => ({text}))
      })),
      data: variants.flatMap(({item, scenarios}) =>
        item.rows.map(({year, value}) => ({effect: item.name, scenarios: scenarios.join(" "), year, value}))
      )
    };
  }
};
