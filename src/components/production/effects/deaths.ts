import * as Plot from "@observablehq/plot";
import {extent, greatest, range, sum} from "d3";
import type {Effect} from "../../../engine/production/input.js";
import {titled} from "../../common/subjects.js";
import type {FigureExhibit, View} from "../../exhibit.js";
import {figure, formatCount, formatEstimate, NEUTRAL, projectionLine, scenarioSentence} from "../../kit/index.js";
import {
  type LegendItem,
  type Panel,
  selected,
  summaryOf,
  tooltip,
  unitLabel,
  yAxis,
  yearAxis
} from "../../kit/index.js";
import type {Report} from "../../report.js";
import {allRemovals} from "../catches.js";
import {BAND_OPACITY, bandKey, type Observed, observedMarks, type Point, spanOf, unfittedMarks} from "../marks.js";
import {isPlottedAbundance} from "../observations/index.js";
import {scenarioWith} from "../productivity.js";
import {inputOf, namesIn, rowsFor} from "../report.js";
import {activeRows, deadlyEffectsOf, effectColor} from "./subjects.js";

const NONE = "The scenario shown has none of these effects.";
/** The years to show on each side of all the deaths. */
const CONTEXT_YEARS = 2;

/** By an effect, in every year of the model. */
export function deathsOf(report: Report, scenario: string, name: string): Point[] {
  return rowsFor(report, "deaths", scenario).filter((row) => row.name === name);
}

type Count = Observed & {observation: string; kind: "fitted" | "unfitted" | "scaled"};

/** An index or a count with effort is divided by its median q, which the expected value holds. */
function countsOf(report: Report, scenario: string, effect: Effect): Count[] {
  const deaths = deathsOf(report, scenario, effect.name);
  const observations = inputOf(report, scenario).observations.filter(({of}) => of === effect.name);
  return rowsFor(report, "fitted", scenario).flatMap((row): Count | [] => {
    const observation = observations.find(({name}) => name === row.observation);
    if (!observation) return [];
    if (isPlottedAbundance(observation)) return {...row, kind: observation.weight > 0 ? "fitted" : "unfitted"};
    const observed = (row.observed * deaths.find(({year}) => year === row.year)!.estimate) / row.expected;
    return Number.isFinite(observed) ? {...row, observed, observedLow: null, observedHigh: null, kind: "scaled"} : [];
  });
}

/** Each year is a bar about its number, so the last needs a corner of its own. */
function stepped<Row extends {year: number}>(rows: Row[]): Row[] {
  return [...rows, {...rows.at(-1)!, year: rows.at(-1)!.year + 1}].map((row) => ({...row, year: row.year - 0.5}));
}

const STEPS = {x: "year", curve: "step-after"} as const;

interface Cause {
  title: string;
  color: string;
  values: Map<number, number>;
}

function causesPanel(report: Report, view: View, causes: Cause[], years: number[], present: number): Panel {
  const upTo = (count: number, year: number) => sum(causes.slice(0, count), ({values}) => values.get(year) ?? 0);
  const totals = years.map((year) => ({year, total: upTo(causes.length, year)}));
  const text = ({year}: {year: number}) =>
    [
      year,
      ...causes.flatMap(({title, values}) => (values.get(year) ? `${title}: ${formatCount(values.get(year)!)}` : []))
    ].join("\n");
  return {
    title: "All causes, stacked",
    plot: (width) => ({
      ...yearAxis(years[0] - 0.5, years.at(-1)! + 0.5, width),
      ...yAxis({label: unitLabel(report), values: totals.map(({total}) => total)}),
      marks: [
        causes.map(({color}, i) => {
          const layer = years.map((year) => ({year, low: upTo(i, year), high: upTo(i + 1, year)}));
          return Plot.areaY(stepped(layer), {...STEPS, y1: "low", y2: "high", fill: color});
        }),
        present >= years[0] ? projectionLine(present + 0.5, years.at(-1)!) : null,
        tooltip(view, totals, {x: ({year}) => year, y: ({total}) => total, text, along: "x"})
      ]
    })
  };
}

