import {isFixed, type Plan, type Slot, valueOf} from "../plan.js";
import type {BySex} from "../year/terms.js";

/** Plus groups are tried at these ages, so that few kernels are ever built. The last is the oldest that a draw may need. */
const AGES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 15, 20, 25, 35, 50, 70, 100, 140, 200];

/**
 * A kernel has a fixed number of ages, and a prior may have no bound. So each is built when some draws first need it.
 * A plus group that is older than a draw needs changes nothing.
 */
export class ByPlusGroups<T> {
  private readonly built = new Map<string, T>();
  /** From its plus group on, a sex is all recruited adults. Females must all breed too. */
  private readonly thresholds: BySex<Slot[]>;
  /** Enough for nearly all of the prior, so that a chunk of young draws builds no kernel of its own. */
  private readonly least: BySex<number>;

  constructor(
    private readonly plan: Plan,
    private readonly build: (plusGroups: BySex<number>) => T,
    youngest = 1
  ) {
    const histories = plan.stocks.flatMap(({ages}) => ages ?? []);
    const male = histories.map(({recruitmentAge}) => recruitmentAge);
    this.thresholds = {male, female: [...male, ...histories.map(({firstBirth}) => firstBirth)]};
    const usual = (slot: Slot): number =>
      isFixed(slot) ? slot.offset : plan.parameters[slot.parameter].distribution.quantile(0.99);
    const least = (slots: Slot[]): number =>
      Math.max(youngest, ...histories.map(({juvenileYears}) => juvenileYears), ...slots.map(usual));
    this.least = {female: least(this.thresholds.female), male: least(male)};
  }

  /** One that has enough ages for all of some draws. */
  for(records: Float64Array, draws: ArrayLike<number>): T {
    const plusGroup = (sex: keyof BySex<unknown>): number => {
      let age = this.least[sex];
      for (const slot of this.thresholds[sex])
        for (let i = 0; i < draws.length; i++) age = Math.max(age, valueOf(slot, records, draws[i] * this.plan.width));
      return AGES.find((each) => each >= age) ?? AGES[AGES.length - 1];
    };
    const plusGroups = {female: plusGroup("female"), male: plusGroup("male")};
    const key = `${plusGroups.female} ${plusGroups.male}`;
    if (!this.built.has(key)) this.built.set(key, this.build(plusGroups));
    return this.built.get(key)!;
  }
}
