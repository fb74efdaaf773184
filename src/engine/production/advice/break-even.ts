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
  isDone = false;
  amount = NaN;
  private low = NaN;
  private high = NaN;
  private lastAmount = NaN;
  private lastGain = NaN;

  constructor(
    private readonly trial: Trial,
    readonly stock: number,
    readonly lane: number
  ) {}

  /** Once the draw has been followed with no catch. */
  begin(horizon: number): void {
    const {trial, stock, lane} = this;
    this.low = this.lastAmount = this.amount = 0;
    this.high = Infinity;
    this.lastGain = trial.gain(stock, lane);
    this.isDone = !(this.lastGain > LEAST_GAIN * trial.before(stock, lane));
    if (!this.isDone) this.moveTo(this.lastGain / horizon);
  }

  /** Once it has been followed with `amount`. If that cannot be taken in full, the stock's gain says nothing. */
  learn(): void {
    const {trial, stock, lane, amount} = this;
    if (!trial.isTaken(stock, lane)) return this.moveTo((this.low + (this.high = amount)) / 2);
    const gain = trial.gain(stock, lane);
    if (gain > 0) this.low = amount;
    else this.high = amount;
    const secant = amount - (gain * (amount - this.lastAmount)) / (gain - this.lastGain);
    this.lastAmount = amount;
    this.lastGain = gain;
    const isSound = Math.abs(secant - amount) <= TOLERANCE * amount || (secant > this.low && secant < this.high);
    this.moveTo(isSound ? secant : this.high < Infinity ? (this.low + this.high) / 2 : 2 * amount);
  }

  private moveTo(amount: number): void {
    this.isDone = Math.abs(amount - this.amount) <= TOLERANCE * this.amount;
    this.amount = amount;
    this.trial.setCatch(this.stock, this.lane, amount);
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
    const catches = Array.from(settled, () => new Float64Array(draws.length));
    const all = stocks.flatMap((stock) => Array.from({length: LANES}, (_, lane) => new Search(trial, stock, lane)));
    const amounts = settled.map((amount, stock) => (stocks.includes(stock) ? 0 : amount));
    for (let start = 0; start < draws.length; start += LANES) {
      trial.load(this.records, draws, start, amounts);
      trial.follow();
      const searches = all.filter(({lane}) => lane < trial.lanes);
      searches.forEach((search) => search.begin(horizon));
      let open = searches;
      for (let round = 0; round < MOST_ROUNDS && (open = open.filter(({isDone}) => !isDone)).length; round++) {
        trial.follow();
        open.forEach((search) => search.learn());
      }
      // A search that is still open has found no catch small enough to be taken.
      searches.forEach(({stock, lane, isDone, amount}) => (catches[stock][start + lane] = isDone ? amount : 0));
    }
    return stocks.map((stock) => catches[stock]);
  }
}
