import {capacityOf, type Group, type Plan, type PlannedObservation, type Slot, valueOf} from "../plan.js";
import {allDraws} from "./draws.js";
import {Observer} from "./observer.js";
import {LANES, Projector, type Reading} from "./projector.js";

/** Hands out empty columns, and then fills them all from one projection of each draw. */
export class Columns {
  private readonly count: number;
  private readonly fillers: ((from: number, lanes: number) => void)[] = [];

  readonly projector: Projector;

  constructor(
    plan: Plan,
    private readonly records: Float64Array
  ) {
    this.projector = new Projector(plan);
    this.count = records.length / plan.width;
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

  /** Anything that can be read from a projected draw. Columns are filled in the order in which they were handed out. */
  each(read: (lane: number, records: Float64Array, row: number, draw: number) => number): Float64Array {
    const {width} = this.projector.plan;
    return this.column((values, from, lanes) => {
      for (let draw = from; draw < from + lanes; draw++)
        values[draw] = read(draw - from, this.records, draw * width, draw);
    });
  }

  capacity(whales: Group): Float64Array {
    return this.each((_, records, row) => capacityOf(this.projector.plan, whales, records, row));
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
    const {removals, lastStep} = this.projector.plan;
    const units = whales.map(({unit}) => unit);
    const totalled = removals.filter(({name}) => series.includes(name));
    return this.total(this.projector.watchCatch(totalled, units), lastStep);
  }

  /** Over the years up to and including `lastStep`. */
  total(reading: Reading, lastStep: number): Float64Array {
    return this.column((values, from, lanes) => {
      for (let step = 0; step <= lastStep; step++)
        for (let lane = 0; lane < lanes; lane++) values[from + lane] += reading(step, lane);
    });
  }

  private column(filler: (values: Float64Array, from: number, lanes: number) => void): Float64Array {
    const values = new Float64Array(this.count);
    this.fillers.push((from, lanes) => filler(values, from, lanes));
    return values;
  }
}
