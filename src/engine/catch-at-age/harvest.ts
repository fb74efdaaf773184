import {FitError} from "../model.js";
import type {Sex} from "./input.js";
import {LEAST_ESCAPE} from "./kernel.js";
import type {Likelihood} from "./likelihood.js";
import {firstCell} from "./projection.js";
import {MALE} from "./stock.js";

/** The share of a sex's plus group, its most selected age, that a year's catches take in all regions. */
export interface Harvest {
  year: number;
  sex: Sex;
  rate: number;
}

/**
 * The highest rate, or else the first that takes every whale: after that one the projection means nothing. Projected
 * catches count only if `years` reaches them, for what has not happened is no evidence about K.
 */
export function peakHarvest({stock, projection}: Likelihood, years: number = stock.historyYears): Harvest {
  const {start, value} = stock.catches;
  let [peak, peakRow] = [0, 0];
  for (let row = 0; row < 2 * years && !takesEveryWhale(peak); row++) {
    let rate = 0;
    for (let taken = start[row]; taken < start[row + 1]; taken++) rate += value[taken] / projection.available[taken];
    if (!(rate <= peak)) [peak, peakRow] = [rate, row];
  }
  return {year: stock.firstYear + (peakRow >> 1), sex: peakRow % 2 === MALE ? "male" : "female", rate: peak};
}

export function takesEveryWhale(rate: number): boolean {
  return !(rate < 1 - 2 * LEAST_ESCAPE);
}

export function isOvercaught(likelihood: Likelihood): boolean {
  return takesEveryWhale(peakHarvest(likelihood).rate);
}

/** The least ln K, above that of `parameters`, at which the stock bears its catches. */
export function leastBearableLogK(likelihood: Likelihood, parameters: Float64Array): number {
  let [low, high] = [parameters[0], likelihood.stock.upper[0]];
  while (high - low > 1e-7) {
    const middle = (low + high) / 2;
    likelihood.evaluate(parameters.with(0, middle));
    if (isOvercaught(likelihood)) low = middle;
    else high = middle;
  }
  return high;
}

/** Blames the region whose catch is the largest share of what is available to it. */
export function overcatchError({stock, projection, curves}: Likelihood, {year, sex}: Harvest): FitError {
  const row = 2 * (year - stock.firstYear) + (sex === "male" ? MALE : 1 - MALE);
  const cells = stock.catchCells
    .filter((cell) => cell.year === year && cell.sex === sex)
    .map((cell) => {
      const selected = curves[stock.curveAt(year, cell.region, sex)!].value;
      const available = selected.reduce(
        (sum, share, age) => sum + share * projection.numbers[firstCell(row, stock.ages) + 2 * age],
        0
      );
      return {...cell, available};
    })
    .sort((a, b) => b.value / b.available - a.value / a.available);
  const {region, value, available} = cells[0];
  const others = value < available && cells.length > 1 ? ", with that of the stock's other regions," : "";
  return new FitError(
    `The catch of ${value} ${sex}s in region ${region} in ${year}${others} leaves none of the whales available: ` +
      `stock ${stock.name} has ${Math.floor(available)} there at the K that best fits its data.`,
    {
      subject: `catches.${year}.${region}.${sex}`,
      mend: "Check this catch and those before it, the stock's mature_females, and that period's selectivity."
    }
  );
}
