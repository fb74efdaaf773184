import {clamp} from "../priors/distribution.js";
import {LEAST_PROBABILITY} from "../priors/index.js";
import {rowsAt} from "../statistics/arrays.js";
import type {Batch, Posterior} from "./posterior.js";

/** A quantity that rises with one coordinate, and in which the posterior is smoother. */
export interface Yardstick {
  coordinate: number;
  /** Its values are drawn from a Cauchy distribution with this centre and scale. */
  centre: number;
  scale: number;
  /** The work done so far, as in `Posterior`. */
  readonly effort: number;
  /** For some points: a way to read it in the chosen ones, with the coordinate at trial values. It is −∞ if it has none. */
  readerOf(probabilities: Float64Array): (draws: number[], trials: number[]) => Float64Array;
}

/** Every range of the old coordinate gets at least this share of its prior probability in the new one. */
const FLOOR = 0.02;
/** The map is a straight line between readings that are this close. */
const CLOSE = 0.1;
/** Narrower than this, a range of probabilities is mostly rounding error. */
const NARROWEST = 1e-14;

function drawnAt({centre, scale}: Yardstick, reading: number, probability: number): number {
  if (reading === -Infinity) return FLOOR * probability;
  return FLOOR + (1 - 2 * FLOOR) * (0.5 + Math.atan((reading - centre) / scale) / Math.PI);
}

/**
 * The same posterior and evidence in other coordinates: each yardstick's value is drawn, its coordinate is solved for, and
 * the likelihood is multiplied by the Jacobian.
 *
 * The solver is a bisection that ends in a straight line. Its brackets depend on the other coordinates but not on the
 * drawn value, which only chooses among them. So it is a one-to-one, piecewise linear map onto the whole of the old
 * coordinate, and its slope is exact, even where the yardstick falls, jumps or has no value.
 */
export class Straightened implements Posterior {
  readonly dimension: number;
  readonly width: number;

  constructor(
    private readonly posterior: Posterior,
    private readonly yardsticks: Yardstick[]
  ) {
    this.dimension = posterior.dimension;
    this.width = posterior.width;
  }

  get effort(): number {
    return this.yardsticks.reduce((sum, {effort}) => sum + effort, this.posterior.effort);
  }

  evaluate(drawn: Float64Array, count: number, priorCount: number): Batch {
    const {dimension, width} = this;
    const probabilities = drawn.slice();
    const logJacobians = new Float64Array(count);
    let draws = [...logJacobians.keys()];
    for (const yardstick of this.yardsticks) draws = this.solve(yardstick, probabilities, draws, logJacobians);
    // None of these is a draw from the model's own prior.
    const inner = this.posterior.evaluate(rowsAt(probabilities, dimension, draws), draws.length, 0);
    const records = new Float64Array(count * width).fill(NaN);
    const logLikelihoods = new Float64Array(count).fill(-Infinity);
    draws.forEach((draw, i) => {
      logLikelihoods[draw] = inner.logLikelihoods[i] + logJacobians[draw];
      for (let k = 0; k < width; k++) records[draw * width + k] = inner.records[i * width + k];
    });
    return {count, priorCount, records, logLikelihoods};
  }

  learn(batch: Batch): void {
    this.posterior.learn(batch);
  }

  /** Replaces one coordinate of some draws, adds to their `logJacobians`, and returns those that are within its reach. */
  private solve(
    yardstick: Yardstick,
    probabilities: Float64Array,
    draws: number[],
    logJacobians: Float64Array
  ): number[] {
    const {dimension} = this;
    const at = (draw: number): number => draw * dimension + yardstick.coordinate;
    const reader = yardstick.readerOf(probabilities);
    const read = (brackets: Bracket[], where: (bracket: Bracket) => number): Float64Array =>
      reader(
        brackets.map(({draw}) => draw),
        brackets.map((bracket) => inside(where(bracket)))
      );

    const all = draws.map((draw) => new Bracket(draw, probabilities[at(draw)]));
    const [lowest, highest] = [read(all, () => 0), read(all, () => 1)];
    const reached = all.filter((bracket, i) => bracket.open(yardstick, lowest[i], highest[i]));
    for (let open = reached; (open = open.filter((bracket) => !bracket.isStraight())).length > 0;) {
      const readings = read(open, ({low, width}) => low + width / 2);
      open.forEach((bracket, i) => bracket.halve(yardstick, readings[i]));
    }
    return reached.map(({draw, drawn, low, width, from, to}) => {
      const slope = width / (to - from);
      logJacobians[draw] += Math.log(slope);
      probabilities[at(draw)] = inside(low + (drawn - from) * slope);
      return draw;
    });
  }
}

function inside(probability: number): number {
  return clamp(probability, LEAST_PROBABILITY, 1 - LEAST_PROBABILITY);
}

/** A range of the old coordinate, and the range `from`–`to` of the new one that maps onto it. */
class Bracket {
  low = 0;
  width = 1;
  from = 0.5;
  to = 0.5;
  private lowReading = -Infinity;
  private highReading = -Infinity;

  constructor(
    readonly draw: number,
    readonly drawn: number
  ) {}

  /** False if the drawn value lies outside the whole range. */
  open(yardstick: Yardstick, lowest: number, highest: number): boolean {
    this.lowReading = lowest;
    this.highReading = highest;
    this.from = drawnAt(yardstick, lowest, 0);
    this.to = Math.max(drawnAt(yardstick, highest, 1), this.from + FLOOR);
    return this.drawn >= this.from && this.drawn < this.to;
  }

  isStraight(): boolean {
    const span = this.to - this.from;
    return (
      Math.abs(this.highReading - this.lowReading) < CLOSE ||
      span < 1.001 * FLOOR * this.width ||
      Math.min(span, this.width) < NARROWEST
    );
  }

  halve(yardstick: Yardstick, reading: number): void {
    const half = (this.width /= 2);
    const middle = clamp(
      drawnAt(yardstick, reading, this.low + half),
      this.from + FLOOR * half,
      this.to - FLOOR * half
    );
    if (this.drawn < middle) {
      this.to = middle;
      this.highReading = reading;
    } else {
      this.from = middle;
      this.lowReading = reading;
      this.low += half;
    }
  }
}
