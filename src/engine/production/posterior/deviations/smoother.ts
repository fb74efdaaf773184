// The hot loop of the guide: a backward information filter. The tests compare it with a dense normal posterior.
import type {Point} from "./innovations.js";
import type {Shock, Timeline, Year} from "./timeline.js";

/**
 * Works back through the years with the −ln L of all later data, as ½·yᵀ·curvature·y − tilt·y in the state y. That
 * leaves in each shock its distribution, given the state before it and all the data.
 */
export class Smoother {
  private readonly size: number;
  private readonly curvature: Float64Array;
  private readonly tilt: Float64Array;
  private readonly scratch: Float64Array;
  private readonly dynamic: Int32Array;

  constructor(
    private readonly timeline: Timeline,
    private readonly units: number
  ) {
    const size = (this.size = timeline.size);
    this.curvature = new Float64Array(size * size);
    this.tilt = new Float64Array(size);
    this.scratch = new Float64Array(size);
    this.dynamic = Int32Array.from(Array(units + timeline.capacities.length).keys());
  }

  /** False if the arithmetic broke down. */
  run(): boolean {
    const {years, capacities} = this.timeline;
    this.curvature.fill(0);
    this.tilt.fill(0);
    for (let t = years.length - 1; t >= 0; t--) {
      const year = years[t];
      const {points, shocks, active} = year;
      for (let i = points.length - 1; i >= 0; i--) this.measure(points[i], active);
      for (let i = shocks.length - 1; i >= 0; i--) if (!this.integrate(shocks[i], active)) return false;
      this.stepBack(year);
    }
    for (let j = capacities.length - 1; j >= 0; j--) if (!this.integrate(capacities[j], this.dynamic)) return false;
    return true;
  }

  /** The point's error is ν = residual − a·y. It costs ½·precision·ν², and moves the state by gains·ν. */
  private measure(point: Point, active: Int32Array): void {
    const {curvature, tilt, size, scratch: moved} = this;
    const {units, shares, memory, firstGain, gains, residual} = point;
    let stiffness = point.precision;
    let offset = 0;
    if (gains.length > 0) {
      for (let a = 0; a < active.length; a++) {
        const i = active[a];
        let sum = 0;
        for (let g = 0; g < gains.length; g++) sum += curvature[i * size + firstGain + g] * gains[g];
        moved[i] = sum;
      }
      for (let g = 0; g < gains.length; g++) {
        stiffness += gains[g] * moved[firstGain + g];
        offset += gains[g] * tilt[firstGain + g];
      }
      for (let a = 0; a < active.length; a++) tilt[active[a]] -= residual * moved[active[a]];
    }
    const terms = units.length + (memory < 0 ? 0 : 1);
    for (let m = 0; m < terms; m++) {
      const i = m < units.length ? units[m] : memory;
      const share = m < units.length ? shares[m] : 1;
      tilt[i] += (stiffness * residual - offset) * share;
      for (let k = 0; k < units.length; k++) curvature[i * size + units[k]] += stiffness * share * shares[k];
      if (memory >= 0) curvature[i * size + memory] += stiffness * share;
      for (let a = 0; gains.length > 0 && a < active.length; a++) {
        const j = active[a];
        curvature[i * size + j] -= share * moved[j];
        curvature[j * size + i] -= share * moved[j];
      }
    }
  }

  private integrate(shock: Shock, active: Int32Array): boolean {
    const {curvature, tilt, size} = this;
    const {members, loads, pull, scale} = shock;
    let stiffness = 0;
    let offset = 0;
    for (let a = 0; a < active.length; a++) {
      let sum = 0;
      for (let m = 0; m < members.length; m++) sum += loads[m] * curvature[active[a] * size + members[m]];
      pull[a] = sum;
    }
    // Units and K's come first in every year's `active`, so they index `pull` too.
    for (let m = 0; m < members.length; m++) {
      stiffness += loads[m] * pull[members[m]];
      offset += loads[m] * tilt[members[m]];
    }
    const precision = shock.priorPrecision + scale * scale * stiffness;
    shock.precision = precision;
    shock.offset = offset;
    const share = (scale * scale) / precision;
    for (let a = 0; a < active.length; a++) {
      const i = active[a];
      const weight = share * pull[a];
      tilt[i] -= weight * offset;
      for (let b = 0; b < active.length; b++) curvature[i * size + active[b]] -= weight * pull[b];
    }
    return precision > shock.priorPrecision / 2 && precision < Infinity && Number.isFinite(offset);
  }

  /** Substitutes last year's state for this year's: the units become gaps + slopes·y, and the rest stay. */
  private stepBack({active, gaps, slopes}: Year): void {
    const {curvature, tilt, size, units} = this;
    for (let a = 0; a < active.length; a++) {
      const i = active[a];
      for (let u = 0; u < units; u++) tilt[i] -= curvature[i * size + u] * gaps[u];
    }
    this.carry(tilt, 0, 1, slopes);
    for (let a = 0; a < active.length; a++) this.carry(curvature, active[a] * size, 1, slopes);
    for (let a = 0; a < active.length; a++) this.carry(curvature, active[a], size, slopes);
  }

  /** The chain rule, on the row or column of `values` that begins at `start`. */
  private carry(values: Float64Array, start: number, stride: number, slopes: Float64Array): void {
    const {units, scratch} = this;
    const width = this.dynamic.length;
    if (width === 1) return void (values[start] *= slopes[0]);
    for (let u = 0; u < units; u++) scratch[u] = values[start + u * stride];
    for (let k = 0; k < width; k++) {
      let sum = k < units ? 0 : values[start + k * stride];
      for (let u = 0; u < units; u++) sum += scratch[u] * slopes[u * width + k];
      values[start + k * stride] = sum;
    }
  }
}