function effectPanel(report: Report, view: View, scenario: string, effect: Effect): Panel {
  const color = effectColor(report, effect.name);
  const [from, to] = extent(activeRows(effect), ({year}) => year) as [number, number];
  const points = deathsOf(report, scenario, effect.name).filter(
    ({year}) => year >= from - CONTEXT_YEARS && year <= to + CONTEXT_YEARS
  );
  const counts = countsOf(report, scenario, effect);
  const ofKind = (kind: Count["kind"]) => counts.filter((count) => count.kind === kind);
  const {present} = inputOf(report, scenario).years;
  const text = (point: Point) =>
    [
      `${point.year}: ${formatEstimate("K", point)}`,
      ...counts
        .filter(({year}) => year === point.year)
        .map(
          ({observation, observed, kind}) =>
            `${titled(report, "observations", observation, scenario)}: ${formatCount(observed)}${kind === "scaled" ? ", scaled" : ""}`
        )
    ].join("\n");
  return {
    title: `${titled(report, "effects", effect.name, scenario)}, in ${effect.of}`,
    plot: (width) => ({
      ...yearAxis(points[0].year - 0.5, points.at(-1)!.year + 0.5, width),
      ...yAxis({
        label: unitLabel(report),
        values: [...spanOf(points), ...counts.flatMap((count) => [count.observed, count.observedHigh])]
      }),
      marks: [
        Plot.areaY(stepped(points), {...STEPS, y1: "p05", y2: "p95", fill: color, fillOpacity: BAND_OPACITY}),
        Plot.line(stepped(points), {...STEPS, y: "estimate", stroke: color, strokeWidth: 2}),
        present >= points[0].year ? projectionLine(present + 0.5, points.at(-1)!.year) : null,
        observedMarks(ofKind("fitted")),
        unfittedMarks(ofKind("unfitted")),
        Plot.dot(ofKind("scaled"), {x: "year", y: "observed", r: 3, strokeWidth: 1.2}),
        tooltip(view, points, {x: ({year}) => year, y: ({estimate}) => estimate, text, along: "x"})
      ]
    })
  };
}

const COUNT_KEYS: Record<Count["kind"], LegendItem> = {
  fitted: {label: "Estimate of deaths, with 90% interval", shape: "interval"},
  unfitted: {label: "Estimate that is not fitted", shape: "up"},
  scaled: {label: "Index or count, divided by its q", shape: "ring"}
};

function shownIn(report: Report, view: View): {scenario: string; effects: Effect[]} {
  const scenario = scenarioWith(report, view, "deaths");
  const input = inputOf(report, scenario);
  const acts = (effect: Effect) => activeRows(effect).some(({year}) => year <= input.years.last);
  return {scenario, effects: selected(view, deadlyEffectsOf(input)).filter(acts)};
}

export const deaths: FigureExhibit = {
  name: "deaths",
  kind: "figure",
  scope: "one",
  applies: (report) => "deaths" in report.tables,
  subjects: (report) => namesIn(report, deadlyEffectsOf),
  caption(report, view) {
    const {scenario} = shownIn(report, view);
    const beside = allRemovals(report, scenario).length ? ", beside the catches" : "";
    return `Median deaths by year and cause${beside}. Natural deaths are not shown. Each panel has its own scales.${scenarioSentence(report, scenario)}`;
  },
  describe(report, view) {
    const {scenario, effects} = shownIn(report, view);
    const sentences = effects.map(({name, of}) => {
      const peak = greatest(deathsOf(report, scenario, name), ({estimate}) => estimate)!;
      const total = formatEstimate("K", summaryOf(report, scenario, of, `deaths:${name}`)!);
      return `${titled(report, "effects", name, scenario)}: ${total} deaths up to ${inputOf(report, scenario).years.present}, and the most in a year is ${formatCount(peak.estimate)} in ${peak.year}.`;
    });
    return sentences.join(" ") || NONE;
  },
  render(report, view) {
    const {scenario, effects} = shownIn(report, view);
    if (!effects.length) return NONE;
    const {first, present, last} = inputOf(report, scenario).years;
    const catches = allRemovals(report, scenario);
    const causes: Cause[] = [
      ...(catches.length
        ? [{title: "Catches", color: NEUTRAL, values: new Map(catches.map(({year, value}) => [year, value]))}]
        : []),
      ...effects.map(({name}) => ({
        title: titled(report, "effects", name, scenario),
        color: effectColor(report, name),
        values: new Map(deathsOf(report, scenario, name).map(({year, estimate}) => [year, estimate]))
      }))
    ];
    const [from, to] = extent([...catches, ...effects.flatMap(activeRows)], ({year}) => year) as [number, number];
    const years = range(Math.max(first, from - CONTEXT_YEARS), Math.min(last, to + CONTEXT_YEARS) + 1);
    const kinds = new Set(effects.flatMap((effect) => countsOf(report, scenario, effect).map(({kind}) => kind)));
    return figure(view, {
      label: "Deaths by year and cause",
      legend: [
        ...causes.map(({title, color}): LegendItem => ({label: title, color, shape: "square"})),
        bandKey("90% interval"),
        ...[...kinds].map((kind) => COUNT_KEYS[kind])
      ],
      panels: [
        ...(causes.length > 1 ? [causesPanel(report, view, causes, years, present)] : []),
        ...effects.map((effect) => effectPanel(report, view, scenario, effect))
      ],
      maxColumns: 2,
      panelHeight: 220
    });
  }
};
