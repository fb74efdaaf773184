// The settings that vary a table's numbers, so that a scenario needs no table of its own.
import type {CatchAtAgeInput, Sex} from "../../../src/engine/catch-at-age/input.js";
import type {Context} from "../context.js";
import type {CatchAtAgeSettings} from "../schema/catch-at-age.js";
import {quote, suggest} from "../wording.js";
import {type Extent, HIGHEST_MORTALITY} from "./tables.js";

type Given<Settings, Key extends keyof Settings> = NonNullable<Settings[Key]>;
type MortalitySettings = Given<Given<CatchAtAgeSettings, "biology">, "mortality">;

/** Without the noise of binary fractions, which would show wherever an input is printed. */
const scaled = (value: number, factor: number): number =>
  factor === 1 ? value : Number((value * factor).toPrecision(12));

export function scaleMortality(context: Context, rates: number[], {times = 1, young}: MortalitySettings): number[] {
  const path = ["biology", "mortality"];
  const below = (young && context.need(young, [...path, "young"], "below", "AGE")) ?? 0;
  const youngTimes = (young && context.need(young, [...path, "young"], "times", "FACTOR")) ?? 1;
  if (rates.length > 0 && below >= rates.length) {
    const reason = `so the young would include the plus group, ${rates.length - 1}`;
    context.refuse([...path, "young", "below"], below, reason, "Lower it, or use times for a factor on every age.");
  }
  const varied = rates.map((rate, age) => scaled(rate, times * (age < below ? youngTimes : 1)));
  const age = varied.findIndex((rate) => rate > HIGHEST_MORTALITY);
  if (age >= 0) {
    const [keys, factor] =
      rates[age] * times > HIGHEST_MORTALITY ? [["times"], times] : [["young", "times"], youngTimes];
    const reason = `which gives age ${age} a yearly mortality rate of ${varied[age]}`;
    context.refuse([...path, ...keys], factor, reason, "Write a factor, such as 1.2 for 20% more.");
  }
  return varied;
}

export function scaleCatches(
  catches: CatchAtAgeInput["catches"],
  {times = 1}: Given<CatchAtAgeSettings, "catches">
): CatchAtAgeInput["catches"] {
  return catches.map((cell) => ({...cell, value: scaled(cell.value, times)}));
}

export function weighAges(
  context: Context,
  samples: CatchAtAgeInput["ages"],
  weights: Given<CatchAtAgeSettings, "ages">["weights"],
  {regions}: Extent
): CatchAtAgeInput["ages"] {
  const path = ["ages", "weights"];
  const byRegion = new Map(context.entries(weights, path));
  for (const [region, bySex] of byRegion) {
    if (regions && !regions.includes(region)) {
      const problem = `ages.weights names ${quote(region)}, which is not a region of any stock.`;
      context.fault([...path, region], problem, suggest(region, regions));
      continue;
    }
    for (const sex of Object.keys(bySex) as Sex[]) {
      if (samples.some((sample) => sample.region === region && sample.sex === sex)) continue;
      const problem = `The weight of ${sex}s in region ${quote(region)} changes nothing, because none was aged.`;
      context.warn([...path, region, sex], problem, "Remove it.");
    }
  }
  return samples.map((sample) => {
    const weight = byRegion.get(sample.region)?.[sample.sex] ?? 1;
    return weight === 1 ? sample : {...sample, weight};
  });
}
