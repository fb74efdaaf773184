import {type Formula, sum} from "../../formula/formula.js";
import type {Plan, Slot} from "../plan.js";

/** What the steps of the year may read. Each is a formula, so a step states values and never a derivative. */
export interface Terms {
  readonly plan: Plan;
  /** The age from which females, and males, are counted together. */
  readonly plusGroups: BySex<number>;
  /** A setting's value in the draw. */
  value(slot: Slot): Formula;
  K(stock: number): Formula;
  /** This year's value of a series that is given by step. */
  thisYear(values: Float64Array): Formula;
  /** exp(σₚ·ε) of this year and of the next. It is 1 in a year that does not deviate. */
  deviation(stock: number): {now: Formula; next: Formula};
  /** What is left of a unit whose catch was more than it had. A search for K lets it go below zero. */
  floor(whales: Formula): Formula;
  /** The whales that crowd others and share a catch, which are none if their number is below zero. */
  living(whales: Formula): Formula;
  /** A birth rate, as a multiple of that at K, which crowding may have taken below zero. */
  births(multiple: Formula): Formula;
}

export type Sex = "female" | "male";
export type BySex<T> = Record<Sex, T>;
export const SEXES: Sex[] = ["female", "male"];

/** The whales of one unit that share an age and a sex. Without a life history, a unit is one cohort with neither. */
export interface Cohort {
  whales: Formula;
  sex?: Sex;
  age?: number;
  /** The share of them that can be caught. */
  recruited: Formula;
}

/** A unit's whales. */
export type Herd = Cohort[];

/** N: the whales aged 1 or more. */
export function abundanceOf(herd: Herd): Formula {
  return sum(herd.filter(({age}) => age !== 0).map(({whales}) => whales));
}

export function withWhales(herd: Herd, whalesOf: (cohort: Cohort, i: number) => Formula): Herd {
  return herd.map((cohort, i) => ({...cohort, whales: whalesOf(cohort, i)}));
}

export function scaled(herd: Herd, factor: Formula): Herd {
  return withWhales(herd, ({whales}) => whales.times(factor));
}
