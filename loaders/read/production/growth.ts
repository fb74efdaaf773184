import type {Value} from "../../../src/engine/prior.js";
import type {Depensation, Stock} from "../../../src/engine/production/input.js";
import {exponentFor, msyLevel} from "../../../src/engine/production/planning/msy-level.js";
import {STOCK_SETTINGS} from "../../../src/engine/production/settings.js";
import type {StockSettings} from "../schema/production.js";
import {type Path, settingName} from "../settings.js";
import type {Scope} from "./scope.js";
import {resolveSetting} from "./stock-settings.js";
import {endsOf, quantileOf, resolveValue} from "./values.js";

/** So little of a prior hardly shows in a 90% interval. */
const TAIL = 0.01;
/** Past this r × μ, K is an unstable equilibrium. */
const MOST_STABLE_PRODUCT = 2;

/** The shape of a stock's production curve. */
export type Curve = Pick<Stock, "mu" | "msyl" | "depensation">;

export function resolveCurve(scope: Scope, path: Path, settings: StockSettings): Curve | undefined {
  const depensation = settings.depensation && resolveDepensation(scope, path, settings.depensation);
  if (settings.msyl === undefined) {
    const mu = resolveSetting(scope, path, "mu", settings.mu ?? STOCK_SETTINGS.mu.default);
    return mu && {mu, ...(depensation && {depensation})};
  }
  scope.context.forbid(settings, path, ["mu"], "to a stock that has msyl, which sets it");
  const msyl = resolveSetting(scope, path, "msyl", settings.msyl);
  if (!msyl || (settings.depensation && !depensation)) return undefined;
  return isReachable(scope, path, msyl, depensation) ? {msyl, ...(depensation && {depensation})} : undefined;
}

function resolveDepensation(
  scope: Scope,
  stock: Path,
  settings: NonNullable<StockSettings["depensation"]>
): Depensation | undefined {
  const path = [...stock, "depensation"];
  const type = scope.context.need(settings, path, "type", "weak | strong");
  const given = scope.context.need(settings, path, "level", "0.1");
  const level = resolveSetting(scope, stock, "depensationLevel", given);
  return type && level && {type, level};
}

/** As μ falls to zero the peak falls to a least level, which depensation raises. */
function isReachable(scope: Scope, path: Path, msyl: Value, depensation?: Depensation): boolean {
  const least = (level?: number): number => msyLevel(1e-9, depensation?.type, level);
  const lowest = least(depensation && Math.max(1e-9, endsOf(scope, depensation.level)?.[0] ?? 0));
  const usual = least(depensation && quantileOf(scope, depensation.level, 0.5));
  const at = [...path, "msyl"];
  const reason = (level: number): string =>
    `no mu puts peak production at or below ${level.toFixed(3)} of K${depensation ? " with this depensation" : ""}`;
  const mend = `Raise it${depensation ? ", lower the depensation's level" : ""}, or give mu in its place.`;
  if ((endsOf(scope, msyl)?.[1] ?? 1) <= lowest) {
    scope.context.fault(at, `${settingName(at)} is too low: ${reason(lowest)}.`, mend);
    return false;
  }
  if (quantileOf(scope, msyl, TAIL) < usual)
    scope.context.warn(at, `Some draws of ${settingName(at)} will be rejected, since ${reason(usual)}.`, mend);
  return true;
}

/** A prior can stray where a fixed r may not, and the model then gives numbers that look like any others. */
export function resolveGrowthRate(
  scope: Scope,
  path: Path,
  settings: NonNullable<StockSettings["r"]>,
  curve?: Curve
): Value | undefined {
  const {context} = scope;
  const at = [...path, "r"];
  const exponent = (probability: number): number => (curve ? exponentAt(scope, curve, probability) : NaN);
  // With a small μ, r is reached only at a vanishing abundance, so it may pass 1 while r × μ stays stable.
  const most = (probability: number): number => Math.max(1, MOST_STABLE_PRODUCT / exponent(probability) || 1);
  const words = `a yearly rate from 0 to ${Number(most(0.5).toPrecision(3))} (0.06, not 6%)`;
  const r = resolveValue(scope, at, settings, {low: 0, high: curve ? most(0.5) : Infinity, words});
  if (!r || !curve) return r;

  const [low, middle, high] = [TAIL, 0.5, 1 - TAIL].map((probability) => quantileOf(scope, r, probability));
  const prior = `The prior on stocks.${path[1]}.r`;
  const units = "Give r as a fraction (0.06, not 6%), and a log_normal's numbers on the log scale.";
  if (middle > most(0.5)) {
    context.fault(at, `${prior} has a median of ${Number(middle.toPrecision(3))}, which is over 100% a year.`, units);
  } else if (high > most(0.5)) {
    context.warn(at, `${prior} reaches past 100% a year.`, units);
  } else if (high * exponent(1 - TAIL) > MOST_STABLE_PRODUCT) {
    const problem = `In stocks.${path[1]}, r × mu can exceed 2. The stock then swings from year to year, and K may have many solutions or none that is found.`;
    context.warn(at, problem, `Narrow r or ${curve.msyl ? "msyl" : "mu"}.`);
  }
  if (low < 0) {
    context.warn(
      at,
      `${prior} allows negative values, with which the stock shrinks without any catch.`,
      'Add "min: 0" unless that is meant.'
    );
  }
  return r;
}

/** A quantile of μ, which rises with the MSY level. */
function exponentAt(scope: Scope, {mu, msyl, depensation}: Curve, probability: number): number {
  if (mu) return quantileOf(scope, mu, probability);
  const level = depensation && quantileOf(scope, depensation.level, 0.5);
  return exponentFor(quantileOf(scope, msyl!, probability), depensation?.type, level);
}
