import type {Distribution} from "../priors/distribution.js";
import type {Depensation, Effect, Observation, ProductionInput, Tallied} from "./input.js";
import type {Likelihood} from "./observations/type.js";
import type {RejectionCause} from "./results.js";
import type {SettingName} from "./settings.js";

/**
 * The input with names turned into indices, and years into steps from the first. A unit is what the dynamics follow: a
 * part, or an undivided stock. A draw is a record of `width` numbers: the parameters, each stock's K, the derived
 * values, and the deviations.
 */
export interface Plan {
  input: ProductionInput;
  parameters: Parameter[];
  /** Values whose priors reach outside their range, and so must be checked in each draw. */
  limits: {slot: Slot; strict: boolean; column: string; path: string}[];
  derived: Derived[];
  deviations: Deviations[];
  width: number;
  /** The last year, the last in which a draw can be rejected, and the last with a target. */
  lastStep: number;
  historyStep: number;
  targetStep: number;
  /** The present year's catch is history too, so a draw must live to the year after, even if that is past the last. */
  survivalStep: number;
  stocks: PlannedStock[];
  units: {name: string; stock: number; share: Slot}[];
  /** What is counted besides the units. A group names the i-th as unit `units.length + i`. */
  tallies: Tally[];
  /** Every stock, part, pool and effect of deaths. That of an absent part is empty. */
  groups: Map<string, Group>;
  targets: Target[];
  removals: Removal[];
  /** That of the trial catches in projections. */
  futureFemaleShare?: Slot;
  /** `values` are by step. */
  effects: {name: string; type: Effect["type"]; stock: number; size: Slot; values: Float64Array}[];
  movements: {name: string; stocks: number[]; rate: Slot}[];
  observations: PlannedObservation[];
}

/** Something that is drawn. */
export interface Parameter {
  /** Its column in the draws. */
  column: string;
  /** The setting that holds its prior. */
  path: string;
  distribution: Distribution;
}

/** A value in any draw: `offset + sign × parameter`, or just `offset` when `parameter` is -1. */
export interface Slot {
  parameter: number;
  offset: number;
  sign: number;
}

/** A number that follows from a draw's parameters, and is worked out once and kept in its record. */
export interface Derived {
  slot: Slot;
  /** NaN rejects the draw. It may read the values that were derived before it. */
  compute(records: Float64Array, row: number): number;
  rejection: {cause: RejectionCause; subject: string; path: string};
}

/** One stock's deviations. A record holds exp(σₚ·ε) for the steps `from` to `to`, starting at `at`. */
export interface Deviations {
  stock: number;
  sd: Slot;
  from: number;
  to: number;
  at: number;
}

/** A weighted sum of units, in which each unit stands once for each way that it is counted. */
export type Group = {unit: number; weight: Slot}[];

/** Some of a unit's animals, or the year's deaths by an effect. */
export type Tally = {unit: number; counts: Tallied} | {effect: number};

/** A catch series. */
export interface Removal {
  name: string;
  of: string;
  group: Group;
  /** The fixed factors are already in `amounts`. */
  factors: Slot[];
  amounts: Float64Array;
  /** Absent when the sexes are taken as they are available. */
  femaleShare?: Slot;
}

/** A stock's settings, with r and μ derived if they were not given. */
export interface Biology extends Partial<Record<SettingName, Slot>> {
  r: Slot;
  mu: Slot;
  depensationType?: Depensation["type"];
  /** Set for a stock that is followed by age and sex. */
  ages?: Ages;
  /** The values that the summary shows, in order. */
  reported: [quantity: string, slot: Slot][];
}

export interface PlannedStock extends Biology {
  name: string;
  units: number[];
  minAbundance: number;
  /** Set for the forwards method. */
  K?: Slot;
}

/** A life history in any draw, with all that follows from it. */
export interface Ages {
  adultSurvival: Slot;
  juvenileSurvival: Slot;
  juvenileYears: number;
  firstBirth: Slot;
  recruitmentAge: Slot;
  /** b₀, A and z. */
  birthRateAtK: Slot;
  resilience: Slot;
  compensation: Slot;
  msyRate: Slot;
  /** P₀/K. */
  matureAtK: Slot;
  /** F₀, and the calves of each sex for each 1+ whale under it. */
  initialHarvest: Slot;
  initialCalves: Slot;
  /** The harvest rate that holds the stock at `depletion` of K, in the draw at `row`. */
  steadyHarvest(depletion: number, records: Float64Array, row: number): number;
}

export interface Target {
  stock: number;
  group: Group;
  step: number;
  abundance: Slot;
}

export interface PlannedObservation {
  observation: Observation;
  group: Group;
  /** The years that the likelihood reads. */
  steps: Int32Array;
  settings: Slot[];
  likelihood: Likelihood;
  /** For whales that were marked in another place: where, and in which step for each of `steps`. */
  marking?: {group: Group; steps: Int32Array};
}

export function fixedSlot(value: number): Slot {
  return {parameter: -1, offset: value, sign: 0};
}

export function isFixed(slot: Slot): boolean {
  return slot.parameter < 0;
}

/** A slot's value in the draw whose parameters start at `row`. */
export function valueOf(slot: Slot, records: Float64Array, row: number): number {
  return slot.parameter < 0 ? slot.offset : slot.offset + slot.sign * records[row + slot.parameter];
}

/** The K of some stocks or parts, in the draw at `row`. Shares that are drawn separately need not add up to one. */
export function capacityOf(
  {units, stocks, parameters}: Plan,
  whales: Group,
  records: Float64Array,
  row: number
): number {
  let total = 0;
  for (const {unit} of whales) {
    const {stock, share} = units[unit];
    let shares = 0;
    for (const sibling of stocks[stock].units) shares += valueOf(units[sibling].share, records, row);
    total += (valueOf(share, records, row) / shares) * records[row + parameters.length + stock];
  }
  return total;
}

/** The stock of each of a group's members. */
export function stocksOf({units, tallies, effects}: Plan, group: Group): number[] {
  return group.map(({unit}) => {
    const tally = tallies[unit - units.length] ?? {unit};
    return "effect" in tally ? effects[tally.effect].stock : units[tally.unit].stock;
  });
}

/** The stocks that a stock's abundance depends on, through catches, targets and movement. It is one of them. */
export function linkedStocks(plan: Plan, stock: number): number[] {
  const ties = [
    ...[...plan.removals, ...plan.targets].map(({group}) => stocksOf(plan, group)),
    ...plan.movements.map(({stocks}) => stocks)
  ];
  const linked = new Set([stock]);
  for (const member of linked) for (const tie of ties) if (tie.includes(member)) tie.forEach((s) => linked.add(s));
  return [...linked];
}
