import type {ProductionInput, Projections} from "../../../src/engine/production/input.js";
import type {Context} from "../context.js";
import {LIMITS} from "../limits.js";
import type {ProductionSettings} from "../schema/production.js";
import {isDefined, type Path, settingName} from "../settings.js";
import {quote} from "../wording.js";
import {checkYear, resolveYears} from "../years.js";
import {resolveAdvice} from "./advice.js";
import {checkLifeHistories} from "./life-history.js";
import {warnOfDoubleCounting} from "./catch-rows.js";
import {resolveCatches} from "./catches.js";
import {resolveEffect} from "./effects.js";
import {resolveMovements} from "./movement.js";
import {readerOf, resolveObservation} from "./observations/index.js";
import {membersOf} from "./places.js";
import {resolvePrior} from "./priors.js";
import {checkObservationsOfDeviating} from "./process-error.js";
import {resolveOf, type Scope} from "./scope.js";
import {checkCounts, resolveFemaleShare} from "./sexes.js";
import {checkTargetsDiffer, resolvePool, resolveStock} from "./stocks.js";

/** The result means nothing if the context has gained a fault. */
export function resolveProduction(context: Context, settings: ProductionSettings): ProductionInput {
  const years = resolveYears(context, settings.years);
  const given = context.need(settings.years, ["years"], "present", "YEAR");
  const present = checkYear(context, ["years", "present"], given, years);
  const parameters = new Map(
    context
      .entries(settings.parameters, ["parameters"])
      .map(([name, value]) => [
        name,
        typeof value === "number" ? value : resolvePrior(context, ["parameters", name], value)
      ])
  );
  const stockEntries = context.entries(settings.stocks, ["stocks"], LIMITS.stocks);
  if (!stockEntries.length)
    context.fault(["stocks"], "There are no stocks.", 'Add "stocks: {NAME: {r: …, target: …}}".');
  const scope: Scope = {context, years, parameters, stocksOf: new Map(), effects: new Map()};

  const places = new Map<string, Path>();
  const define = (name: string, path: Path, stocks: string[]) => {
    const other = places.get(name);
    const mend = "Rename one: stocks, parts, pools and effects each need a name of their own.";
    if (other)
      return context.fault(path, `${quote(name)} names both ${settingName(other)} and ${settingName(path)}.`, mend);
    places.set(name, path);
    scope.stocksOf.set(name, stocks);
  };
  for (const [name] of stockEntries) define(name, ["stocks", name], [name]);
  for (const [name, {parts = {}}] of stockEntries) {
    for (const part of Object.keys(parts)) define(part, ["stocks", name, "parts", part], [name]);
  }
  const units = [...places.keys()];
  const pools = context.entries(settings.pools, ["pools"]).map(([name, pool]) => {
    const members = membersOf(name, pool);
    const stocks = Object.keys(members).flatMap((member) => scope.stocksOf.get(member) ?? []);
    define(name, ["pools", name], stocks);
    return resolvePool(scope, name, members, units);
  });

  const advice = settings.advice && resolveAdvice(context, settings.advice);
  // Advice looks ahead from the present, however soon the model ends.
  const reach = {
    ...years,
    present,
    last: Math.max(years.last, advice && present ? present + advice.horizon : -Infinity)
  };
  for (const [name, given] of context.entries(settings.effects, ["effects"])) {
    const effect = resolveEffect(scope, name, given, reach);
    if (!places.has(name)) scope.effects.set(name, effect);
    define(name, ["effects", name], effect ? [effect.of] : []);
  }
  const effects = [...scope.effects.values()].filter(isDefined);
  const movement = resolveMovements(scope, settings);

  const catchEntries = context.entries(settings.catches, ["catches"]);
  const catches = catchEntries.map(([name, series]) => resolveCatches(scope, name, series));
  warnOfDoubleCounting(scope, catchEntries);
  const observations = new Map(
    context
      .entries(settings.observations, ["observations"])
      .map(([name, observation]) => [name, resolveObservation(scope, name, observation)])
  );
  const stocks = stockEntries.map(([name, stock]) => resolveStock(scope, name, stock, observations)).filter(isDefined);
  checkTargetsDiffer(scope, stocks);
  checkObservationsOfDeviating(scope, stocks, [...observations.values()].filter(isDefined));
  checkLifeHistories(scope, stocks);
  for (const observation of observations.values()) if (observation) checkCounts(scope, observation, settings);
  const projections = settings.projections && resolveProjections(scope, settings.projections, present);
  const input: ProductionInput = {
    model: "production",
    years: {first: years.first, present: present ?? NaN, last: years.last},
    parameters: [...parameters].flatMap(([name, value]) => (value === undefined ? [] : [{name, value}])),
    stocks,
    pools,
    catches: catches.filter(isDefined),
    ...(effects.length > 0 && {effects}),
    ...(movement.length > 0 && {movement}),
    observations: [...observations.values()].filter(isDefined),
    report: resolveReport(scope, settings, present),
    ...(projections && {projections}),
    ...(advice && {advice})
  };
  for (const each of input.observations) readerOf(each).checkInModel?.(scope, ["observations", each.name], each, input);
  return input;
}

function yearList({context, years}: Scope, path: Path, list: number[]): number[] {
  return [...new Set(list.map((year, i) => checkYear(context, [...path, i], year, years)).filter(isDefined))];
}

function resolveReport(scope: Scope, settings: ProductionSettings, present?: number): ProductionInput["report"] {
  const {context} = scope;
  const usual = present === undefined ? [] : [present];
  const {abundance = usual, depletion = usual, catches, msy} = settings.report ?? {};
  const known = Object.keys(settings.catches ?? {});
  return {
    abundance: yearList(scope, ["report", "abundance"], abundance),
    depletion: yearList(scope, ["report", "depletion"], depletion),
    ...(msy && {msy: yearList(scope, ["report", "msy"], msy)}),
    catches: context.entries(catches, ["report", "catches"]).map(([name, members]) => {
      const series = members.map((member, i) => {
        const path = ["report", "catches", name, i];
        if (members.indexOf(member) < i) return context.refuse(path, member, "which is listed twice", "List it once.");
        return context.choose(path, member, known, "a catch series", ["catches"]);
      });
      return {name, series: series.filter(isDefined)};
    })
  };
}

function resolveProjections(
  scope: Scope,
  settings: NonNullable<ProductionSettings["projections"]>,
  present?: number
): Projections {
  const {context} = scope;
  const path = ["projections"];
  const catches = context.need(settings, path, "catches", "[0, 50]");
  const years = context.need(settings, path, "years", "[YEAR]");
  for (const [key, list] of Object.entries({catches, years})) {
    if (list?.length === 0) context.refuse([...path, key], list, "which is empty", "List at least one.");
  }
  for (const [i, year] of (years ?? []).entries()) {
    if (present === undefined || year >= present) continue;
    context.refuse([...path, "years", i], year, `which is before the present year, ${present}`, "Use a later year.");
  }
  const of = settings.of === undefined ? undefined : resolveOf(scope, path, settings);
  return {
    catches: [...new Set(catches)],
    years: yearList(scope, [...path, "years"], years ?? []),
    ...(of !== undefined && {of}),
    ...resolveFemaleShare(scope, path, settings)
  };
}
