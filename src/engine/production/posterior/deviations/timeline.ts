import {type Deviations, linkedStocks, type Plan} from "../../plan.js";
import {vagueCatchability} from "./catchability.js";
import {Innovations, Point} from "./innovations.js";
import {spreadingStocks} from "./kernel.js";

/**
 * When K is solved from a target it absorbs the deviations of long ago, so the data say little about them. Guiding
 * starts this many years before the first datum.
 */
const LEAD_YEARS = 25;

/** A normal variable that is added, times `scale`, to some numbers of the state: a deviation, or a solved ln K. */
export class Shock {
  scale = 1;
  value = NaN;
  /** Given the state y, it is normal with this precision and the mean (`offset` − `pull`·y) × `scale`/`precision`. */
  precision = NaN;
  offset = NaN;
  readonly pull: Float64Array;
  /** The share of it that each member feels. */
  readonly loads: Float64Array;

  /**
   * `priorPrecision` is 0 for a K, which has no prior of its own. `at` is a deviation's place in a record, and
   * `direction` its place among the kernel's slopes if movement spreads it.
   */
  constructor(
    readonly members: Int32Array,
    readonly priorPrecision: number,
    size: number,
    readonly series?: Deviations,
    readonly at = -1,
    readonly direction = -1
  ) {
    this.pull = new Float64Array(size);
    this.loads = new Float64Array(members.length).fill(1);
  }
}

/** What happens on the way into a year, in order: the dynamics, the deviations, and the measurements. */
export interface Year {
  step: number;
  /** The numbers of the state that matter in this year. */
  active: Int32Array;
  /** Each unit's change is `gaps` plus `slopes` times the changes of last year's units and of the solved K's. */
  gaps: Float64Array;
  slopes: Float64Array;
  /** The units that no later target depends on. Only they may leave the linear dynamics for the true ones. */
  untargeted: Int32Array;
  shocks: Shock[];
  points: Point[];
  /** The most likely change in each unit's ln N. */
  change: Float64Array;
}

/**
 * The years in which deviations are guided. The state is the change from the reference trajectory: in each unit's ln N, in each solved
 * ln K, and then the observations' memories.
 */
export interface Timeline {
  size: number;
  years: Year[];
  capacities: Shock[];
  observations: Innovations[];
  /** The targets, as measurements with almost no error. */
  targetPoints: Point[];
}

/** Undefined when the data can say nothing about any deviation. */
export function timelineOf(plan: Plan): Timeline | undefined {
  const {units, stocks, targets, deviations} = plan;
  const dynamic = units.length + targets.length;
  let size = dynamic;
  const observations = plan.observations
    .filter(({observation, steps}) => observation.weight > 0 && steps.length > 0)
    .map((planned) => {
      const isFree = planned.likelihood.normal.hasFreeLevel || vagueCatchability(plan, planned) !== undefined;
      const innovations = new Innovations(plan, planned, size, isFree);
      size += innovations.memories.length;
      return innovations;
    });
  const targetPoints = targets.map(({group, step}) => new Point(plan, group, step));
  const points = [...observations.flatMap((each) => each.points), ...targetPoints];
  const last = points.reduce((latest, {step}) => Math.max(latest, step), 0);
  const firstDatum = points.reduce((earliest, {step}) => Math.min(earliest, step), last);
  const first = deviations.some(({stock}) => stocks[stock].K) ? 0 : Math.max(0, firstDatum - LEAD_YEARS);
  const targetedUntil = lastTargetSteps(plan);
  const spreading = spreadingStocks(plan);

  const years = Array.from({length: last - first + 1}, (_, i): Year => {
    const step = first + i;
    const remembered = observations.flatMap(({points, memories, start}) =>
      memories.flatMap((until, k) => (points[0].step <= step && step <= until ? [start + k] : []))
    );
    const active = Int32Array.from([...Array(dynamic).keys(), ...remembered]);
    return {
      step,
      active,
      gaps: new Float64Array(units.length),
      slopes: new Float64Array(units.length * dynamic),
      untargeted: Int32Array.from([...units.keys()].filter((unit) => i > 0 && step > targetedUntil[units[unit].stock])),
      shocks: deviations
        .filter(({from, to}) => from <= step && step <= to)
        .map((series) => {
          const place = i > 0 ? spreading.indexOf(series.stock) : -1;
          const reached = place < 0 ? undefined : plan.movements.find((each) => each.stocks.includes(series.stock));
          const members = Int32Array.from((reached?.stocks ?? [series.stock]).flatMap((stock) => stocks[stock].units));
          const at = series.at + step - series.from;
          return new Shock(members, 1, active.length, series, at, place < 0 ? -1 : dynamic + place);
        }),
      points: points.filter((point) => point.step === step),
      change: new Float64Array(units.length)
    };
  });
  if (observations.length === 0 || years.every(({shocks}) => shocks.length === 0)) return undefined;
  const capacities = targets.map((_, j) => new Shock(Int32Array.of(units.length + j), 0, dynamic));
  return {size, years, capacities, observations, targetPoints};
}

/** For each stock, the last step of any target that it affects. Otherwise -1. */
export function lastTargetSteps(plan: Plan): number[] {
  return plan.stocks.map((_, stock) => {
    const linked = linkedStocks(plan, stock);
    return Math.max(-1, ...plan.targets.filter((target) => linked.includes(target.stock)).map(({step}) => step));
  });
}
