import {rowsAt} from "../../statistics/arrays.js";
import {median} from "../../statistics/quantile.js";
import {allDraws} from "../projection/draws.js";
import type {Projector} from "../projection/projector.js";

/** In numbers. More would fall out of the CPU's cache. */
const LIBRARY_SIZE = 131_072;
const LEAST_LEAF = 4;
/** Enough draws to tell which parameter matters most. */
const MOST_TRIED = 64;

type Learnt = {columns: Float64Array[]; shapes: Float64Array[]; solved: Float32Array};

/**
 * Starting trajectories, filed in a regression tree. Each branch halves the solved draws by the parameter that best
 * separates their trajectories, and each leaf holds its draws' mean. A look-up is a few comparisons.
 */
export class Starts {
  private readonly leaves: number;
  private readonly length: number;
  private readonly parameters: Int32Array;
  private readonly thresholds: Float64Array;

  /** For each leaf, its mean abundance by year and unit, and then each solved K. */
  private readonly library: Float32Array;
  /** Where each solved K is in a record. */
  private readonly capacities: number[];

  /** `draws` are solved, and at least one. */
  constructor(projector: Projector, records: Float64Array, draws: Int32Array) {
    const {width, stocks, units, targets, targetStep, parameters} = projector.plan;
    this.capacities = targets.map(({stock}) => parameters.length + stock);
    this.length = (targetStep + 1) * units.length;
    this.leaves =
      1 << Math.floor(Math.log2(Math.max(1, Math.min(draws.length / LEAST_LEAF, LIBRARY_SIZE / this.length))));
    this.parameters = new Int32Array(this.leaves);
    this.thresholds = new Float64Array(this.leaves);
    this.library = new Float32Array(this.leaves * (this.length + targets.length));

    const size = this.length + targets.length;
    const solved = new Float32Array(draws.length * size);
    // What tells one trajectory from another: the logs of each stock's K and of its lowest abundance.
    const shapes = Array.from({length: 2 * stocks.length}, () => new Float64Array(draws.length));
    projector.eachDraw(records, draws, targetStep, (lane, row, i) => {
      let at = i * size;
      for (let step = 0; step <= targetStep; step++)
        for (let unit = 0; unit < units.length; unit++) solved[at++] = projector.unit(unit, step, lane);
      for (const column of this.capacities) solved[at++] = records[row + column];
      for (let stock = 0; stock < stocks.length; stock++) {
        shapes[2 * stock][i] = Math.log(records[row + parameters.length + stock]);
        shapes[2 * stock + 1][i] = Math.log(projector.lowest(stock, lane));
      }
    });
    const columns = parameters.map((_, k) => new Float64Array(draws).map((draw) => records[draw * width + k]));
    this.branch(1, allDraws(draws.length), {columns, shapes, solved});
  }

  /** Guesses the K's of the record at `row`, and writes a trajectory into every `stride`-th number from `start` on. */
  write(records: Float64Array, row: number, memory: Float64Array, start: number, stride: number): void {
    const {library, length, capacities} = this;
    const from = this.leafOf(records, row) * (length + capacities.length);
    for (let k = 0; k < length; k++) memory[start + k * stride] = library[from + k];
    for (let j = 0; j < capacities.length; j++) records[row + capacities[j]] = library[from + length + j];
  }

  private leafOf(records: Float64Array, row: number): number {
    let node = 1;
    while (node < this.leaves) node = 2 * node + +(records[row + this.parameters[node]] > this.thresholds[node]);
    return node - this.leaves;
  }

  /** `members` are places in the parameters' `columns`, in the `shapes` and among the `solved` trajectories. */
  private branch(node: number, members: Int32Array, learnt: Learnt): void {
    const {columns, shapes, solved} = learnt;
    const {library, leaves} = this;
    if (node >= leaves) {
      const size = library.length / leaves;
      for (let m = 0, at = (node - leaves) * size; m < members.length; m++)
        for (let k = 0; k < size; k++) library[at + k] += solved[members[m] * size + k] / members.length;
      return;
    }
    const tried = members.subarray(0, MOST_TRIED);
    for (let k = 0, most = -1; k < columns.length; k++) {
      const explained = separation(shapes, tried, columns[k]);
      if (explained > most) this.parameters[node] = k;
      most = Math.max(most, explained);
    }
    const column = columns[this.parameters[node]];
    const threshold = (this.thresholds[node] = median(rowsAt(column, 1, members)));
    const upper = members.filter((member) => column[member] > threshold);
    this.branch(
      2 * node,
      members.filter((member) => column[member] <= threshold),
      learnt
    );
    // Ties can leave it empty.
    this.branch(2 * node + 1, upper.length > 0 ? upper : members, learnt);
  }
}

/** How much of the shapes' variance a parameter's `values` explain, by linear regression. */
function separation(shapes: Float64Array[], members: Int32Array, values: Float64Array): number {
  let mean = 0;
  for (let i = 0; i < members.length; i++) mean += values[members[i]] / members.length;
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
