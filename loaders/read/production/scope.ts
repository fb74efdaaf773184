import type {Prior} from "../../../src/engine/prior.js";
import type {Effect} from "../../../src/engine/production/input.js";
import type {Context} from "../context.js";
import type {Path} from "../settings.js";
import type {YearRange} from "../years.js";

/** What the settings of one production scenario may refer to. */
export interface Scope {
  context: Context;
  years: YearRange;
  /** A parameter that is at fault has no value. */
  parameters: Map<string, number | Prior | undefined>;
  /** The stocks that lie behind each stock, part, pool and effect. */
  stocksOf: Map<string, string[]>;
  /** An effect that is at fault has no value. */
  effects: Map<string, Effect | undefined>;
}

export function resolveOf(scope: Scope, path: Path, settings: {of?: string | number}): string | undefined {
  const of = scope.context.need(settings, path, "of", "STOCK");
  return of === undefined ? undefined : resolvePlace(scope, [...path, "of"], of);
}

export function resolvePlace(
  {context, stocksOf, effects}: Scope,
  path: Path,
  name: string | number
): string | undefined {
  const places = [...stocksOf.keys()].filter((place) => !effects.has(place));
  return context.choose(path, name, places, "a stock, a part or a pool", ["stocks", "pools"]);
}

/** What an observation is of, which may also be an effect. */
export function resolveObserved(scope: Scope, path: Path, settings: {of?: string | number}): string | undefined {
  const {context, stocksOf, effects} = scope;
  if (settings.of === undefined || !(effects.size || context.isDoubtful(["effects"])))
    return resolveOf(scope, path, settings);
  const sections = ["stocks", "pools", "effects"];
  return context.choose(
    [...path, "of"],
    settings.of,
    [...stocksOf.keys()],
    "a stock, a part, a pool or an effect",
    sections
  );
}

/** A whole stock. `mend` is for the name of anything else that is defined. */
export function resolveStockName(
  {context, stocksOf}: Scope,
  path: Path,
  name: string | number,
  mend: string
): string | undefined {
  const stocks = [...stocksOf].flatMap(([place, behind]) => (behind[0] === place ? place : []));
  return stocksOf.has(String(name)) && !stocks.includes(String(name))
    ? context.refuse(path, name, "which is not a whole stock", mend)
    : context.choose(path, name, stocks, "a stock", ["stocks"]);
}
