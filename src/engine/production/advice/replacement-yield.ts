import type {Plan} from "../plan.js";
import {deviationsUntil} from "../planning/deviations.js";
import {allDraws} from "../projection/draws.js";
import {LANES} from "../projection/projector.js";
import {Trial} from "./trial.js";

/** As a share of the stock: too small to exhaust either sex, and far larger than rounding. */
const PROBE = 1e-4;

/**
 * For each stock and draw, the catch in the present year that leaves abundance as it is. Next year's abundance is linear
 * in that catch, so two projections give it exactly. It is negative for a stock that falls with no catch at all.
 */
export function replacementYields(plan: Plan, records: Float64Array): Float64Array[] {
  const step = plan.input.years.present - plan.input.years.first;
  const trial = new Trial({...plan, deviations: deviationsUntil(plan.deviations, step)}, step, step);
  const draws = allDraws(records.length / plan.width);
  const yields = plan.stocks.map(() => new Float64Array(draws.length));
  for (let start = 0; start < draws.length; start += LANES) {
    trial.load(records, draws, start);
    trial.follow();
    yields.forEach((values, stock) => {
      for (let lane = 0; lane < trial.lanes; lane++) {
        values[start + lane] = trial.gain(stock, lane);
        trial.setCatch(stock, lane, PROBE * trial.before(stock, lane));
      }
    });
    trial.follow();
    yields.forEach((values, stock) => {
      for (let lane = 0; lane < trial.lanes; lane++) {
        // Less than one where some of the animals caught would have died anyway.
        const lossPerCatch = (values[start + lane] - trial.gain(stock, lane)) / (PROBE * trial.before(stock, lane));
        if (lossPerCatch > 0) values[start + lane] /= lossPerCatch;
      }
    });
  }
  return yields;
}
