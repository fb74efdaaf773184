import type {Effect} from "../../../src/engine/production/input.js";
import type {EffectSettings} from "../schema/effects.js";
import {type Path, settingName} from "../settings.js";
import {grouped, runsOf} from "../wording.js";
import {type Reach, readEffectRows} from "./effect-rows.js";
import {resolveStockName, type Scope} from "./scope.js";
import {valueText} from "./value-text.js";
import {quantileOf, type Range, resolveValue} from "./values.js";

interface EffectType {
  sizes: Range;
  /** A typical |β·x| beyond this is more likely a slip of units. */
  mostPlausible: number;
  excess: string;
  mend: string;
}

const TYPES: Record<Effect["type"], EffectType> = {
  capacity: {
    sizes: {low: -Infinity, high: Infinity, words: "a number"},
    mostPlausible: 3,
    excess: "multiply or divide K by more than 20",
    mend: "K is multiplied by exp(size × value). Write -0.3 for a loss of about a quarter, and centre and scale a covariate."
  },
  deaths: {
    sizes: {low: 0, high: Infinity, words: "zero or more, since it is a rate of death"},
    mostPlausible: 1.7,
    excess: "kill over 80% of the stock",
    mend: "The rate of death is size × value. Write 0.2, not 20%, and with a table give the rate for one unit of effort."
  }
};

/** Nothing is returned for an effect with any fault, so that its observations are not blamed for it too. */
export function resolveEffect(scope: Scope, name: string, settings: EffectSettings, reach: Reach): Effect | undefined {
  const {context} = scope;
  const path = ["effects", name];
  const type = context.need(settings, path, "type", "capacity | deaths");
  const given = context.need(settings, path, "of", "STOCK");
  const whole = "An effect acts on all the parts of one stock. For several stocks, give each an effect of one size.";
  const of = given === undefined ? undefined : resolveStockName(scope, [...path, "of"], given, whole);
  const stated = context.need(
    settings,
    path,
    "size",
    type === "capacity" ? "{normal: [0, 0.5]}" : "{uniform: [0, 0.4]}"
  );
  if (!type) return undefined;
  const size = stated === undefined ? undefined : resolveValue(scope, [...path, "size"], stated, TYPES[type].sizes);
  const rows = readEffectRows(context, path, settings, type, reach);
  if (of === undefined || !size || !rows) return undefined;
  const effect = {name, type, of, size, rows};
  warnIfImplausible(scope, [...path, "size"], effect);
  return effect;
}

function warnIfImplausible(scope: Scope, path: Path, {type, size, rows}: Effect): void {
  const {mostPlausible, excess, mend} = TYPES[type];
  // A prior that is centred on zero has a median that says nothing of its width.
  const typical = Math.min(...[0.25, 0.75].map((probability) => Math.abs(quantileOf(scope, size, probability))));
  const peak = rows.reduce((a, b) => (Math.abs(b.value) > Math.abs(a.value) ? b : a), {year: NaN, value: 0});
  if (!(typical * Math.abs(peak.value) > mostPlausible)) return;
  const value = peak.value === 1 ? "" : `, when its value is ${grouped(peak.value)}`;
  scope.context.warn(path, `${settingName(path)} would typically ${excess} in ${peak.year}${value}.`, mend);
}

export function effectText({type, of, size, rows}: Effect): string {
  const values = rows.map(({value}) => value);
  const [least, most] = [Math.min(...values), Math.max(...values)].map((value) => Number(value.toPrecision(6)));
  const course = rows.length
    ? `${runsOf(rows.map(({year}) => year))}, ${least === most ? `value ${least}` : `values from ${least} to ${most}`}`
    : "no years";
  return `on the ${type} of ${of}, size ${valueText(size)}, ${course}`;
}
