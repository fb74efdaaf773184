import {solveInPlace} from "../../statistics/linear.js";
import {valueOf} from "../parameters.js";
import type {Plan} from "../plan.js";

/** Writes first guesses at the solved K's into a draw's record. False if it has none to offer for this draw. */
export type Start = (records: Float64Array, row: number) => boolean;

/** With no growth, K is the target plus the catches. Shared catches are split evenly. */
export function coldStart({targets, removals, units, parameters}: Plan): Start {
  const taken = targets.map(({stock}) =>
    removals.reduce((sum, {group, amounts}) => {
      const share = group.filter(({unit}) => units[unit].stock === stock).length / group.length;
      return sum + share * amounts.reduce((total, amount) => total + amount, 0);
    }, 0)
  );
  return (records, row) => {
    targets.forEach(
      ({stock, abundance}, i) =>
        (records[row + parameters.length + stock] = valueOf(abundance, records, row) + taken[i])
    );
    return true;
  };
}

/** More terms would cost more than the projections that they save. */
const TERMS_FOR_EACH_TARGET = 24;
const ROWS_FOR_EACH_TERM = 8;
const MOST_DEGREE = 5;
/** A polynomial is not trusted further than this many standard deviations from its data. */
const MOST_SCORE = 4;

/** A polynomial in the parameters, fitted to solved draws by least squares. Undefined if there are too few. */
export function learnStart(plan: Plan, records: Float64Array, draws: ArrayLike<number>): Start | undefined {
  const inputs = Int32Array.from(dynamicParameters(plan));
  const outputs = Int32Array.from(plan.targets, ({stock}) => plan.parameters.length + stock);
  const most = Math.min(TERMS_FOR_EACH_TARGET * outputs.length, draws.length / ROWS_FOR_EACH_TERM);
  const {parents, factors} = monomials(inputs.length, most);
  const size = parents.length;
  if (size === 1) return undefined;
  const rows = Array.from(
    {length: Math.min(draws.length, 2 * ROWS_FOR_EACH_TERM * size)},
    (_, i) => draws[i] * plan.width
  );
  const centres = Float64Array.from(inputs, (k) => rows.reduce((sum, row) => sum + records[row + k], 0) / rows.length);
  const scales = centres.map(
    (centre, j) =>
      1 / Math.sqrt(rows.reduce((sum, row) => sum + (records[row + inputs[j]] - centre) ** 2, 0) / rows.length)
  );
  const scores = new Float64Array(inputs.length);
  const terms = new Float64Array(size).fill(1);

  function expand(source: Float64Array, row: number): boolean {
    for (let j = 0; j < inputs.length; j++) {
      scores[j] = (source[row + inputs[j]] - centres[j]) * scales[j];
      if (!(Math.abs(scores[j]) < MOST_SCORE)) return false;
    }
    for (let t = 1; t < size; t++) terms[t] = terms[parents[t]] * scores[factors[t]];
    return true;
  }

  const normal = new Float64Array(size * (size + 1));
  const moments = new Float64Array(outputs.length * size);
  for (const row of rows) {
    if (!expand(records, row)) continue;
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < size; b++) normal[a * (size + 1) + b] += terms[a] * terms[b];
      for (let i = 0; i < outputs.length; i++) moments[i * size + a] += terms[a] * records[row + outputs[i]];
    }
  }
  const coefficients = new Float64Array(moments.length);
  for (let i = 0; i < outputs.length; i++) {
    const system = normal.slice();
    for (let a = 0; a < size; a++) system[a * (size + 1) + size] = moments[i * size + a];
    if (!solveInPlace(system, size)) return undefined;
    for (let a = 0; a < size; a++) coefficients[i * size + a] = system[a * (size + 1) + size];
  }

  return (target, row) => {
    if (!expand(target, row)) return false;
    for (let i = 0; i < outputs.length; i++) {
      let K = 0;
      for (let t = 0; t < size; t++) K += coefficients[i * size + t] * terms[t];
      if (!(K > 0)) return false;
      target[row + outputs[i]] = K;
    }
    return true;
  };
}

/** The parameters on which K depends. */
function dynamicParameters({stocks, units, removals, targets}: Plan): number[] {
  const slots = [
    ...stocks.flatMap(({r, mu, K}) => (K ? [r, mu, K] : [r, mu])),
    ...units.map(({share}) => share),
    ...removals.flatMap(({factors}) => factors),
    ...[...removals, ...targets].flatMap(({group}) => group.map(({weight}) => weight)),
    ...targets.map(({abundance}) => abundance)
  ];
  return [...new Set(slots.map(({parameter}) => parameter))].filter((parameter) => parameter >= 0);
}

/** All monomials up to the highest degree that has at most `most`. Each is an earlier one times one variable. */
function monomials(variables: number, most: number): {parents: Int32Array; factors: Int32Array} {
  const all = [{parent: 0, factor: 0}];
  for (let degree = 1, from = 0; degree <= MOST_DEGREE; degree++) {
    const next = all
      .slice(from)
      .flatMap(({factor}, i) =>
        Array.from({length: variables - factor}, (_, j) => ({parent: from + i, factor: factor + j}))
      );
    if (all.length + next.length > most) break;
    from = all.length;
    all.push(...next);
  }
  return {parents: Int32Array.from(all, ({parent}) => parent), factors: Int32Array.from(all, ({factor}) => factor)};
}
