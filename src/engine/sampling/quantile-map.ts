import {accumulate, addToBins, effectiveSize, momentsOf} from "../statistics/weighted.js";
import {normalCdf, normalQuantile} from "../statistics/normal.js";
import {lastAtMost} from "../statistics/quantile.js";

/** Knots lie this far apart in the standard normal, and reach no further out than `MOST_REACH`. */
const SPACING = 0.5;
const MOST_REACH = 2.5;
/** A knot needs this many effective draws beyond it. */
const LEAST_BEYOND = 8;
const HISTOGRAM_BINS = 1024;
const HISTOGRAM_REACH_IN_SDS = 12;

/**
 * A piecewise linear map that bends a standard normal into one parameter's posterior. Skew costs a Student-t a share
 * of its efficiency in each parameter, and over twenty parameters those shares multiply to almost nothing.
 */
export class QuantileMap {
  private readonly start: number;
  private readonly slopes: Float64Array;

  /** `knots` ascend, and are the images of evenly spaced values around zero. The end pieces go on for ever. */
  constructor(private readonly knots: Float64Array) {
    this.start = (-SPACING * (knots.length - 1)) / 2;
    this.slopes = knots.slice(1).map((knot, i) => (knot - knots[i]) / SPACING);
  }

  bend(value: number): number {
    const piece = this.piece(Math.floor((value - this.start) / SPACING));
    return this.knots[piece] + this.slopes[piece] * (value - this.start - piece * SPACING);
  }

  unbend(bent: number): number {
    const piece = this.piece(lastAtMost(this.knots, bent));
    return this.start + piece * SPACING + (bent - this.knots[piece]) / this.slopes[piece];
  }

  slope(value: number): number {
    return this.slopes[this.piece(Math.floor((value - this.start) / SPACING))];
  }

  private piece(index: number): number {
    return index < 0 ? 0 : index >= this.slopes.length ? this.slopes.length - 1 : index;
  }
}

export function fitQuantileMap(values: Float64Array, weights: Float64Array): QuantileMap {
  const {mean, variance} = momentsOf(values, weights);
  const [size, sd] = [effectiveSize(weights), Math.sqrt(variance)];
  const reach = Math.floor(Math.min(MOST_REACH, -normalQuantile(Math.min(0.5, LEAST_BEYOND / size))) / SPACING);
  if (!(sd > 1e-9)) return new QuantileMap(Float64Array.of(mean - SPACING / 2, mean + SPACING / 2));
  if (reach < 3) return new QuantileMap(Float64Array.of(mean - (sd * SPACING) / 2, mean + (sd * SPACING) / 2));

  const low = mean - HISTOGRAM_REACH_IN_SDS * sd;
  const binWidth = (2 * HISTOGRAM_REACH_IN_SDS * sd) / HISTOGRAM_BINS;
  const below = new Float64Array(HISTOGRAM_BINS + 1);
  addToBins(values, weights, low, 1 / binWidth, below.subarray(1));
  accumulate(below);
  const knots = Float64Array.from({length: 2 * reach + 1}, (_, i) => {
    const probability = normalCdf((i - reach) * SPACING);
    const bin = lastAtMost(below, probability);
    return low + binWidth * (bin + (probability - below[bin]) / (below[bin + 1] - below[bin]));
  });
  // One heavy draw can squeeze a piece flat, and the outer pieces are the noisiest, so none may narrow quickly.
  for (const side of [-1, 1]) {
    const gaps = Array.from(
      {length: reach},
      (_, i) => side * (knots[reach + side * (i + 1)] - knots[reach + side * i])
    );
    gaps.forEach((gap, i) => {
      gaps[i] = Math.max(gap, i === 0 ? 0.1 * SPACING * sd : (i === reach - 1 ? 1 : 0.7) * gaps[i - 1]);
      knots[reach + side * (i + 1)] = knots[reach + side * i] + side * gaps[i];
    });
  }
  return new QuantileMap(knots);
}
