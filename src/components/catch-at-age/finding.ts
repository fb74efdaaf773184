import {greatest} from "d3";
import type {StockStatus} from "../exhibit.js";
import {formatEstimate, formatFixed, formatList, scenarioLabel, scenarioNames} from "../kit/index.js";
import type {Report} from "../report.js";
import {formatShare, missingShares, totalNll} from "./comparison.js";
import {haveSameAges, inputOf, oneForEachHypothesis, tableOf} from "./report.js";

/** A difference in −ln L below this is commonly read as no ground for preferring either fit. */
const SLIGHT_DIFFERENCE = 2;

export function status(report: Report): StockStatus[] {
  const [base] = scenarioNames(report);
  const {stocks, years} = inputOf(report, base);
  const year = years.present ?? years.last;
  const inYear = (table: "trajectories" | "depletion", stock: string) => {
    const {estimate, p05, p95} = tableOf(report, table, [base]).find((row) => row.name === stock && row.year === year)!;
    return {estimate, p05, p95};
  };
  return stocks.map(({name}) => ({
    stock: name,
    unit: "mature females",
    year,
    abundance: inYear("trajectories", name),
    depletion: inYear("depletion", name)
  }));
}

function statusSentences(report: Report): string {
  const stocks = status(report);
  const clauses = stocks.map(
    ({stock, abundance, depletion}) =>
      `stock ${stock} had ${formatEstimate("K", abundance)} mature females, ${formatShare(depletion)} of its unfished number`
  );
  const opening = report.assessment.scenarios.length > 1 ? "In the base case, by" : "By";
  return (
    `${opening} ${stocks[0].year} ${clauses.join("; ")}. ` +
    "Estimates are by maximum likelihood, with 90% intervals from a parametric bootstrap."
  );
}

function hypothesisSentences(report: Report, scenarios: string[]): string {
  const names = scenarios.map((scenario) => `“${scenarioLabel(report, scenario)}”`);
  const totals = scenarios.map((scenario) => totalNll(report, scenario));
  const spread = Math.max(...totals) - Math.min(...totals);
  const values = formatList(totals.map((total) => formatFixed(total, 2)));
  const fit = scenarios.some((scenario) => !haveSameAges(report, scenario, scenarios[0]))
    ? "The stock hypotheses are fitted to different age samples, so their likelihoods cannot be compared."
    : spread < SLIGHT_DIFFERENCE
      ? `The likelihood hardly tells the stock hypotheses apart: −ln L is ${values} for ${formatList(names)}.`
      : `Of the stock hypotheses, ${names[totals.indexOf(Math.min(...totals))]} fits most closely: ` +
        `−ln L is ${values} for ${formatList(names)}.`;
  const missing = scenarios.map((scenario, index) => {
    const worst = greatest(missingShares(report, scenario), ({estimate}) => estimate)!;
    return `${formatShare(worst)} of stock ${worst.stock} under ${names[index]}`;
  });
  return `${fit} Whales that a stock must hold, but that are missing from its catches, reach ${formatList(missing)}.`;
}

export function finding(report: Report): {text: string; exhibit: string} {
  const aged = scenarioNames(report).filter((scenario) => missingShares(report, scenario).length > 0);
  const hypotheses = oneForEachHypothesis(report, aged);
  return hypotheses.length > 1
    ? {text: `${hypothesisSentences(report, hypotheses)} ${statusSentences(report)}`, exhibit: "hypotheses"}
    : {text: statusSentences(report), exhibit: "mature-females"};
}
