import {fitQuantileMap, type QuantileMap} from "./quantile-map.js";
import {effectiveSize} from "./weights.js";

/** The bands of the coordinate that is given end at these standard scores. */
const BAND_ENDS = Float64Array.of(-1.2, -0.4, 0.4, 1.2);
const LEAST_EFFECTIVE_SIZE = 500;
/** Bands must gain this much log density, over the effective size, or they are only fitting noise. */
const LEAST_GAIN = 15;
/** A band's few draws give a rough shape, so it borrows this many effective draws from the other bands. */
const BORROWED_DRAWS = 30;

/** An earlier coordinate on which another's shape depends. */
interface Condition {
  coordinate: number;
  slope: number;
  ends: Float64Array;
  /** In the mean log density of a normal fitted in each band, over that of one straight line. */
  gain: number;
}

const UNCONDITIONAL: Condition = {coordinate: 0, slope: 0, ends: new Float64Array(), gain: 0};

/**
 * One coordinate of the map from a Student-t to probit space. Its map may differ between bands of one earlier
 * coordinate, which lets a proposal follow a ridge that curves or narrows. The map is triangular, so its Jacobian is
 * the product of the maps' slopes.
 */
export class ConditionalMap {
  private readonly condition: Condition;
  private readonly maps: QuantileMap[];

  /** Fits the last of `columns`. */
  constructor(columns: Float64Array[], weights: Float64Array) {
    const values = columns[columns.length - 1];
    const size = effectiveSize(weights);
    const candidates =
      size < LEAST_EFFECTIVE_SIZE
        ? []
        : columns.slice(0, -1).map((column, k) => tryCondition(column, k, values, weights));
    const [best] = candidates.filter(({gain}) => gain * size > LEAST_GAIN).sort((a, b) => b.gain - a.gain);
    const {coordinate, slope, ends} = (this.condition = best ?? UNCONDITIONAL);
    const given = columns[coordinate];
    const residuals = new Float64Array(values.length);
    const bands = new Uint8Array(values.length);
    for (let n = 0; n < values.length; n++) {
      residuals[n] = values[n] - slope * given[n];
      bands[n] = bandOf(ends, given[n]);
    }
    const shares = new Float64Array(ends.length + 1);
    const banded = new Float64Array(values.length);
    this.maps = Array.from({length: ends.length + 1}, (_, band) => {
      shares.fill(BORROWED_DRAWS / size)[band] = 1;
      for (let n = 0; n < values.length; n++) banded[n] = weights[n] * shares[bands[n]];
      return fitQuantileMap(residuals, banded);
    });
  }

  /** The map and the shift that apply to the point at `row`, whose earlier coordinates are known. */
  mapAt(points: Float64Array, row: number): QuantileMap {
    return this.maps[bandOf(this.condition.ends, points[row + this.condition.coordinate])];
  }

  shift(points: Float64Array, row: number): number {
    return this.condition.slope * points[row + this.condition.coordinate];
  }
}

function bandOf(ends: Float64Array, value: number): number {
  let band = 0;
  for (let i = 0; i < ends.length; i++) band += +(value > ends[i]);
  return band;
}

function tryCondition(given: Float64Array, coordinate: number, values: Float64Array, weights: Float64Array): Condition {
  let [total, givenSum, givenSquares, valueSum, products] = [0, 0, 0, 0, 0];
  for (let n = 0; n < values.length; n++) {
    total += weights[n];
    givenSum += weights[n] * given[n];
    givenSquares += weights[n] * given[n] * given[n];
    valueSum += weights[n] * values[n];
    products += weights[n] * given[n] * values[n];
  }
  const mean = givenSum / total;
  const variance = givenSquares / total - mean * mean;
  const slope = (products - mean * valueSum) / total / variance;
  const ends = BAND_ENDS.map((score) => mean + score * Math.sqrt(variance));
  const [masses, sums, squares] = [0, 1, 2].map(() => new Float64Array(ends.length + 1));
  for (let n = 0; n < values.length; n++) {
    const band = bandOf(ends, given[n]);
    const residual = values[n] - slope * given[n];
    masses[band] += weights[n] / total;
    sums[band] += (weights[n] / total) * residual;
    squares[band] += (weights[n] / total) * residual * residual;
  }
  const overall = squares.reduce((a, b) => a + b) - sums.reduce((a, b) => a + b) ** 2;
  const gain = masses.reduce((sum, mass, band) => {
    const within = squares[band] / mass - (sums[band] / mass) ** 2;
    return within > 0 ? sum + (mass * Math.log(overall / within)) / 2 : sum;
  }, 0);
  return {coordinate, slope, ends, gain};
}
