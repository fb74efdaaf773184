import {columnOf, rowsAt} from "../../statistics/arrays.js";
import type {Projector} from "../projection/projector.js";

/** In numbers. More would fall out of the CPU's cache. */
const LIBRARY_SIZE = 131_072;
const LEAST_LEAF = 4;
/** Enough draws to tell which parameter matters most. */
const MOST_TRIED = 64;

/** Of the solved draws. */
interface Learnt {
  parameters: Float64Array[];
  /** What tells one trajectory from another: the logs of each stock's K and of its lowest abundance. */
  shapes: Float64Array[];
  /** Each has the abundance by year and unit, and then each solved K. */
  rows: Float64Array;
}

/**
 * Starting trajectories, filed in a regression tree. Each branch parts the solved draws by the parameter that best
 * separates their trajectories, so a look-up is a few comparisons.
 */
export class Starts {
  /** By branch. Draws whose parameter is over the threshold go from branch b to 2b + 1, and the others to 2b. */
  private readonly parameters: Int32Array;
  private readonly thresholds: Float64Array;
  /** The mean row of each leaf's draws. */
  private readonly leaves: Float32Array[];
  /** Where each solved K is in a record. */
  private readonly capacities: number[];

  /** `draws` are solved, and at least one. */
  constructor(projector: Projector, records: Float64Array, draws: Int32Array) {
    const {width, stocks, units, targets, targetStep, parameters} = projector.plan;
    this.capacities = targets.map(({stock}) => parameters.length + stock);
    const size = (targetStep + 1) * units.length + targets.length;
    const rows = new Float64Array(draws.length * size);
    const shapes = Array.from({length: 2 * stocks.length}, () => new Float64Array(draws.length));
    projector.eachDraw(records, draws, targetStep, (lane, row, i) => {
      let at = i * size;
      for (let step = 0; step <= targetStep; step++)
        for (let unit = 0; unit < units.length; unit++) rows[at++] = projector.unit(unit, step, lane);
      for (const column of this.capacities) rows[at++] = records[row + column];
      for (let stock = 0; stock < stocks.length; stock++) {
        shapes[2 * stock][i] = Math.log(records[row + parameters.length + stock]);
        shapes[2 * stock + 1][i] = Math.log(projector.lowest(stock, lane));
      }
    });
    const solved = rowsAt(records, width, draws);
    const columns = parameters.map((_, k) => columnOf(solved, width, k));
    const count = 1 << Math.log2(Math.max(1, Math.min(draws.length / LEAST_LEAF, LIBRARY_SIZE / size)));
    const library = new Float32Array(count * size);
    this.leaves = Array.from({length: count}, (_, leaf) => library.subarray(leaf * size, (leaf + 1) * size));
    this.parameters = new Int32Array(count);
    this.thresholds = new Float64Array(count);
    this.branch(1, Array.from(draws.keys()), {parameters: columns, shapes, rows});
  }

  /** Guesses the K's of the record at `row`, and writes a trajectory into every `stride`-th number from `start` on. */
  write(records: Float64Array, row: number, memory: Float64Array, start: number, stride: number): void {
    const {capacities, parameters, thresholds, leaves} = this;
    let node = 1;
    while (node < leaves.length) node = 2 * node + +(records[row + parameters[node]] > thresholds[node]);
    const leaf = leaves[node - leaves.length];
    const length = leaf.length - capacities.length;
    for (let k = 0, at = start; k < length; k++, at += stride) memory[at] = leaf[k];
    for (let j = 0; j < capacities.length; j++) records[row + capacities[j]] = leaf[length + j];
  }

  private branch(node: number, members: number[], learnt: Learnt): void {
    const {parameters, shapes, rows} = learnt;
    if (node >= this.leaves.length) {
      const leaf = this.leaves[node - this.leaves.length];
      return members.forEach((member) => addShare(leaf, rows, member * leaf.length, 1 / members.length));
    }
    const tried = members.slice(0, MOST_TRIED);
    const explained = parameters.map((values) => separation(shapes, tried, values));
    const values = parameters[(this.parameters[node] = explained.indexOf(Math.max(...explained)))];
    const threshold = (this.thresholds[node] = meanOf(values, members));
    const sides: number[][] = [[], []];
    for (const member of members) sides[+(values[member] > threshold)].push(member);
    // Ties can leave a side empty.
    sides.forEach((side, i) => this.branch(2 * node + i, side.length > 0 ? side : members, learnt));
  }
}

function addShare(total: Float32Array, rows: Float64Array, start: number, share: number): void {
  for (let k = 0; k < total.length; k++) total[k] += share * rows[start + k];
}

function meanOf(values: Float64Array, members: number[]): number {
  let sum = 0;
  for (let i = 0; i < members.length; i++) sum += values[members[i]];
  return sum / members.length;
}

/** How much of the shapes' variance a parameter's `values` explain, by linear regression. */
function separation(shapes: Float64Array[], members: number[], values: Float64Array): number {
  const mean = meanOf(values, members);
  let spread = 0;
  for (let i = 0; i < members.length; i++) spread += (values[members[i]] - mean) ** 2;
  let explained = 0;
  for (const shape of shapes) {
    let covariance = 0;
    for (let i = 0; i < members.length; i++) covariance += (values[members[i]] - mean) * shape[members[i]];
    explained += covariance ** 2;
  }
  return explained / spread || 0;
}
