import {quantiles} from "../../../statistics/quantile.js";
import {allDraws} from "../../projection/draws.js";
import type {Projector} from "../../projection/projector.js";

/** A stock's abundance in one year, and the `coordinate` that it can stand for: its K, its target, or another scale. */
export interface Swap {
  stock: number;
  step: number;
  coordinate: number;
}

/** Enough of the prior's draws to place a scale of abundance. */
const PLACING_DRAWS = 256;

/** A swap's abundance in the first few hundred of some records. */
export function abundancesIn(projector: Projector, records: Float64Array, {stock, step}: Swap): number[] {
  const {width, groups, stocks} = projector.plan;
  const abundances: number[] = [];
  projector.eachDraw(records, allDraws(Math.min(records.length / width, PLACING_DRAWS)), step, (lane, row) =>
    abundances.push(projector.group(groups.get(stocks[stock].name)!, step, lane, records, row))
  );
  return abundances;
}

/** The median of some numbers' logarithms, and half their interquartile range. */
export function placeOf(values: number[]): {centre: number; scale: number} {
  const [low, centre, high] = quantiles(values.map(Math.log), [0.25, 0.5, 0.75]);
  return {centre, scale: (high - low) / 2};
}
