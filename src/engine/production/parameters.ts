import {FitError} from "../model.js";
import type {Prior, Value} from "../prior.js";
import type {Distribution} from "../priors/distribution.js";
import {distributionOf} from "../priors/index.js";
import type {ProductionInput} from "./input.js";

/** Something that is drawn. */
export interface Parameter {
  /** Its column in the draws. */
  column: string;
  /** The setting that holds its prior. */
  path: string;
  distribution: Distribution;
}

/** A value in any draw: `offset + sign × parameter`, or just `offset` when `parameter` is -1. */
export interface Slot {
  parameter: number;
  offset: number;
  sign: number;
}

export type Range = "any" | "positive" | "non-negative";

export function fixedSlot(value: number): Slot {
  return {parameter: -1, offset: value, sign: 0};
}

export function isFixed(slot: Slot): boolean {
  return slot.parameter < 0;
}

/** A slot's value in the draw whose parameters start at `row`. */
export function valueOf(slot: Slot, records: Float64Array, row: number): number {
  return slot.parameter < 0 ? slot.offset : slot.offset + slot.sign * records[row + slot.parameter];
}

/** Gives each prior a place among the parameters, once however often it is used. */
export class Parameters {
  readonly list: Parameter[] = [];
  /** Values whose priors reach outside their range, and so must be checked in each draw. */
  readonly guards: {slot: Slot; strict: boolean; column: string; path: string}[] = [];
  private readonly named = new Map<string, Slot>();

  constructor(named: ProductionInput["parameters"]) {
    for (const {name, value} of named) {
      this.named.set(name, typeof value === "number" ? fixedSlot(value) : this.add(value, name, `parameters.${name}`));
    }
  }

  /** `column` names the parameter if the value is an inline prior. */
  bind(value: Value, column: string, path: string, range: Range): Slot {
    const slot = this.slotOf(value, column, path);
    if (range !== "any" && !isFixed(slot)) {
      const {low, high} = this.list[slot.parameter].distribution;
      const strict = range === "positive";
      const least = slot.offset + slot.sign * (slot.sign > 0 ? low : high);
      if (least < 0 || (strict && least === 0)) this.guards.push({slot, strict, column, path});
    }
    return slot;
  }

  private slotOf(value: Value, column: string, path: string): Slot {
    if (value.kind === "fixed") return fixedSlot(value.value);
    if (value.kind === "prior") return this.add(value.prior, column, path);
    const slot = this.named.get(value.name)!;
    return value.complement ? {parameter: slot.parameter, offset: 1 - slot.offset, sign: -slot.sign} : slot;
  }

  private add(prior: Prior, column: string, path: string): Slot {
    const distribution = distributionOf(prior);
    if (!distribution) {
      throw new FitError(`The prior of ${column} has no mass between its min and max.`, {
        subject: path,
        mend: "Widen or remove them."
      });
    }
    return {parameter: this.list.push({column, path, distribution}) - 1, offset: 0, sign: 1};
  }
}
