import type {Plan} from "../plan.js";
import {LANES} from "../projection/projector.js";
import {Trial} from "./trial.js";

/** A gain below this share of the stock is rounding, as in a stock that stands at K. */
const LEAST_GAIN = 1e-11;
/** For the last step, as a share of the catch. What a secant step leaves is far smaller. */
const TOLERANCE = 1e-4;
/** Bisection alone needs fewer, unless no catch at all can be taken. */
const MOST_ROUNDS = 60;

/**
 * The search for the catch at which one stock of one draw just fails to increase, or to yield it: secant steps within a
 * bracket.
 */
class Search {
  isDone: boolean;
  amount: number;
  private low = 0;
  private high = Infinity;
  private lastAmount = 0;

  constructor(
    private lastGain: number,
    abundance: number,
    horizon: number
  ) {
    this.isDone = !(lastGain > LEAST_GAIN * abundance);
    this.amount = this.isDone ? 0 : lastGain / horizon;
  }

  /** `amount` cannot be taken in full, so the stock's gain under it says nothing. */
  refuse(): void {
    this.high = this.amount;
    this.moveTo((this.low + this.high) / 2);
  }

  /** `gain` is the stock's under `amount`. */
  learn(gain: number): void {
    const {amount} = this;
    if (gain > 0) this.low = amount;
    else this.high = amount;
    const secant = amount - (gain * (amount - this.lastAmount)) / (gain - this.lastGain);
    [this.lastAmount, this.lastGain] = [amount, gain];
    if (Math.abs(secant - amount) <= TOLERANCE * amount || (secant > this.low && secant < this.high))
      this.moveTo(secant);
    else this.moveTo(this.high < Infinity ? (this.low + this.high) / 2 : 2 * amount);
  }

  private moveTo(amount: number): void {
    this.isDone = Math.abs(amount - this.amount) <= TOLERANCE * this.amount;
    this.amount = amount;
  }
}

/** Finds the constant catch from the year after the present below which a stock yields it in full and increases. */
export class BreakEven {
  private readonly trial: Trial;

  constructor(
    plan: Plan,
    private readonly records: Float64Array,
    private readonly horizon: number
  ) {
    const from = plan.input.years.present + 1 - plan.input.years.first;
    this.trial = new Trial(plan, from, from + horizon - 1);
  }

  /**
   * For each of `stocks` and each of `draws`, while the other stocks bear their `settled` catches. No two of `stocks` may
   * share a movement. It is 0 for a draw in which no catch is small enough.
   */
  catches(stocks: number[], draws: Int32Array, settled: Float64Array): Float64Array[] {
    const {trial, horizon} = this;
    const catches = stocks.map(() => new Float64Array(draws.length));
    for (let start = 0; start < draws.length; start += LANES) {
      trial.load(this.records, draws, start);
      settled.forEach((amount, stock) => {
        for (let lane = 0; lane < trial.lanes && !stocks.includes(stock); lane++) trial.setCatch(stock, lane, amount);
      });
      trial.follow();
      const searches = stocks.flatMap((stock, i) =>
        Array.from({length: trial.lanes}, (_, lane) => ({
          stock,
          lane,
          found: catches[i],
          search: new Search(trial.gain(stock, lane), trial.before(stock, lane), horizon)
        }))
      );
      let open = searches;
      for (let round = 0; round < MOST_ROUNDS && (open = open.filter(({search}) => !search.isDone)).length; round++) {
        for (const {stock, lane, search} of open) trial.setCatch(stock, lane, search.amount);
        trial.follow();
        for (const {stock, lane, search} of open) {
          if (trial.isTaken(stock, lane)) search.learn(trial.gain(stock, lane));
          else search.refuse();
        }
      }
      // A search that is still open has found no catch small enough to be taken.
      for (const {lane, found, search} of searches) found[start + lane] = search.isDone ? search.amount : 0;
    }
    return catches;
  }
}
