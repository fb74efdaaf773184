import * as Plot from "@observablehq/plot";
import {greatest} from "d3";
import {columnName} from "../../engine/model.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {
  figure,
  formatQuantity,
  formatPrinted,
  quantityName,
  quantitySymbol,
  scenarioLabel,
  scenarioNames,
  scenarioOf,
  TONES,
  tooltip,
  type Panel
} from "../kit/index.js";
import {shorten, textWidth, wrap} from "../kit/text.js";
import type {Report} from "../report.js";
import {AGREEMENT_RULE, INFERRED_NOTE, pairingsOf, STATISTICS, tally, type Gap, type Pairing} from "./agreement.js";
import {formatGap} from "./result-cells.js";
import {ofSelectedStocks, summarisedStocks, titled} from "./subjects.js";

export type PlacedGap = Gap & Pairing & {scenario: string};

export const STATISTIC_NAMES = {p05: "5th percentile", estimate: "estimate", p95: "95th percentile"};

const NARROWEST_UPRIGHT_LABEL = 56;

export function gapsOf(report: Report, view: View): PlacedGap[] {
  return view.scenarios.flatMap((scenario) =>
    ofSelectedStocks(view, pairingsOf(report, scenario)).flatMap((pairing) =>
      pairing.gaps.map((gap) => ({...pairing, ...gap, scenario}))
    )
  );
}

export function hasGaps(report: Report): boolean {
  return scenarioNames(report).some((name) => pairingsOf(report, name).some(({gaps}) => gaps.length));
}

export const NOTHING_PRINTED = "Nothing was printed for these scenarios.";

/** "Of 72 printed estimates, 40 agree, 25 are close and 7 differ." */
export function tallySentence(gaps: Gap[], what: string): string {
  if (!gaps.length) return "";
  const {agrees, close, differs} = tally(gaps);
  const verb = (count: number, one: string, many: string) => `${count} ${count === 1 ? one : many}`;
  return (
    `Of ${gaps.length} ${what}, ${verb(agrees, "agrees", "agree")}, ${verb(close, "is", "are")} close and ` +
    `${verb(differs, "differs", "differ")}.`
  );
}

function explain(gap: PlacedGap): string {
  const {quantity, statistic, printed, recomputed, published} = gap;
  return [
    `${quantityName(quantity)}, ${STATISTIC_NAMES[statistic]}`,
    `Printed ${formatPrinted(printed, published!.precision[statistic])}, recomputed ${formatQuantity(quantity, recomputed)}`,
    `${formatGap(quantity, gap)}: ${gap.agreement}`
  ].join("\n");
}

function panelOf(report: Report, view: View, stock: string, gaps: PlacedGap[], all: PlacedGap[]): Panel {
  const scenarios = [...new Set(gaps.map(({scenario}) => scenario))];
  // Stocks share their columns, so that they line up.
  const quantities = [...new Set(all.filter((gap) => !gap.stock === !stock).map(({quantity}) => quantity))];
  const x = (gap: PlacedGap) => quantities.indexOf(gap.quantity) + 0.24 * (STATISTICS.indexOf(gap.statistic) - 1);
  const y = (gap: PlacedGap) => scenarios.indexOf(gap.scenario);
  const symbols = quantities.map(quantitySymbol);
  return {
    title: stock ? titled(report, "stocks", stock) : "Whole model",
    group: stock,
    rows: scenarios.map((name) => scenarioLabel(report, name)),
    plot: (width) => {
      const step = (width - 16) / quantities.length;
      const isTilted = step < NARROWEST_UPRIGHT_LABEL;
      const labels = symbols.map((symbol) => (isTilted ? [shorten(symbol, 130)] : wrap(symbol, step + 2, 3)));
      const labelWidth = Math.max(...labels.flat().map((label) => textWidth(label, 11)));
      const lineCount = Math.max(...labels.map((lines) => lines.length));
      const size = Math.min(4.5, step / 6);
      const dots = (keep: (gap: PlacedGap) => boolean, style: Plot.DotOptions) =>
        (["estimate", "limit"] as const).map((kind) =>
          Plot.dot(
            gaps.filter((gap) => keep(gap) && (gap.statistic === "estimate") === (kind === "estimate")),
            {x, y, r: kind === "estimate" ? size : 0.55 * size, ...style}
          )
        );
      const differs = (sign: number) => (gap: PlacedGap) =>
        gap.agreement === "differs" && Math.sign(gap.recomputed - gap.printed) === sign;
      return {
        marginRight: 4,
        marginBottom: isTilted ? 18 + 0.72 * labelWidth : 10 + 12 * lineCount,
        x: {
          domain: [-0.5, quantities.length - 0.5],
          ticks: quantities.map((_, index) => index),
          tickFormat: (index: number) => labels[index].join("\n"),
          tickSize: 0,
          tickRotate: isTilted ? -45 : 0,
          label: null
        },
        marks: [
          dots((gap) => gap.agreement === "agrees", {fill: TONES.good}),
          dots((gap) => gap.agreement === "close", {stroke: TONES.warn, strokeWidth: 1.5}),
          dots(differs(1), {fill: TONES.bad, symbol: "triangle"}),
          dots(differs(-1), {fill: TONES.bad, symbol: "triangle", rotate: 180}),
          tooltip(view, gaps, {x, y, text: explain})
        ]
      };
    }
  };
}

export const agreement: FigureExhibit = {
  name: "agreement",
  kind: "figure",
  scope: "all",
  applies: hasGaps,
  subjects: summarisedStocks,
  caption: (report, {scenarios}) =>
    "Printed against recomputed. Each large mark is an estimate, and the small marks beside it are its 5th and 95th " +
    `percentiles. ${AGREEMENT_RULE}${scenarios.some((name) => scenarioOf(report, name).inferred) ? ` ${INFERRED_NOTE}` : ""}`,
  describe(report, view) {
    const gaps = gapsOf(report, view);
    if (!gaps.length) return NOTHING_PRINTED;
    const estimates = gaps.filter(({statistic}) => statistic === "estimate");
    const limits = gaps.filter(({statistic}) => statistic !== "estimate");
    const worst = greatest(
      estimates.filter((gap) => gap.agreement === "differs"),
      ({printed, recomputed}) => Math.abs(recomputed / printed - 1)
    );
    return [
      "A grid of printed values by scenario.",
      tallySentence(estimates, "estimates compared"),
      tallySentence(limits, "interval limits"),
      worst &&
        `The widest gap in an estimate is ${formatGap(worst.quantity, worst)}, for ` +
          `${quantitySymbol(columnName(worst.stock, worst.quantity))} in ${worst.scenario}.`
    ]
      .filter(Boolean)
      .join(" ");
  },
  render(report, view) {
    const gaps = gapsOf(report, view);
    if (!gaps.length) return NOTHING_PRINTED;
    const stocks = [...new Set(gaps.map(({stock}) => stock))].sort((a, b) => Number(!a) - Number(!b));
    return figure(view, {
      label: "Printed against recomputed values",
      legend: [
        {label: "Agrees", shape: "dot", color: TONES.good},
        {label: "Close", shape: "ring", color: TONES.warn},
        {label: "Differs: recomputed is higher", shape: "up", color: TONES.bad},
        {label: "Differs: recomputed is lower", shape: "down", color: TONES.bad}
      ],
      panels: stocks.map((stock) =>
        panelOf(
          report,
          view,
          stock,
          gaps.filter((gap) => gap.stock === stock),
          gaps
        )
      )
    });
  }
};
