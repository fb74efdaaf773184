import {totalOf} from "../../statistics/arrays.js";
import type {Advice} from "../advice-terms.js";
import type {Plan} from "../plan.js";
import {thinned} from "../projection/draws.js";
import {BreakEven} from "./break-even.js";

/** Each costs several projections, and this many put a probability within about 0.007. */
const MOST_DRAWS = 5000;
/** Stocks that move are brought near to agreement on these few draws, before all are used. */
const ROUGH_DRAWS = 256;
const MOST_ROUGH_SWEEPS = 20;
/** As a share of all the catches. */
const AGREEMENT = 0.002;

/** Any catch below this lets at least `probability` of the draws increase. `sorted` has their break-even catches. */
export function largestCatch(sorted: Float64Array, probability: number): number {
  return sorted[sorted.length - Math.max(1, Math.ceil(probability * sorted.length - 1e-9))];
}

/**
 * Each stock's break-even catches over the draws, in order. Within a movement one stock's catch bears on the rest, so
 * each is found while the others take the catch that is advised for them.
 */
export function sortedBreakEvens(plan: Plan, records: Float64Array, {horizon, probability}: Advice): Float64Array[] {
  const breakEven = new BreakEven(plan, records, horizon);
  const count = records.length / plan.width;
  const fellows = plan.stocks.map(
    (_, stock) => plan.movements.find(({stocks}) => stocks.includes(stock))?.stocks ?? [stock]
  );
  // Stocks that do not share a movement can be searched at once.
  const turns: number[][] = [];
  fellows.forEach((stocks, stock) => (turns[stocks.indexOf(stock)] ??= []).push(stock));
  const advised = new Float64Array(plan.stocks.length);
  const sorted: Float64Array[] = [];

  /** Returns how far the advised catches moved. */
  function sweep(draws: Int32Array, settled = advised): number {
    let change = 0;
    for (const stocks of turns) {
      breakEven.catches(stocks, draws, settled).forEach((catches, i) => {
        const amount = largestCatch((sorted[stocks[i]] = catches.sort()), probability);
        change += Math.abs(amount - advised[stocks[i]]);
        advised[stocks[i]] = amount;
      });
    }
    return change;
  }

  const [few, all] = [ROUGH_DRAWS, MOST_DRAWS].map((most) => thinned(count, most));
  if (turns.length > 1) {
    // Where stocks mix fully any split would agree, so start from a fair one: each has a part of what it could take alone.
    sweep(few, new Float64Array(advised.length));
    fellows.forEach((stocks, stock) => (advised[stock] /= stocks.length));
    for (let i = 0; i < MOST_ROUGH_SWEEPS; i++) if (sweep(few) <= AGREEMENT * totalOf(advised)) break;
    sweep(all);
  }
  sweep(all);
  return sorted;
}
