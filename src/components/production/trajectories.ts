import * as Plot from "@observablehq/plot";
import {least} from "d3";
import {titled} from "../common/subjects.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {
  figure,
  formatCount,
  formatEstimate,
  projectionLine,
  scenarioColor,
  scenarioLabel,
  scenarioSentence,
  selected,
  tooltip,
  unitLabel,
  yAxis,
  yearAxis,
  type LegendItem,
  type Panel
} from "../kit/index.js";
import type {Report} from "../report.js";
import {endingNotes} from "./effects/sentences.js";
import {capacityOf, effectKeys, effectMarks} from "./effects/marks.js";
import {
  band,
  BAND_OPACITY,
  bandKey,
  level,
  medianLine,
  observedMarks,
  sideBySide,
  spanOf,
  unfittedMarks
} from "./marks.js";
import {isPlottedAbundance} from "./observations/index.js";
import {rangeOf} from "./prior-kinds.js";
import {
  hasFutureCatches,
  inputOf,
  inputsOf,
  namesIn,
  populationsOf,
  populationTitle,
  rowsFor,
  stocksAndPartsOf,
  stocksOf,
  trajectoryOf,
  valueIn
} from "./report.js";

export const NO_SUCH_STOCK = "None of these stocks is in the scenarios shown.";

function estimatesOf(report: Report, scenario: string, name: string) {
  const absolute = inputOf(report, scenario).observations.filter((one) => one.of === name && isPlottedAbundance(one));
  return rowsFor(report, "fitted", scenario).flatMap((row) => {
    const observation = absolute.find(({name}) => name === row.observation);
    return observation ? {...row, isFitted: observation.weight > 0} : [];
  });
}

/** The middle of each target's range that is not itself an observation. */
function targetsOf(report: Report, scenario: string, name: string): {year: number; centre: number}[] {
  return inputOf(report, scenario).stocks.flatMap(({anchor}) => {
    if (anchor.kind !== "target" || anchor.of !== name || anchor.observation) return [];
    const range = rangeOf(anchor.prior);
    return range ? {year: anchor.year, centre: Math.sqrt(range[0] * range[1])} : [];
  });
}

/** Stocks, parts that have a share, and any pool whose abundance was estimated or that is asked for. */
function shownIn(report: Report, view: View): string[] {
  const [scenario] = view.scenarios;
  const input = inputOf(report, scenario);
  const pools = input.pools.filter(({name}) => view.only || estimatesOf(report, scenario, name).length);
  const isPresent = (name: string) => trajectoryOf(report, scenario, name).some(({p95}) => p95 > 0);
  return selected(view, [...stocksAndPartsOf(input), ...pools])
    .map(({name}) => name)
    .filter(isPresent);
}

function envelopePanel(
  report: Report,
  view: View,
  scenario: string,
  name: string,
  log: boolean,
  extra: number[] = []
): Panel {
  const {years, stocks} = inputOf(report, scenario);
  const color = scenarioColor(report, scenario);
  const points = trajectoryOf(report, scenario, name);
  const estimates = sideBySide(estimatesOf(report, scenario, name));
  const targets = targetsOf(report, scenario, name);
  const capacity = capacityOf(report, scenario, name);
  const floor = (log && stocks.find((stock) => stock.name === name)?.minAbundance) || undefined;
  const values = [
    ...spanOf(points),
    ...estimates.flatMap((row) => [row.observedLow, row.observed, row.observedHigh]),
    ...targets.map(({centre}) => centre),
    ...capacity.map(({estimate}) => estimate),
    ...extra,
    floor && floor / 1.3
  ];
  const text = (point: (typeof points)[number]) =>
    [
      `${point.year}: ${formatEstimate("K", point)}`,
      ...capacity.filter(({year}) => year === point.year).map((row) => `Capacity: ${formatEstimate("K", row)}`),
      ...estimates
        .filter(({year}) => year === point.year)
        .map(
          (row) =>
            `${titled(report, "observations", row.observation, scenario)}: ${formatCount(row.observed)}${row.isFitted ? "" : " (not fitted)"}`
        )
    ].join("\n");
  const vertical = yAxis({label: unitLabel(report), values, log});
  const [foot] = vertical.y!.domain as number[];
  return {
    title: populationTitle(report, scenario, name),
    plot: (width) => ({
      ...yearAxis(years.first, years.last, width),
      ...vertical,
      marks: [
        effectMarks(report, scenario, name, foot),
        band(points, color),
        Plot.areaY(points, {x: "year", y1: "p25", y2: "p75", fill: color, fillOpacity: BAND_OPACITY}),
        projectionLine(years.present, years.last),
        floor ? level(floor, `Floor, ${formatCount(floor)}`) : null,
        medianLine(points, {color}),
        observedMarks(estimates.filter(({isFitted}) => isFitted)),
        unfittedMarks(estimates.filter(({isFitted}) => !isFitted)),
        Plot.dot(targets, {x: "year", y: "centre", r: 3.5, strokeWidth: 1.2}),
        tooltip(view, points, {x: ({year}) => year, y: ({estimate}) => estimate, text, along: "x"})
      ]
    })
  };
}

