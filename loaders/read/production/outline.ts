import type {CatchSeries, LifeHistory, ProductionInput, Stock} from "../../../src/engine/production/input.js";
import {settingOf} from "../../../src/engine/production/input.js";
import {SETTINGS} from "../../../src/engine/production/settings.js";
import type {OutlineLine} from "../model-reader.js";
import {grouped, listOf, spanOf, sumOf} from "../wording.js";
import {effectText} from "./effects.js";
import {lifeHistoryValues} from "./life-history.js";
import {movementText} from "./movement.js";
import {readerOf} from "./observations/index.js";
import {priorText, valueText} from "./value-text.js";

export function outlineProduction(input: ProductionInput): OutlineLine[] {
  const {first, present, last} = input.years;
  const allCatches = input.catches.flatMap(({rows}) => rows);
  const total = `${spanOf(allCatches)}, total ${grouped(sumOf(allCatches, "value"))}`;
  return [
    ["years", `${first}–${last}, projected after ${present}`],
    ...input.parameters.map(({name, value}): OutlineLine => [
      `parameter ${name}`,
      typeof value === "number" ? String(value) : priorText(value)
    ]),
    ...input.stocks.map((stock): OutlineLine => [`stock ${stock.name}`, stockText(stock)]),
    ...input.pools.map(({name, members}): OutlineLine => [
      `pool ${name}`,
      members.map(({of, weight}) => `${valueText(weight)} × ${of}`).join(" + ")
    ]),
    ...input.catches.map((series): OutlineLine => [`catches ${series.name}`, catchText(series, present)]),
    [
      "all catches",
      allCatches.length ? `${total}${input.catches.some(({times}) => times.length) ? " before factors" : ""}` : "none"
    ],
    ...(input.effects ?? []).map((effect): OutlineLine => [`effect ${effect.name}`, effectText(effect)]),
    ...(input.movement ?? []).map((each): OutlineLine => [`movement ${each.name}`, movementText(each)]),
    ...input.observations.map((observation): OutlineLine => {
      const {type, name, of, counts, weight} = observation;
      const isOfDeaths = input.effects?.some((effect) => effect.name === of);
      return [
        `${type} ${name}`,
        `of ${isOfDeaths ? "the deaths by " : counts ? `the ${counts} of ` : ""}${of}, ${readerOf(observation).outline(observation, input.parameters)}${weight === 1 ? "" : `, weight ${weight}`}`
      ];
    })
  ];
}

function stockText(stock: Stock): string {
  const {r, depensation, processError, anchor, minAbundance, parts} = stock;
  return [
    ...(r ? [] : ["r derived"]),
    ...SETTINGS.flatMap(({name, key, field}) => {
      const value = settingOf(stock, name);
      return value && !field ? `${key} ${valueText(value)}` : [];
    }),
    ...(depensation ? [`${depensation.type} depensation at ${valueText(depensation.level)}`] : []),
    ...(processError ? [`process sd ${valueText(processError.sd)} in ${processError.years.join("–")}`] : []),
    ...(stock.lifeHistory ? [lifeHistoryText(stock.lifeHistory)] : []),
    anchor.kind === "K"
      ? `K ${valueText(anchor.value)}`
      : `target ${anchor.of} in ${anchor.year} ${priorText(anchor.prior)}`,
    ...(minAbundance ? [`at least ${grouped(minAbundance)}`] : []),
    ...(parts.length ? [`parts ${listOf(parts.map(({name, share}) => `${name} ${valueText(share)}`))}`] : [])
  ].join(", ");
}

function lifeHistoryText(history: LifeHistory): string {
  const values = Object.entries(lifeHistoryValues(history)).map(
    ([key, value]) => `${key} ${value ? valueText(value) : "derived"}`
  );
  return `by age and sex (${values.join(", ")}, juvenile_years ${history.juvenileYears}, birth_rate_limit ${history.birthRateLimit})`;
}

function catchText({of, rows, times, femaleShare}: CatchSeries, present: number): string {
  const future = sumOf(
    rows.filter(({year}) => year > present),
    "value"
  );
  const projected = future ? ` (${grouped(future)} projected)` : "";
  const factors = times.length ? `, times ${times.map(valueText).join(" × ")}` : "";
  const sexes = femaleShare ? `, female share ${valueText(femaleShare)}` : "";
  return `of ${of}, ${spanOf(rows)}, total ${grouped(sumOf(rows, "value"))}${projected}${factors}${sexes}`;
}
