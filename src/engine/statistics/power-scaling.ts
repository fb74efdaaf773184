// Kallioinen, Paananen, Bürkner and Vehtari (2023), "Detecting and diagnosing prior and likelihood sensitivity with
// power-scaling".
import {relativeWeights} from "./weighted.js";

const POWERS = [0.99, 1.01];

/** At or above this, a quantity counts as sensitive. */
export const SENSITIVITY_LIMIT = 0.05;

/**
 * How far a quantity's posterior moves for each doubling of the power of a component of the model, for each of
 * `logComponents` (a log prior or log likelihood in each draw). The draws are reweighted, not refitted.
 */
export function powerScalingSensitivities(values: Float64Array, logComponents: Float64Array[]): number[] {
  const order = new Int32Array(values.length).map((_, i) => i).sort((a, b) => values[a] - values[b]);
  const inOrder = (column: Float64Array): Float64Array => column.map((_, i) => column[order[i]]);
  const ascending = inOrder(values);
  return logComponents.map(inOrder).map((logComponent) => {
    if (logComponent.every((value) => value === logComponent[0])) return 0;
    const slopes = POWERS.map((power) => {
      const weights = relativeWeights(logComponent.map((value) => (power - 1) * value));
      return cumulativeDistance(ascending, weights) / Math.abs(Math.log2(power));
    });
    return (slopes[0] + slopes[1]) / 2;
  });
}

/**
 * The cumulative Jensen–Shannon distance between a sample and the same sample weighted, scaled to lie in [0, 1]. It
 * depends on which end the distribution functions start from, so this is the larger of the two.
 */
export function cumulativeDistance(ascending: Float64Array, weights: Float64Array): number {
  const n = ascending.length;
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const divergence = (p: number, q: number): number =>
    p * Math.log2((2 * p) / (p + q)) + (q > 0 ? q * Math.log2((2 * q) / (p + q)) : 0);
  let [cumulative, upward, upwardBound, downward, downwardBound] = [0, 0, 0, 0, 0];
  for (let i = 0; i < n - 1; i++) {
    cumulative += weights[i] / total;
    const plain = (i + 1) / n;
    const gap = ascending[i + 1] - ascending[i];
    upward += gap * divergence(plain, cumulative);
    upwardBound += gap * (plain + cumulative);
    downward += gap * divergence(1 - plain, 1 - cumulative);
    downwardBound += gap * (2 - plain - cumulative);
  }
  return upwardBound > 0 ? Math.sqrt(Math.max(0, upward / upwardBound, downward / downwardBound)) : 0;
}
