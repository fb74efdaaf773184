import {type Formula, ONE, sum, ZERO} from "../../formula/formula.js";
import type {Assignment, Block, Compiled} from "../../formula/program.js";
import {slopesAlong} from "../../formula/slopes.js";
import {type Plan, type Slot, type Target, valueOf} from "../plan.js";
import {assign, Kernel, resized} from "../projection/kernel.js";
import {year} from "../year/index.js";
import {type BySex, type Herd, withWhales} from "../year/terms.js";

/** A search keeps whole trajectories with their slopes. Those of a large model would fall out of the CPU's cache. */
export const searchLanes = ({units, targets}: Plan): number => (units.length * targets.length > 9 ? 8 : 16);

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
  /** Each unit's abundance, to first order if there are guesses, and then the same rows for its slope by each solved K. */
  readonly results: Block[];
  readonly guesses: Block;
  /** What multiplies each stock's r. It is 1, except on the way from no growth. */
  readonly growthShare: Block;
  /** For `improve`: the step in each solved K, a relative change in a guess, and the most that any change exceeds it by. */
  readonly moves: Block;
  readonly allowance: Block;
  readonly excess: Block;
  readonly compiled: Compiled<"years" | "improve">;
  /** Where each solved K is. */
  readonly capacities: number[];
  /** What a pass costs, in projections. */
  readonly cost = (1 + this.plan.targets.length) / 2;

  constructor(
    plan: Plan,
    plusGroups: BySex<number>,
    private readonly hasGuesses: boolean
  ) {
    super(plan, plusGroups, searchLanes(plan));
    const {units, targets} = plan;
    this.results = Array.from({length: 1 + targets.length}, () => this.block(units.length, "yearly"));
    this.guesses = this.block(units.length, "yearly");
    this.growthShare = this.block(1, "steady", 1);
    this.moves = this.block(targets.length, "steady");
    this.allowance = this.block(1, "steady");
    this.excess = this.block(1, "carried");
    const {start, years} = this.linearise();
    this.compiled = this.compile([...start, [this.excess.now[0], ZERO]], {
      years,
      improve: hasGuesses ? this.improve() : []
    });
    this.capacities = targets.map(({stock}) => this.capacityAt(stock));
  }

  /**
   * After `years`: each target's abundance, and from `at` on a row of its slopes by each solved K. Without guesses, a target
   * counts its living members. If its own stock is dead, K is too low whatever the others add up to, so it counts only
   * that stock's negative numbers.
   */
  measure(
    lane: number,
    records: Float64Array,
    row: number,
    abundance: Float64Array,
    slopes: Float64Array,
    at = 0
  ): void {
    const {targets, units} = this.plan;
    const {results, hasGuesses} = this;
    const {memory} = this.compiled;
    for (let i = 0, size = targets.length; i < size; i++, at += size) {
      const {stock, group, step} = targets[i];
      const isAlive = hasGuesses || this.isAlive(targets[i], lane);
      abundance[i] = 0;
      for (let j = 0; j < size; j++) slopes[at + j] = 0;
      for (let m = 0; m < group.length; m++) {
        const {unit, weight} = group[m];
        const place = step * results[0].stride + unit * this.lanes + lane;
        const N = memory[results[0].start + place];
        if (isAlive ? !(hasGuesses || N > 0) : units[unit].stock !== stock) continue;
        const share = valueOf(weight, records, row);
        abundance[i] += share * N;
        for (let j = 0; j < size; j++) slopes[at + j] += share * memory[results[j + 1].start + place];
      }
    }
  }

  private isAlive({stock, group, step}: Target, lane: number): boolean {
    const {plan, compiled, results} = this;
    return group.some(
      ({unit}) => plan.units[unit].stock === stock && compiled.memory[results[0].at(unit, step) + lane] > 0
    );
  }

  override value(slot: Slot): Formula {
    const isGrowth = this.hasGuesses && this.plan.stocks.some(({r, ages}) => slot === (ages?.resilience ?? r));
    return isGrowth ? super.value(slot).times(this.growthShare.now[0]) : super.value(slot);
  }

  override living(whales: Formula): Formula {
    return this.hasGuesses ? whales : whales.atLeast(0);
  }

  private linearise(): Record<"start" | "years", Assignment[]> {
    const expected = this.herds("carried", this.results[0]);
    // A guess takes its ages and sexes from what last year's guess became. Those that are expected may be far out.
    const outcomes =
      this.hasGuesses && expected.first.some(({length}) => length > 1) ? this.herds("carried") : undefined;
    const opening = (outcomes ?? expected).now.map((herd, u) =>
      this.hasGuesses ? resized(herd, this.guesses.now[u]) : herd
    );
    const {next} = year(this, opening);
    const along = (changes: Herd[]): Rates =>
      opening.flatMap((herd, u) => herd.map(({whales}, c): Rates[number] => [whales, changes[u][c].whales]));

    const gaps = combined(expected.now, opening, (a, b) => (a === b ? ZERO : a.minus(b)));
    const start = expected.set("now", expected.first);
    const years = expected.set(
      "next",
      combined(next, slopesOf(next, along(gaps)), (a, b) => a.plus(b))
    );
    if (outcomes) {
      start.push(...outcomes.set("now", outcomes.first));
      years.push(...outcomes.set("next", next));
    }
    this.plan.targets.forEach(({stock}, j) => {
      const slopes = this.herds("carried", this.results[j + 1]);
      start.push(...slopes.set("now", slopesOf(expected.first, [[this.K(stock), ONE]])));
      years.push(...slopes.set("next", slopesOf(next, [[this.K(stock), ONE], ...along(slopes.now)])));
    });
    return {start, years};
  }

  /** Moves each guess to what the linear model expects once the K's have moved. */
  private improve(): Assignment[] {
    const {results, guesses, moves, allowance, excess} = this;
    const wanted = guesses.now.map((_, unit) =>
      sum([ONE, ...moves.now].map((move, k) => move.times(results[k].now[unit])))
    );
    const largest = guesses.now
      .map((guess, u) => wanted[u].minus(guess).atLeast(guess.minus(wanted[u])).minus(guess.times(allowance.now[0])))
      .reduce((most, each) => each.atLeast(most), excess.now[0]);
    return [
      [excess.next[0], largest],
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
