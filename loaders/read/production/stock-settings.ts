import type {Value} from "../../../src/engine/prior.js";
import type {Stock} from "../../../src/engine/production/input.js";
import {type Range as Kind, type SettingName, SETTINGS} from "../../../src/engine/production/settings.js";
import type {StockSettings} from "../schema/production.js";
import type {ValueSettings} from "../schema/values.js";
import {type Path, valueAt} from "../settings.js";
import type {Scope} from "./scope.js";
import {ABOVE_ZERO, NOT_NEGATIVE, type Range, resolveValue, SHARE} from "./values.js";

const RANGES: Record<Kind, Range> = {
  any: {low: -Infinity, high: Infinity, words: "a number"},
  positive: ABOVE_ZERO,
  "non-negative": NOT_NEGATIVE,
  fraction: {low: 0, high: 1, open: true, openAbove: true, words: "between 0 and 1"},
  share: SHARE
};

/** `stock` is the stock's path. Nothing is returned for a setting that is not given, or is at fault. */
export function resolveSetting(scope: Scope, stock: Path, name: SettingName, given?: ValueSettings): Value | undefined {
  if (given === undefined) return undefined;
  const {path, range, most, words} = SETTINGS.find((each) => each.name === name)!;
  const usual = RANGES[range];
  return resolveValue(scope, [...stock, ...path], given, {
    ...usual,
    high: most ?? usual.high,
    words: words ?? usual.words
  });
}

/** Those that have no rules but their range. One that is given its default is left out. */
export function resolvePlainSettings(scope: Scope, stock: Path, settings: StockSettings): Partial<Stock> {
  const plain = SETTINGS.filter(({name, field, excludes}) => name !== "r" && !field && !excludes);
  return Object.fromEntries(
    plain.flatMap(({name, path, default: usual}) => {
      const given = valueAt(settings, path) as ValueSettings | undefined;
      const value = given === usual ? undefined : resolveSetting(scope, stock, name, given);
      return value ? [[name, value]] : [];
    })
  );
}
