import {solveInPlace} from "../../../statistics/linear.js";
import type {ReferenceTrajectory} from "./reference.js";
import type {Timeline} from "./timeline.js";

/** How the targets respond to the solved K's in the linear model, with the deviations held still. */
export class TargetResponse {
  private readonly tangents: Float64Array;
  /** For each target, the derivatives of its ln N by each solved ln K, and room for a right-hand side. */
  private readonly slopes: Float64Array;
  private readonly system: Float64Array;

  constructor(
    private readonly timeline: Timeline,
    private readonly reference: ReferenceTrajectory,
    private readonly units: number
  ) {
    const size = timeline.targetPoints.length;
    this.tangents = new Float64Array(units * (units + size));
    this.slopes = new Float64Array(size * (size + 1));
    this.system = new Float64Array(size * (size + 1));
  }

  /** After the timeline is made linear. Returns ln |det| of the slopes, or NaN if the targets do not fix the K's. */
  measure(): number {
    const {years, targetPoints} = this.timeline;
    const {units, slopes, system, tangents} = this;
    const size = targetPoints.length;
    if (size === 0) return 0;
    slopes.fill(0);
    tangents.fill(0);
    for (let t = 0; t < years.length; t++) {
      this.reference.carryTangents(tangents, years[t].slopes);
      for (let i = 0; i < size; i++) {
        const {step, units: members, shares} = targetPoints[i];
        for (let j = 0; step === years[t].step && j < size; j++) {
          for (let m = 0; m < members.length; m++)
            slopes[i * (size + 1) + j] += shares[m] * tangents[members[m] * (units + size) + units + j];
        }
      }
    }
    system.set(slopes);
    if (!solveInPlace(system, size)) return NaN;
    let total = 0;
    for (let i = 0; i < size; i++) total += Math.log(Math.abs(system[i * (size + 2)]));
    return total;
  }

  /** After `measure`: the changes in the solved ln K's that raise the targets' ln N by `rises`. */
  solve(rises: number[]): number[] {
    const {system} = this;
    const size = rises.length;
    system.set(this.slopes);
    rises.forEach((rise, i) => (system[i * (size + 1) + size] = rise));
    solveInPlace(system, size);
    return rises.map((_, i) => system[i * (size + 1) + size]);
  }
}
