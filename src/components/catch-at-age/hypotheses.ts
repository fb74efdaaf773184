import * as Plot from "@observablehq/plot";
import {max, sum} from "d3";
import type {SummaryRow} from "../../engine/model.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {
  figure,
  formatCount,
  formatFixed,
  formatPercent,
  NEUTRAL,
  type Panel,
  scenarioLabel,
  selected,
  seriesColor,
  TONES,
  tooltip,
  yAxis
} from "../kit/index.js";
import type {Report} from "../report.js";
import {AGE_BAR, ageAxis} from "./age-axis.js";
import {formatShare, MISSING_MEANING, missingShares, totalNll} from "./comparison.js";
import {
  ageLabel,
  hasAges,
  inputOf,
  oneForEachHypothesis,
  plusGroupOf,
  regionsOf,
  type RowOf,
  stocksOf,
  tableOf
} from "./report.js";

type Bar = RowOf<"standing"> & {percent: number; seenPercent: number};

function stocksShown(report: Report, view: View): {scenario: string; missing: SummaryRow; bars: Bar[]}[] {
  return oneForEachHypothesis(report, view.scenarios).flatMap((scenario) => {
    const standing = tableOf(report, "standing", [scenario]);
    const stocks = selected(view, stocksOf(report, [scenario]));
    return missingShares(report, scenario)
      .filter(({stock}) => stocks.includes(stock))
      .map((missing) => {
        const rows = standing.filter(({stock}) => stock === missing.stock);
        const total = sum(rows, ({region, whales}) => (region ? 0 : whales)) / 100;
        const bars = rows.map((row) => ({...row, percent: row.whales / total, seenPercent: row.seen / total}));
        return {scenario, missing, bars};
      });
  });
}

const REGION_DASHES = [undefined, "2 3", "7 3", "9 3 2 3", "13 4"];

function regionStyle(report: Report, region: string) {
  const index = regionsOf(report).indexOf(region);
  const round = Math.floor(index / REGION_DASHES.length);
  return {color: round ? seriesColor(round - 1) : "currentColor", dash: REGION_DASHES[index % REGION_DASHES.length]};
}

function panelOf(report: Report, view: View, shown: ReturnType<typeof stocksShown>[number], tallest: number): Panel {
  const {scenario, missing, bars} = shown;
  const plusGroup = plusGroupOf(report, scenario);
  const {regions} = inputOf(report, scenario).stocks.find(({name}) => name === missing.stock)!;
  // The headroom is for the figures in the corner.
  const {y} = yAxis({label: "% of the stock", values: [1.2 * tallest]});
  const whole = bars.filter(({region}) => !region);
  return {
    title: `${scenarioLabel(report, scenario)}: stock ${missing.stock}`,
    plot: (width) => ({
      ...ageAxis(plusGroup, width),
      y: {...y, grid: false},
      marginLeft: 28,
      marginRight: 6,
      marks: [
        Plot.rect(whole, {...AGE_BAR, y1: 0, y2: "seenPercent", fill: NEUTRAL, fillOpacity: 0.35}),
        Plot.rect(whole, {...AGE_BAR, y1: "seenPercent", y2: "percent", fill: TONES.bad, fillOpacity: 0.85}),
        regions.map((region) => {
          const {color, dash} = regionStyle(report, region);
          const line = bars.filter((bar) => bar.region === region && bar.age < plusGroup);
          return Plot.line(line, {x: "age", y: "seenPercent", stroke: color, strokeDasharray: dash, strokeWidth: 1.4});
        }),
        Plot.text([`${formatShare(missing)} missing`], {
          frameAnchor: "top-left",
          dx: 6,
          dy: 5,
          fontSize: 13,
          fontWeight: 600
        }),
        Plot.text([`Scenario's −ln L: ${formatFixed(totalNll(report, scenario), 2)}`], {
          frameAnchor: "top-left",
          dx: 6,
          dy: 22
        }),
        tooltip(view, whole, {
          x: ({age}) => age,
          y: ({percent}) => percent,
          text: ({age, whales, seen}) =>
            `Age ${ageLabel(age, plusGroup)}\n${formatCount(whales)} whales, ${formatPercent(1 - seen / whales)} missing`,
          along: "x"
        })
      ]
    })
  };
}

const NOTHING_AGED = "None of these stocks has age samples in these scenarios.";

export const hypotheses: FigureExhibit = {
  name: "hypotheses",
  kind: "figure",
  scope: "all",
  applies: hasAges,
  subjects: (report) => stocksOf(report),
  caption(report, view) {
    const isSeveral = oneForEachHypothesis(report, view.scenarios).length > 1;
    return (
      `The ages that each stock must hold${isSeveral ? ", in the first scenario of each stock hypothesis," : ""} and ` +
      `the part that its regions' catches reflect. ${MISSING_MEANING} Brackets give 90% parametric bootstrap intervals.`
    );
  },
  describe(report, view) {
    const sentences = stocksShown(report, view).map(
      ({scenario, missing}) =>
        `${scenarioLabel(report, scenario)}: ${formatShare(missing)} of stock ${missing.stock} is missing.`
    );
    return sentences.length
      ? `Bars of numbers at age, split into seen and missing. ${sentences.join(" ")}`
      : NOTHING_AGED;
  },
  render(report, view) {
    const shown = stocksShown(report, view);
    if (!shown.length) return NOTHING_AGED;
    const bars = shown.flatMap((stock) => stock.bars);
    const regions = regionsOf(report).filter((region) => bars.some((bar) => bar.region === region));
    return figure(view, {
      label: "Whales missing from the catches, by stock hypothesis",
      legend: [
        {label: "Missing from every region", shape: "square", color: TONES.bad, opacity: 0.85},
        {label: "Seen in some region", shape: "square", color: NEUTRAL, opacity: 0.35},
        ...regions.map((region) => ({label: `Seen in ${region}`, ...regionStyle(report, region)}))
      ],
      minPanelWidth: 200,
      panelHeight: 250,
      panels: shown.map((stock) =>
        panelOf(
          report,
          view,
          stock,
          max(bars, ({percent}) => percent)!
        )
      )
    });
  }
};
