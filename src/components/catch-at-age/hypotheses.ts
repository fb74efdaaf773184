import * as Plot from "@observablehq/plot";
import {max, sum} from "d3";
import type {SummaryRow} from "../../engine/model.js";
import type {FigureExhibit, TableExhibit, View} from "../exhibit.js";
import {
  type Estimate,
  figure,
  formatCount,
  formatFixed,
  formatList,
  formatPercent,
  formatRange,
  MISSING,
  NEUTRAL,
  type Panel,
  scenarioCell,
  scenarioLabel,
  selected,
  seriesColor,
  summaryOf,
  TONES,
  tooltip,
  yAxis
} from "../kit/index.js";
import type {Report} from "../report.js";
import {AGE_BAR, ageAxis} from "./age-axis.js";
import {parametersOf} from "./parameters.js";
import {
  ageLabel,
  hasAges,
  haveSameAges,
  inputOf,
  oneForEachHypothesis,
  plusGroupOf,
  regionsOf,
  type RowOf,
  stocksOf,
  tableOf
} from "./report.js";

export function totalNll(report: Report, scenario: string): number {
  return summaryOf(report, scenario, "", "nll:total")!.estimate;
}

/** One row for each stock that has age samples. */
export function missingShares(report: Report, scenario: string): SummaryRow[] {
  return report.results[scenario].summary.filter(({quantity}) => quantity === "missing-share");
}

/** "63% (60–66%)", with a decimal where the interval is too narrow to read without. */
export function formatShare({estimate, p05, p95}: Estimate): string {
  const [value, low, high] = [estimate, p05, p95].map((share) => formatFixed(100 * share, p95 - p05 < 0.04 ? 1 : 0));
  return low === high ? `${value}%` : `${value}% (${formatRange(low, high)}%)`;
}

const MEANING =
  "A whale is missing when the fitted stock needs it, but no region's catches hold its age in proportion: the " +
  "share is numbers at age × (1 − the highest selectivity of any region), over the years with age samples.";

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
      `the part that its regions' catches reflect. ${MEANING} Brackets give 90% parametric bootstrap intervals.`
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

export const comparison: TableExhibit = {
  name: "comparison",
  kind: "table",
  scope: "all",
  applies: (report) => report.assessment.scenarios.length > 1 && hasAges(report),
  caption: () => "How well each scenario fits, and the share of each stock that is missing from the catches.",
  render(report, {scenarios}) {
    const comparable = scenarios.filter((scenario) => haveSameAges(report, scenario, scenarios[0]));
    const rows = scenarios.map((scenario) => ({
      scenario,
      stocks: inputOf(report, scenario).stocks.length,
      parameters: parametersOf(report, scenario).length,
      nll: totalNll(report, scenario),
      difference: comparable.includes(scenario) ? totalNll(report, scenario) - totalNll(report, scenarios[0]) : null
    }));
    const signed = (value: number) => `${value >= 0.005 ? "+" : ""}${formatFixed(value, 2)}`;
    const others = scenarios.filter((scenario) => !comparable.includes(scenario));
    return {
      columns: [
        {text: "Scenario"},
        ...["Parameters", "−ln L"].map((text) => ({text, numeric: true})),
        {text: "Difference", detail: `from ${scenarios[0]}`, numeric: true},
        {text: "Missing from the catches"}
      ],
      rows: rows.map(({scenario, parameters, nll, difference}) => ({
        cells: [
          scenarioCell(report, scenario),
          {text: String(parameters)},
          {text: formatFixed(nll, 2)},
          {text: difference === null ? MISSING : signed(difference)},
          {
            text:
              missingShares(report, scenario)
                .map((share) => `${share.stock}: ${formatShare(share)}`)
                .join("; ") || MISSING
          }
        ]
      })),
      notes: [
        "A lower −ln L is a closer fit. By AIC, each added parameter must lower it by 1 to earn its place. Scenarios " +
          "may be fitted to different catches and estimates of mature females, so a difference is a guide, not a test.",
        MEANING,
        ...(others.length ? [`The age samples of ${formatList(others)} differ from those of ${scenarios[0]}.`] : [])
      ],
      data: rows.flatMap((row) => {
        const shares = missingShares(report, row.scenario);
        return (shares.length ? shares : [undefined]).map((share) => ({
          ...row,
          stock: share?.stock ?? null,
          missing_share: share?.estimate ?? null,
          p05: share?.p05 ?? null,
          p95: share?.p95 ?? null
        }));
      })
    };
  }
};
