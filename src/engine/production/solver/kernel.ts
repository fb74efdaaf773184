import {type Formula, ONE, sum, ZERO} from "../../formula/formula.js";
import type {Assignment, Block, Compiled} from "../../formula/program.js";
import {slopesAlong} from "../../formula/slopes.js";
import type {Plan, Slot} from "../plan.js";
import {assign, Kernel, resized} from "../projection/kernel.js";
import {year} from "../year/index.js";
import {abundanceOf, type BySex, type Herd, withWhales} from "../year/terms.js";

/** A search keeps whole trajectories, and those of more draws would fall out of the CPU's cache. */
export const SEARCH_LANES = 8;

/** One step may scale a guess by no less and no more than these, which keeps it above zero. */
export const MOST_SHRINK = 0.5;
export const MOST_GROWTH = 3;

/**
 * The years up to the last target, with the slopes of every unit's abundance by each solved K.
 *
 * With guesses, each year starts from its guessed abundance, and what that differs by from last year's outcome is
 * carried on as a slope is. Without, it is a plain projection in which a dead unit goes below zero, which shows a
 * search the way back.
 */
export class SearchKernel extends Kernel {
  /** For each unit: its abundance, to first order if there are guesses, and then its slope by each solved K. */
  readonly results: Block;
  readonly guesses: Block;
  /** What multiplies each stock's r. It is 1, except on the way from no growth. */
  readonly growthShare: Block;
  /** For `improve`, the step in each solved K, and the largest relative change that it makes in a guess. */
  readonly moves: Block;
  readonly change: Block;
  readonly compiled: Compiled<"years" | "improve">;

  constructor(
    plan: Plan,
    plusGroups: BySex<number>,
    private readonly hasGuesses: boolean
  ) {
    super(plan, plusGroups, SEARCH_LANES);
    const {units, targets} = plan;
    this.results = this.block(units.length * (1 + targets.length), "yearly");
    this.guesses = this.block(units.length, "yearly");
    this.growthShare = this.block(1, "steady", 1);
    this.moves = this.block(targets.length, "steady");
    this.change = this.block(1, "carried");
    const {start, years} = this.linearise();
    this.compiled = this.compile([...start, [this.change.now[0], ZERO]], {
      years,
      improve: hasGuesses ? this.improve() : []
    });
  }

  /** What a pass costs, in projections. */
  get cost(): number {
    return (1 + this.plan.targets.length) / 2;
  }

  /** The row of `results` for a unit's abundance when `k` is 0, and otherwise for its slope by the k-th solved K. */
  rowOf(unit: number, k: number): number {
    return unit * (1 + this.plan.targets.length) + k;
  }

  override value(slot: Slot): Formula {
    const isGrowth = this.hasGuesses && this.plan.stocks.some(({r, ages}) => slot === (ages?.resilience ?? r));
    return isGrowth ? super.value(slot).times(this.growthShare.now[0]) : super.value(slot);
  }

  override living(whales: Formula): Formula {
    return this.hasGuesses ? whales : whales.atLeast(0);
  }

  private linearise(): Record<"start" | "years", Assignment[]> {
    const expected = this.herds("carried");
    const opening = this.hasGuesses ? expected.now.map((herd, u) => resized(herd, this.guesses.now[u])) : expected.now;
    const {next} = year(this, opening);
    const along = (changes: Herd[]): Rates =>
      opening.flatMap((herd, u) => herd.map(({whales}, c): Rates[number] => [whales, changes[u][c].whales]));

    const gaps = combined(expected.now, opening, (a, b) => (a === b ? ZERO : a.minus(b)));
    const start = expected.set("now", expected.first);
    const years = expected.set(
      "next",
      combined(next, slopesOf(next, along(gaps)), (a, b) => a.plus(b))
    );
    const bySolvedK = this.plan.targets.map(({stock}) => {
      const slopes = this.herds("carried");
      start.push(...slopes.set("now", slopesOf(expected.first, [[this.K(stock), ONE]])));
      years.push(...slopes.set("next", slopesOf(next, [[this.K(stock), ONE], ...along(slopes.now)])));
      return slopes.now;
    });
    [expected.now, ...bySolvedK].forEach((each, k) =>
      each.forEach((herd, unit) => years.push([this.results.now[this.rowOf(unit, k)], abundanceOf(herd)]))
    );
    return {start, years};
  }

  /** Moves each guess to what the linear model expects once the K's have moved. */
  private improve(): Assignment[] {
    const {results, guesses, moves, change} = this;
    const wanted = guesses.now.map((_, unit) =>
      sum([ONE, ...moves.now].map((move, k) => move.times(results.now[this.rowOf(unit, k)])))
    );
    const largest = guesses.now
      .map((guess, unit) => wanted[unit].over(guess).minus(1))
      .reduce((most, each) => each.atLeast(each.negated()).atLeast(most), change.now[0]);
    return [
      [change.next[0], largest],
      ...assign(guesses.now, (u) =>
        wanted[u].atLeast(guesses.now[u].times(MOST_SHRINK)).atMost(guesses.now[u].times(MOST_GROWTH))
      )
    ];
  }
}

type Rates = Parameters<typeof slopesAlong>[0];

function slopesOf(herds: Herd[], rates: Rates): Herd[] {
  const slope = slopesAlong(rates);
  return herds.map((herd) => withWhales(herd, ({whales}) => slope(whales)));
}

function combined(herds: Herd[], others: Herd[], combine: (a: Formula, b: Formula) => Formula): Herd[] {
  return herds.map((herd, u) => withWhales(herd, ({whales}, c) => combine(whales, others[u][c].whales)));
}
