import {columnName, type TrajectoryRow} from "../model.js";
import {quantiles} from "../statistics/quantile.js";
import type {Bootstrap} from "./bootstrap.js";
import type {StockFit} from "./point-fit.js";
import type {Profile} from "./profile.js";
import {poolSamples} from "./quantities.js";
import type {AgeRow, CatchAtAgeTables} from "./results.js";
import {parameterNames, reportedValue} from "./stock.js";

/** One stock's rows of every table. A fixed curve serves all stocks, so only the first lists it. */
export function stockTables(fit: StockFit, boot: Bootstrap, profiles: Profile[], isFirst: boolean): CatchAtAgeTables {
  const {stock, likelihood} = fit;
  const {name, ages, firstYear} = stock;
  const {reader, estimates, replicates} = boot;
  const eachAge = [...Array(ages).keys()];
  const parameters = parameterNames(stock).map(({stock, quantity}) => columnName(stock, quantity));
  const isAged = stock.samples.length > 0;

  const trajectory = (key: "matureFemales" | "total" | "depletion", kind: string, series = name): TrajectoryRow[] =>
    replicates[key].map((values, year) => {
      const [p05, p25, p50, p75, p95] = percentiles(values, [0.05, 0.25, 0.5, 0.75, 0.95]);
      return {name: series, kind, year: firstYear + year, estimate: estimates[key][year], p05, p25, p50, p75, p95};
    });
  const ageRows = fittedAges(fit);
  const expected = Float64Array.from(ageRows, (row) => row.expected);

  return {
    trajectories: [
      ...trajectory("matureFemales", "mature-females"),
      ...trajectory("total", "total", columnName(name, "total"))
    ],
    depletion: trajectory("depletion", "mature-females"),
    selectivity: stock.curves.flatMap(({period, region, sex, fixed}, curve) =>
      (fixed && !isFirst ? [] : eachAge).map((age) => ({
        period,
        region,
        sex,
        age,
        estimate: estimates.selectivity[curve * ages + age],
        ...interval(replicates.selectivity[curve * ages + age])
      }))
    ),
    ages: ageRows,
    composition: reader.groups.flatMap((group, index) => {
      const [counted, predicted] = [stock.observed.counts, expected].map((cells) => poolSamples(cells, group, ages));
      return eachAge.map((age) => ({
        region: group.region,
        sex: group.sex,
        age,
        observed: counted[age],
        expected: predicted[age],
        ...interval(boot.composition[index][age])
      }));
    }),
    standing: (isAged ? ["", ...stock.regions] : []).flatMap((region, place) => {
      const {whales, seen} = reader.standing(likelihood, place > 0 ? place - 1 : undefined);
      return eachAge.map((age) => ({stock: name, region, age, whales: whales[age], seen: seen[age]}));
    }),
    profiles: profiles.flatMap(({points}, index) =>
      points.map(({value, rise}) => ({
        parameter: parameters[index],
        value: reportedValue(index, value),
        rise
      }))
    )
  };
}

/** Keeps a residual finite where the predicted share has rounded to 0 or 1. */
const LEAST_VARIANCE = 1e-30;

function fittedAges({stock, likelihood}: StockFit): AgeRow[] {
  const shares = new Float64Array(stock.ages);
  return stock.samples.flatMap(({year, region, sex, size}, sample) => {
    likelihood.predictShares(sample, shares);
    return Array.from(shares, (share, age) => {
      const [observed, expected] = [stock.observed.counts[sample * stock.ages + age], size * share];
      const residual = (observed - expected) / Math.sqrt(Math.max(LEAST_VARIANCE, expected * (1 - share)));
      return {year, region, sex, age, observed, expected, residual};
    });
  });
}

/** A point fit has no replicates. */
function percentiles(values: Float64Array, probabilities: number[]): number[] {
  return values.length > 0 ? quantiles(values, probabilities) : probabilities.map(() => NaN);
}

function interval(values: Float64Array): {p05: number; p95: number} {
  const [p05, p95] = percentiles(values, [0.05, 0.95]);
  return {p05, p95};
}
