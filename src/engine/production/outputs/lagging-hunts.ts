import type {CatchSeries, ProductionInput} from "../input.js";
import {stocksIn} from "../populations.js";

/** In years. A table that ends earlier is taken for history, and an author who names the last year is seldom out by more. */
const LONGEST_LAG = {table: 10, stated: 1};

/** A hunt that is still going in `year`, when its series ends before the present. */
export interface LaggingHunt {
  name: string;
  of: string;
  year: number;
  value: number;
}

export function laggingHunts(input: ProductionInput): LaggingHunt[] {
  const {present} = input.years;
  return input.catches.flatMap((series) => {
    const {name, of, rows, times, hasStatedEnd} = series;
    const last = rows.findLast(({year}) => year <= present);
    if (!last || last.value === 0 || times.some((factor) => factor.kind === "fixed" && factor.value === 0)) return [];
    const lag = present - last.year;
    if (lag === 0 || lag > LONGEST_LAG[hasStatedEnd ? "stated" : "table"]) return [];
    const stocks = stocksIn(input, of);
    const isCarriedOn = input.catches.some(
      (other) => takesOver(other, last.year) && stocksIn(input, other.of).some((stock) => stocks.includes(stock))
    );
    return isCarriedOn ? [] : [{name, of, ...last}];
  });
}

/** Whether a series, or the catches in it, begin as another ends. One that merely runs on beside it is another hunt. */
function takesOver({rows}: CatchSeries, end: number): boolean {
  const starts = [rows[0], rows.find(({value}) => value > 0)];
  return rows.some(({year}) => year === end + 1) && starts.some((row) => row?.year === end || row?.year === end + 1);
}

/** The last year up to which a stock's catches are known, if a hunt on it lags. */
export function catchesKnownUntil(input: ProductionInput, stock: string): number | undefined {
  const years = laggingHunts(input).flatMap(({of, year}) => (stocksIn(input, of).includes(stock) ? year : []));
  return years.length > 0 ? Math.min(...years) : undefined;
}
