import {rowsAt, totalOf} from "../statistics/arrays.js";
import type {Random} from "../statistics/random.js";
import {effectiveSize} from "../statistics/weighted.js";
import {fitStudent, type Student} from "./student.js";

/** The tree of halvings goes this deep, so a mixture has at most 32 parts. */
const MOST_DEPTH = 5;
/** Only so many coordinates are tried for each halving: the widest, since a ridge is long before it is curved. */
const MOST_TRIED = 4;

interface Cluster {
  share: number;
  student: Student;
  points: Float64Array;
  weights: Float64Array;
}

/** Student-t's that each fit one piece of some weighted points, and so follow a curved ridge or several modes. */
export class Mixture {
  private readonly parts: Cluster[];

  constructor(points: Float64Array, weights: Float64Array) {
    this.parts = divide(clusterOf(points, weights, totalOf(weights)), effectiveSize(weights), MOST_DEPTH);
  }

  /** Writes a point at `row`, and returns the density there. */
  draw(random: Random, points: Float64Array, row: number): number {
    this.choose(random.uniform(), ({share}) => share).student.draw(random, points, row);
    return this.density(points, row);
  }

  density(points: Float64Array, row: number): number {
    let total = 0;
    for (const {share, student} of this.parts) total += share * student.density(points, row);
    return total;
  }

  /**
   * Moves the point at `row` by a random step that has the shape of a part near it, and returns the ratio of the
   * chances of choosing that part from the new point and from the old.
   */
  step(random: Random, points: Float64Array, row: number, scale: number): number {
    const before = this.density(points, row);
    const {student} = this.choose(random.uniform() * before, (part) => part.share * part.student.density(points, row));
    const chance = student.density(points, row) / before;
    student.step(random, points, row, scale);
    return student.density(points, row) / this.density(points, row) / chance;
  }

  private choose(position: number, mass: (part: Cluster) => number): Cluster {
    return this.parts.find((part) => (position -= mass(part)) <= 0) ?? this.parts[this.parts.length - 1];
  }
}

/** Halves a cluster as far as its points allow, then undoes the halvings that did not pay. */
function divide(cluster: Cluster, size: number, depth: number): Cluster[] {
  const {dimension} = cluster.student;
  if (depth === 0 || cluster.share * size < 2 * leastSize(dimension)) return [cluster];
  const merit = (parts: Cluster[]): number => parts.reduce((sum, part) => sum + meritOf(part, size), 0);
  const [best] = Array.from({length: dimension}, (_, k) => k)
    .sort((a, b) => cluster.student.variance(b) - cluster.student.variance(a))
    .slice(0, MOST_TRIED)
    .map((k) => halves(cluster, k))
    .filter((pair) => pair.length === 2)
    .sort((a, b) => merit(b) - merit(a));
  const parts = best?.flatMap((half) => divide(half, size, depth - 1));
  return parts && merit(parts) > merit([cluster]) ? parts : [cluster];
}

function halves({points, weights, share, student}: Cluster, k: number): Cluster[] {
  const {dimension, centre} = student;
  const sides: number[][] = [[], []];
  for (let n = 0; n < weights.length; n++) sides[+(points[n * dimension + k] >= centre[k])].push(n);
  return sides
    .map((members) => [rowsAt(points, dimension, members), rowsAt(weights, 1, members)])
    .filter(([, own]) => effectiveSize(own) >= leastSize(dimension) / 2)
    .map(([points, own]) => clusterOf(points, own, totalOf(weights) / share));
}

function leastSize(dimension: number): number {
  return 15 + 5 * dimension;
}

/** Its part in the mean log density of all the points, less a charge for each number that was fitted. */
function meritOf({share, student: {peak, dimension}}: Cluster, size: number): number {
  return share * Math.log(share * peak) - (dimension * (dimension + 3)) / size;
}

function clusterOf(points: Float64Array, weights: Float64Array, total: number): Cluster {
  return {points, weights, student: fitStudent(points, weights), share: totalOf(weights) / total};
}
