import {clamp} from "../../../priors/distribution.js";
import {capacityOf, type Group, type Plan, valueOf} from "../../plan.js";
import {ByPlusGroups} from "../../projection/plus-groups.js";
import type {Projector} from "../../projection/projector.js";
import {GuideKernel} from "./kernel.js";
import {lastTargetSteps, type Shock, type Timeline} from "./timeline.js";

/** The SD in ln N with which a target is taken to be measured. It is small beside any survey's. */
export const TARGET_SD = 1e-3;
/** One move may change a logarithm by no more than this. */
const LONGEST_MOVE = 1;
/** As a factor. Few deviations are larger. */
const WIDEST_GAP = 1.5;

/** A trajectory near one draw's most likely one, along which the timeline is made linear. It need not obey the dynamics. */
export class ReferenceTrajectory {
  /** By step: each unit's abundance and then each tally, and the slopes of each tally's logarithm. */
  readonly abundance: Float64Array[];
  private readonly tallySlopes: Float64Array[];
  private readonly kernels: ByPlusGroups<GuideKernel>;
  private kernel!: GuideKernel;
  /** The first guided year's abundance before it deviates. */
  private readonly start: Float64Array;
  /** N/K in trajectories like the coming ones, for each guided year and unit. */
  private readonly usual: Float64Array;
  private readonly isTargeted: boolean[];
  private readonly groups: Group[];
  private readonly scratch: {slopes: Float64Array; tangents: Float64Array};

  constructor(
    private readonly plan: Plan,
    private readonly timeline: Timeline
  ) {
    const {units, tallies, targets, groups} = plan;
    const {years} = timeline;
    const lastTargets = lastTargetSteps(plan);
    this.abundance = Array.from(
      {length: years.at(-1)!.step + 1},
      () => new Float64Array(units.length + tallies.length)
    );
    this.tallySlopes = this.abundance.map(() => new Float64Array(tallies.length * (units.length + targets.length)));
    this.kernels = new ByPlusGroups(plan, (plusGroups) => new GuideKernel(plan, plusGroups));
    this.start = new Float64Array(units.length);
    this.usual = new Float64Array(years.length * units.length).fill(1);
    this.isTargeted = units.map(({stock}) => lastTargets[stock] >= 0);
    this.groups = units.map(({name}) => groups.get(name)!);
    const size = units.length * (units.length + targets.length);
    this.scratch = {slopes: new Float64Array(size), tangents: new Float64Array(size)};
  }

  /** Takes the mean shape of some living draws as the first guess for those to come. */
  learn(projector: Projector, records: Float64Array, draws: Int32Array): void {
    const {plan, usual, groups} = this;
    const {years} = this.timeline;
    usual.fill(0);
    projector.eachDraw(records, draws, this.abundance.length - 1, (lane, row) => {
      groups.forEach((group, unit) => {
        const K = capacityOf(plan, group, records, row);
        for (let t = 0; t < years.length; t++)
          usual[t * groups.length + unit] += Math.log(projector.unit(unit, years[t].step, lane) / K) / draws.length;
      });
    });
    usual.set(usual.map(Math.exp));
  }

  /** Must come before `begin` for any of these draws. */
  expect(records: Float64Array, draws: Int32Array): void {
    this.kernel = this.kernels.for(records, draws);
  }

  /**
   * The first guess for a draw. With targets, `lane` holds its projection from solved K's, with no deviation in the
   * guided years. False if a unit died out before them.
   */
  begin(projector: Projector, lane: number, records: Float64Array, row: number): boolean {
    const {plan, abundance, start, usual, groups, kernel, scratch} = this;
    const {years} = this.timeline;
    const first = years[0].step;
    const units = start.length;
    for (const lane of [0, 1]) kernel.load(kernel.compiled.memory, records, row, lane);
    kernel.compiled.start(2);
    for (let unit = 0; unit < units; unit++) {
      const K = capacityOf(plan, groups[unit], records, row);
      const {initialDepletion} = plan.stocks[plan.units[unit].stock];
      for (let step = 0; step < first; step++) abundance[step][unit] = projector.unit(unit, step, lane);
      start[unit] =
        first > 0
          ? projector.unit(unit, first, lane)
          : K * (initialDepletion ? valueOf(initialDepletion, records, row) : 1);
      if (!(start[unit] > 0)) return false;
      for (let t = 0; t < years.length; t++) {
        const solved = this.isTargeted[unit] ? projector.unit(unit, first + t, lane) : 0;
        abundance[first + t][unit] = solved > 0 ? solved : K * usual[t * units + unit];
      }
    }

    const {targets} = plan;
    const tangents = years[0].slopes.fill(0);
    const width = units + targets.length;
    for (let j = 0; j < targets.length; j++)
      for (const unit of plan.stocks[targets[j].stock].units) tangents[unit * width + units + j] = 1;
    this.differentiate(0, first);
    for (let step = 0; step < first; step++) {
      this.lineariseYear(step, scratch.slopes);
      this.carryTangents(tangents, scratch.slopes);
    }
    return true;
  }

  /** Fills the timeline's gaps, slopes and points. */
  linearise(records: Float64Array, row: number): void {
    const {abundance, start} = this;
    const {years, observations, targetPoints} = this.timeline;
    for (let unit = 0; unit < start.length; unit++)
      years[0].gaps[unit] = Math.log(start[unit] / abundance[years[0].step][unit]);
    this.differentiate(years[0].step, abundance.length);
    for (let t = 0; t < years.length; t++) {
      const {step, slopes, gaps, shocks} = years[t];
      if (this.plan.tallies.length > 0) this.lineariseTallies(step);
      if (t === 0) continue;
      this.lineariseYear(step - 1, slopes, gaps);
      for (let i = 0; i < shocks.length; i++) if (shocks[i].direction >= 0) this.spread(shocks[i], step - 1);
    }
    for (let o = 0; o < observations.length; o++) observations[o].fit(abundance, this.tallySlopes, records, row);
    for (let j = 0; j < targetPoints.length; j++) {
      const wanted = valueOf(this.plan.targets[j].abundance, records, row);
      targetPoints[j].residual = Math.log(
        wanted / targetPoints[j].measure(abundance[targetPoints[j].step], records, row)
      );
      targetPoints[j].precision = 1 / TARGET_SD ** 2;
    }
  }

