import {stocksIn} from "../../../engine/production/populations.js";
import type {Effect, ProductionInput} from "../../../engine/production/input.js";
import {titled} from "../../common/subjects.js";
import {formatList, seriesColor} from "../../kit/index.js";
import type {Report} from "../../report.js";
import {inputOf, namesIn} from "../report.js";

/** Scenarios take their colours from the start of the palette, and effects from here back. */
const FIRST_COLOR = 10;
const COLORS = 12;

export const effectsOf = ({effects = []}: ProductionInput): Effect[] => effects;

export const deadlyEffectsOf = (input: ProductionInput): Effect[] =>
  effectsOf(input).filter(({type}) => type === "deaths");

export function isEffect(input: ProductionInput, name: string): boolean {
  return effectsOf(input).some((effect) => effect.name === name);
}

/** Those that act in some year on a stock, a part or a pool. */
export function effectsOn(report: Report, scenario: string, population: string): Effect[] {
  const input = inputOf(report, scenario);
  const stocks = stocksIn(input, population);
  return effectsOf(input).filter((effect) => stocks.includes(effect.of) && activeRows(effect).length > 0);
}

export const activeRows = ({rows}: Effect): Effect["rows"] => rows.filter(({value}) => value !== 0);

/** The unbroken spans of years in which it acts. */
export function spellsOf(effect: Effect): {from: number; to: number}[] {
  const spells: {from: number; to: number}[] = [];
  for (const {year} of activeRows(effect)) {
    if (spells.at(-1)?.to === year - 1) spells.at(-1)!.to = year;
    else spells.push({from: year, to: year});
  }
  return spells;
}

export function yearsText(effect: Effect): string {
  const spells = spellsOf(effect);
  const told = ({from, to}: (typeof spells)[number]) => (from === to ? `${from}` : `${from}–${to}`);
  if (spells.length <= 3) return formatList(spells.map(told)) || "no year";
  return `${activeRows(effect).length} years of ${spells[0].from}–${spells.at(-1)!.to}`;
}

/** The same in every scenario. */
export function effectColor(report: Report, name: string): string {
  return seriesColor(COLORS + FIRST_COLOR - (namesIn(report, effectsOf).indexOf(name) % COLORS));
}

export function quotedEffect(report: Report, scenario: string, {name}: Effect): string {
  return `“${titled(report, "effects", name, scenario)}”`;
}
