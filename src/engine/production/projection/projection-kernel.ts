import {type Formula, ONE, sum} from "../../formula/formula.js";
import type {Block, Compiled} from "../../formula/program.js";
import type {Plan} from "../plan.js";
import {year, type Year} from "../year/index.js";
import {abundanceOf, type BySex, type Terms} from "../year/terms.js";
import {assign, Kernel} from "./kernel.js";

/** Draws that are projected together. With a power of two, a draw's years would all fall in the same few lines of cache. */
export const LANES = 72;

/** Something more to keep of each year. */
export type Watch = (year: Year, terms: Terms) => Formula;

/** Projects forwards from K. */
export class ProjectionKernel extends Kernel {
  /** Each unit's abundance, and then all that is watched. */
  readonly rows: Block;
  readonly lowest: Block;
  /** Each unit's least so far. Without ages or movement there is no need, since a unit that fails stays at zero. */
  readonly margins?: Block;
  readonly compiled: Compiled<"years">;

  constructor(plan: Plan, plusGroups: BySex<number>, watches: Watch[]) {
    super(plan, plusGroups, LANES);
    const {units, stocks, movements, historyStep} = plan;
    const rows = (this.rows = this.block(units.length + watches.length, "yearly"));
    // A plain projection is the hot loop, and is quicker if it keeps no year's cohorts.
    const herds = this.herds(watches.length > plan.tallies.length ? "yearly" : "carried", rows);
    const happened = year(this, herds.now);
    const lowest = (this.lowest = this.block(stocks.length, "carried"));
    if (movements.length > 0 || stocks.some(({ages}) => ages)) this.margins = this.block(units.length, "yearly");
    const {now: margins = [], next: nextMargins = []} = this.margins ?? {};

    const [first, next] = [herds.first, happened.next].map((each) => each.map(abundanceOf));
    const total = (N: Formula[], stock: number): Formula => sum(stocks[stock].units.map((unit) => N[unit]));
    const future = this.series(new Float64Array(this.steps).fill(Infinity, historyStep));
    this.compiled = this.compile(
      [
        ...herds.set("now", herds.first),
        ...assign(lowest.now, (stock) => total(first, stock)),
        ...assign(margins, () => ONE)
      ],
      {
        years: [
          ...herds.set("next", happened.next),
          ...assign(lowest.next, (stock) => total(next, stock).plus(future).atMost(lowest.now[stock])),
          ...assign(nextMargins, (unit) => happened.margins[unit].atMost(margins[unit])),
          ...assign(rows.now.slice(units.length), (i) => watches[i](happened, this))
        ]
      }
    );
  }

  override floor(whales: Formula): Formula {
    return whales.atLeast(0);
  }
}