  /** Moves towards the years' `change`s. `state` holds the changes in the solved ln K's, after the units'. */
  move(state: Float64Array): void {
    const {abundance, start} = this;
    const {years} = this.timeline;
    const {targets} = this.plan;
    const units = start.length;
    for (let t = 0; t < years.length; t++) {
      const {step, change} = years[t];
      for (let unit = 0; unit < units; unit++) abundance[step][unit] *= stretch(change[unit]);
    }
    if (targets.length === 0) return;

    // The start and the K's must stay in step, so one length serves for all of them.
    const {tangents: shifts} = this.scratch;
    const width = units + targets.length;
    let longest = LONGEST_MOVE;
    for (let i = 0; i < width; i++) {
      shifts[i] = i < units ? 0 : state[i];
      for (let k = units; i < units && k < width; k++) shifts[i] += years[0].slopes[i * width + k] * state[k];
      longest = Math.max(longest, Math.abs(shifts[i]));
    }
    for (let i = 0; i < width; i++) {
      const factor = Math.exp((shifts[i] * LONGEST_MOVE) / longest);
      if (i < units) start[i] *= factor;
      else this.scaleCapacity(i - units, factor);
    }
  }

  /** Multiplies a solved K. */
  scaleCapacity(target: number, factor: number): void {
    const {kernel} = this;
    kernel.compiled.memory[kernel.capacityAt(this.plan.targets[target].stock)] *= factor;
    kernel.compiled.start(2);
  }

  /** Replaces each unit's abundance by what the year `step` makes of it, with no deviation. */
  advance(step: number, abundance: Float64Array): void {
    const {compiled, abundance: given, outcomes} = this.kernel;
    for (let unit = 0; unit < abundance.length; unit++) compiled.memory[given.at(unit, step)] = abundance[unit];
    compiled.sweeps.values(2, step, step + 1);
    for (let unit = 0; unit < abundance.length; unit++) abundance[unit] = compiled.memory[outcomes.at(unit, step)];
  }

  /** Runs the kernel along the trajectory, from one step up to another. */
  private differentiate(from: number, to: number): void {
    const {compiled, abundance: given} = this.kernel;
    for (let step = from; step < to; step++)
      for (let unit = 0; unit < this.start.length; unit++)
        compiled.memory[given.at(unit, step)] = this.abundance[step][unit];
    compiled.sweeps.slopes(2, from, to);
  }

  private outcome(row: number, step: number): number {
    return this.kernel.compiled.memory[this.kernel.outcomes.at(row, step)];
  }

  private slope(row: number, direction: number, step: number): number {
    const {compiled, slopes, directions} = this.kernel;
    return compiled.memory[slopes.at(row * directions + direction, step)];
  }

  private lineariseTallies(step: number): void {
    const {units, tallies, targets} = this.plan;
    const width = units.length + targets.length;
    for (let i = 0; i < tallies.length; i++) {
      const tally = (this.abundance[step][units.length + i] = this.outcome(units.length + i, step));
      for (let k = 0; k < width; k++)
        this.tallySlopes[step][i * width + k] = this.slope(units.length + i, k, step) / tally;
    }
  }

  /** How much of a deviation each unit feels, once whales have moved. */
  private spread({members, loads, direction}: Shock, step: number): void {
    for (let m = 0; m < members.length; m++)
      loads[m] = clamp(this.slope(members[m], direction, step) / this.outcome(members[m], step), 0, 1) || 0;
  }

  /**
   * The logarithm of what the dynamics give is expanded about a value near the reference. Where they are far from it, as
   * when a catch would take more than there is, that is Newton's method in N itself, in which catches are linear.
   */
  private lineariseYear(step: number, slopes: Float64Array, gaps?: Float64Array): void {
    const after = this.abundance[step + 1];
    const units = this.start.length;
    const width = units + this.plan.targets.length;
    for (let unit = 0; unit < units; unit++) {
      const outcome = this.outcome(unit, step);
      const pivot = Math.min(Math.max(outcome, after[unit] / WIDEST_GAP), after[unit] * WIDEST_GAP);
      if (gaps) gaps[unit] = Math.log(pivot / after[unit]) + outcome / pivot - 1;
      for (let k = 0; k < width; k++) slopes[unit * width + k] = this.slope(unit, k, step) / pivot;
    }
  }

  /** Takes the derivatives of each ln N by each solved ln K, laid out as slopes are, through a year. */
  carryTangents(tangents: Float64Array, slopes: Float64Array): void {
    const {tangents: column} = this.scratch;
    const units = this.start.length;
    const width = units + this.plan.targets.length;
    for (let k = units; k < width; k++) {
      for (let unit = 0; unit < units; unit++) column[unit] = tangents[unit * width + k];
      for (let unit = 0; unit < units; unit++) {
        let sum = slopes[unit * width + k];
        for (let other = 0; other < units; other++) sum += slopes[unit * width + other] * column[other];
        tangents[unit * width + k] = sum;
      }
    }
  }
}

/** Near exp(change), but bounded, and cheaper. */
function stretch(change: number): number {
  const half = clamp(change, -LONGEST_MOVE, LONGEST_MOVE) / 2;
  return (1 + half) / (1 - half);
}
