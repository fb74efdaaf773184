import type {Plan, Removal} from "../plan.js";
import {allDraws} from "../projection/draws.js";
import {fallsShort, LANES, Projector, type Reading} from "../projection/projector.js";

/**
 * Projects draws in which each stock bears a yearly catch of its own, which may differ from draw to draw. It holds from
 * step `from` to step `to`, in place of every other catch. It is a factor kept at the end of a draw's record, so any
 * kind of dynamics can follow it.
 */
export class Trial {
  /** The draws that `load` last took. */
  lanes = 0;
  /** The step up to which they have been followed. Their trial catches change nothing before it. */
  private known = 0;
  private readonly projector: Projector;
  private readonly takings: Reading[];
  private readonly chunk: Float64Array;
  private readonly order = allDraws(LANES);

  constructor(
    private readonly plan: Plan,
    private readonly from: number,
    private readonly to: number
  ) {
    const lastStep = Math.max(plan.lastStep, to + 1);
    const byStep = (amount: (step: number) => number) => new Float64Array(lastStep + 1).map((_, step) => amount(step));
    const history = plan.removals.map((removal) => ({
      ...removal,
      amounts: byStep((step) => (step < from ? removal.amounts[step] : 0))
    }));
    const tried = plan.stocks.map(({name}, stock): Removal => ({
      name: "",
      of: name,
      group: plan.groups.get(name)!,
      factors: [{parameter: plan.width + stock, offset: 0, sign: 1}],
      femaleShare: plan.futureFemaleShare,
      amounts: byStep((step) => (step >= from && step <= to ? 1 : 0))
    }));
    const width = plan.width + plan.stocks.length;
    this.projector = new Projector({...plan, width, lastStep, targets: [], removals: [...history, ...tried]});
    this.takings = tried.map((removal) => this.projector.watchCatch([removal]));
    this.chunk = new Float64Array(LANES * width);
  }

  /** Takes the chunk of `draws` that starts at `start`, with a catch for each stock or else with none. */
  load(records: Float64Array, draws: Int32Array, start: number, amounts?: Float64Array): void {
    const {width} = this.plan;
    const stride = this.projector.plan.width;
    this.lanes = Math.min(LANES, draws.length - start);
    this.known = 0;
    for (let lane = 0; lane < this.lanes; lane++) {
      const row = draws[start + lane] * width;
      for (let k = 0; k < width; k++) this.chunk[lane * stride + k] = records[row + k];
      for (let k = width; k < stride; k++) this.chunk[lane * stride + k] = amounts ? amounts[k - width] : 0;
    }
  }

  setCatch(stock: number, lane: number, amount: number): void {
    this.chunk[lane * this.projector.plan.width + this.plan.width + stock] = amount;
  }

  follow(): void {
    this.projector.follow(this.chunk, this.order.subarray(0, this.lanes), 0, this.to + 1, this.known);
    this.known = this.from;
  }

  /** After `follow`: a stock's abundance before the first of its trial catches. */
  before(stock: number, lane: number): number {
    return this.abundance(stock, this.from, lane);
  }

  /** After `follow`: its change by the year after the last of them. */
  gain(stock: number, lane: number): number {
    return this.abundance(stock, this.to + 1, lane) - this.before(stock, lane);
  }

  /** After `follow`: whether its catch was taken in full in every year. */
  isTaken(stock: number, lane: number): boolean {
    const {projector, chunk} = this;
    const row = lane * projector.plan.width;
    const asked = chunk[row + this.plan.width + stock];
    // The last year is the likeliest to fall short.
    for (let step = this.to; step >= this.from; step--)
      if (fallsShort(this.takings[stock](step, lane), asked)) return false;
    return true;
  }

  private abundance(stock: number, step: number, lane: number): number {
    let total = 0;
    for (const unit of this.plan.stocks[stock].units) total += this.projector.unit(unit, step, lane);
    return total;
  }
}