function envelopeLegend(report: Report, shown: {scenario: string; name: string}[], color?: string): LegendItem[] {
  const estimates = shown.flatMap(({scenario, name}) => estimatesOf(report, scenario, name));
  const hasTargets = shown.some(({scenario, name}) => targetsOf(report, scenario, name).length);
  return [
    {label: "Median", color},
    bandKey("50% interval", color, 1 - (1 - BAND_OPACITY) ** 2),
    bandKey("90% interval", color),
    ...(estimates.some(({isFitted}) => isFitted)
      ? [{label: "Abundance estimate, with 90% interval", shape: "interval" as const}]
      : []),
    ...(estimates.some(({isFitted}) => !isFitted)
      ? [{label: "Estimate that is not fitted", shape: "up" as const}]
      : []),
    ...(hasTargets ? [{label: "Middle of the target’s range (not fitted)", shape: "ring" as const}] : []),
    ...effectKeys(report, shown)
  ];
}

/** What the dashed line means in these scenarios, if there is one. */
export function projectionSentence(report: Report, scenarios: string[]): string {
  const inputs = inputsOf(report, scenarios).filter(({years}) => years.present < years.last);
  if (!inputs.length) return "";
  const caught = inputs.filter(hasFutureCatches);
  const catches = !caught.length
    ? "no catch"
    : inputs.length > 1
      ? "each scenario’s future catches"
      : "its future catches";
  const hasEffects = inputs.some(({effects = [], years}) =>
    effects.some(({rows}) => rows.some(({year, value}) => year > years.present && value !== 0))
  );
  const endings = scenarios.length === 1 ? endingNotes(report, scenarios[0], inputs[0].years.last) : [];
  return [
    ` Years after the dashed line are projected with ${catches}${hasEffects ? ", and with the effects of those years" : ""}.`,
    ...endings
  ].join(" ");
}

export function describeTrajectory(report: Report, scenario: string, name: string): string {
  const {first, present} = inputOf(report, scenario).years;
  const past = trajectoryOf(report, scenario, name).filter(({year}) => year <= present);
  const lowest = least(past, ({estimate}) => estimate)!;
  const fall =
    lowest.year > first && lowest.year < present ? `, falls to ${formatCount(lowest.estimate)} in ${lowest.year},` : "";
  const now = formatEstimate("K", valueIn(report, scenario, name, present, "trajectories")!);
  return `The median of ${name} starts at ${formatCount(past[0].estimate)} in ${first}${fall} and is ${now} in ${present}.`;
}

function envelopes(name: string, log: boolean): FigureExhibit {
  return {
    name,
    kind: "figure",
    scope: "one",
    applies: () => true,
    subjects: (report) => namesIn(report, populationsOf),
    caption: (report, {scenarios: [scenario]}) =>
      `Abundance at the start of each year${log ? ", on a log scale to show the lowest years" : ""}.` +
      `${projectionSentence(report, [scenario])}${scenarioSentence(report, scenario)}`,
    describe: (report, view) =>
      shownIn(report, view)
        .map((name) => describeTrajectory(report, view.scenarios[0], name))
        .join(" ") || NO_SUCH_STOCK,
    render(report, view) {
      const [scenario] = view.scenarios;
      const shown = shownIn(report, view).map((name) => ({scenario, name}));
      if (!shown.length) return NO_SUCH_STOCK;
      return figure(view, {
        label: "Abundance by year",
        legend: envelopeLegend(report, shown, scenarioColor(report, scenario)),
        panels: shown.map(({name}) => envelopePanel(report, view, scenario, name, log))
      });
    }
  };
}

export const trajectories = envelopes("trajectories", false);
export const logTrajectories = envelopes("log-trajectories", true);

function pairsIn(report: Report, view: View): {scenario: string; name: string}[] {
  return selected(view, namesIn(report, view.only ? populationsOf : stocksOf, view.scenarios)).flatMap((name) =>
    view.scenarios
      .filter((scenario) => trajectoryOf(report, scenario, name).length)
      .map((scenario) => ({scenario, name}))
  );
}

export const scenarioEnvelopes: FigureExhibit = {
  name: "scenario-envelopes",
  kind: "figure",
  scope: "chosen",
  applies: ({assessment}) => assessment.scenarios.length > 1,
  subjects: (report) => namesIn(report, populationsOf),
  caption: (report, view) =>
    `Abundance in each scenario, on one scale for each stock.${projectionSentence(report, view.scenarios)}`,
  describe: (report, view) =>
    pairsIn(report, view)
      .map(({scenario, name}) => `${scenarioLabel(report, scenario)}. ${describeTrajectory(report, scenario, name)}`)
      .join(" ") || NO_SUCH_STOCK,
  render(report, view) {
    const pairs = pairsIn(report, view);
    if (!pairs.length) return NO_SUCH_STOCK;
    const isOneStock = pairs.every(({name}) => name === pairs[0].name);
    const panels = pairs.map(({scenario, name}): Panel => {
      const highs = pairs
        .filter((pair) => pair.name === name)
        .flatMap((pair) => [
          ...trajectoryOf(report, pair.scenario, name).map(({p95}) => p95),
          ...capacityOf(report, pair.scenario, name).map(({estimate}) => estimate),
          ...estimatesOf(report, pair.scenario, name).map((row) => row.observedHigh ?? 0)
        ]);
      const title = `${isOneStock ? "" : `${name}: `}${scenarioLabel(report, scenario)}`;
      return {...envelopePanel(report, view, scenario, name, false, highs), title, group: name};
    });
    return figure(view, {
      label: "Abundance in each scenario",
      legend: envelopeLegend(report, pairs),
      panels,
      minPanelWidth: 210
    });
  }
};
