// The hot loop: the population dynamics, written out as WebAssembly for the model at hand. Each instruction serves two
// draws, and the draws of one year do not wait for each other. test/engine/production/plain-model.ts is its plain twin.
import {LEAST_PROBABILITY} from "../../priors/index.js";
import {
  add,
  addIntegers,
  and,
  type Code,
  divide,
  greater,
  integer,
  integerBelow,
  integerEquals,
  isNonZero,
  load,
  loadIntoBoth,
  maximum,
  minimum,
  multiply,
  multiplyIntegers,
  or,
  store,
  subtract,
  sum
} from "../../wasm/instructions.js";
import {ModuleBuilder, Routine} from "../../wasm/module.js";
import {generalPower, powerTable, TABLE_REACH, tabulatedPower} from "../../wasm/power.js";
import {isFixed, type Slot} from "../parameters.js";
import type {Group, Plan, Removal} from "../plan.js";

/** Draws that go through the kernel together. Memory is in rows of this many doubles, one for each draw. */
export const LANES = 64;
const ROW_BYTES = 8 * LANES;
/** Added to a divisor that is zero once all its whales are dead. */
const TINY = 1e-150;

export interface Kernel {
  memory: Float64Array;
  /** Where each block of rows starts in `memory`. */
  at: {
    /** In: a row for each number of a draw's record. */
    records: number;
    /** Out of `aim`: for each target, the abundance and then its derivative by each solved K. */
    aims: number;
    /** Out of `follow`: for each year, each unit's abundance, which stays at zero once it has died out. */
    abundance: number;
    /** Out of `follow`: each stock's lowest abundance up to the plan's `historyStep`. */
    lowest: number;
  };
  aim(lanes: number): void;
  follow(lanes: number, lastStep: number): void;
}

export function buildKernel(plan: Plan): Kernel {
  const writer = new KernelWriter(plan);
  const {memory, call} = writer.module.compile({aim: writer.aim(), follow: writer.follow()});
  return {
    memory,
    at: {
      records: writer.records / 8,
      aims: writer.aims / 8,
      abundance: writer.abundance / 8,
      lowest: writer.lowest / 8
    },
    aim: (lanes) => call.aim(8 * lanes),
    follow: (lanes, lastStep) => call.follow(8 * lanes, 8 * lastStep)
  };
}

/** A unit's abundance, then its derivative by each solved K where those are carried. */
type State = Code[];

class KernelWriter {
  readonly module = new ModuleBuilder();
  readonly records: number;
  readonly aims: number;
  readonly abundance: number;
  readonly lowest: number;
  private readonly inverseK: number;
  private readonly states: number;
  private readonly tables: (number | undefined)[];
  private readonly removals: (Removal & {address: number})[];
  private routine!: Routine;
  /** The byte offset of the pair of draws in hand. */
  private pair!: Code;

  constructor(private readonly plan: Plan) {
    const rows = (count: number): number => this.module.reserve(count * LANES);
    const stateSize = 1 + plan.targets.length;
    this.records = rows(plan.width);
    this.inverseK = rows(plan.stocks.length);
    this.states = rows(plan.units.length * stateSize);
    this.aims = rows(plan.targets.length * stateSize);
    this.lowest = rows(plan.stocks.length);
    this.abundance = rows((plan.lastStep + 1) * plan.units.length);
    this.removals = mergeRemovals(plan.removals).map((removal) => ({
      ...removal,
      address: this.module.place(removal.amounts)
    }));
    const byExponent = new Map<number, number | undefined>();
    this.tables = plan.stocks.map(({r, mu}) => {
      // From at most K, one year's growth cannot take a stock past (1 + r)·K.
      if (!isFixed(mu) || 1 + this.highest(r) > TABLE_REACH) return undefined;
      if (!byExponent.has(mu.offset)) {
        const table = powerTable(mu.offset);
        byExponent.set(mu.offset, table && this.module.place(table));
      }
      return byExponent.get(mu.offset);
    });
  }

