import {columnName} from "../../model.js";
import type {Value} from "../../prior.js";
import type {LifeHistory} from "../input.js";
import {type Ages, type Derived, fixedSlot, isFixed, type Slot, valueOf} from "../plan.js";
import {
  birthRateFor,
  compensationFor,
  growthRateFor,
  juvenileSurvivalFor,
  msyRate,
  OLDEST_AGE,
  onePlusPerCalf,
  resilienceOf,
  type Schedule,
  steadyHarvest
} from "./life-table.js";
import {msyLevel} from "./msy-level.js";
import type {Parameters} from "./parameters.js";

/** What a stock's life history builds on. `r` is absent when it is to be derived. */
interface Given {
  r?: Slot;
  mu: Slot;
  initialDepletion?: Slot;
}

/** Reads a slot in the draw at hand. */
type Read = (slot: Slot) => number;

/** Binds a life history's values, and arranges for each draw to derive the rest or be rejected. */
export function planLifeHistory(
  name: string,
  history: LifeHistory,
  given: Given,
  parameters: Parameters
): {r: Slot; ages: Ages; reported: [quantity: string, slot: Slot][]} {
  const {juvenileYears, birthRateLimit} = history;
  const pathOf = (key: string): string => `stocks.${name}.life_history.${key}`;
  const bind = (key: string, value: Value): Slot => parameters.bind(value, columnName(name, key), pathOf(key), "any");
  const impossible = (key: string): Derived["rejection"] => ({
    cause: "impossible-life-history",
    subject: columnName(name, key),
    path: `stocks.${name}.life_history`
  });

  // These run for every draw, so they share one reader and one schedule.
  let draw: {records: Float64Array; row: number} = {records: new Float64Array(), row: 0};
  const read: Read = (slot) => valueOf(slot, draw.records, draw.row);
  const derive = (compute: () => number, rejection: Derived["rejection"]): Slot =>
    parameters.derive((records, row) => {
      draw.records = records;
      draw.row = row;
      return compute();
    }, rejection);
  const insist = (holds: () => boolean, rejection: Derived["rejection"]): Slot =>
    derive(() => (holds() ? 0 : NaN), rejection);

  const adultSurvival = bind("adult_survival", history.adultSurvival);
  const firstBirth = bind("first_birth", history.firstBirth);
  const recruitmentAge = bind("recruitment_age", history.recruitmentAge);
  const givenSurvival = history.juvenileSurvival && bind("juvenile_survival", history.juvenileSurvival);
  const givenBirths = history.maxBirthRate && bind("max_birth_rate", history.maxBirthRate);
  const {r: givenGrowth, mu, initialDepletion} = given;

  const rates: Schedule = {adultSurvival: NaN, juvenileSurvival: NaN, juvenileYears, firstBirth: NaN};
  function schedule(juvenile: Slot): Schedule {
    rates.adultSurvival = read(adultSurvival);
    rates.juvenileSurvival = read(juvenile);
    rates.firstBirth = read(firstBirth);
    return rates;
  }

  if (initialDepletion) {
    const subject = columnName(name, "initial_depletion");
    insist(() => read(initialDepletion) <= 1, {
      cause: "invalid-value",
      subject,
      path: `stocks.${name}.initial_depletion`
    });
  }
  insist(() => read(adultSurvival) > 0 && read(adultSurvival) < 1, impossible("adult_survival"));
  insist(() => read(firstBirth) >= juvenileYears && read(firstBirth) <= OLDEST_AGE, impossible("first_birth"));
  insist(() => read(recruitmentAge) >= 0 && read(recruitmentAge) <= OLDEST_AGE, impossible("recruitment_age"));
  if (givenGrowth) insist(() => read(givenGrowth) >= 0, impossible("r"));

  const checkSurvival = (value: number): number => (value > 0 && value <= read(adultSurvival) ? value : NaN);
  const checkBirths = (value: number): number => (value > 0 && value <= birthRateLimit ? value : NaN);
  if (givenSurvival) derive(() => checkSurvival(read(givenSurvival)), impossible("juvenile_survival"));
  if (givenBirths) derive(() => checkBirths(read(givenBirths)), impossible("max_birth_rate"));

  const juvenileSurvival =
    givenSurvival ??
    derive(
      () => checkSurvival(juvenileSurvivalFor(schedule(adultSurvival), read(givenGrowth!), read(givenBirths!))),
      impossible("juvenile_survival")
    );
  const life = (): Schedule => schedule(juvenileSurvival);
  const maxBirthRate =
    givenBirths ?? derive(() => checkBirths(birthRateFor(life(), read(givenGrowth!))), impossible("max_birth_rate"));
  const r = givenGrowth ?? derive(() => growthRateFor(life(), read(maxBirthRate)), impossible("r"));

  const fixedLevel = isFixed(mu) ? msyLevel(mu.offset) : undefined;
  const level = (): number => fixedLevel ?? msyLevel(read(mu));
  const birthRateAtK = derive(() => birthRateFor(life(), 0), impossible("r"));
  const resilience = derive(() => resilienceOf(read(maxBirthRate), read(birthRateAtK)), impossible("r"));
  const peakRate = derive(() => msyRate(life(), read(r), read(resilience), level()), impossible("MSYR"));
  const compensation = derive(
    () => (read(resilience) === 0 ? read(mu) : compensationFor(life(), read(resilience), read(peakRate), level())),
    impossible("MSYR")
  );
  const holding = (depletion: number): number => steadyHarvest(life(), read(resilience), read(compensation), depletion);
  const initialHarvest = initialDepletion
    ? derive(() => holding(read(initialDepletion)), impossible("initial_depletion"))
    : fixedSlot(0);
  const initialCalves = derive(() => 0.5 / onePlusPerCalf(life(), read(initialHarvest)), impossible("r"));
  const matureAtK = derive(() => 1 / (read(birthRateAtK) * onePlusPerCalf(life(), 0)), impossible("r"));

  const values: [string, Slot][] = [
    ["adult_survival", adultSurvival],
    ["juvenile_survival", juvenileSurvival],
    ["first_birth", firstBirth],
    ["max_birth_rate", maxBirthRate],
    ["recruitment_age", recruitmentAge],
    ["A", resilience],
    ["z", compensation],
    ["MSYR", peakRate]
  ];
  return {
    r,
    reported: values.filter(([, slot]) => !isFixed(slot)),
    ages: {
      adultSurvival,
      juvenileSurvival,
      juvenileYears,
      firstBirth,
      recruitmentAge,
      birthRateAtK,
      resilience,
      compensation,
      msyRate: peakRate,
      matureAtK,
      initialHarvest,
      initialCalves,
      steadyHarvest(depletion, records, row) {
        draw = {records, row};
        return holding(depletion);
      }
    }
  };
}
