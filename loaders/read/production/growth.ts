import type {Value} from "../../../src/engine/prior.js";
import type {Depensation, Stock} from "../../../src/engine/production/input.js";
import {exponentFor, msyLevel} from "../../../src/engine/production/planning/msy-level.js";
import type {StockSettings} from "../schema/production.js";
import {type Path, settingName} from "../settings.js";
import type {Scope} from "./scope.js";
import {ABOVE_ZERO, endsOf, quantileOf, type Range, resolveValue} from "./values.js";

/** It puts the greatest yield at 0.6 K. */
const DEFAULT_MU = 2.39;
/** So little of a prior hardly shows in a 90% interval. */
const TAIL = 0.01;
/** Past this r × μ, K is an unstable equilibrium. */
const MOST_STABLE_PRODUCT = 2;

const SHARE_OF_K: Range = {low: 0, high: 1, open: true, openAbove: true, words: "a share of K, between 0 and 1"};
/** No stock starts at many times K, so more is a percentage or an abundance. */
const INITIAL_DEPLETION: Range = {low: 0, high: 5, open: true, words: "a share of K above zero (0.5, not 50%)"};

/** The shape of a stock's production curve. */
export type Curve = Pick<Stock, "mu" | "msyl" | "depensation">;

export function resolveCurve(scope: Scope, path: Path, settings: StockSettings): Curve | undefined {
  const depensation = settings.depensation && resolveDepensation(scope, [...path, "depensation"], settings.depensation);
  if (settings.msyl === undefined) {
    const mu = resolveValue(scope, [...path, "mu"], settings.mu ?? DEFAULT_MU, ABOVE_ZERO);
    return mu && {mu, ...(depensation && {depensation})};
  }
  scope.context.forbid(settings, path, ["mu"], "to a stock that has msyl, which sets it");
  const msyl = resolveValue(scope, [...path, "msyl"], settings.msyl, SHARE_OF_K);
  if (!msyl || (settings.depensation && !depensation)) return undefined;
  return isReachable(scope, path, msyl, depensation) ? {msyl, ...(depensation && {depensation})} : undefined;
}

function resolveDepensation(
  scope: Scope,
  path: Path,
  settings: NonNullable<StockSettings["depensation"]>
): Depensation | undefined {
  const type = scope.context.need(settings, path, "type", "weak | strong");
  const given = scope.context.need(settings, path, "level", "0.1");
  const level = given === undefined ? undefined : resolveValue(scope, [...path, "level"], given, SHARE_OF_K);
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

export function resolveStart(scope: Scope, path: Path, settings: StockSettings): Pick<Stock, "initialDepletion"> {
  const {initial_depletion: given = 1} = settings;
  const value = given === 1 ? undefined : resolveValue(scope, [...path, "initial_depletion"], given, INITIAL_DEPLETION);
  return value ? {initialDepletion: value} : {};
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
