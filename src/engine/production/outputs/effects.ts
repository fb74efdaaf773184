import {interval} from "../../statistics/quantile.js";
import {percent} from "../../wording.js";
import type {Plan} from "../plan.js";
import {Paths} from "../projection/paths.js";
import type {Watch} from "../projection/projection-kernel.js";
import type {EffectTables, YearlyRow} from "../results.js";
import {capacityInYear} from "../year/capacity.js";

const MOST_DRAWS = 5000;
/** Past this multiple of K(y), one year's loss can be most of the stock. */
const OVERCROWDED = 2;
const LEAST_SHARE_TOLD = 0.01;

export interface EffectResults {
  tables: EffectTables;
  warnings: string[];
}

export const NO_EFFECTS: EffectResults = {tables: {deaths: [], capacity: []}, warnings: []};

/** The deaths and the capacity of each year, and a warning for each stock that is often far above its capacity. */
export function effectResults(plan: Plan, records: Float64Array): EffectResults {
  const {effects, stocks, groups, input} = plan;
  if (effects.length === 0) return NO_EFFECTS;
  const deadly = effects.filter(({type}) => type === "deaths");
  const varying = [...new Set(effects.flatMap(({type, stock}) => (type === "capacity" ? stock : [])))];
  const watches = varying.map(
    (stock): Watch =>
      (_, terms) =>
        capacityInYear(terms, stock)
  );
  const [paths, ...capacities] = Paths.watching(plan, records, MOST_DRAWS, watches);
  const {draws, steps} = paths;
  /** For each of those stocks, the first step at which it is overcrowded, in the draws in which it ever is. */
  const overcrowded = varying.map((stock, i) => {
    const N = steps.map((step) => paths.of(groups.get(stocks[stock].name)!, step));
    const firsts = draws.map((_, draw) => capacities[i].findIndex((K, step) => N[step][draw] > OVERCROWDED * K[draw]));
    return firsts.filter((step) => step >= 0);
  });

  const rowsOf = (name: string, valuesIn: (step: number) => Float64Array): YearlyRow[] =>
    steps.map((step) => ({name, year: input.years.first + step, ...interval(valuesIn(step))}));
  return {
    tables: {
      deaths: deadly.flatMap(({name}) => rowsOf(name, (step) => paths.of(groups.get(name)!, step))),
      capacity: varying.flatMap((stock, i) => rowsOf(stocks[stock].name, (step) => capacities[i][step]))
    },
    warnings: overcrowded.flatMap((steps, i) =>
      steps.length <= LEAST_SHARE_TOLD * draws.length
        ? []
        : `In ${percent(steps.length / draws.length)} of the draws, ${stocks[varying[i]].name} stands at over twice its capacity K(y), first in ${input.years.first + Math.min(...steps)}. It then crashes in one year, which is the yearly equation's doing. Narrow the size of the effect, or model it as deaths.`
    )
  };
}
