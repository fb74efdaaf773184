// What effects add to a panel of abundance.
import * as Plot from "@observablehq/plot";
import {group} from "d3";
import {titled} from "../../common/subjects.js";
import type {LegendItem} from "../../kit/index.js";
import type {Report} from "../../report.js";
import type {Point} from "../marks.js";
import {inputOf, rowsFor} from "../report.js";
import {activeRows, effectColor, effectsOn, spellsOf} from "./subjects.js";

const STRIP = 4;
const CAPACITY_DASH = "5 3";
/** An effect that lasts for more of the model's years than this would only tint the whole panel. */
const LONGEST_SHADED = 1 / 3;

/** Empty unless the stock's capacity varies. */
export function capacityOf(report: Report, scenario: string, stock: string): Point[] {
  return rowsFor(report, "capacity", scenario).filter(({name}) => name === stock);
}

/** A year's effect acts between its abundance and the next. `foot` is the lowest value of the panel's axis. */
export function effectMarks(report: Report, scenario: string, name: string, foot: number): Plot.Markish {
  const {first, last} = inputOf(report, scenario).years;
  const capacity = capacityOf(report, scenario, name);
  return [
    effectsOn(report, scenario, name).map((effect, i) => {
      const color = effectColor(report, effect.name);
      const spells = spellsOf(effect).flatMap(({from, to}) => (from < last ? {from, to: Math.min(to + 1, last)} : []));
      const along = {x1: "from", x2: "to"};
      const isBrief = activeRows(effect).length <= LONGEST_SHADED * (last - first);
      return [
        isBrief ? Plot.rectX(spells, {...along, fill: color, fillOpacity: 0.12}) : null,
        Plot.ruleY(spells, {...along, y: foot, dy: -(i + 0.5) * (STRIP + 1), stroke: color, strokeWidth: STRIP})
      ];
    }),
    capacity.length
      ? Plot.line(capacity, {
          x: "year",
          y: "estimate",
          curve: "step-after",
          strokeWidth: 1.2,
          strokeDasharray: CAPACITY_DASH
        })
      : null
  ];
}

export function effectKeys(report: Report, shown: {scenario: string; name: string}[]): LegendItem[] {
  const all = shown.flatMap(({scenario, name}) => effectsOn(report, scenario, name));
  const varies = shown.some(({scenario, name}) => capacityOf(report, scenario, name).length);
  return [
    ...(varies ? [{label: "Median capacity in each year, K(y)", dash: CAPACITY_DASH}] : []),
    ...[...group(all, ({name}) => name)].map(([name, forms]): LegendItem => {
      const kinds = [...new Set(forms.map(({type}) => type))].join(" or ");
      return {
        label: `Years of ${titled(report, "effects", name)} (${kinds})`,
        shape: "band",
        color: effectColor(report, name)
      };
    })
  ];
}
