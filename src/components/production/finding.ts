import {extent, greatest, least} from "d3";
import type {StockStatus} from "../exhibit.js";
import {formatCount, formatDepletion, formatInterval, formatRange, scenarioLabel, scenarioNames} from "../kit/index.js";
import type {Report} from "../report.js";
import {baseOf, inputOf, trajectoryOf, valueIn} from "./report.js";

/** Past this, a sentence for each stock would bury the point. */
const MOST_STOCKS_TOLD = 3;

/** A smaller difference than this ratio is not worth a sentence. */
const CLEARLY_LESS = 0.95;

export function status(report: Report): StockStatus[] {
  const base = baseOf(report);
  const {stocks, years} = inputOf(report, base);
  return stocks.map(({name}) => ({
    stock: name,
    unit: "whales",
    year: years.present,
    abundance: valueIn(report, base, name, years.present, "trajectories")!,
    depletion: valueIn(report, base, name, years.present, "depletion")!
  }));
}

function shareOf({depletion}: StockStatus): string {
  const interval = formatRange(formatDepletion(depletion.p05), formatDepletion(depletion.p95));
  return formatDepletion(depletion.estimate) + (depletion.p05 === depletion.p95 ? "" : ` (${interval})`);
}

function tellStock(report: Report, one: StockStatus): string {
  const {stock, year, abundance} = one;
  const interval = abundance.p05 === abundance.p95 ? "" : ` (${formatInterval("K", abundance.p05, abundance.p95)})`;
  const past = trajectoryOf(report, baseOf(report), stock, "trajectories").filter((row) => row.year <= year);
  return `Stock ${stock} numbered ${formatCount(abundance.estimate)} whales${interval} in ${year}. That is ${shareOf(one)} of its carrying capacity.${tellCourse(past)}`;
}

/** How the median came to its last value: from its lowest point, and from any peak since then. */
export function tellCourse(past: {year: number; estimate: number}[]): string {
  const now = past.at(-1)!;
  const low = least(past, ({estimate}) => estimate)!;
  const peak = greatest(past.slice(past.indexOf(low)), ({estimate}) => estimate)!;
  const told = ({estimate, year}: typeof now): string => `${formatCount(estimate)} in ${year}`;
  if (now.estimate < CLEARLY_LESS * peak.estimate)
    return ` It grew from a low of ${told(low)} to ${told(peak)}, and has fallen since.`;
  if (low.estimate < CLEARLY_LESS * now.estimate) return ` It has grown from a low of ${told(low)}.`;
  return now.estimate < CLEARLY_LESS * past[0].estimate ? " It is at or near its lowest." : "";
}

function tellMany(stocks: StockStatus[]): string {
  const [worst, best] = [
    least(stocks, ({depletion}) => depletion.estimate)!,
    greatest(stocks, ({depletion}) => depletion.estimate)!
  ];
  return (
    `In ${worst.year} the ${stocks.length} stocks stood at between ${shareOf(worst)} of carrying capacity, for ` +
    `${worst.stock}, and ${shareOf(best)}, for ${best.stock}.`
  );
}

/** The stock whose status depends most on the scenario. */
function tellScenarios(report: Report, stocks: StockStatus[]): string {
  const ranges = stocks.map(({stock, year}) => {
    const medians = scenarioNames(report).flatMap(
      (name) => valueIn(report, name, stock, year, "depletion")?.estimate ?? []
    );
    const [low, high] = extent(medians) as [number, number];
    return {stock, count: medians.length, low, high};
  });
  const {stock, count, low, high} = greatest(ranges, ({low, high}) => high - low)!;
  if (formatDepletion(low) === formatDepletion(high)) return "";
  const which = count < report.assessment.scenarios.length ? " that have it" : "";
  const most = stocks.length > 1 ? ", which varies most," : "";
  return `Across the ${count} scenarios${which}, the median share for ${stock}${most} runs from ${formatDepletion(low)} to ${formatDepletion(high)}.`;
}

export function finding(report: Report): {text: string; exhibit: string} {
  const base = baseOf(report);
  const stocks = status(report);
  const whose = report.assessment.scenarios.length > 1 ? ` for the base case, “${scenarioLabel(report, base)}”` : "";
  const isFitted = inputOf(report, base).observations.some(({weight}) => weight > 0);
  const sentences = [
    ...(stocks.length > MOST_STOCKS_TOLD ? [tellMany(stocks)] : stocks.map((one) => tellStock(report, one))),
    `These are medians and 90% intervals${whose}.`,
    isFitted ? "" : "No observations are fitted, so they follow from the priors and the catches alone.",
    tellScenarios(report, stocks)
  ];
  return {text: sentences.filter(Boolean).join(" "), exhibit: "trajectories"};
}
