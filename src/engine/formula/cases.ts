// Most series are zero for years on end, as catches are once whaling has stopped. Such years get shorter formulas.
import {totalOf} from "../statistics/arrays.js";
import {type Formula, ZERO} from "./formula.js";
import type {Assignment} from "./statements.js";

/** Of the steps. A rarer case would not pay for being compiled. */
const LEAST_SHARE = 0.25;

export interface Case {
  assignments: Assignment[];
  /** 1 in the steps that it serves. */
  serves: Float64Array;
}

/** Some assignments as they stand and, if it is common, as they are in the steps in which every series is zero. */
export function casesOf(assignments: Assignment[], series: Map<Formula, Float64Array>, steps: number): Case[] {
  const known = new Map<Formula, Formula>();
  const isQuiet = new Float64Array(steps).fill(1);

  function withoutSeries(formula: Formula): Formula {
    if (!known.has(formula)) {
      series.get(formula)?.forEach((value, step) => (isQuiet[step] *= +(value === 0)));
      const operands = formula.operands.map(withoutSeries);
      const isSame = operands.every((each, i) => each === formula.operands[i]);
      known.set(formula, series.has(formula) ? ZERO : isSame ? formula : formula.on(operands));
    }
    return known.get(formula)!;
  }

  const quiet = assignments.map(([variable, value]): Assignment => [variable, withoutSeries(value)]);
  const share = totalOf(isQuiet) / steps;
  if (share < LEAST_SHARE || share === 1) return [{assignments, serves: isQuiet.fill(1)}];
  return [
    {assignments: quiet, serves: isQuiet},
    {assignments, serves: isQuiet.map((each) => 1 - each)}
  ];
}
