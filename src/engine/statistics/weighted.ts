/** Of weighted values. `size` is their effective number. */
export function momentsOf(values: Float64Array, weights: Float64Array): {size: number; mean: number; sd: number} {
  let total = 0;
  let squaredWeights = 0;
  let sum = 0;
  let squares = 0;
  for (let n = 0; n < weights.length; n++) {
    total += weights[n];
    squaredWeights += weights[n] * weights[n];
    sum += weights[n] * values[n];
  }
  const mean = sum / total;
  for (let n = 0; n < weights.length; n++) squares += weights[n] * (values[n] - mean) * (values[n] - mean);
  return {size: (total * total) / squaredWeights, mean, sd: Math.sqrt(squares / total)};
}

/** The share of the weight below each edge of a histogram, whose end bins take in all beyond them. */
export function sharesBelow(
  values: Float64Array,
  weights: Float64Array,
  low: number,
  binWidth: number,
  bins: number
): Float64Array {
  const below = new Float64Array(bins + 1);
  const scale = 1 / binWidth;
  for (let n = 0; n < weights.length; n++) {
    const place = (values[n] - low) * scale;
    below[place < 0 ? 1 : place < bins ? (place | 0) + 1 : bins] += weights[n];
  }
  for (let bin = 1; bin <= bins; bin++) below[bin] += below[bin - 1];
  for (let bin = 1; bin <= bins; bin++) below[bin] /= below[bins];
  return below;
}
