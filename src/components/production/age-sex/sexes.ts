import * as Plot from "@observablehq/plot";
import {greatest, least} from "d3";
import type {DemographyRow} from "../../../engine/production/results.js";
import type {FigureExhibit, View} from "../../exhibit.js";
import {
  type Estimate,
  figure,
  formatEstimate,
  formatPercent,
  formatRange,
  NEUTRAL,
  type Panel,
  projectionLine,
  scenarioColor,
  scenarioSentence,
  summaryOf,
  tooltip,
  unitLabel,
  unitOf,
  yAxis,
  yearAxis
} from "../../kit/index.js";
import type {Report} from "../../report.js";
import {band, bandKey, medianLine, type Point, spanOf} from "../marks.js";
import {inputOf, namesIn, populationTitle, rowsFor, trajectoryOf, valueIn} from "../report.js";
import {projectionSentence} from "../trajectories.js";
import {agedPopulationsOf, agedScenario, hasAges, noneShown, shownIn} from "./subjects.js";

const ONE_PLUS = {color: NEUTRAL, dash: "7 3"};

const percents = ({estimate, p05, p95}: Estimate): string =>
  `${formatPercent(estimate)} (${formatRange(formatPercent(p05), formatPercent(p95))})`;

function pointsOf(report: Report, scenario: string, name: string, measure: DemographyRow["measure"]): Point[] {
  return rowsFor(report, "demography", scenario).filter((row) => row.name === name && row.measure === measure);
}

/** Absent parts have no rows. */
function populationsIn(report: Report, view: View): string[] {
  const scenario = agedScenario(report, view);
  return shownIn(report, view, agedPopulationsOf).filter(
    (name) => pointsOf(report, scenario, name, "mature-females").length
  );
}

/** A panel by year, whose tooltip follows `points`. */
function yearPanel(
  report: Report,
  view: View,
  title: string,
  points: Point[],
  {axis, marks, text}: {axis: Parameters<typeof yAxis>[0]; marks: Plot.Markish; text(point: Point): string}
): Panel {
  const scenario = agedScenario(report, view);
  const {first, present, last} = inputOf(report, scenario).years;
  const color = scenarioColor(report, scenario);
  return {
    title,
    plot: (width) => ({
      ...yearAxis(first, last, width),
      ...yAxis(axis),
      marks: [
        marks,
        band(points, color),
        projectionLine(present, last),
        medianLine(points, {color}),
        tooltip(view, points, {x: ({year}) => year, y: ({estimate}) => estimate, text, along: "x"})
      ]
    })
  };
}

function maturePanels(report: Report, view: View, name: string): Panel[] {
  const scenario = agedScenario(report, view);
  const forms = [
    {mature: "mature-females", all: "trajectories", label: unitLabel(report), title: "numbers", quantity: "K"},
    {mature: "mature-depletion", all: "depletion", label: "Share of unfished", title: "depletion", quantity: "Nmin/K"}
  ] as const;
  return forms.map(({mature, all, label, title, quantity}) => {
    const points = pointsOf(report, scenario, name, mature);
    const whole = trajectoryOf(report, scenario, name, all);
    const told = (rows: Point[], year: number): string =>
      formatEstimate(
        quantity,
        rows.find((row) => row.year === year)!
      );
    const panel = yearPanel(report, view, `${populationTitle(report, scenario, name)}: ${title}`, points, {
      axis: {label, values: spanOf([...points, ...whole])},
      marks: [band(whole, NEUTRAL), medianLine(whole, ONE_PLUS)],
      text: ({year}) => `${year}\nMature females: ${told(points, year)}\nAged 1+: ${told(whole, year)}`
    });
    return {...panel, group: name};
  });
}

const common = {
  kind: "figure",
  scope: "one",
  applies: hasAges,
  subjects: (report: Report) => namesIn(report, agedPopulationsOf)
} as const;

function closingSentences(report: Report, view: View): string {
  const scenario = agedScenario(report, view);
  return projectionSentence(report, [scenario]) + scenarioSentence(report, scenario);
}

export const matureFemales: FigureExhibit = {
  ...common,
  name: "mature-females",
  caption: (report, view) =>
    `Mature females beside all ${unitOf(report)} aged 1 and over, in numbers and as a share of their own unfished level.` +
    closingSentences(report, view),
  describe(report, view) {
    const scenario = agedScenario(report, view);
    const {present} = inputOf(report, scenario).years;
    const sentences = populationsIn(report, view).map((name) => {
      const mature =
        summaryOf(report, scenario, name, `P${present}/P0`) ??
        pointsOf(report, scenario, name, "mature-depletion").find(({year}) => year === present)!;
      const all = valueIn(report, scenario, name, present, "depletion")!;
      return `In ${present}, the mature females of ${name} are at ${percents(mature)} of their unfished number, and ${unitOf(report)} aged 1 and over at ${percents(all)}.`;
    });
    return sentences.join(" ") || noneShown(report, view);
  },
  render(report, view) {
    const panels = populationsIn(report, view).flatMap((name) => maturePanels(report, view, name));
    if (!panels.length) return noneShown(report, view);
    const color = scenarioColor(report, agedScenario(report, view));
    const legend = [
      {label: "Mature females", color},
      {label: `${unitLabel(report)} aged 1+`, ...ONE_PLUS},
      bandKey("90% intervals")
    ];
    return figure(view, {label: "Mature females by year", legend, panels, maxColumns: 2});
  }
};

export const sexRatio: FigureExhibit = {
  ...common,
  name: "sex-ratio",
  caption: (report, view) =>
    `The share of the ${unitOf(report)} aged 1 and over that is female. Half of all calves are.${closingSentences(report, view)}`,
  describe(report, view) {
    const scenario = agedScenario(report, view);
    const {present} = inputOf(report, scenario).years;
    const sentences = populationsIn(report, view).map((name) => {
      const past = pointsOf(report, scenario, name, "female-share").filter(({year}) => year <= present);
      const furthest = greatest(past, ({estimate}) => Math.abs(estimate - 0.5))!;
      if (formatPercent(furthest.estimate) === formatPercent(0.5))
        return `The median of ${name} stays at half female up to ${present}.`;
      const latest = least(past, ({year}) => -year)!;
      return `${name} is furthest from even in ${furthest.year}, at ${percents(furthest)} female, and is ${percents(latest)} female in ${latest.year}.`;
    });
    return sentences.join(" ") || noneShown(report, view);
  },
  render(report, view) {
    const scenario = agedScenario(report, view);
    const panels = populationsIn(report, view).map((name) => {
      const points = pointsOf(report, scenario, name, "female-share");
      return yearPanel(report, view, populationTitle(report, scenario, name), points, {
        // A trifling imbalance must not fill the panel.
        axis: {label: "Female share", values: [0.4, 0.6, ...spanOf(points)], zero: false},
        marks: Plot.ruleY([0.5], {strokeDasharray: "1 3", strokeOpacity: 0.8}),
        text: (point) => `${point.year}: ${percents(point)} female`
      });
    });
    if (!panels.length) return noneShown(report, view);
    const color = scenarioColor(report, scenario);
    return figure(view, {
      label: "Sex ratio by year",
      legend: [{label: "Median", color}, bandKey("90% interval", color)],
      panels
    });
  }
};
