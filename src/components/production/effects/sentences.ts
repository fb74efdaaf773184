// What the opening, the projections and the advice say of effects and movement.
import {group} from "d3";
import type {Effect, ProductionInput} from "../../../engine/production/input.js";
import {formatEstimate, formatList, summaryOf, unitOf} from "../../kit/index.js";
import type {Report} from "../../report.js";
import {inputOf, rowsFor} from "../report.js";
import {deathsOf} from "./deaths.js";
import {BASIS_WORDS, basisOf, tellRate, tellSize} from "./sizes.js";
import {activeRows, effectsOf, quotedEffect, yearsText} from "./subjects.js";

/** Past this, a sentence for each would bury the point. */
const MOST_EFFECTS_TOLD = 3;

function tellEffect(report: Report, scenario: string, effect: Effect): string {
  const {stocks, years} = inputOf(report, scenario);
  const rows = activeRows(effect);
  const isSteady = rows.every(({value}) => value === rows[0].value);
  const where = [stocks.length > 1 && `on ${effect.of}`, isSteady && `in ${yearsText(effect)}`]
    .filter(Boolean)
    .join(" ");
  const now = deathsOf(report, scenario, effect.name).find(({year}) => year === years.present);
  return [
    `The effect ${quotedEffect(report, scenario, effect)}${where && `, ${where},`} ${tellSize(report, scenario, effect)}.`,
    now?.estimate && `Its toll in ${years.present} was ${formatEstimate("K", now)} ${unitOf(report)}.`,
    BASIS_WORDS[basisOf(report, scenario, effect.size, `size:${effect.name}`)]
  ]
    .filter(Boolean)
    .join(" ");
}

/** Of the effects that have acted by the present, and of movement. */
export function tellEffects(report: Report, scenario: string): string[] {
  const input = inputOf(report, scenario);
  const effects = effectsOf(input).filter((effect) => activeRows(effect).some(({year}) => year <= input.years.present));
  const names = formatList(
    effects.map((effect) => quotedEffect(report, scenario, effect)),
    MOST_EFFECTS_TOLD
  );
  return [
    ...(effects.length > MOST_EFFECTS_TOLD
      ? [`The model includes the effects ${names}.`]
      : effects.map((effect) => tellEffect(report, scenario, effect))),
    ...(input.movement ?? []).map((movement) =>
      `About ${tellRate(report, scenario, movement)}. ${BASIS_WORDS[basisOf(report, scenario, movement.rate, `rate:${movement.name}`)]}`.trim()
    )
  ];
}

/**
 * Says which effects run out of values before a projection to the abundance of `until` does. An event that is simply
 * over, such as a past die-off, needs no saying.
 */
export function endingNotes(report: Report, scenario: string, until: number): string[] {
  const input = inputOf(report, scenario);
  const ending = effectsOf(input).filter(({rows}) => {
    const last = rows.at(-1);
    if (!last || last.year >= until - 1) return false;
    return last.year >= input.years.present || rows.some(({value}) => value !== 1);
  });
  if (!ending.length || until <= input.years.present) return [];
  const ends = [...group(ending, ({rows}) => rows.at(-1)!.year)].map(
    ([year, some]) => `${formatList(some.map((effect) => quotedEffect(report, scenario, effect)))} after ${year}`
  );
  const isKilling = ending.some(({type, rows}) => type === "deaths" && rows.at(-1)!.value > 0);
  return [
    `The projection runs to ${until}, but has no values for ${ends.join("; ")}. It takes ` +
      `${ending.length > 1 ? "each" : "that effect"} to stop then${isKilling ? ", and is too hopeful if the deaths go on" : ""}.`
  ];
}

/** Which effects go on in a look ahead to the abundance of `until`, and which stop short of it. */
function futureEffectNotes(report: Report, scenario: string, until: number): string[] {
  const input = inputOf(report, scenario);
  const going = effectsOf(input).filter((effect) =>
    activeRows(effect).some(({year}) => year > input.years.present && year < until)
  );
  const names = formatList(going.map((effect) => quotedEffect(report, scenario, effect)));
  const onTop = going.some(({type}) => type === "deaths")
    ? ", so each catch is on top of the deaths that they cause"
    : "";
  return [
    ...(going.length ? [`Effects go on in the projection (${names})${onTop}.`] : []),
    ...endingNotes(report, scenario, until)
  ];
}

/** What effects and movement mean for the advice on some stocks. */
export function adviceNotes(report: Report, scenario: string, stocks: string[]): string[] {
  const {years, advice, movement = []} = inputOf(report, scenario);
  const overLimit = stocks.flatMap((stock) => {
    const deaths = summaryOf(report, scenario, stock, "effect-deaths");
    const limit = rowsFor(report, "advice", scenario).find(
      (row) => row.stock === stock && row.quantity === "PBR"
    )?.value;
    if (!deaths || limit == null || deaths.p95 <= limit) return [];
    const verb = deaths.p05 > limit ? "are" : deaths.estimate > limit ? "are probably" : "may be";
    return `The deaths from effects in ${stock} ${verb} above its PBR, before any catch.`;
  });
  const hasDeaths = stocks.some((stock) => summaryOf(report, scenario, stock, "effect-deaths")?.p95);
  return [
    ...overLimit,
    ...(hasDeaths ? [`The replacement yield is on top of the deaths from effects in ${years.present}.`] : []),
    ...futureEffectNotes(report, scenario, years.present + 1 + advice!.horizon),
    ...movement
      .filter(({among}) => among.some((stock) => stocks.includes(stock)))
      .map(
        ({among}) =>
          `Whales move among ${formatList(among)}, so a catch from one bears on the rest. Each stock’s replacement yield, and its catch that allows an increase, hold when the others take theirs.`
      )
  ];
}

export function projectionNotes(report: Report, scenario: string): string[] {
  return futureEffectNotes(report, scenario, Math.max(...inputOf(report, scenario).projections!.years));
}

/** Whether an effect was still acting on a stock in the year before the present. */
export function isPressed(input: ProductionInput, stock: string): boolean {
  return effectsOf(input).some(
    (effect) => effect.of === stock && activeRows(effect).some(({year}) => year === input.years.present - 1)
  );
}
