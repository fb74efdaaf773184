import * as wasm from "../wasm/instructions.js";
import type {Code} from "../wasm/instructions.js";
import type {ModuleBuilder, Routine} from "../wasm/module.js";
import {exponential, fixedPower, generalPower, LARGEST_FIXED_EXPONENT} from "../wasm/power.js";
import type {Formula, Operation} from "./formula.js";

/** A variable, and what to store in it. */
export type Assignment = [variable: Formula, value: Formula];

/** Where a variable is, in bytes. It lies `ahead` steps after the one at hand, and `stride` further on for each step. */
export interface Place {
  address: number;
  stride: number;
  ahead: number;
  alternates?: boolean;
  /** Whether one number serves all lanes. */
  isShared?: boolean;
}

interface Context {
  module: ModuleBuilder;
  routine: Routine;
  places: Map<Formula, Place>;
  /** The step, and the byte offset in each row of the pair of lanes at hand. */
  step: Code;
  pair: Code;
  /** With this, steady formulas are not worked out here, but read from the variable that it gives. */
  rowFor?(steady: Formula): Formula;
}

/** Writes assignments as WebAssembly, in order, for one step and one pair of lanes. */
export class StatementWriter {
  private readonly uses = new Map<Formula, number>();
  private readonly kept = new Map<Formula | string, Code>();

  constructor(private readonly context: Context) {}

  write(assignments: Assignment[]): void {
    const {routine, places} = this.context;
    for (const [, value] of assignments) this.count(value);
    for (const [variable, value] of assignments) {
      const code = this.codeOf(value);
      routine.run(wasm.store(...this.addressOf(places.get(variable)!), code));
    }
  }

  private count(formula: Formula): void {
    this.uses.set(formula, (this.uses.get(formula) ?? 0) + 1);
    if (this.uses.get(formula) === 1 && !this.isReady(formula)) formula.operands.forEach((each) => this.count(each));
  }

  private isReady({isSteady, operands}: Formula): boolean {
    return isSteady && operands.length > 0 && this.context.rowFor !== undefined;
  }

  private codeOf(formula: Formula): Code {
    const {module, routine} = this.context;
    if (formula.number !== undefined) return module.constant(formula.number);
    if (this.uses.get(formula) === 1) return this.compute(formula);
    if (!this.kept.has(formula)) this.kept.set(formula, routine.keep(this.compute(formula)));
    return this.kept.get(formula)!;
  }

  private compute(formula: Formula): Code {
    const {module, routine, places, rowFor} = this.context;
    const place = places.get(this.isReady(formula) ? rowFor!(formula) : formula);
    if (place) return (place.isShared ? wasm.loadIntoBoth : wasm.load)(...this.addressOf(place));
    const {operation, operands} = formula;
    const [a, b] = operands.map((operand) => this.codeOf(operand));
    const exponent = operands[1]?.number ?? Infinity;
    const codes: Record<Operation, () => Code> = {
      add: () => wasm.add(a, b),
      subtract: () => wasm.subtract(a, b),
      multiply: () => wasm.multiply(a, b),
      divide: () => wasm.divide(a, b),
      negate: () => wasm.subtract(module.constant(0), a),
      reciprocal: () => wasm.divide(module.constant(1), a),
      exceeds: () => wasm.and(wasm.greater(a, b), module.constant(1)),
      atLeast: () => wasm.maximum(b, a),
      atMost: () => wasm.minimum(b, a),
      exp: () => exponential(module, routine, a),
      power: () =>
        exponent <= LARGEST_FIXED_EXPONENT
          ? fixedPower(module, routine, a, exponent)
          : generalPower(module, routine, a, b)
    };
    return codes[operation as Operation]();
  }

  private addressOf({address, stride, ahead, alternates, isShared}: Place): [base: Code, offset: number] {
    const {routine, step, pair} = this.context;
    if (stride === 0) return [pair, address];
    const key = [stride, isShared, alternates && ahead].join();
    if (!this.kept.has(key)) {
      const turn = alternates ? wasm.andIntegers(wasm.addIntegers(step, wasm.integer(ahead)), wasm.integer(1)) : step;
      const start = wasm.multiplyIntegers(turn, wasm.integer(stride));
      this.kept.set(key, routine.keep(isShared ? start : wasm.addIntegers(start, pair), "integer"));
    }
    return [this.kept.get(key)!, alternates ? address : address + ahead * stride];
  }
}
