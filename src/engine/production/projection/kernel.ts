import {type Formula, formulaOf, ONE, TINY} from "../../formula/formula.js";
import {type Assignment, type Block, Program} from "../../formula/program.js";
import {isFixed, type Plan, type Slot} from "../plan.js";
import {firstYear} from "../year/index.js";
import {abundanceOf, type BySex, type Herd, scaled, type Terms, withWhales} from "../year/terms.js";

/** A program that can read the terms of the year, from the draws that are loaded into its lanes. */
export class Kernel extends Program implements Terms {
  /** For each number of a record that some formula reads, where its row is. */
  private readonly loaded = new Map<number, {at: number; variable?: Formula}>();
  private readonly deviations = new Map<number, Block>();
  private readonly known = new Map<string, Formula>();
  private copies?: Int32Array;

  constructor(
    readonly plan: Plan,
    readonly plusGroups: BySex<number>,
    lanes: number
  ) {
    super(lanes, Math.max(plan.lastStep, plan.survivalStep) + 1);
  }

  value(slot: Slot): Formula {
    return isFixed(slot) ? formulaOf(slot.offset) : this.column(slot.parameter).times(slot.sign).plus(slot.offset);
  }

  K(stock: number): Formula {
    return this.column(this.plan.parameters.length + stock);
  }

  thisYear(values: Float64Array): Formula {
    const key = values.join();
    if (!this.known.has(key)) this.known.set(key, this.series(values));
    return this.known.get(key)!;
  }

  deviation(stock: number): {now: Formula; next: Formula} {
    const series = this.plan.deviations.find((each) => each.stock === stock);
    if (!series) return {now: ONE, next: ONE};
    if (!this.deviations.has(stock)) {
      const block = this.block(1, "yearly", 1);
      this.deviations.set(stock, block);
      for (let step = series.from; step <= series.to; step++)
        this.loaded.set(series.at + step - series.from, {at: block.at(0, step)});
    }
    const {now, next} = this.deviations.get(stock)!;
    return {now: now[0], next: next[0]};
  }

  floor(whales: Formula): Formula {
    return whales;
  }

  living(whales: Formula): Formula {
    return whales;
  }

  births(multiple: Formula): Formula {
    return multiple.atLeast(0);
  }

  /** Room for every cohort, from one year to the next. `totals` has each unit's abundance. */
  herds(kind: "carried" | "yearly", totals?: Totals): HerdStore {
    return new HerdStore(this, firstYear(this), kind, totals);
  }

  /** Once compiled: copies into a lane what its formulas read of the record at `row`. */
  load(memory: Float64Array, records: Float64Array, row: number, lane: number): void {
    const copies = (this.copies ??= Int32Array.from([...this.loaded].flatMap(([column, {at}]) => [column, at])));
    for (let i = 0; i < copies.length; i += 2) memory[copies[i + 1] + lane] = records[row + copies[i]];
  }

  /** Where a stock's K is, for those who change it without loading a whole record. */
  capacityAt(stock: number): number {
    return this.loaded.get(this.plan.parameters.length + stock)!.at;
  }

  private column(column: number): Formula {
    if (!this.loaded.has(column)) {
      const block = this.block(1, "steady");
      this.loaded.set(column, {at: block.at(0), variable: block.now[0]});
    }
    return this.loaded.get(column)!.variable!;
  }
}

type Totals = Pick<Block, "now" | "next">;

/** A variable for each cohort of each unit. A lone cohort needs none if its unit's total is kept. */
export class HerdStore {
  readonly now: Herd[];
  private readonly cohorts: (Block | undefined)[];

  constructor(
    program: Program,
    readonly first: Herd[],
    kind: "carried" | "yearly",
    private readonly totals?: Totals
  ) {
    this.cohorts = first.map(({length}) => (totals && length === 1 ? undefined : program.block(length, kind)));
    this.now = first.map((herd, u) => withWhales(herd, (_, c) => this.cohorts[u]?.now[c] ?? totals!.now[u]));
  }

  set(when: "now" | "next", herds: Herd[]): Assignment[] {
    return herds.flatMap((herd, u) => [
      ...assign(this.cohorts[u]?.[when] ?? [], (c) => herd[c].whales),
      ...assign(this.totals?.[when].slice(u, u + 1) ?? [], () => abundanceOf(herd))
    ]);
  }
}

/** A herd of the same ages and sexes, but of N whales. */
export function resized(herd: Herd, N: Formula): Herd {
  if (herd.length === 1) return withWhales(herd, () => N);
  return scaled(herd, N.over(abundanceOf(herd).plus(TINY)));
}

/** Each of some variables with its value. */
export function assign(variables: Formula[], valueOf: (i: number) => Formula): Assignment[] {
  return variables.map((variable, i) => [variable, valueOf(i)]);
}
