import {type Plan, valueOf} from "../plan.js";
import {deviationsUntil} from "../planning/deviations.js";
import {allDraws} from "../projection/draws.js";
import {LANES} from "../projection/projector.js";
import {Trial} from "./trial.js";

/** As a share of the stock: too small to exhaust either sex, and far larger than rounding. */
const PROBE = 1e-4;

/**
 * For each stock and draw, the catch in the present year that leaves abundance as it is. Next year's abundance is linear
 * in that catch, so two projections give it exactly. It is negative for a stock that falls with no catch at all. The
 * yields of stocks that move are those that leave all of them as they are.
 */
export function replacementYields(plan: Plan, records: Float64Array): Float64Array[] {
  const step = plan.input.years.present - plan.input.years.first;
  const trial = new Trial({...plan, deviations: deviationsUntil(plan.deviations, step)}, step, step);
  const draws = allDraws(records.length / plan.width);
  const yields = plan.stocks.map(() => new Float64Array(draws.length));
  for (let start = 0; start < draws.length; start += LANES) {
    trial.load(records, draws, start);
    const gain = (stock: number, lane: number) =>
      ownGain(plan, trial, stock, lane, records, (start + lane) * plan.width);
    trial.follow();
    yields.forEach((values, stock) => {
      for (let lane = 0; lane < trial.lanes; lane++) {
        values[start + lane] = gain(stock, lane);
        trial.setCatch(stock, lane, PROBE * trial.before(stock, lane));
      }
    });
    trial.follow();
    yields.forEach((values, stock) => {
      for (let lane = 0; lane < trial.lanes; lane++) {
        // Less than one where some of the animals caught would have died anyway.
        const lossPerCatch = (values[start + lane] - gain(stock, lane)) / (PROBE * trial.before(stock, lane));
        if (lossPerCatch > 0) values[start + lane] /= lossPerCatch;
      }
    });
  }
  return yields;
}

/**
 * A stock's gain with the year's movement undone, which only its own catch bears on. Every stock of a movement has a gain
 * of zero just when all these are zero. At a rate of 1 nothing can be undone, and each stock has its share of the whole.
 */
function ownGain(plan: Plan, trial: Trial, stock: number, lane: number, records: Float64Array, row: number): number {
  const gain = trial.gain(stock, lane);
  const movement = plan.movements.find(({stocks}) => stocks.includes(stock));
  const m = movement ? valueOf(movement.rate, records, row) : 0;
  if (!movement || m === 1) return gain;
  const K = (member: number): number => records[row + plan.parameters.length + member];
  const total = (of: (member: number) => number): number =>
    movement.stocks.reduce((sum, member) => sum + of(member), 0);
  return (gain - ((m * K(stock)) / total(K)) * total((member) => trial.gain(member, lane))) / (1 - m);
}
