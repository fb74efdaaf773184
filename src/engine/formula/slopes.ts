// Forward differentiation of formulas, so that no derivative of a model is written by hand.
import {type Formula, formulaOf, ONE, type Operation, OPERATIONS, sum} from "./formula.js";

/**
 * A sum of rates, each with its scale. Along a chain of operations only the scales grow. They are the same whatever is
 * being changed, so slopes in many directions share most of their work.
 */
type Slope = Map<Formula, Formula>;

/** A longer sum is worked out and goes on as one rate, or each cohort would carry a term for every other. */
const MOST_TERMS = 3;

const total = (slope: Slope): Formula => sum([...slope].map(([rate, scale]) => scale.times(rate)));

/** How fast any formula changes while some others change at the given rates, and every other variable stands still. */
export function slopesAlong(rates: [changing: Formula, rate: Formula][]): (formula: Formula) => Formula {
  const known = new Map<Formula, Slope>(
    rates.map(([changing, rate]) => [changing, new Map(rate.number === 0 ? [] : [[rate, ONE]])])
  );

  function slopeOf(formula: Formula): Slope {
    if (!known.has(formula)) known.set(formula, chained(formula));
    return known.get(formula)!;
  }

  function chained(formula: Formula): Slope {
    const {operation, operands} = formula;
    const slope: Slope = new Map();
    operands.map(slopeOf).forEach((terms, i) => {
      for (const [rate, inner] of terms) {
        const partial = OPERATIONS[operation as Operation].partials(formula, operands[0], operands[1])[i];
        const scale = formulaOf(partial).times(inner);
        if (scale.number !== 0) slope.set(rate, slope.get(rate)?.plus(scale) ?? scale);
      }
    });
    return slope.size > MOST_TERMS ? new Map([[total(slope), ONE]]) : slope;
  }

  return (formula) => total(slopeOf(formula));
}
