import {LANES} from "../dynamics/kernel.js";
import {allDraws, type Projector} from "../dynamics/projector.js";
import {Observer} from "../observer.js";
import {type Slot, valueOf} from "../parameters.js";
import type {Group, PlannedObservation} from "../plan.js";

/** Hands out empty columns, and then fills them all from one projection of each draw. */
export class Columns {
  private readonly count: number;
  private readonly fillers: ((from: number, lanes: number) => void)[] = [];

  constructor(
    readonly projector: Projector,
    private readonly records: Float64Array
  ) {
    this.count = records.length / projector.plan.width;
  }

  fill(): void {
    const everyDraw = allDraws(this.count);
    for (let from = 0; from < this.count; from += LANES) {
      const lanes = this.projector.follow(this.records, everyDraw, from, this.projector.plan.lastStep);
      for (const filler of this.fillers) filler(from, lanes);
    }
  }

  value(slot: Slot): Float64Array {
    const {width} = this.projector.plan;
    return this.column((values, from, lanes) => {
      for (let draw = from; draw < from + lanes; draw++) values[draw] = valueOf(slot, this.records, draw * width);
    });
  }

  likelihood(planned: PlannedObservation): Float64Array {
    const observer = new Observer(planned, this.projector);
    const {width} = this.projector.plan;
    return this.column((values, from, lanes) => {
      for (let lane = 0; lane < lanes; lane++)
        values[from + lane] = observer.negativeLogLikelihood(lane, this.records, (from + lane) * width);
    });
  }

  /** `whales` is a stock or a part, so all its weights are one. */
  abundance(whales: Group, step: number): Float64Array {
    return this.column((values, from, lanes) => {
      for (const {unit} of whales)
        for (let lane = 0; lane < lanes; lane++) values[from + lane] += this.projector.unit(unit, step, lane);
    });
  }

  ratio(top: Float64Array, bottom: Float64Array): Float64Array {
    return this.column((values, from, lanes) => {
      for (let draw = from; draw < from + lanes; draw++) values[draw] = top[draw] / bottom[draw];
    });
  }

  lowestOfStock(stock: number): Float64Array {
    return this.column((values, from, lanes) => {
      for (let lane = 0; lane < lanes; lane++) values[from + lane] = this.projector.lowest(stock, lane);
    });
  }

  lowestOfPart(name: string): Float64Array {
    const {groups, historyStep} = this.projector.plan;
    const [part] = groups.get(name)!;
    return this.column((values, from, lanes) => {
      for (let lane = 0; part && lane < lanes; lane++) {
        let lowest = Infinity;
        for (let step = 0; step <= historyStep; step++)
          lowest = Math.min(lowest, this.projector.unit(part.unit, step, lane));
        values[from + lane] = lowest;
      }
    });
  }

  /** What some whales bear of some catch series, over all their years. */
  catchTotal(whales: Group, series: string[]): Float64Array {
    const {projector, records} = this;
    const {removals, width} = projector.plan;
    const borne = removals
      .map((removal) => ({
        ...removal,
        own: removal.group.filter(({unit}) => whales.some((member) => member.unit === unit))
      }))
      .filter(({name, own}) => series.includes(name) && own.length > 0);
    return this.column((values, from, lanes) => {
      for (const {group, own, amounts, factors} of borne) {
        for (let lane = 0; lane < lanes; lane++) {
          const row = (from + lane) * width;
          let total = 0;
          for (let step = 0; step < amounts.length; step++) {
            if (amounts[step] === 0) continue;
            const exposed = projector.group(group, step, lane, records, row);
            // Once a projection has emptied the pool, there is nothing left to catch.
            if (exposed > 0) total += (amounts[step] * projector.group(own, step, lane, records, row)) / exposed;
          }
          for (const factor of factors) total *= valueOf(factor, records, row);
          values[from + lane] += total;
        }
      }
    });
  }

  private column(filler: (values: Float64Array, from: number, lanes: number) => void): Float64Array {
    const values = new Float64Array(this.count);
    this.fillers.push((from, lanes) => filler(values, from, lanes));
    return values;
  }
}
