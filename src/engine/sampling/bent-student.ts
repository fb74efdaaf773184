import {columnOf} from "../statistics/arrays.js";
import type {Random} from "../statistics/random.js";
import {ConditionalMap} from "./conditional-map.js";
import {fitStudent, type Student} from "./student.js";

/** A Student-t with each coordinate bent to fit some weighted points. */
export class BentStudent {
  private readonly coordinates: ConditionalMap[];
  private readonly student: Student;
  private readonly straight: Float64Array;

  constructor(points: Float64Array, weights: Float64Array) {
    const dimension = points.length / weights.length;
    const columns = Array.from({length: dimension}, (_, k) => columnOf(points, dimension, k));
    this.coordinates = columns.map((_, k) => new ConditionalMap(columns.slice(0, k + 1), weights));
    this.straight = new Float64Array(dimension);
    const straightened = new Float64Array(points.length);
    weights.forEach((_, n) => this.straighten(points, n * dimension, straightened, n * dimension));
    this.student = fitStudent(straightened, weights);
  }

  /** Writes a point at `row`, and returns the density there. */
  draw(random: Random, points: Float64Array, row: number): number {
    const {coordinates, straight, student} = this;
    student.draw(random, straight, 0);
    let stretch = 1;
    for (let k = 0; k < coordinates.length; k++) {
      const map = coordinates[k].mapAt(points, row);
      points[row + k] = coordinates[k].shift(points, row) + map.bend(straight[k]);
      stretch *= map.slope(straight[k]);
    }
    return student.density(straight, 0) / stretch;
  }

  density(points: Float64Array, row: number): number {
    const stretch = this.straighten(points, row, this.straight, 0);
    return this.student.density(this.straight, 0) / stretch;
  }

  /** Writes into `straight` from `at` on, and returns the Jacobian of the way back. */
  private straighten(points: Float64Array, row: number, straight: Float64Array, at: number): number {
    const {coordinates} = this;
    let stretch = 1;
    for (let k = 0; k < coordinates.length; k++) {
      const map = coordinates[k].mapAt(points, row);
      straight[at + k] = map.unbend(points[row + k] - coordinates[k].shift(points, row));
      stretch *= map.slope(straight[at + k]);
    }
    return stretch;
  }
}
