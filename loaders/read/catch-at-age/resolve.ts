import type {Biology, CatchAtAgeInput} from "../../../src/engine/catch-at-age/input.js";
import {columnName} from "../../../src/engine/model.js";
import type {Context} from "../context.js";
import {resolveCv} from "../cv.js";
import {LIMITS} from "../limits.js";
import type {DrawsColumn} from "../model-reader.js";
import type {CatchAtAgeSettings} from "../schema/catch-at-age.js";
import {quote} from "../wording.js";
import {checkYear, resolveYears, type YearRange} from "../years.js";
import {scaleCatches, scaleMortality, weighAges} from "./factors.js";
import {resolveSelectivity} from "./selectivity.js";
import {readAges, readCatches, readMortality} from "./tables.js";

/** The result means nothing if the context has gained a fault. */
export function resolveCatchAtAge(context: Context, settings: CatchAtAgeSettings): CatchAtAgeInput {
  const years = resolveYears(context, settings.years);
  const present = checkYear(context, ["years", "present"], settings.years?.present, years);
  const biology = resolveBiology(context, settings.biology ?? {});
  const stocks = resolveStocks(context, settings.stocks, years);
  const areRegionsKnown =
    stocks.length && stocks.every(({regions}) => regions.length) && !context.isDoubtful(["stocks"]);
  const extent = {years, regions: areRegionsKnown ? stocks.flatMap(({regions}) => regions) : undefined};
  const plusGroup = biology.mortality.length ? biology.mortality.length - 1 : undefined;
  const catches = settings.catches
    ? scaleCatches(readCatches(context, settings.catches, extent), settings.catches)
    : [];
  const samples = settings.ages ? readAges(context, settings.ages, extent, plusGroup) : [];
  const ages = weighAges(context, samples, settings.ages?.weights, extent);
  const selectivity = resolveSelectivity(context, settings.selectivity, years, {catches, ages});
  return {
    model: "catch-at-age",
    years: present === undefined ? years : {...years, present},
    biology,
    stocks,
    selectivity,
    catches,
    ages
  };
}

function resolveBiology(context: Context, settings: NonNullable<CatchAtAgeSettings["biology"]>): Biology {
  const path = ["biology"];
  const table = context.need(settings, path, "mortality", "{file: mortality.csv}");
  const mortality = table ? scaleMortality(context, readMortality(context, table) ?? [], table) : [];
  const maturity = context.need(settings, path, "maturity", "{age50: 7, width: 1}");
  const age50 = maturity && context.need(maturity, [...path, "maturity"], "age50", "AGE");
  const width = maturity && context.need(maturity, [...path, "maturity"], "width", "1");
  const {msyr, msyl, resilience, compensation, plus_group_survival_age: plusGroupSurvivalAge} = settings;
  const isGiven = (key: "resilience" | "compensation") => key in settings || context.isDoubtful([...path, key]);
  if (!isGiven("resilience") || !isGiven("compensation")) {
    context.need(settings, path, "msyr", "0.04");
    context.need(settings, path, "msyl", "0.6");
  } else {
    const depthOf = (key: string) => context.depthOf([...path, key]);
    for (const key of ["msyr", "msyl"]) {
      if (depthOf(key) >= Math.min(depthOf("resilience"), depthOf("compensation"))) continue;
      const problem = `biology.${key} changes nothing, because resilience and compensation are inherited.`;
      context.warn([...path, key], problem, "Set them to null, so that they are derived, or give new ones.");
    }
  }
  const checkAge = (keys: string[], age: number | undefined) => {
    if (age === undefined || !mortality.length || age < mortality.length) return;
    context.refuse([...path, ...keys], age, `which is beyond the plus group, ${mortality.length - 1}`, "Lower it.");
  };
  checkAge(["maturity", "first_age"], maturity?.first_age);
  checkAge(["plus_group_survival_age"], plusGroupSurvivalAge);
  const optional = Object.entries({msyr, msyl, resilience, compensation, plusGroupSurvivalAge});
  return {
    mortality,
    maturity: {age50: age50 ?? NaN, width: width ?? NaN, firstAge: maturity?.first_age ?? 1},
    ...Object.fromEntries(optional.filter(([, value]) => value !== undefined))
  };
}

function resolveStocks(
  context: Context,
  settings: CatchAtAgeSettings["stocks"],
  years: YearRange
): CatchAtAgeInput["stocks"] {
  const entries = context.entries(settings, ["stocks"], LIMITS.stocks);
  if (!entries.length) {
    context.fault(["stocks"], "There are no stocks.", 'Add "stocks: {NAME: {regions: […], mature_females: …}}".');
  }
  const owners = new Map<string, string>();
  return entries.map(([name, stock]) => {
    const path = ["stocks", name];
    const regions = context.need(stock, path, "regions", "[NAME]")?.map(String);
    if (regions?.length === 0) context.refuse([...path, "regions"], regions, "which is empty", "Name at least one.");
    for (const [i, region] of (regions ?? []).entries()) {
      const owner = owners.get(region);
      if (owner === undefined) owners.set(region, name);
      else
        context.refuse(
          [...path, "regions", i],
          region,
          `which ${quote(owner)} already has`,
          "Give it to one stock, once."
        );
    }
    const given = context.need(stock, path, "mature_females", "{year: YEAR, estimate: WHALES, cv: 0.2}");
    if (Array.isArray(given) && !given.length) {
      context.refuse([...path, "mature_females"], given, "which leaves K unknown", "Give at least one estimate.");
    }
    const matureFemales = [given ?? []].flat().map((estimate, i) => {
      const here = [...path, "mature_females", ...(Array.isArray(given) ? [i] : [])];
      return {
        year: checkYear(context, [...here, "year"], context.need(estimate, here, "year", "YEAR"), years) ?? NaN,
        estimate: context.need(estimate, here, "estimate", "WHALES") ?? NaN,
        cv: resolveCv(context, here, estimate) ?? NaN
      };
    });
    return {name, regions: regions ?? [], matureFemales: matureFemales.sort((a, b) => a.year - b.year)};
  });
}

/** The columns of the draws that a sibling may take as a prior. */
export function catchAtAgeColumns({stocks}: CatchAtAgeInput): DrawsColumn[] {
  return stocks.map(({name}) => ({name: columnName(name, "K"), path: ["stocks", name], drawn: false}));
}
