// A CPU holds only so many instructions that wait for a power or a quotient. So those are worked out for all the lanes
// first, and what follows from them finds them ready.
import type {Formula} from "./formula.js";
import type {Assignment} from "./statements.js";

const SLOW = new Set(["power", "exp", "divide", "reciprocal"]);

/** The same assignments as several lists, to be done in turn. Each leaves what later ones need in rows from `newRow`. */
export function stagesOf(assignments: Assignment[], newRow: () => Formula): Assignment[][] {
  const isLeaf = ({operands, isSteady}: Formula): boolean => operands.length === 0 || isSteady;
  const depths = new Map<Formula, number>();
  const slow: Formula[][] = [];
  /** The most slow operations that lead up to a formula, one after another. */
  function depthOf(formula: Formula): number {
    if (isLeaf(formula)) return 0;
    if (!depths.has(formula)) {
      const before = Math.max(...formula.operands.map(depthOf));
      if (SLOW.has(formula.operation)) (slow[before] ??= []).push(formula);
      depths.set(formula, before + +SLOW.has(formula.operation));
    }
    return depths.get(formula)!;
  }
  for (const [, value] of assignments) depthOf(value);

  const stages = slow.map((): Assignment[] => []);
  const homes = new Map<Formula, {stage: number; value: Formula; row?: Formula}>();
  /** The formula as a stage has it, with a row in place of each part that an earlier stage works out. */
  function inStage(formula: Formula, stage: number): Formula {
    if (isLeaf(formula)) return formula;
    if (!homes.has(formula))
      homes.set(formula, {stage, value: formula.on(formula.operands.map((each) => inStage(each, stage)))});
    const home = homes.get(formula)!;
    if (home.stage === stage) return home.value;
    if (!home.row) stages[home.stage].push([(home.row = newRow()), home.value]);
    return home.row;
  }
  slow.forEach((formulas, stage) => formulas.forEach((formula) => inStage(formula, stage)));
  const last = assignments.map(([variable, value]): Assignment => [variable, inStage(value, slow.length)]);
  return [...stages, last];
}
