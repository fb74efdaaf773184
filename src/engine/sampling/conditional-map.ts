import {columnOf, totalOf} from "../statistics/arrays.js";
import {effectiveSize, momentsOf, weightedProducts} from "../statistics/weighted.js";
import {fitQuantileMap, type QuantileMap} from "./quantile-map.js";

/** The bands of the coordinate that is given end at these standard scores. */
const BAND_ENDS = Float64Array.of(-1.2, -0.4, 0.4, 1.2);
const LEAST_EFFECTIVE_SIZE = 500;
/** Bands must gain this much log density, over the effective size, or they are only fitting noise. */
const LEAST_GAIN = 15;
/** A band's few draws give a rough shape, so it borrows this many effective draws from the other bands. */
const BORROWED_DRAWS = 30;

/** A number for each point. */
type Column = Float64Array;

type Banding = {slope: number; ends: Float64Array};

/** An earlier coordinate on which another's shape depends. */
interface Condition extends Banding {
  coordinate: number;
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
  constructor(columns: Column[], weights: Column) {
    const values = columns[columns.length - 1];
    const size = effectiveSize(weights);
    const candidates =
      size < LEAST_EFFECTIVE_SIZE
        ? []
        : columns.slice(0, -1).map((column, k) => tryCondition(column, k, values, weights));
    const [best] = candidates.filter(({gain}) => gain * size > LEAST_GAIN).sort((a, b) => b.gain - a.gain);
    this.condition = best ?? UNCONDITIONAL;
    const [residuals, bands] = [new Float64Array(values.length), new Uint8Array(values.length)];
    separate(this.condition, columns[this.condition.coordinate], values, residuals, bands);
    const shares = new Float64Array(this.condition.ends.length + 1);
    const banded = new Float64Array(values.length);
    this.maps = Array.from(shares, (_, band) => {
      shares.fill(BORROWED_DRAWS / size)[band] = 1;
      weighByBand(weights, bands, shares, banded);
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

function separate({slope, ends}: Banding, given: Column, values: Column, residuals: Column, bands: Uint8Array): void {
  for (let n = 0; n < values.length; n++) {
    residuals[n] = values[n] - slope * given[n];
    bands[n] = bandOf(ends, given[n]);
  }
}

function weighByBand(weights: Column, bands: Uint8Array, shares: Float64Array, banded: Column): void {
  for (let n = 0; n < weights.length; n++) banded[n] = weights[n] * shares[bands[n]];
}

/** Adds each band's Σw, Σw·residual and Σw·residual² to a row of `sums`. */
function sumBands({slope, ends}: Banding, given: Column, values: Column, weights: Column, sums: Float64Array): void {
  for (let n = 0; n < values.length; n++) {
    const at = 3 * bandOf(ends, given[n]);
    const residual = values[n] - slope * given[n];
    sums[at] += weights[n];
    sums[at + 1] += weights[n] * residual;
    sums[at + 2] += weights[n] * residual * residual;
  }
}

function tryCondition(given: Column, coordinate: number, values: Column, weights: Column): Condition {
  const total = totalOf(weights);
  const {mean, variance} = momentsOf(given, weights);
  const slope = weightedProducts(given, mean, values, 0, weights) / total / variance;
  const ends = BAND_ENDS.map((score) => mean + score * Math.sqrt(variance));
  const sums = new Float64Array(3 * (ends.length + 1));
  sumBands({slope, ends}, given, values, weights, sums);
  const [masses, firsts, seconds] = [0, 1, 2].map((k) => columnOf(sums, 3, k));
  const overall = totalOf(seconds) / total - (totalOf(firsts) / total) ** 2;
  const gain = masses.reduce((sum, mass, band) => {
    const within = seconds[band] / mass - (firsts[band] / mass) ** 2;
    return within > 0 ? sum + (mass * Math.log(overall / within)) / total / 2 : sum;
  }, 0);
  return {coordinate, slope, ends, gain};
}