  /** Projects to the targets, carrying derivatives. A dead unit goes negative, which shows the solver the way back. */
  aim(): Routine {
    const {targets, units} = this.plan;
    const routine = (this.routine = new Routine(1));
    const row = (unit: number, k: number): number => this.states + (unit * (1 + targets.length) + k) * ROW_BYTES;
    const read = (unit: number): State =>
      [0, ...targets.map((_, j) => j + 1)].map((k) => routine.keep(load(this.pair, row(unit, k))));
    const write = (states: State[]): void =>
      states.forEach((state, unit) => state.forEach((value, k) => routine.run(store(this.pair, row(unit, k), value))));
    const measure = (isDue: (step: number) => Code): void =>
      targets.forEach(({group, step}, i) =>
        routine.when(isDue(step), () =>
          this.eachPair(() =>
            this.storeAim(
              i,
              group,
              group.map(({unit}) => read(unit))
            )
          )
        )
      );

    this.eachPair(() => {
      const start = this.start();
      const slope = (unit: number, stock: number): Code =>
        units[unit].stock === stock ? this.share(unit) : this.constant(0);
      write(start.map((abundance, unit) => [abundance, ...targets.map(({stock}) => slope(unit, stock))]));
    });
    measure((step) => integer(Number(step === 0)));
    routine.repeat(integer(8 * Math.max(0, ...targets.map(({step}) => step))), 8, (year) => {
      this.eachPair(() =>
        write(
          this.advance(
            units.map((_, unit) => read(unit)),
            year
          )
        )
      );
      measure((step) => integerEquals(year, integer(8 * (step - 1))));
    });
    return routine;
  }

  /** Projects up to a given year, keeping every year's abundance. */
  follow(): Routine {
    const {stocks, units, historyStep} = this.plan;
    const routine = (this.routine = new Routine(2));
    const yearBytes = units.length * ROW_BYTES;
    const eachStock = (abundance: Code[], lower: (total: Code, address: number) => Code): void =>
      stocks.forEach((stock, s) => {
        const address = this.lowest + s * ROW_BYTES;
        routine.run(store(this.pair, address, lower(sum(stock.units.map((unit) => abundance[unit])), address)));
      });

    this.eachPair(() => {
      const start = this.start();
      start.forEach((value, unit) => routine.run(store(this.pair, this.abundance + unit * ROW_BYTES, value)));
      eachStock(start, (total) => total);
    });
    routine.repeat(routine.parameters[1], 8, (year) => {
      const yearStart = routine.keep(multiplyIntegers(year, integer(yearBytes / 8)), "integer");
      this.eachPair(() => {
        const here = routine.keep(addIntegers(yearStart, this.pair), "integer");
        const states = units.map((_, unit) => [routine.keep(load(here, this.abundance + unit * ROW_BYTES))]);
        const next = this.advance(states, year).map(([value]) => routine.keep(maximum(this.constant(0), value)));
        next.forEach((value, unit) => routine.run(store(here, this.abundance + yearBytes + unit * ROW_BYTES, value)));
        routine.when(integerBelow(year, integer(8 * historyStep)), () =>
          eachStock(next, (total, address) => minimum(load(this.pair, address), total))
        );
      });
    });
    return routine;
  }

  private start(): Code[] {
    const {stocks, units, parameters} = this.plan;
    const K = (stock: number): Code => load(this.pair, this.records + (parameters.length + stock) * ROW_BYTES);
    stocks.forEach((_, s) =>
      this.routine.run(store(this.pair, this.inverseK + s * ROW_BYTES, divide(this.constant(1), K(s))))
    );
    return units.map(({stock}, unit) => this.routine.keep(multiply(this.share(unit), K(stock))));
  }

  /** Shares that are drawn separately need not add up to one, so each is divided by their sum. */
  private share(unit: number): Code {
    const {units, stocks} = this.plan;
    return divide(
      this.value(units[unit].share),
      sum(stocks[units[unit].stock].units.map((each) => this.value(units[each].share)))
    );
  }

  /** One year: N′ = N + r·N·(1 − (Nₛ/Kₛ)^μ) − C. */
  private advance(states: State[], year: Code): State[] {
    const signed = states[0].length > 1;
    const living = states.map(([value]) => (signed ? this.routine.keep(maximum(this.constant(0), value)) : value));
    const next: State[] = [];
    this.plan.stocks.forEach((_, stock) => this.grow(stock, states, living, next));
    for (const removal of this.removals) {
      this.routine.when(isNonZero(year, removal.address), () => this.remove(removal, year, states, living, next));
    }
    return next;
  }

