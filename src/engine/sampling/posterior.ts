/** Draws that have been weighed. The first `priorCount` came straight from the prior. */
export interface Batch {
  count: number;
  priorCount: number;
  /** `width` numbers for each draw, starting with its parameters. */
  records: Float64Array;
  /** −∞ for a draw that the model rejects. */
  logLikelihoods: Float64Array;
}

/** A model whose prior is uniform on a unit cube: each coordinate is a parameter's cumulative probability. */
export interface Posterior {
  readonly dimension: number;
  readonly width: number;
  /** The work done so far, in projections. Unlike time, it is the same in every run. */
  readonly effort: number;
  evaluate(probabilities: Float64Array, count: number, priorCount: number): Batch;
  /** Says that coming draws will be like these, which can only change how fast they are weighed. */
  learn(batch: Batch): void;
}
