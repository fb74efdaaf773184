import {type Formula, sum, ZERO} from "../../formula/formula.js";
import type {Effect} from "../input.js";
import type {Terms} from "./terms.js";

/** β·x(y) of every effect, or zero if it is not of this type and stock. */
export function strengthsOf(terms: Terms, type: Effect["type"], stock: number): Formula[] {
  return terms.plan.effects.map((effect) =>
    effect.type === type && effect.stock === stock
      ? terms.value(effect.size).times(terms.thisYear(effect.values))
      : ZERO
  );
}

/** K(y) = K·exp(Σ β·x(y)). */
export function capacityInYear(terms: Terms, stock: number): Formula {
  return terms.K(stock).times(sum(strengthsOf(terms, "capacity", stock)).exp());
}
