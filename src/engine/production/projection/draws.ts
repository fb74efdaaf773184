import {type Plan, type Slot, valueOf} from "../plan.js";

/** At most `most` of `count` draws, evenly spread. */
export function thinned(count: number, most: number): Int32Array {
  const draws = new Int32Array(Math.min(count, Math.floor(most)));
  for (let i = 0; i < draws.length; i++) draws[i] = Math.floor((i * count) / draws.length);
  return draws;
}

export function allDraws(count: number): Int32Array {
  return thinned(count, count);
}

/** A slot's value in each of some draws. */
export function valuesOf(slot: Slot, {width}: Plan, records: Float64Array, draws: Int32Array): Float64Array {
  const values = new Float64Array(draws.length);
  for (let i = 0; i < draws.length; i++) values[i] = valueOf(slot, records, draws[i] * width);
  return values;
}
