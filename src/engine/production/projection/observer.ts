import {type PlannedObservation, valueOf} from "../plan.js";
import {allowForInterchange} from "./interchange.js";
import type {Projector} from "./projector.js";

/** Gathers what one observation's likelihood needs from a projected draw. */
export class Observer {
  readonly abundance: Float64Array;
  readonly settings: Float64Array;

  constructor(
    readonly planned: PlannedObservation,
    private readonly projector: Projector
  ) {
    this.abundance = new Float64Array(planned.steps.length);
    this.settings = new Float64Array(planned.settings.length);
  }

  /** `row` is where the lane's draw starts in `records`. */
  look(lane: number, records: Float64Array, row: number): void {
    const {abundance, projector} = this;
    const {group, steps, settings} = this.planned;
    projector.gather(group, steps, lane, records, row, abundance);
    if (this.planned.marking) {
      const abundanceOf = (unit: number, step: number): number => projector.unit(unit, step, lane);
      allowForInterchange(projector.plan, this.planned, abundanceOf, records, row, abundance);
    }
    for (let k = 0; k < settings.length; k++) this.settings[k] = valueOf(settings[k], records, row);
  }

  negativeLogLikelihood(lane: number, records: Float64Array, row: number): number {
    this.look(lane, records, row);
    return this.planned.likelihood.negativeLogLikelihood(this.abundance, this.settings);
  }
}
