import {solveInPlace} from "../../statistics/linear.js";
import {LANES} from "./kernel.js";
import type {Projector} from "./projector.js";

/** One more step from a relative miss of this size leaves about its square. The caller checks that it did. */
const NEARLY_THERE = 2e-4;
const MOST_ROUNDS = 14;
/** A step may at most halve or double any K. */
const MOST_SHRINK = 0.5;
const MOST_GROWTH = 1;

/**
 * The fast way to K: Newton's method on many draws at once, from the K's in their records. It proves nothing, so
 * `stuck` draws go to the safe solver.
 */
export function newton(
  projector: Projector,
  records: Float64Array,
  draws: Int32Array
): {close: Int32Array; stuck: number[]} {
  const {targets, width, parameters} = projector.plan;
  const {memory, at} = projector;
  const size = targets.length;
  const abundanceAt = Int32Array.from(targets, ({abundance}) => abundance.parameter);
  const capacityAt = Int32Array.from(targets, ({stock}) => parameters.length + stock);
  const system = new Float64Array(size * (size + 1));
  const close = new Int32Array(draws.length);
  const stuck: number[] = [];
  let closeCount = 0;
  let active = draws.slice();

  for (let round = 0; round < MOST_ROUNDS && active.length > 0; round++) {
    let remaining = 0;
    for (let from = 0; from < active.length; from += LANES) {
      const lanes = projector.aim(records, active, from);
      for (let lane = 0; lane < lanes; lane++) {
        const draw = active[from + lane];
        const row = draw * width;
        let nearlyThere = true;
        for (let i = 0; i < size; i++) {
          const aims = at.aims + i * (size + 1) * LANES + lane;
          const wanted = records[row + abundanceAt[i]];
          const miss = wanted - memory[aims];
          if (!(Math.abs(miss) < NEARLY_THERE * wanted)) nearlyThere = false;
          for (let j = 0; j < size; j++) system[i * (size + 1) + j] = memory[aims + (j + 1) * LANES];
          system[i * (size + 1) + size] = miss;
        }
        if (!solveInPlace(system, size)) {
          stuck.push(draw);
          continue;
        }
        let length = 1;
        for (let j = 0; j < size; j++) {
          const step = system[j * (size + 1) + size];
          const limit = (step < 0 ? MOST_SHRINK : MOST_GROWTH) * records[row + capacityAt[j]];
          if (length * Math.abs(step) > limit) length = limit / Math.abs(step);
        }
        for (let j = 0; j < size; j++) records[row + capacityAt[j]] += length * system[j * (size + 1) + size];
        if (nearlyThere) close[closeCount++] = draw;
        else active[remaining++] = draw;
      }
    }
    active = active.subarray(0, remaining);
  }
  return {close: close.subarray(0, closeCount), stuck: [...stuck, ...active]};
}
