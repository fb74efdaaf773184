import {interval} from "../../statistics/quantile.js";
import {percent} from "../../wording.js";
import type {Plan} from "../plan.js";
import {thinned} from "../projection/draws.js";
import type {Watch} from "../projection/projection-kernel.js";
import {Projector} from "../projection/projector.js";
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
  const {effects, stocks, lastStep, input} = plan;
  if (effects.length === 0) return NO_EFFECTS;
  const projector = new Projector(plan);
  const draws = thinned(records.length / plan.width, MOST_DRAWS);
  const watched = (name: string, watch: Watch) => ({
    name,
    read: projector.watch(watch),
    byStep: Array.from({length: lastStep + 1}, () => new Float64Array(draws.length))
  });
  const deaths = effects.flatMap(({name, type}, effect) =>
    type === "deaths" ? watched(name, (year) => year.deaths[effect]) : []
  );
  const varying = [...new Set(effects.flatMap(({type, stock}) => (type === "capacity" ? stock : [])))];
  const capacities = varying.map((stock) => watched(stocks[stock].name, (_, terms) => capacityInYear(terms, stock)));
  /** For each of those stocks, the first step at which it is overcrowded, in the draws in which it ever is. */
  const overcrowded = varying.map((): number[] => []);

  projector.eachDraw(records, draws, lastStep, (lane, row, draw) => {
    for (const {read, byStep} of [...deaths, ...capacities])
      for (let step = 0; step <= lastStep; step++) byStep[step][draw] = read(step, lane);
    varying.forEach((stock, i) => {
      const abundance = (step: number) =>
        projector.group(plan.groups.get(stocks[stock].name)!, step, lane, records, row);
      const step = capacities[i].byStep.findIndex((K, step) => abundance(step) > OVERCROWDED * K[draw]);
      if (step >= 0) overcrowded[i].push(step);
    });
  });

  const rowsOf = ({name, byStep}: (typeof deaths)[number]): YearlyRow[] =>
    byStep.map((values, step) => ({name, year: input.years.first + step, ...interval(values)}));
  return {
    tables: {deaths: deaths.flatMap(rowsOf), capacity: capacities.flatMap(rowsOf)},
    warnings: overcrowded.flatMap((steps, i) =>
      steps.length <= LEAST_SHARE_TOLD * draws.length
        ? []
        : `In ${percent(steps.length / draws.length)} of the draws, ${capacities[i].name} stands at over twice its capacity K(y), first in ${input.years.first + Math.min(...steps)}. It then crashes in one year, which is the yearly equation's doing. Narrow the size of the effect, or model it as deaths.`
    )
  };
}
