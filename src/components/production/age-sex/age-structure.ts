import * as Plot from "@observablehq/plot";
import {group, max, sum, ticks} from "d3";
import type {AgeRow} from "../../../engine/production/results.js";
import type {FigureExhibit, View} from "../../exhibit.js";
import {
  figure,
  formatFixed,
  formatNumber,
  formatPercent,
  formatRange,
  type Panel,
  scenarioSentence,
  seriesColor,
  tooltip
} from "../../kit/index.js";
import type {Report} from "../../report.js";
import {namesIn, rowsFor} from "../report.js";
import {agedScenario, agedStocksOf, hasAges, noneShown, shownIn} from "./subjects.js";

const MOMENTS: Record<AgeRow["moment"], string> = {start: "start", low: "low point", present: "present"};
const SEXES = {
  female: {label: "Females", color: seriesColor(3), side: -1},
  male: {label: "Males", color: seriesColor(4), side: 1}
};
const BAR_OPACITY = 0.65;
/** Room above the bars for the plus group's shares, as a part of the ages shown. */
const HEADROOM = 0.16;

const percent = (share: number): string => `${formatFixed(100 * share, 1)}%`;

function momentsOf(report: Report, view: View, stock: string): AgeRow[][] {
  const rows = rowsFor(report, "ageStructure", agedScenario(report, view)).filter((row) => row.stock === stock);
  return [...group(rows, ({moment}) => moment).values()];
}

/** The plus group would dwarf every single age, so it is given in words. */
function pyramid(view: View, rows: AgeRow[], widest: number): Panel {
  const [{stock, moment, year}] = rows;
  const plusGroup = max(rows, ({age}) => age)!;
  const [single, oldest] = [rows.filter(({age}) => age < plusGroup), rows.filter(({age}) => age === plusGroup)];
  const signed = (key: "estimate" | "p05" | "p95" | "unfished") => (row: AgeRow) =>
    100 * SEXES[row.sex].side * row[key];
  const top = plusGroup * (1 + HEADROOM);
  const text = (row: AgeRow): string =>
    `${SEXES[row.sex].label} aged ${row.age}: ${percent(row.estimate)} (${formatRange(percent(row.p05), percent(row.p95))})\nUnfished: ${percent(row.unfished)}`;
  return {
    title: `${stock}, ${year}: the ${MOMENTS[moment]}`,
    group: stock,
    plot: {
      x: {
        domain: [-widest, widest],
        ticks: ticks(-widest, widest, 5),
        tickFormat: (value: number) => formatNumber(Math.abs(value), 2).replace(/\.0+$/, ""),
        label: "% of the stock",
        labelAnchor: "center",
        labelArrow: "none",
        labelOffset: 33,
        tickSize: 3,
        grid: true
      },
      y: {domain: [-0.5, top], ticks: ticks(0, plusGroup - 1, 5), label: "Age", labelArrow: "none", tickSize: 3},
      marginBottom: 38,
      marginLeft: 34,
      marks: [
        Plot.rect(single, {
          x1: 0,
          x2: signed("estimate"),
          y1: ({age}: AgeRow) => age - 0.42,
          y2: ({age}: AgeRow) => age + 0.42,
          fill: {value: ({sex}: AgeRow) => SEXES[sex].color, scale: null},
          fillOpacity: BAR_OPACITY
        }),
        Plot.ruleY(single, {y: "age", x1: signed("p05"), x2: signed("p95"), strokeWidth: 1}),
        Plot.line(single, {x: signed("unfished"), y: "age", z: "sex", strokeWidth: 1.2, strokeDasharray: "4 2"}),
        Plot.text(oldest, {
          x: ({sex}: AgeRow) => (SEXES[sex].side * widest) / 2,
          y: (plusGroup + top) / 2,
          text: ({estimate}: AgeRow) => `${plusGroup}+: ${formatPercent(estimate)}`
        }),
        tooltip(view, single, {x: signed("estimate"), y: ({age}) => age, text})
      ]
    }
  };
}

export const ageStructure: FigureExhibit = {
  name: "age-structure",
  kind: "figure",
  scope: "one",
  applies: hasAges,
  subjects: (report) => namesIn(report, agedStocksOf),
  caption: (report, view) =>
    "Each age and sex as a share of the stock, calves included: in the first year, in the year of the lowest median " +
    `abundance, and at present. The shares of the oldest are written above the bars.${scenarioSentence(report, agedScenario(report, view))}`,
  describe(report, view) {
    const sentences = shownIn(report, view, agedStocksOf).map((stock) => {
      const calves = momentsOf(report, view, stock).map(
        (rows) =>
          `${formatPercent(sum(rows, ({age, estimate}) => (age === 0 ? estimate : 0)))} at the ${MOMENTS[rows[0].moment]} (${rows[0].year})`
      );
      return `The median share of calves in ${stock} is ${calves.join(", ")}.`;
    });
    return sentences.join(" ") || noneShown(report, view);
  },
  render(report, view) {
    const panels = shownIn(report, view, agedStocksOf).flatMap((stock) => {
      const moments = momentsOf(report, view, stock);
      const rows = moments.flat();
      const plusGroup = max(rows, ({age}) => age)!;
      const widest = 105 * max(rows, ({age, p95, unfished}) => (age < plusGroup ? Math.max(p95, unfished) : 0))!;
      return moments.map((ofMoment) => pyramid(view, ofMoment, widest));
    });
    if (!panels.length) return noneShown(report, view);
    return figure(view, {
      label: "Age structure",
      legend: [
        ...Object.values(SEXES).map(({label, color}) => ({label, color, shape: "band" as const, opacity: BAR_OPACITY})),
        {label: "90% interval"},
        {label: "Unfished", dash: "4 2"}
      ],
      panels,
      minPanelWidth: 190,
      panelHeight: 300
    });
  }
};
