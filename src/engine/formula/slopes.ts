// Forward differentiation of formulas, so that no derivative of a model is written by hand.
import {type Formula, formulaOf, ONE, type Operation, OPERATIONS, sum, ZERO} from "./formula.js";

/**
 * `scale` × `base`. Along a chain of operations only the scale grows. It is the same whatever is being changed, so
 * slopes in many directions share most of their work.
 */
interface Slope {
  scale: Formula;
  base: Formula;
}

/** How fast any formula changes while some others change at the given rates, and every other variable stands still. */
export function slopesAlong(rates: [changing: Formula, rate: Formula][]): (formula: Formula) => Formula {
  const known = new Map<Formula, Slope>(rates.map(([changing, rate]) => [changing, {scale: ONE, base: rate}]));

  function slopeOf(formula: Formula): Slope {
    if (!known.has(formula)) known.set(formula, chained(formula));
    return known.get(formula)!;
  }

  function chained(formula: Formula): Slope {
    const {operation, operands} = formula;
    const slopes = operands.map(slopeOf);
    if (slopes.every(({base}) => base.number === 0)) return {scale: ONE, base: ZERO};
    const partials = OPERATIONS[operation as Operation].partials(formula, operands[0], operands[1]);
    const terms = slopes
      .map(({scale, base}, i) => ({scale: formulaOf(partials[i]).times(scale), base}))
      .filter(({scale, base}) => scale.number !== 0 && base.number !== 0);
    return terms.length > 0 && terms.every(({base}) => base === terms[0].base)
      ? {scale: sum(terms.map(({scale}) => scale)), base: terms[0].base}
      : {scale: ONE, base: sum(terms.map(({scale, base}) => scale.times(base)))};
  }

  return (formula) => {
    const {scale, base} = slopeOf(formula);
    return scale.times(base);
  };
}
