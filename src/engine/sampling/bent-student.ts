import {columnOf} from "../statistics/arrays.js";
import type {Random} from "../statistics/random.js";
import {ConditionalMap} from "./conditional-map.js";
import {fitStudent, freedomFor, type Student} from "./student.js";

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
    for (let row = 0; row < points.length; row += dimension) {
      this.straighten(points, row);
      for (let k = 0; k < dimension; k++) straightened[row + k] = this.straight[k];
    }
    this.student = fitStudent(straightened, weights, dimension, freedomFor(dimension));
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
    const stretch = this.straighten(points, row);
    return this.student.density(this.straight, 0) / stretch;
  }

  /** Fills `straight`, and returns the Jacobian of the way back. */
  private straighten(points: Float64Array, row: number): number {
    const {coordinates, straight} = this;
    let stretch = 1;
    for (let k = 0; k < coordinates.length; k++) {
      const map = coordinates[k].mapAt(points, row);
      straight[k] = map.unbend(points[row + k] - coordinates[k].shift(points, row));
      stretch *= map.slope(straight[k]);
    }
    return stretch;
  }
}
