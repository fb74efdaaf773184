import {concatenate, largestOf, rowsAt, scale, totalOf} from "../statistics/arrays.js";
import {dot} from "../statistics/linear.js";
import {quantiles} from "../statistics/quantile.js";
import type {Random} from "../statistics/random.js";
import {relativeWeights} from "../statistics/weighted.js";
import {paretoK, tailLength} from "./pareto.js";
import type {Sample} from "./sampler.js";
import {choiceAt} from "./weights.js";

/** Light draws are thinned only past this many stored numbers, about 64 MB. */
const THINNING_THRESHOLD = 8_000_000;
/** Thinning below this share of Σw²/Σw costs at most the same share of the effective size. */
const THINNING_LEVEL = 0.05;

interface Chunk {
  records: Float64Array;
  /** Relative to e^logScale, which is the heaviest weight that had been seen. */
  weights: Float64Array;
  logScale: number;
}

/** A growing importance sample. */
export class WeightedSample {
  /** All the draws that were tried, rejected ones too. */
  count = 0;
  private chunks: Chunk[] = [];
  private logScale = -Number.MAX_VALUE;
  private sum = 0;
  private squares = 0;
  private stored = 0;
  private tail?: {count: number; shape: number | null};

  constructor(
    private readonly width: number,
    private readonly random: Random,
    private storedLimit: number = THINNING_THRESHOLD / (width + 1)
  ) {}

  get effectiveSize(): number {
    return this.sum > 0 ? (this.sum * this.sum) / this.squares : 0;
  }

  get largestShare(): number {
    return 1 / this.sum;
  }

  get logMeanWeight(): number {
    return this.logScale + Math.log(this.sum / this.count);
  }

  add(records: Float64Array, logWeights: Float64Array): void {
    const logScale = largestOf(logWeights, this.logScale);
    const shrink = Math.exp(this.logScale - logScale);
    const weights = relativeWeights(logWeights, logScale);
    this.sum = this.sum * shrink + totalOf(weights);
    this.squares = this.squares * shrink * shrink + dot(weights, weights);
    this.logScale = logScale;
    this.chunks.push({records, weights, logScale});
    this.count += weights.length;
    this.stored += weights.length;
    if (this.stored > this.storedLimit) this.thin();
  }

  paretoK(): number | null {
    if (this.tail?.count !== this.count) this.tail = {count: this.count, shape: paretoK(this.weights(), this.count)};
    return this.tail.shape;
  }

  /** Resamples at some positions, as `resample` does, and sums the weights up. */
  finish(positions: Float64Array): Omit<Sample, "proposed"> {
    const {count, effectiveSize, largestShare, logMeanWeight} = this;
    const logMeanVariance = Math.max(0, 1 / effectiveSize - 1 / count);
    const paretoK = this.paretoK();
    return {...this.resample(positions), count, effectiveSize, largestShare, logMeanWeight, logMeanVariance, paretoK};
  }

  /** The records at some ascending positions, between 0 and 1, along the cumulative weight. */
  resample(positions: Float64Array): {records: Float64Array; unique: number} {
    const chosen = this.sum > 0 ? choiceAt(this.weights(), positions) : new Int32Array(0);
    const records = rowsAt(concatenate(this.chunks.map((chunk) => chunk.records)), this.width, chosen);
    return {records, unique: chosen.filter((index, i) => index !== chosen[i - 1]).length};
  }

  /** Every stored weight, on the present scale. */
  private weights(): Float64Array {
    return concatenate(
      this.chunks.map(({weights, logScale}) => scale(weights.slice(), Math.exp(logScale - this.logScale)))
    );
  }

  /**
   * Rejection control (Liu, Chen and Wong 1998): a light draw is kept in proportion to its weight, which is raised to
   * make up for it. That bounds memory without bias. The tail that k̂ is fitted to is never touched.
   */
  private thin(): void {
    const {width, logScale} = this;
    const all = this.weights();
    const [tailStart] = quantiles(all, [1 - (4 * tailLength(this.count)) / all.length]);
    const level = Math.min((THINNING_LEVEL * this.squares) / this.sum, tailStart) || 0;
    let index = 0;
    this.sum = this.squares = this.stored = 0;
    this.chunks = this.chunks.map(({records, weights}) => {
      let kept = 0;
      for (let i = 0; i < weights.length; i++) {
        const weight = all[index++];
        if (weight <= level * this.random.uniform()) continue;
        records.copyWithin(kept * width, i * width, (i + 1) * width);
        this.sum += weights[kept] = Math.max(weight, level);
        this.squares += weights[kept++] ** 2;
      }
      this.stored += kept;
      return {records: records.slice(0, kept * width), weights: weights.slice(0, kept), logScale};
    });
    this.storedLimit = Math.max(this.storedLimit, 1.5 * this.stored);
  }
}
