import * as z from "zod";
import {forEachKey, STOCK_SETTINGS} from "../../../src/engine/production/settings.js";
import {LIMITS} from "../limits.js";
import {adviceSchema} from "../production/advice.js";
import {observationKeys} from "../production/observations/index.js";
import {effects, movement} from "./effects.js";
import {femaleShare, lifeHistory} from "./life-history.js";
import {choice, label, list, type Merged, name, named, notNegative, number} from "./parts.js";
import {optionalKeys, positive, sampling, span, uncertainty, year, years} from "./parts.js";
import {columns, table} from "./table.js";
import {area, sectors} from "./places.js";
import {of, prior, value} from "./values.js";

const target = z.union([name, optionalKeys({year, estimate: positive, ...uncertainty, prior, of: name})], {
  error: "the name of an absolute observation, {year, estimate, cv} or {year, prior}"
});

const stock = optionalKeys({
  ...forEachKey(({description, default: usual}) =>
    value.describe(usual === undefined ? description : `${description} The default is ${usual}.`)
  ),
  depensation: optionalKeys({
    type: choice("weak", "strong"),
    level: value.describe(STOCK_SETTINGS.depensationLevel.description)
  }).describe("Slower growth in a small stock."),
  process_years: span.describe("The years whose opening abundance deviates. The default is all but the first."),
  life_history: lifeHistory,
  target: target.describe("The abundance that K is solved to hit."),
  K: value.describe("Carrying capacity, in place of a target."),
  min_abundance: notNegative.describe("A draw that falls below this is rejected."),
  parts: named(value).describe("Sub-stocks, with their shares of K."),
  ...area,
  ...label
}).meta({id: "stock"});

// A weight is never a list, so a member may still bear the name of either key.
const pool = z
  .object(
    {longitudes: z.union([area.longitudes, value]).nullish(), latitudes: z.union([area.latitudes, value]).nullish()},
    {error: "a map with a name for each entry, as in {NAME: …}"}
  )
  .catchall(value.nullable());

const catchSeries = optionalKeys({
  of,
  ...table,
  columns,
  constant: notNegative.describe("The same catch in each of `years`, in place of a file."),
  times: list(value, "[1.05]").describe("Factors that multiply the catch."),
  female_share: femaleShare,
  years: span.describe("Only these years: [from, to]."),
  ...area,
  sectors,
  ...label
}).meta({id: "catch-series"});

const observation = optionalKeys(observationKeys).meta({id: "observation"});

const yearList = list(year, "[2020, 2040]", LIMITS.years);

export const productionKeys = {
  years,
  parameters: named(z.union([number, prior], {error: "a number, or a prior such as {uniform: [0, 1]}"})).describe(
    "Numbers or priors that several settings share."
  ),
  stocks: named(stock),
  pools: named(pool).describe("Weighted sums of stocks and parts."),
  catches: named(catchSeries),
  effects,
  movement,
  observations: named(observation),
  report: optionalKeys({
    abundance: yearList.describe("The years in which to tabulate abundance."),
    depletion: yearList.describe("The years in which to tabulate N/K."),
    msy: yearList.describe("The years in which to compare each stock with its MSY reference points."),
    catches: named(list(name, "[west, east]")).describe("Groups of catch series, totalled for each stock.")
  }),
  projections: optionalKeys({
    catches: list(notNegative, "[0, 50]", LIMITS.projectedCatches).describe("Constant yearly catches to try."),
    years: yearList.describe("The years in which to report."),
    of: name.describe("Who bears the catch. By default each stock bears all of it."),
    female_share: femaleShare
  }),
  advice: adviceSchema.describe("Numbers for management. Write {} for the defaults."),
  sampling
};

export type ProductionSettings = Merged<z.infer<ReturnType<typeof optionalKeys<typeof productionKeys>>>>;
export type StockSettings = Merged<z.infer<typeof stock>>;
export type CatchSettings = Merged<z.infer<typeof catchSeries>>;
