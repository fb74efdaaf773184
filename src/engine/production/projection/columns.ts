import {capacityOf, type Group, type Plan, type PlannedObservation, type Slot} from "../plan.js";
import {allDraws, valuesOf} from "./draws.js";
import {Observer} from "./observer.js";
import {Projector, type Reading} from "./projector.js";

type Reader = (lane: number, records: Float64Array, row: number, draw: number) => number;

/** Hands out empty columns, and then fills them all from one projection of each draw. */
export class Columns {
  readonly projector: Projector;
  private readonly count: number;
  private readonly columns: {values: Float64Array; read: Reader}[] = [];

  constructor(
    plan: Plan,
    private readonly records: Float64Array
  ) {
    this.projector = new Projector(plan);
    this.count = records.length / plan.width;
  }

  fill(): void {
    const {projector, records} = this;
    projector.eachDraw(records, allDraws(this.count), projector.plan.lastStep, (lane, row, draw) => {
      for (const {values, read} of this.columns) values[draw] = read(lane, records, row, draw);
    });
  }

  /** Anything that can be read from a projected draw. Columns are filled in the order in which they were handed out. */
  each(read: Reader): Float64Array {
    const values = new Float64Array(this.count);
    this.columns.push({values, read});
    return values;
  }

  value(slot: Slot): Float64Array {
    return valuesOf(slot, this.projector.plan, this.records, allDraws(this.count));
  }

  capacity(whales: Group): Float64Array {
    return this.each((_, records, row) => capacityOf(this.projector.plan, whales, records, row));
  }

  likelihood(planned: PlannedObservation): Float64Array {
    const observer = new Observer(planned, this.projector);
    return this.each((lane, records, row) => observer.negativeLogLikelihood(lane, records, row));
  }

  abundance(whales: Group, step: number): Float64Array {
    return this.each((lane, records, row) => this.projector.group(whales, step, lane, records, row));
  }

  ratio(top: Float64Array, bottom: Float64Array): Float64Array {
    return this.each((_lane, _records, _row, draw) => top[draw] / bottom[draw]);
  }

  lowestOfStock(stock: number): Float64Array {
    return this.each((lane) => this.projector.lowest(stock, lane));
  }

  lowestOfPart(name: string): Float64Array {
    const {groups, historyStep} = this.projector.plan;
    const [part] = groups.get(name)!;
    return this.each((lane) => {
      let lowest = part ? Infinity : 0;
      for (let step = 0; part && step <= historyStep; step++)
        lowest = Math.min(lowest, this.projector.unit(part.unit, step, lane));
      return lowest;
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
    return this.each((lane) => {
      let total = 0;
      for (let step = 0; step <= lastStep; step++) total += reading(step, lane);
      return total;
    });
  }
}
