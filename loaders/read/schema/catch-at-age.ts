import * as z from "zod";
import {LIMITS} from "../limits.js";
import {choice, label, list, type Merged, name, named, notNegative, number} from "./parts.js";
import {optionalKeys, positive, sampling, span, uncertainty, whole, year, years} from "./parts.js";
import {columns, table} from "./table.js";

const age = whole(0, LIMITS.ages, "a whole age");
const fraction = (example: number) =>
  z
    .number({error: `a fraction between 0 and 1, such as ${example}`})
    .gt(0)
    .lt(1);

const logistic = {
  age50: number.describe("The age at which the curve reaches a half."),
  width: positive.describe("The curve's scale, in years.")
};

const roundAges = choice("down", "nearest").describe(
  "How an age such as 3.4 becomes whole. Down counts completed years."
);

const abundance = optionalKeys({year, estimate: positive, ...uncertainty});

const young = optionalKeys({
  below: whole(1, LIMITS.ages, "a whole age").describe("The first age that is not young."),
  times: notNegative.describe("A further factor on the rates of the young.")
});

const weight = notNegative.describe("It multiplies the −ln L of these ages. The default is 1, and 0 leaves them out.");

export const catchAtAgeKeys = {
  years,
  biology: optionalKeys({
    mortality: optionalKeys({
      ...table,
      times: positive.describe("A factor on the rate at every age."),
      young,
      ...label
    }).describe("A table of age,value. Its last age is the plus group."),
    maturity: optionalKeys({...logistic, first_age: age.describe("No younger whale is mature. The default is 1.")}),
    msyr: fraction(0.04).describe("The MSY rate of mature whales."),
    msyl: fraction(0.6).describe("The MSY level, as a share of K."),
    resilience: notNegative.describe("A. Without it, it is derived from msyr and msyl."),
    compensation: positive.describe("z. Without it, it is derived from msyr and msyl."),
    plus_group_survival_age: age.describe("The age whose survival applies to whales already in the plus group.")
  }),
  stocks: named(
    optionalKeys({
      regions: list(name, "[west, east]").describe("The regions whose catches it bears."),
      mature_females: z
        .union([abundance, list(abundance, "[{year, estimate, cv}]")], {
          error: "{year, estimate, cv}, or a list of them"
        })
        .describe("Estimates of the number of mature females."),
      ...label
    })
  ),
  selectivity: named(
    optionalKeys({
      years: span,
      ...logistic,
      estimate: choice("by-region", "by-region-and-sex").describe("Estimate the curve, in place of age50 and width."),
      min_width: positive.describe("The least width of an estimated curve. The default is 0.05.")
    })
  ).describe("Periods, each with a logistic selectivity."),
  catches: optionalKeys({
    ...table,
    columns,
    times: notNegative.describe("A factor on every catch."),
    ...label
  }).describe("A table of year,region,sex and catches."),
  ages: optionalKeys({
    ...table,
    round_ages: roundAges,
    weights: named(optionalKeys({male: weight, female: weight})).describe("Weights by region, then sex."),
    ...label
  }).describe("A table of year,region,sex and a count for each age."),
  sampling
};

export type CatchAtAgeSettings = Merged<z.infer<ReturnType<typeof optionalKeys<typeof catchAtAgeKeys>>>>;
