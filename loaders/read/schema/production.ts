import * as z from "zod";
import {LIMITS} from "../limits.js";
import {choice, columns, cv, keys, label, list, type Merged, name, named, notNegative, number} from "./parts.js";
import {optionalKeys, positive, sampling, span, table, year, years} from "./parts.js";

const pair = (form: string) => z.tuple([number, number], {error: `two numbers, as in ${form}`}).describe(form);

const prior = optionalKeys({
  uniform: pair("[low, high]"),
  log_uniform: pair("[low, high]"),
  normal: pair("[mean, sd]"),
  log_normal: pair("[meanlog, sdlog]"),
  beta: pair("[a, b]"),
  exponential: positive.describe("The rate, which is 1 / mean."),
  posterior: keys({assessment: name, scenario: name, stock: name.nullish(), quantity: name}).describe(
    "The posterior of a quantity in a sibling folder."
  ),
  min: number.describe("Truncates the prior from below."),
  max: number.describe("Truncates the prior from above.")
}).meta({id: "prior"});

const value = z
  .union([number, z.string(), prior], {error: "a number, a prior such as {uniform: [0, 1]}, or a parameter's name"})
  .meta({id: "value"});

const target = z.union([name, optionalKeys({year, estimate: positive, cv, prior, of: name})], {
  error: "the name of an absolute observation, {year, estimate, cv} or {year, prior}"
});

const stock = optionalKeys({
  r: value.describe("The greatest yearly growth rate."),
  mu: value.describe("The degree of compensation. The default is 2.39."),
  target: target.describe("The abundance that K is solved to hit."),
  K: value.describe("Carrying capacity, in place of a target."),
  min_abundance: notNegative.describe("A draw that falls below this is rejected."),
  parts: named(value).describe("Sub-stocks, with their shares of K."),
  ...label
}).meta({id: "stock"});

const of = name.describe("A stock, a part or a pool.");

const catchSeries = optionalKeys({
  of,
  ...table,
  columns,
  constant: notNegative.describe("The same catch in each of `years`, in place of a file."),
  times: list(value, "[1.05]").describe("Factors that multiply the catch."),
  years: span.describe("Only these years: [from, to]."),
  ...label
}).meta({id: "catch-series"});

const observation = optionalKeys({
  type: choice("absolute", "index", "sightings", "recaptures", "growth"),
  of,
  weight: notNegative.describe("Multiplies its −ln L. The default is 1."),
  ...table,
  year,
  estimate: number,
  cv,
  sigma: choice("estimated", "cv", "lognormal").describe("Where the standard deviation of the log comes from."),
  q: value.describe("An index's catchability."),
  additional_cv: value.describe("Added in quadrature to each CV."),
  overrides: named(optionalKeys({value: positive, cv})).describe("Changes to single rows of the file, by year."),
  mortality: z.number({error: "a yearly rate from 0 to 1"}).min(0).max(1).describe("Of marked whales, each year."),
  years: span.describe("The years between which growth was measured."),
  sd: positive.describe("The standard error of a growth rate."),
  ...label
}).meta({id: "observation"});

const yearList = list(year, "[2020, 2040]", LIMITS.years);

export const productionKeys = {
  years,
  parameters: named(z.union([number, prior], {error: "a number, or a prior such as {uniform: [0, 1]}"})).describe(
    "Numbers or priors that several settings share."
  ),
  stocks: named(stock),
  pools: named(named(value)).describe("Weighted sums of stocks and parts."),
  catches: named(catchSeries),
  observations: named(observation),
  report: optionalKeys({
    abundance: yearList.describe("The years in which to tabulate abundance."),
    depletion: yearList.describe("The years in which to tabulate N/K."),
    catches: named(list(name, "[west, east]")).describe("Groups of catch series, totalled for each stock.")
  }),
  projections: optionalKeys({
    catches: list(notNegative, "[0, 50]", LIMITS.projectedCatches).describe("Constant yearly catches to try."),
    years: yearList.describe("The years in which to report."),
    of: name.describe("Who bears the catch. By default each stock bears all of it.")
  }),
  sampling
};

export type ProductionSettings = Merged<z.infer<ReturnType<typeof optionalKeys<typeof productionKeys>>>>;
export type PriorSettings = Merged<z.infer<typeof prior>>;
export type ValueSettings = Merged<z.infer<typeof value>>;
export type StockSettings = Merged<z.infer<typeof stock>>;
export type CatchSettings = Merged<z.infer<typeof catchSeries>>;
export type ObservationSettings = Merged<z.infer<typeof observation>>;
