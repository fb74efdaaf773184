// What a life history implies: its missing rate, and the density dependence that gives r and μ their usual meanings.
import {power} from "../../statistics/power.js";

/** No whale first breeds, or is first caught, later than this. */
export const OLDEST_AGE = 200;
/** A smaller surplus of births is rounding error, and the stock is taken not to grow. */
const LEAST_RESILIENCE = 1e-10;
const MOST_STEPS = 200;

/** How females survive and mature in one draw. */
export interface Schedule {
  adultSurvival: number;
  juvenileSurvival: number;
  juvenileYears: number;
  firstBirth: number;
}

/** 2/Φ(1 + r, 0): the calves that each mature female must bear for the stock to grow by r. */
export function birthRateFor(schedule: Schedule, r: number): number {
  const {adultSurvival, juvenileSurvival, juvenileYears, firstBirth} = schedule;
  const kept = adultSurvival / (1 + r);
  const reaching =
    wholePower(juvenileSurvival / (1 + r), juvenileYears) * wholePower(kept, Math.floor(firstBirth) - juvenileYears);
  return 2 / (reaching * breedingYears(firstBirth, kept));
}

/** The juvenile survival with which a birth rate gives growth by r. It ignores the schedule's own. */
export function juvenileSurvivalFor(schedule: Schedule, r: number, birthRate: number): number {
  const reaching = birthRateFor({...schedule, juvenileSurvival: 1}, r) / birthRate;
  return schedule.juvenileYears === 1 ? reaching : power(reaching, 1 / schedule.juvenileYears);
}

/** The growth that a birth rate gives, or NaN if the stock would decline. */
export function growthRateFor(schedule: Schedule, birthRate: number): number {
  const surplus = Math.log(birthRate / birthRateFor(schedule, 0));
  if (!(surplus > LEAST_RESILIENCE)) return surplus > -LEAST_RESILIENCE ? 0 : NaN;
  // The unknown is r/(1 + r), which lies between 0 and 1. The start supposes a generation of α + 15 years.
  const start = Math.min(0.5, surplus / (schedule.firstBirth + 15));
  const share = root(start, (x) => Math.log(birthRateFor(schedule, x / (1 - x)) / birthRate));
  return share / (1 - share);
}

/** A: how much higher the birth rate is in a tiny stock than at K, in proportion. */
export function resilienceOf(maxBirthRate: number, birthRateAtK: number): number {
  const resilience = maxBirthRate / birthRateAtK - 1;
  return resilience < LEAST_RESILIENCE ? 0 : resilience;
}

/** MSYR: the harvest rate of 1+ whales whose yield is greatest, given that this is at `msyLevel` of K. */
export function msyRate(schedule: Schedule, r: number, resilience: number, msyLevel: number): number {
  if (resilience === 0) return 0;
  const logLevel = Math.log(msyLevel);
  return root((r * msyLevel) / (1 + r), (rate) => {
    const rise = birthRise(schedule, rate);
    const slope = (1 + rise) * relativeRiseSlope(schedule, rate);
    return ((resilience - rise) * Math.log1p(-rise / resilience)) / (rate * slope) - logLevel;
  });
}

/** z: the exponent with which a harvest rate holds the stock at `depletion` of K. */
export function compensationFor(schedule: Schedule, resilience: number, rate: number, depletion: number): number {
  return Math.log1p(-birthRise(schedule, rate) / resilience) / Math.log(depletion);
}

/** The harvest rate of 1+ whales that holds a stock at `depletion` of K, or NaN if none below 1 does. */
export function steadyHarvest(schedule: Schedule, resilience: number, compensation: number, depletion: number): number {
  const wanted = Math.log1p(resilience * (1 - power(depletion, compensation)));
  if (!(wanted > 0)) return 0;
  const start = Math.min(0.5, wanted / relativeRiseSlope(schedule, 0));
  return root(start, (rate) => Math.log1p(birthRise(schedule, rate)) - wanted);
}

/** Whales aged 1+ for each calf, under a steady harvest rate of 1+ whales. */
export function onePlusPerCalf({adultSurvival, juvenileSurvival, juvenileYears}: Schedule, rate: number): number {
  let [alive, juveniles] = [juvenileSurvival, 0];
  for (let age = 1; age < juvenileYears; age++, alive *= juvenileSurvival * (1 - rate)) juveniles += alive;
  return juveniles + alive / (1 - adultSurvival * (1 - rate));
}

/** The years of breeding ahead of a female of age ⌊α⌋, if a share `kept` of females lasts each year. */
function breedingYears(firstBirth: number, kept: number): number {
  return Math.floor(firstBirth) - firstBirth + 1 / (1 - kept);
}

/** g(F): the proportional rise in births that balances a harvest rate. */
function birthRise({adultSurvival, firstBirth}: Schedule, rate: number): number {
  const spared = wholePower(1 - rate, Math.floor(firstBirth) - 1);
  const hunted = spared * breedingYears(firstBirth, adultSurvival * (1 - rate));
  return breedingYears(firstBirth, adultSurvival) / hunted - 1;
}

/** g′/(1 + g). */
function relativeRiseSlope({adultSurvival, firstBirth}: Schedule, rate: number): number {
  const kept = adultSurvival * (1 - rate);
  const ofAdults = adultSurvival / ((1 - kept) * (1 - kept) * breedingYears(firstBirth, kept));
  return (Math.floor(firstBirth) - 1) / (1 - rate) + ofAdults;
}

/** Where a rising function is zero between 0 and 1, by secants inside a bracket. A NaN counts as above zero. */
function root(start: number, rising: (x: number) => number): number {
  let [low, high] = [0, 1];
  let [x, last, lastValue] = [start, NaN, NaN];
  for (let step = 0; step < MOST_STEPS && low < high; step++) {
    const value = rising(x);
    if (value === 0) return x;
    if (value < 0) low = x;
    else high = x;
    let next = step === 0 ? x * (value < 0 ? 1.03 : 0.97) : x - (value * (x - last)) / (value - lastValue);
    // Secants converge faster than their steps shrink, so this point is already good to about twelve digits.
    if (Math.abs(next - x) < 1e-8 * x) return next;
    if (high < 1 && high - low < 1e-12 * x) return low;
    if (!(next > low && next < high)) next = (low + high) / 2;
    last = x;
    lastValue = value;
    x = next;
  }
  return NaN;
}

/** Several times as fast as a general power. */
function wholePower(base: number, exponent: number): number {
  let product = 1;
  for (let bits = exponent; bits > 0; bits >>= 1, base *= base) if (bits & 1) product *= base;
  return product;
}