  private grow(s: number, states: State[], living: Code[], next: State[]): void {
    const {routine, module} = this;
    const {r, mu, units} = this.plan.stocks[s];
    const table = this.tables[s];
    const total = routine.keep(sum(units.map((unit) => living[unit])));
    const depletion = routine.keep(multiply(total, load(this.pair, this.inverseK + s * ROW_BYTES)));
    const power =
      table === undefined
        ? generalPower(module, routine, depletion, this.value(mu))
        : tabulatedPower(module, routine, depletion, table);
    const crowding = routine.keep(multiply(this.value(r), power));
    const factor = routine.keep(add(this.constant(1), subtract(this.value(r), crowding)));
    for (const unit of units) next[unit] = [routine.keep(multiply(states[unit][0], factor))];
    if (states[0].length === 1) return;

    const feedback = routine.keep(multiply(crowding, this.value(mu)));
    const feedbacks = units.map((unit) =>
      units.length === 1
        ? feedback
        : routine.keep(divide(multiply(feedback, living[unit]), add(total, this.constant(TINY))))
    );
    this.plan.targets.forEach(({stock}, j) => {
      // A sole unit needs no mask, since its feedback is zero when it is dead.
      const slopes = sum(
        units.map((unit) =>
          units.length === 1 ? states[unit][j + 1] : this.ifAlive(living[unit], states[unit][j + 1])
        )
      );
      const excess = routine.keep(stock === s ? subtract(slopes, depletion) : slopes);
      units.forEach((unit, i) =>
        next[unit].push(routine.keep(subtract(multiply(states[unit][j + 1], factor), multiply(feedbacks[i], excess))))
      );
    });
  }

  /** Shares a catch in proportion to weight × abundance. */
  private remove(
    {group, factors, address}: Removal & {address: number},
    year: Code,
    states: State[],
    living: Code[],
    next: State[]
  ): void {
    const {routine} = this;
    const take = (unit: number, k: number, amount: Code): void =>
      routine.assign(next[unit][k], subtract(next[unit][k], amount));
    const amount = routine.keep(
      factors.reduce((product, factor) => this.scale(factor, product), loadIntoBoth(year, address))
    );
    if (group.length === 1) return take(group[0].unit, 0, amount);

    const exposed = group.map(({unit, weight}) => routine.keep(this.scale(weight, living[unit])));
    const inverse = routine.keep(divide(this.constant(1), sum([this.constant(TINY), ...exposed])));
    const shares = exposed.map((whales) => routine.keep(multiply(whales, inverse)));
    group.forEach(({unit}, m) => take(unit, 0, multiply(amount, shares[m])));
    if (states[0].length === 1) return;

    const rate = routine.keep(multiply(amount, inverse));
    const rates = group.map(({unit, weight}) => routine.keep(this.ifAlive(living[unit], this.scale(weight, rate))));
    for (let k = 1; k < states[0].length; k++) {
      const gains = group.map(({unit}, m) => routine.keep(multiply(rates[m], states[unit][k])));
      const gain = routine.keep(sum(gains));
      group.forEach(({unit}, m) => take(unit, k, subtract(gains[m], multiply(shares[m], gain))));
    }
  }

  /** A target counts its living members. Only when all are dead do their negative numbers count. */
  private storeAim(target: number, group: Group, states: State[]): void {
    const zero = this.constant(0);
    const anyAlive = states.map(([value]) => value).reduce((most, value) => maximum(most, value), zero);
    const allDead = this.routine.keep(greater(this.constant(TINY), anyAlive));
    const counted = states.map(([value]) => this.routine.keep(or(greater(value, zero), allDead)));
    states[0].forEach((_, k) => {
      const total = sum(group.map(({weight}, m) => and(counted[m], this.scale(weight, states[m][k]))));
      this.routine.run(store(this.pair, this.aims + (target * states[0].length + k) * ROW_BYTES, total));
    });
  }

  private eachPair(body: () => void): void {
    this.routine.repeat(this.routine.parameters[0], 16, (pair) => {
      this.pair = pair;
      body();
    });
  }

  private ifAlive(living: Code, value: Code): Code {
    return and(greater(living, this.constant(0)), value);
  }

  private constant(value: number): Code {
    return this.module.constant(value);
  }

  private value(slot: Slot): Code {
    if (isFixed(slot)) return this.constant(slot.offset);
    const drawn = load(this.pair, this.records + slot.parameter * ROW_BYTES);
    return slot.sign > 0 ? drawn : subtract(this.constant(slot.offset), drawn);
  }

  private scale(slot: Slot, value: Code): Code {
    return isFixed(slot) && slot.offset === 1 ? value : multiply(this.value(slot), value);
  }

  private highest(slot: Slot): number {
    if (isFixed(slot)) return slot.offset;
    const {quantile} = this.plan.parameters[slot.parameter].distribution;
    return slot.offset + slot.sign * quantile(slot.sign > 0 ? 1 - LEAST_PROBABILITY : LEAST_PROBABILITY);
  }
}

/** Series that fall on the same whales with the same factors are taken as one. */
function mergeRemovals(removals: Removal[]): Removal[] {
  const merged = new Map<string, Removal>();
  for (const removal of removals) {
    const key = JSON.stringify([removal.group, removal.factors]);
    const earlier = merged.get(key)?.amounts;
    merged.set(key, {...removal, amounts: removal.amounts.map((amount, step) => amount + (earlier?.[step] ?? 0))});
  }
  return [...merged.values()];
}
