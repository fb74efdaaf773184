import {FitError} from "../../model.js";
import type {Prior, Value} from "../../prior.js";
import {distributionOf} from "../../priors/index.js";
import type {ProductionInput} from "../input.js";
import {type Derived, fixedSlot, isFixed, type Parameter, type Plan, type Slot} from "../plan.js";
import type {Range} from "../settings.js";

function complementOf({parameter, offset, sign}: Slot): Slot {
  return {parameter, offset: 1 - offset, sign: -sign};
}

/** Gives each prior a place among the parameters, once however often it is used. */
export class Parameters {
  readonly list: Parameter[] = [];
  readonly limits: Plan["limits"] = [];
  readonly derived: Derived[] = [];
  private readonly named = new Map<string, Slot>();

  constructor(named: ProductionInput["parameters"]) {
    for (const {name, value} of named) {
      this.named.set(name, typeof value === "number" ? fixedSlot(value) : this.add(value, name, `parameters.${name}`));
    }
  }

  /** `column` names the parameter if the value is an inline prior. */
  bind(value: Value, column: string, path: string, range: Range): Slot {
    const slot = this.slotOf(value, column, path);
    if (range === "any" || isFixed(slot)) return slot;
    const {low, high} = this.list[slot.parameter].distribution;
    const strict = range === "positive" || range === "fraction";
    for (const side of range === "fraction" || range === "share" ? [slot, complementOf(slot)] : [slot]) {
      const least = side.offset + side.sign * (side.sign > 0 ? low : high);
      if (least < 0 || (strict && least === 0)) this.limits.push({slot: side, strict, column, path});
    }
    return slot;
  }

  /** The slot has its place in a record only after `layOut`. */
  derive(compute: Derived["compute"], rejection: Derived["rejection"]): Slot {
    const slot = {parameter: 0, offset: 0, sign: 1};
    this.derived.push({slot, compute, rejection});
    return slot;
  }

  /** Puts the derived values after the parameters and the K's, and returns the numbers in a record so far. */
  layOut(stocks: number): number {
    const start = this.list.length + stocks;
    this.derived.forEach(({slot}, k) => (slot.parameter = start + k));
    return start + this.derived.length;
  }

  private slotOf(value: Value, column: string, path: string): Slot {
    if (value.kind === "fixed") return fixedSlot(value.value);
    if (value.kind === "prior") return this.add(value.prior, column, path);
    const slot = this.named.get(value.name)!;
    return value.complement ? complementOf(slot) : {...slot};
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
