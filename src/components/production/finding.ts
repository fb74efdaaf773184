import {extent, greatest, least} from "d3";
import {canFall} from "../../engine/production/doubts/can-fall.js";
import type {StockStatus} from "../exhibit.js";
import {
  formatCount,
  formatDepletion,
  formatInterval,
  formatRange,
  scenarioLabel,
  scenarioNames,
  summaryOf,
  unitOf
} from "../kit/index.js";
import type {Report} from "../report.js";
import {isWeak} from "../weak-samples.js";
import {tellCourse} from "./course.js";
import {isPressed, tellEffects} from "./effects/sentences.js";
import {baseOf, inputOf, rowsFor, trajectoryOf, valueIn} from "./report.js";

/** Past this, a sentence for each stock would bury the point. */
const MOST_STOCKS_TOLD = 3;

export function status(report: Report): StockStatus[] {
  const base = baseOf(report);
  const {stocks, years} = inputOf(report, base);
  return stocks.map(({name}) => ({
    stock: name,
    unit: unitOf(report),
    year: years.present,
    abundance: valueIn(report, base, name, years.present, "trajectories")!,
    depletion: valueIn(report, base, name, years.present, "depletion")!,
    ...matureFemalesOf(report, name, years.present)
  }));
}

function matureFemalesOf(report: Report, stock: string, year: number): Pick<StockStatus, "matureFemales"> {
  const base = baseOf(report);
  const rows = rowsFor(report, "demography", base).filter((row) => row.name === stock && row.year === year);
  const [count, share] = ["mature-females", "mature-depletion"].map((name) => rows.find((row) => row.measure === name));
  if (!count || !share) return {};
  const [abundance, depletion] = [count, summaryOf(report, base, stock, `P${year}/P0`) ?? share].map(
    ({estimate, p05, p95}) => ({estimate, p05, p95})
  );
  return {matureFemales: {abundance, depletion}};
}

function shareOf({depletion}: Pick<StockStatus, "depletion">): string {
  const interval = formatRange(formatDepletion(depletion.p05), formatDepletion(depletion.p95));
  return formatDepletion(depletion.estimate) + (depletion.p05 === depletion.p95 ? "" : ` (${interval})`);
}

function tellStock(report: Report, one: StockStatus): string {
  const {stock, unit, year, abundance} = one;
  // Only animals can be said to number.
  const verb = unit === "whales" ? "numbered" : "stood at";
  const interval = abundance.p05 === abundance.p95 ? "" : ` (${formatInterval("K", abundance.p05, abundance.p95)})`;
  const past = trajectoryOf(report, baseOf(report), stock, "trajectories").filter((row) => row.year <= year);
  const input = inputOf(report, baseOf(report));
  const isAssumed = one.depletion.p05 > 1 - 1e-9 && !canFall(input, stock, input.years.first, year);
  const why = isAssumed ? ", by assumption: nothing in the model can make it fall" : "";
  const females = one.matureFemales
    ? ` Its mature females are at ${shareOf(one.matureFemales)} of their unfished number.`
    : "";
  return `Stock ${stock} ${verb} ${formatCount(abundance.estimate)} ${unit}${interval} in ${year}. That is ${shareOf(one)} of its carrying capacity${why}.${tellCourse(past, isPressed(input, stock))}${females}`;
}

function tellMany(stocks: StockStatus[]): string {
  const [worst, best] = [
    least(stocks, ({depletion}) => depletion.estimate)!,
    greatest(stocks, ({depletion}) => depletion.estimate)!
  ];
  const fewest = least(
    stocks.filter(({matureFemales}) => matureFemales),
    ({matureFemales}) => matureFemales!.depletion.estimate
  );
  const females = fewest
    ? ` Mature females are most depleted in ${fewest.stock}, at ${shareOf(fewest.matureFemales!)} of their unfished number.`
    : "";
  return (
    `In ${worst.year} the ${stocks.length} stocks stood at between ${shareOf(worst)} of carrying capacity, for ` +
    `${worst.stock}, and ${shareOf(best)}, for ${best.stock}.${females}`
  );
}

/** The stock whose status depends most on the scenario. */
function tellScenarios(report: Report, stocks: StockStatus[]): string {
  const sound = scenarioNames(report).filter((name) => !isWeak(report, name));
  if (sound.length < 2 || !sound.includes(baseOf(report))) return "";
  const ranges = stocks.map(({stock, year}) => {
    const medians = sound.flatMap((name) => valueIn(report, name, stock, year, "depletion")?.estimate ?? []);
    const [low, high] = extent(medians) as [number, number];
    return {stock, count: medians.length, low, high};
  });
  const {stock, count, low, high} = greatest(ranges, ({low, high}) => high - low)!;
  if (formatDepletion(low) === formatDepletion(high)) return "";
  const which = count < report.assessment.scenarios.length ? " that give it" : "";
  const most = stocks.length > 1 ? ", which varies most," : "";
  return `Across the ${count} scenarios${which}, the median share for ${stock}${most} runs from ${formatDepletion(low)} to ${formatDepletion(high)}.`;
}

export function finding(report: Report): {text: string; exhibit: string} {
  const base = baseOf(report);
  const stocks = status(report);
  const whose = report.assessment.scenarios.length > 1 ? ` for the base case, “${scenarioLabel(report, base)}”` : "";
  const sentences = [
    ...(stocks.length > MOST_STOCKS_TOLD ? [tellMany(stocks)] : stocks.map((one) => tellStock(report, one))),
    ...tellEffects(report, base),
    `These are medians and 90% intervals${whose}.`,
    tellScenarios(report, stocks)
  ];
  return {text: sentences.filter(Boolean).join(" "), exhibit: "trajectories"};
}
