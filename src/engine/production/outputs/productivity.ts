import {columnOf} from "../../statistics/arrays.js";
import {interval, quantiles} from "../../statistics/quantile.js";
import type {Plan} from "../plan.js";
import {msyLevelOf, sustainableRate} from "../planning/msy-level.js";
import {thinned} from "../projection/draws.js";
import {Paths} from "../projection/paths.js";
import {catchOf} from "../projection/projector.js";
import type {CurveRow, DeviationRow, KobeRow, ProductivityTables} from "../results.js";
import {catchesKnownUntil} from "./lagging-hunts.js";
import {relativeRate} from "./reference-points.js";

/** Enough to put a probability within about 0.01. */
const MOST_DRAWS = 2500;
const CURVE_DRAWS = 1000;
const CURVE_STEPS = 50;
const CLOUD_DRAWS = 300;

/** The deviations, the production curve and the Kobe plot, for a scenario that says more about production than r and μ. */
export function productivityTables(plan: Plan, records: Float64Array): ProductivityTables {
  const isWanted =
    plan.input.report.msy ||
    plan.stocks.some(({processSd, msyl, depensationType}) => processSd ?? msyl ?? depensationType);
  const stocks = isWanted ? [...plan.stocks.keys()] : [];
  const kobe = stocks.map((stock) => kobeTables(plan, records, stock));
  return {
    deviations: deviationRows(plan, records),
    curve: stocks.flatMap((stock) => curveRows(plan, records, stock)),
    kobe: kobe.flatMap((tables) => tables.kobe),
    kobeCloud: kobe.flatMap((tables) => tables.kobeCloud)
  };
}

function deviationRows({deviations, stocks, width, input}: Plan, records: Float64Array): DeviationRow[] {
  return deviations.flatMap(({stock, from, to, at}) =>
    Array.from({length: to - from + 1}, (_, i) => {
      const [estimate, p05, p95] = quantiles(columnOf(records, width, at + i), [0.5, 0.05, 0.95]).map(Math.log);
      return {stock: stocks[stock].name, year: input.years.first + from + i, estimate, p05, p95};
    })
  );
}

function curveRows({stocks, width, parameters}: Plan, records: Float64Array, stock: number): CurveRow[] {
  const draws = new Float64Array(thinned(records.length / width, CURVE_DRAWS));
  return Array.from({length: CURVE_STEPS + 1}, (_, i) => {
    const depletion = i / CURVE_STEPS;
    const yields = draws.map((draw) => {
      const K = records[draw * width + parameters.length + stock];
      return i === 0 ? 0 : K * depletion * sustainableRate(stocks[stock], depletion, records, draw * width);
    });
    return {stock: stocks[stock].name, depletion, ...interval(yields)};
  });
}

/** Up to the last year of `report.msy`, or else the present. Years whose catch is missing are not years without one. */
function kobeTables(plan: Plan, records: Float64Array, stock: number): Pick<ProductivityTables, "kobe" | "kobeCloud"> {
  const {years, report} = plan.input;
  const {name, units} = plan.stocks[stock];
  const whales = plan.groups.get(name)!;
  const wanted = report.msy?.length ? Math.max(...report.msy) : years.present;
  const lastStep = Math.min(wanted, catchesKnownUntil(plan.input, name) ?? wanted) - years.first;
  const [paths, caught] = Paths.watching(plan, records, MOST_DRAWS, [catchOf(plan.removals, units)]);
  const {draws} = paths;
  const levels = new Float64Array(draws).map((draw) => msyLevelOf(plan.stocks[stock], records, draw * plan.width));
  const Nmsy = paths.capacity(whales).map((K, i) => levels[i] * K);
  const Fmsy = levels.map((level, i) => sustainableRate(plan.stocks[stock], level, records, draws[i] * plan.width));
  const numbers = paths.steps.slice(0, lastStep + 1).map((step) => paths.of(whales, step));
  const abundance = numbers.map((N) => N.map((value, i) => value / Nmsy[i]));
  const rate = numbers.map((N, step) => N.map((value, i) => relativeRate(caught[step][i], value, Fmsy[i])));

  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);
  const kobe = abundance.map((sizes, step): KobeRow => {
    const counts = [0, 0, 0, 0];
    for (let i = 0; i < sizes.length; i++) counts[Number(sizes[i] < 1) + 2 * Number(rate[step][i] > 1)]++;
    const [neither, depletedOnly, overharvestedOnly, both] = counts.map((count) => count / sizes.length);
    const [N, F] = [interval(sizes), interval(rate[step])];
    return {
      stock: name,
      year: years.first + step,
      catch: interval(caught[step]).estimate,
      ...{abundance: N.estimate, abundanceLow: N.p05, abundanceHigh: N.p95},
      ...{rate: finite(F.estimate), rateLow: finite(F.p05), rateHigh: finite(F.p95)},
      ...{neither, depletedOnly, overharvestedOnly, both}
    };
  });
  const kobeCloud = Array.from(thinned(draws.length, CLOUD_DRAWS), (i) => ({
    stock: name,
    abundance: abundance[lastStep][i],
    rate: finite(rate[lastStep][i])
  }));
  return {kobe, kobeCloud};
}
