import type {Random} from "../../../statistics/random.js";
import type {Plan} from "../../plan.js";
import type {ReferenceTrajectory} from "./reference.js";
import type {Shock, Timeline, Year} from "./timeline.js";

/** No draw with any weight has a deviation of this many SDs, and a larger one could overflow. */
const LARGEST_MEAN = 30;
/** In ln N below the reference trajectory. A stock that is dying out stays here, and so never spoils the arithmetic. */
const LOWEST_CHANGE = -50;

/** Where a walk's shocks come from: their means in the linear model, draws about their means, or their own `value`. */
export type Source = "means" | "draws" | "values";

/** Goes forwards through the timeline, once the smoother has been back through it. */
export class Walk {
  readonly state: Float64Array;
  /** ln(prior density / the guide's density) of the shocks, unless they were means. A K's prior density counts as 1. */
  logRatio = NaN;
  private readonly units: number;
  /** Of a row of slopes. */
  private readonly width: number;
  private readonly next: Float64Array;
  private readonly abundance: Float64Array;

  constructor(
    plan: Plan,
    private readonly timeline: Timeline,
    private readonly reference: ReferenceTrajectory,
    private readonly random: Random
  ) {
    this.units = plan.units.length;
    this.width = this.units + plan.targets.length;
    this.state = new Float64Array(timeline.size);
    this.next = new Float64Array(this.units);
    this.abundance = new Float64Array(this.units);
  }

  /** Fills each shock's `value`, each point's `error` and each year's `change`, and returns the largest change. */
  run(source: Source): number {
    const {state, units} = this;
    const {years, capacities} = this.timeline;
    let largest = 0;
    this.logRatio = 0;
    for (let i = 0; i < state.length; i++) state[i] = 0;
    this.shake(capacities, years[0].active, source);
    for (let j = 0; source !== "means" && j < capacities.length; j++)
      this.reference.scaleCapacity(j, Math.exp(state[units + j]));
    for (let t = 0; t < years.length; t++) {
      const {shocks, points, active, change} = years[t];
      this.advance(years[t], source === "means");
      this.shake(shocks, active, source);
      for (let i = 0; i < points.length; i++) {
        const {units: members, shares, memory, firstGain, gains} = points[i];
        let error = points[i].residual - (memory < 0 ? 0 : state[memory]);
        for (let m = 0; m < members.length; m++) error -= shares[m] * state[members[m]];
        for (let g = 0; g < gains.length; g++) state[firstGain + g] += gains[g] * error;
        points[i].error = error;
      }
      for (let unit = 0; unit < units; unit++) largest = Math.max(largest, Math.abs((change[unit] = state[unit])));
    }
    return largest;
  }

  /** Adds some shocks to the state. */
  private shake(shocks: Shock[], active: Int32Array, source: Source): void {
    const {state} = this;
    for (let i = 0; i < shocks.length; i++) {
      const shock = shocks[i];
      const {members, loads, pull, scale, precision} = shock;
      let tilt = shock.offset;
      for (let a = 0; a < pull.length; a++) tilt -= pull[a] * state[active[a]];
      let mean = (scale * tilt) / precision;
      if (source === "means") shock.value = mean;
      else {
        if (!(Math.abs(mean) < LARGEST_MEAN)) mean = 0;
        if (source === "draws") shock.value = mean + this.random.normal() / Math.sqrt(precision);
        const gap = shock.value - mean;
        this.logRatio += (precision * gap * gap - shock.priorPrecision * shock.value ** 2 - Math.log(precision)) / 2;
      }
      for (let m = 0; m < members.length; m++) state[members[m]] += loads[m] * scale * shock.value;
    }
  }

  private advance({step, gaps, slopes, untargeted}: Year, isLinear: boolean): void {
    const {state, units, reference, width, next, abundance} = this;
    for (let unit = 0; unit < units; unit++) {
      let sum = gaps[unit];
      for (let k = 0; k < width; k++) sum += slopes[unit * width + k] * state[k];
      next[unit] = sum;
    }
    if (!isLinear && untargeted.length > 0) {
      const before = reference.abundance[step - 1];
      const after = reference.abundance[step];
      for (let unit = 0; unit < units; unit++) abundance[unit] = before[unit] * Math.exp(state[unit]);
      reference.advance(step - 1, abundance);
      for (let i = 0; i < untargeted.length; i++) {
        const unit = untargeted[i];
        const change = Math.log(abundance[unit] / after[unit]);
        next[unit] = change > LOWEST_CHANGE ? change : LOWEST_CHANGE;
      }
    }
    for (let unit = 0; unit < units; unit++) state[unit] = next[unit];
  }
}
