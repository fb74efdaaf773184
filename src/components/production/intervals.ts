import {earlierResults, pairingsOf} from "../common/agreement.js";
import {summarisedStocks} from "../common/subjects.js";
import type {FigureExhibit, View} from "../exhibit.js";
import {NEUTRAL, scenarioKey, selected} from "../kit/index.js";
import type {Report} from "../report.js";
import {stockIntervals, type IntervalRow, type StockIntervals} from "./interval-panel.js";
import {siblingLabel} from "./other-assessments.js";
import {baseOf, inputOf, namesIn, stocksAndPartsOf, stocksOf, valueIn} from "./report.js";

function rowsOfStock(report: Report, view: View, stock: string, quantity: string, year: number): IntervalRow[] {
  const isIt = (row: {stock: string; quantity: string}) => row.stock === stock && row.quantity === quantity;
  const scenarios = view.scenarios.filter((scenario) => namesIn(report, stocksAndPartsOf, [scenario]).includes(stock));
  return [
    ...scenarios.map((scenario) => {
      const pairing = pairingsOf(report, scenario).find(isIt);
      const depletion = quantity.endsWith("/K") ? valueIn(report, scenario, stock, year, "depletion") : undefined;
      return {...scenarioKey(report, scenario), value: pairing?.summary ?? depletion, printed: pairing?.published};
    }),
    ...earlierResults(report)
      .filter(({pairings}) => pairings.some((pairing) => pairing.stock === stock))
      .map(({name, pairings}) => ({
        label: `${name} (printed only)`,
        color: NEUTRAL,
        value: pairings.find(isIt)?.published
      })),
    ...report.siblings
      .filter((sibling) => sibling.stock === stock)
      .map((sibling) => {
        const depletion = quantity.endsWith("/K") ? sibling.depletion.find((row) => row.year === year) : undefined;
        return {label: siblingLabel(sibling), color: NEUTRAL, value: sibling.summary.find(isIt) ?? depletion};
      })
  ];
}

function panelsIn(report: Report, view: View): StockIntervals[] {
  const {present} = inputOf(report, baseOf(report)).years;
  return selected(view, namesIn(report, view.only ? stocksAndPartsOf : stocksOf, view.scenarios)).flatMap((stock) =>
    ["r", "K", `N${present}/K`]
      .map((quantity) => ({stock, quantity, rows: rowsOfStock(report, view, stock, quantity, present)}))
      .filter(({rows}) => rows.some(({value}) => value))
  );
}

export const intervals: FigureExhibit = {
  name: "intervals",
  kind: "figure",
  scope: "all",
  applies: (report) =>
    report.assessment.scenarios.length + report.siblings.length + report.assessment.published.length > 1,
  subjects: summarisedStocks,
  caption: (report) =>
    `Growth rate, carrying capacity, and abundance in ${inputOf(report, baseOf(report)).years.present} as a share of it, by scenario.` +
    (report.siblings.length || earlierResults(report).length
      ? " Other assessments are in grey, where they give the quantity."
      : ""),
  ...stockIntervals("Growth rate, carrying capacity and depletion by scenario", panelsIn)
};
