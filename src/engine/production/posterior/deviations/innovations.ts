import {choleskyInPlace} from "../../../statistics/cholesky.js";
import {type Group, type Plan, type PlannedObservation, valueOf} from "../../plan.js";
import {allowForInterchange} from "../../projection/interchange.js";

/** The variance of a ln q that is free to fit a correlated series. Any that dwarfs the series' own will do. */
const FREE_VARIANCE = 1e4;

/**
 * One measurement of a group's ln N, as a normal error that is independent of all before it. What earlier errors of
 * its series say about its own, through a shared q or a correlation, is held in a memory that is part of the state.
 */
export class Point {
  /** The numbers of the state on which it depends: its members, or for a tally every unit and solved K. */
  readonly units: Int32Array;
  readonly isTally: boolean;
  private readonly firstTally: number;
  /** The derivatives of the group's ln N by those. */
  readonly shares: Float64Array;
  /** How far the measurement lies above the reference trajectory. */
  residual = NaN;
  precision = NaN;
  /** What the last walk left of the residual. */
  error = NaN;

  /** It subtracts the state's `memory`, unless that is -1. Its error times `gains` is added from `firstGain` on. */
  constructor(
    {units, targets}: Plan,
    readonly group: Group,
    readonly step: number,
    readonly memory = -1,
    readonly firstGain = 0,
    readonly gains: Float64Array = new Float64Array(0)
  ) {
    this.firstTally = units.length;
    this.isTally = group[0].unit >= units.length;
    this.units = Int32Array.from(
      this.isTally ? Array(units.length + targets.length).keys() : group.map(({unit}) => unit)
    );
    this.shares = new Float64Array(this.units.length).fill(1);
  }

  /** Fills `shares` from a year of the trajectory, and returns the group's abundance. */
  measure(abundance: Float64Array, records: Float64Array, row: number, tallySlopes?: Float64Array): number {
    const {group, shares, isTally} = this;
    let total = 0;
    if (isTally) shares.fill(0);
    for (let m = 0; m < group.length; m++) {
      const whales = valueOf(group[m].weight, records, row) * abundance[group[m].unit];
      const slopes = (group[m].unit - this.firstTally) * shares.length;
      if (!isTally) shares[m] = whales;
      else for (let k = 0; k < shares.length; k++) shares[k] += whales * tallySlopes![slopes + k];
      total += whales;
    }
    for (let k = 0; k < shares.length; k++) shares[k] /= total;
    return total;
  }
}

/** An observation's likelihood near the reference trajectory, as a series of points. */
export class Innovations {
  readonly points: Point[];
  /** The last step at which each of its memories is read. */
  readonly memories: number[];
  private readonly abundance: Float64Array;
  private readonly settings: Float64Array;
  private readonly residuals: Float64Array;
  private readonly variances: Float64Array;

  /** Its memories are numbered from `start`. With `hasFreeLevel`, its q is left to fit the trajectory. */
  constructor(
    private readonly plan: Plan,
    private readonly planned: PlannedObservation,
    readonly start: number,
    private readonly hasFreeLevel: boolean
  ) {
    const {group, likelihood} = planned;
    const {isCorrelated} = likelihood.normal;
    const steps = [...planned.steps];
    const size = steps.length;
    this.memories = isCorrelated ? steps : hasFreeLevel ? steps.slice(-1) : [];
    this.points = steps.map((step, i) => {
      if (isCorrelated) return new Point(plan, group, step, start + i, start + i + 1, new Float64Array(size - i - 1));
      return hasFreeLevel
        ? new Point(plan, group, step, start, start, new Float64Array(1))
        : new Point(plan, group, step);
    });
    this.abundance = new Float64Array(size);
    this.residuals = new Float64Array(size);
    this.variances = new Float64Array(isCorrelated ? size * size : size);
    this.settings = new Float64Array(planned.settings.length);
  }

  /** Both arrays are by step, as a reference trajectory holds them. */
  fit(trajectory: Float64Array[], tallySlopes: Float64Array[], records: Float64Array, row: number): void {
    const {points, abundance, settings, residuals, variances, hasFreeLevel} = this;
    const {likelihood, observation, group} = this.planned;
    const {isCorrelated} = likelihood.normal;
    for (let k = 0; k < settings.length; k++) settings[k] = valueOf(this.planned.settings[k], records, row);
    if (group.length === 1 && !points[0].isTally) {
      const weight = valueOf(group[0].weight, records, row);
      for (let i = 0; i < points.length; i++) abundance[i] = weight * trajectory[points[i].step][group[0].unit];
    } else
      for (let i = 0; i < points.length; i++)
        abundance[i] = points[i].measure(trajectory[points[i].step], records, row, tallySlopes[points[i].step]);
    if (this.planned.marking) {
      const abundanceOf = (unit: number, step: number): number => trajectory[step][unit];
      allowForInterchange(this.plan, this.planned, abundanceOf, records, row, abundance);
    }
    likelihood.normal.fit(abundance, settings, residuals, variances);
    for (let i = 0; i < points.length; i++) points[i].residual = residuals[i];
    if (isCorrelated) return this.decorrelate(observation.weight, hasFreeLevel ? FREE_VARIANCE : 0);

    // A free level is remembered as the weighted mean of the errors so far.
    let known = 0;
    for (let i = 0; i < points.length; i++) {
      const precision = observation.weight / variances[i];
      points[i].precision = precision;
      if (!hasFreeLevel) continue;
      const gain = (points[i].gains[0] = precision > 0 ? precision / (known + precision) : 0);
      points[i].precision = known * gain;
      known += precision;
    }
  }

  /** Each memory is the best forecast of one point's error from those before it. */
  private decorrelate(weight: number, shared: number): void {
    const {points, variances: root} = this;
    const size = points.length;
    for (let i = 0; i < root.length; i++) root[i] = root[i] / weight + shared;
    choleskyInPlace(root, size);
    for (let i = 0; i < size; i++) {
      const sd = root[i * size + i];
      points[i].precision = 1 / (sd * sd);
      for (let j = i + 1; j < size; j++) points[i].gains[j - i - 1] = root[j * size + i] / sd;
    }
  }
}
