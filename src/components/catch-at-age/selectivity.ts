import * as Plot from "@observablehq/plot";
import {groups, max} from "d3";
import type {FigureExhibit, View} from "../exhibit.js";
import {
  figure,
  formatFixed,
  formatRange,
  NEUTRAL,
  scenarioKey,
  scenarioLabel,
  scenarioStyle,
  selected,
  tooltip,
  yAxis
} from "../kit/index.js";
import type {Report} from "../report.js";
import {ageAxis} from "./age-axis.js";
import {
  ageLabel,
  inputOf,
  methodSentence,
  plusGroupOf,
  regionsOf,
  type RowOf,
  SEXES,
  tableOf,
  unique
} from "./report.js";

type Curve = RowOf<"selectivity">[];

/** The patterns that scenarios are least likely to have. */
const FIXED_DASHES = ["9 3 2 3", "13 4", "2 3"];

function periodName(report: Report, {scenario, period}: Curve[number]): string {
  const [from, to] = inputOf(report, scenario).selectivity.find(({name}) => name === period)!.years;
  return `${period}, ${from}–${to}`;
}

/** A panel for each period and region, and for each sex if any scenario tells them apart. Fixed curves appear once. */
function layOut(report: Report, view: View): {panels: {title: string; curves: Curve[]}[]; fixed: Curve[]} {
  const curves = groups(tableOf(report, "selectivity", view.scenarios), ({scenario, period, region, sex}) =>
    JSON.stringify([scenario, period, region, sex])
  ).map(([, rows]) => rows);
  const regions = selected(view, regionsOf(report, view.scenarios));
  const estimated = curves.filter(([{region}]) => regions.includes(region));
  const panels = groups(
    estimated,
    ([{period}]) => period,
    ([{region}]) => region
  ).flatMap(([, byRegion]) =>
    byRegion.flatMap(([region, own]) => {
      const periods = unique(own.map(([row]) => periodName(report, row)));
      const period = periods.length === 1 ? periods[0] : own[0][0].period;
      return (own.some(([{sex}]) => sex) ? SEXES : [""]).map((sex) => ({
        title: `Region ${region}${sex && `, ${sex}s`} (${period})`,
        curves: own.filter(([row]) => !row.sex || row.sex === sex)
      }));
    })
  );
  const fixed = groups(
    curves.filter(([{region}]) => !region),
    (rows) => JSON.stringify([periodName(report, rows[0]), rows.map(({estimate}) => estimate)])
  ).map(([, [first]]) => first);
  return {panels: panels.filter((panel) => panel.curves.length > 0), fixed};
}

/** Scenarios that fix the same period differently are told apart by name. */
function fixedLabel(report: Report, curve: Curve, fixed: Curve[]): string {
  const name = periodName(report, curve[0]);
  const isShared = fixed.some((other) => other !== curve && periodName(report, other[0]) === name);
  return `Fixed: ${name}${isShared ? `, as in ${curve[0].scenario}` : ""}`;
}

const halfSelectedAt = (curve: Curve) => curve.find(({estimate}) => estimate >= 0.5)!.age;

export const selectivity: FigureExhibit = {
  name: "selectivity",
  kind: "figure",
  scope: "chosen",
  applies: (report) => Object.hasOwn(report.tables, "selectivity"),
  subjects: (report) => regionsOf(report),
  caption: (report, {scenarios}) =>
    "Selectivity: the chance that a whale of each age is caught, relative to the oldest, with 90% bands. " +
    methodSentence(report, scenarios),
  describe(report, view) {
    const {panels, fixed} = layOut(report, view);
    const sentences = [
      ...panels.map(
        ({title, curves}) =>
          `${title}: ${curves.map((curve) => `age ${halfSelectedAt(curve)} in ${curve[0].scenario}`).join(", ")}.`
      ),
      ...fixed.map((curve) => `${fixedLabel(report, curve, fixed)}: age ${halfSelectedAt(curve)}.`)
    ];
    return `Curves that rise with age. The first age that is at least half selected follows. ${sentences.join(" ")}`;
  },
  render(report, view) {
    const {panels, fixed} = layOut(report, view);
    if (!panels.length && !fixed.length) return "These scenarios have no selectivity in these regions.";
    const plusGroup = max(view.scenarios, (scenario) => plusGroupOf(report, scenario))!;
    const fixedDash = (index: number) => FIXED_DASHES[index % FIXED_DASHES.length];
    const shown = unique(panels.flatMap(({curves}) => curves.map(([{scenario}]) => scenario)));
    const explain = (row: Curve[number]) => {
      const [estimate, low, high] = [row.estimate, row.p05, row.p95].map((value) => formatFixed(value, 2));
      const age = `Age ${ageLabel(row.age, plusGroupOf(report, row.scenario))}: ${estimate}`;
      return row.region
        ? `${scenarioLabel(report, row.scenario)}\n${age} (${formatRange(low, high)})`
        : `Fixed: ${periodName(report, row)}\n${age}`;
    };
    return figure(view, {
      label: "Selectivity at age",
      legend: [
        ...view.scenarios.filter((name) => shown.includes(name)).map((name) => scenarioKey(report, name)),
        ...fixed.map((curve, index) => ({
          label: fixedLabel(report, curve, fixed),
          color: NEUTRAL,
          dash: fixedDash(index)
        }))
      ],
      maxColumns: 2,
      panels: (panels.length ? panels : [{title: "All regions", curves: []}]).map(({title, curves}) => ({
        title,
        plot: (width) => ({
          ...ageAxis(plusGroup, width),
          ...yAxis({label: "Selectivity", values: [0, 1]}),
          marks: [
            fixed.map((curve, index) =>
              Plot.line(curve, {x: "age", y: "estimate", stroke: NEUTRAL, strokeDasharray: fixedDash(index)})
            ),
            curves.map((curve) => {
              const fill = scenarioStyle(report, curve[0].scenario).color;
              return Plot.areaY(curve, {
                x: "age",
                y1: "p05",
                y2: "p95",
                fill,
                fillOpacity: 0.22 / Math.sqrt(curves.length)
              });
            }),
            curves.map((curve) => {
              const {color, dash} = scenarioStyle(report, curve[0].scenario);
              return Plot.line(curve, {
                x: "age",
                y: "estimate",
                stroke: color,
                strokeDasharray: dash,
                strokeWidth: 1.6
              });
            }),
            tooltip(view, [...curves, ...fixed].flat(), {x: ({age}) => age, y: ({estimate}) => estimate, text: explain})
          ]
        })
      }))
    });
  }
};
