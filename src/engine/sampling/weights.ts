/** Weights from their logarithms, scaled so that the largest is one. All are zero if no logarithm is finite. */
export function relativeWeights(logWeights: Float64Array): Float64Array {
  let largest = -Number.MAX_VALUE;
  for (let i = 0; i < logWeights.length; i++) if (logWeights[i] > largest) largest = logWeights[i];
  const weights = new Float64Array(logWeights.length);
  for (let i = 0; i < weights.length; i++) weights[i] = Math.exp(logWeights[i] - largest);
  return weights;
}

/** Kish's (Σw)²/Σw². */
export function effectiveSize(weights: Float64Array): number {
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < weights.length; i++) {
    sum += weights[i];
    squares += weights[i] * weights[i];
  }
  return sum > 0 ? (sum * sum) / squares : 0;
}
