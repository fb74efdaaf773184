import type {Random} from "../../statistics/random.js";
import {type Plan, valueOf} from "../plan.js";

/**
 * The same draws, with any process error that lasts to the model's last year carried on to `step`. Otherwise a horizon
 * that runs past that year would seem free of chance.
 */
export function deviatingUntil(
  step: number,
  plan: Plan,
  records: Float64Array,
  random: Random
): {plan: Plan; records: Float64Array} {
  let {width} = plan;
  const deviations = plan.deviations.map((series) => {
    if (series.to < plan.lastStep || series.to >= step) return series;
    const at = width;
    width += step - series.from + 1;
    return {...series, to: step, at};
  });
  if (width === plan.width) return {plan, records};
  const count = records.length / plan.width;
  const longer = new Float64Array(count * width);
  for (let draw = 0; draw < count; draw++) {
    const record = records.subarray(draw * plan.width, (draw + 1) * plan.width);
    longer.set(record, draw * width);
    plan.deviations.forEach(({sd, from, to, at}, i) => {
      const start = draw * width + deviations[i].at - from;
      longer.set(record.subarray(at, at + to - from + 1), start + from);
      for (let later = to + 1; later <= deviations[i].to; later++)
        longer[start + later] = Math.exp(valueOf(sd, record, 0) * random.normal());
    });
  }
  return {plan: {...plan, width, deviations}, records: longer};
}
