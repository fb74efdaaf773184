import type {Anchor, Observation, Pool, Stock} from "../../../src/engine/production/input.js";
import {TARGET_RANGE_IN_CVS} from "../../../src/engine/production/input.js";
import type {Prior} from "../../../src/engine/prior.js";
import {resolveCv, UNCERTAINTIES} from "../cv.js";
import type {StockSettings} from "../schema/production.js";
import type {ValueSettings} from "../schema/values.js";
import {isDefined, type Path, settingName} from "../settings.js";
import {grouped, quote} from "../wording.js";
import {checkYear} from "../years.js";
import {resolveCurve, resolveGrowthRate} from "./growth.js";
import {resolveLifeHistory} from "./life-history.js";
import {readerOf} from "./observations/index.js";
import {resolvePrior, supportOf} from "./priors.js";
import {resolveProcessError} from "./process-error.js";
import {resolveOf, type Scope} from "./scope.js";
import {resolvePlainSettings} from "./stock-settings.js";
import {ABOVE_ZERO, endsOf, NOT_NEGATIVE, overlaps, resolveValue, SHARE} from "./values.js";

/** By name. An observation that is at fault has no value. */
type Observations = Map<string, Observation | undefined>;

export function resolveStock(
  scope: Scope,
  name: string,
  settings: StockSettings,
  observations: Observations
): Stock | undefined {
  const path = ["stocks", name];
  // A life history may derive r.
  const hasAges = settings.life_history !== undefined || scope.context.isDoubtful([...path, "life_history"]);
  const growth = hasAges ? settings.r : scope.context.need(settings, path, "r", "{uniform: [0, 0.1]}");
  const curve = resolveCurve(scope, path, settings);
  const r = growth === undefined ? undefined : resolveGrowthRate(scope, path, growth, curve);
  const course = {...resolvePlainSettings(scope, path, settings), ...resolveProcessError(scope, path, settings)};
  const anchor = resolveAnchor(scope, name, settings, observations);
  const parts = resolveParts(scope, [...path, "parts"], settings.parts);
  const lifeHistory = settings.life_history && resolveLifeHistory(scope, path, settings);
  if (!curve || !anchor || (hasAges ? !lifeHistory || (growth !== undefined && !r) : !r)) return undefined;
  const rates = {...(r && {r}), ...curve, ...course, ...(lifeHistory && {lifeHistory})};
  return {name, ...rates, anchor, minAbundance: settings.min_abundance ?? 0, parts};
}

function resolveAnchor(scope: Scope, stock: string, settings: StockSettings, known: Observations): Anchor | undefined {
  const {context} = scope;
  const path = ["stocks", stock, "target"];
  if (settings.K !== undefined) {
    context.forbid(settings, ["stocks", stock], ["target"], "to a stock that has K");
    const value = resolveValue(scope, ["stocks", stock, "K"], settings.K, ABOVE_ZERO);
    return value && {kind: "K", value};
  }
  const {target} = settings;
  if (target === undefined) {
    if (context.isDoubtful(["stocks", stock, "K"])) return undefined;
    const mend = 'Add "target: OBSERVATION", "target: {year, estimate, cv}" or "K: PRIOR".';
    return context.fault(path, `stocks.${stock} has no target.`, mend);
  }
  const anchor =
    typeof target === "object"
      ? statedTarget(scope, path, {of: stock, ...target})
      : namedTarget(scope, path, target, known);
  if (!anchor || scope.stocksOf.get(anchor.of)?.includes(stock) || context.isDoubtful(["pools", anchor.of]))
    return anchor;
  const problem = `${settingName(path)} is an abundance of ${quote(anchor.of)}, which has no whales of ${quote(stock)}.`;
  return context.fault(path, problem, "Use a target for this stock, one of its parts, or a pool that includes it.");
}

type Target = Extract<Anchor, {kind: "target"}>;

function aroundEstimate(estimate: number, cv: number): Prior {
  const reach = TARGET_RANGE_IN_CVS * cv;
  return {kind: "log_uniform", parameters: [estimate * Math.exp(-reach), estimate * Math.exp(reach)]};
}

function namedTarget(
  {context, effects}: Scope,
  path: Path,
  target: string | number,
  known: Observations
): Target | undefined {
  const name = context.choose(path, target, [...known.keys()], "an observation", ["observations"]);
  const observation = name === undefined ? undefined : known.get(name);
  if (!observation) return undefined;
  const counted = effects.has(observation.of) ? "deaths" : observation.counts;
  if (counted) {
    const mend = "Name an estimate of all whales aged 1+, or write {year, estimate, cv}.";
    return context.refuse(path, target, `which counts only ${counted.replace("-", " ")}`, mend);
  }
  const estimate = readerOf(observation).target?.(observation);
  if (!estimate) {
    const mend = "Name an absolute observation of one year, or write {year, estimate, cv}.";
    return context.refuse(path, target, "which is not a single absolute estimate", mend);
  }
  const {year, value, cv} = estimate;
  return {kind: "target", of: observation.of, year, prior: aroundEstimate(value, cv), observation: name};
}

function statedTarget(scope: Scope, path: Path, target: Extract<StockSettings["target"], object>): Target | undefined {
  const {context} = scope;
  const of = resolveOf(scope, path, target);
  const year = checkYear(context, [...path, "year"], context.need(target, path, "year", "YEAR"), scope.years);
  let prior: Prior | undefined;
  if (target.prior) {
    context.forbid(target, path, ["estimate", ...UNCERTAINTIES, "level"], "to a target that has a prior");
    prior = resolvePrior(context, [...path, "prior"], target.prior);
    if (prior && !overlaps(supportOf(prior), ABOVE_ZERO)) {
      context.refuse([...path, "prior"], target.prior, "but an abundance must be above zero", "Correct it.");
    }
  } else if (!context.isDoubtful([...path, "prior"])) {
    const estimate = context.need(target, path, "estimate", "WHALES");
    const cv = resolveCv(context, path, target);
    if (estimate && cv) prior = aroundEstimate(estimate, cv);
  }
  if (of === undefined || year === undefined || !prior) return undefined;
  return {kind: "target", of, year, prior, ...(target.estimate !== undefined && {estimate: target.estimate})};
}

function resolveParts(scope: Scope, path: Path, settings: Record<string, ValueSettings> | undefined): Stock["parts"] {
  const entries = scope.context.entries(settings, path);
  const parts = entries.flatMap(([name, value]) => {
    const share = resolveValue(scope, [...path, name], value, SHARE);
    return share && endsOf(scope, share) ? [{name, share}] : [];
  });
  if (parts.length && parts.length === entries.length) checkShares(scope, path, parts);
  return parts;
}

function checkShares(scope: Scope, path: Path, parts: Stock["parts"]): void {
  let sum = 0;
  // How many times each drawn value is added, less the times that it is taken away.
  const drawn = new Map<unknown, number>();
  for (const {share} of parts) {
    const [low, high] = endsOf(scope, share)!;
    const key = share.kind === "parameter" ? share.name : share;
    const complement = share.kind === "parameter" && share.complement;
    if (low === high) sum += low;
    else {
      drawn.set(key, (drawn.get(key) ?? 0) + (complement ? -1 : 1));
      if (complement) sum += 1;
    }
  }
  const shares = `The shares in ${settingName(path)}`;
  if ([...drawn.values()].some(Boolean)) {
    const mend = 'To keep them as drawn, put the prior in parameters, and give the shares as "NAME" and "1 - NAME".';
    scope.context.warn(path, `${shares} do not add up to 1 in every draw, so each is divided by their sum.`, mend);
  } else if (Math.abs(sum - 1) > 1e-6) {
    scope.context.fault(path, `${shares} add up to ${grouped(sum)}.`, "Make them add up to 1.");
  }
}

export function resolvePool(
  scope: Scope,
  name: string,
  settings: Record<string, ValueSettings>,
  units: string[]
): Pool {
  const {context} = scope;
  const path = ["pools", name];
  const entries = context.entries(settings, path);
  const members = entries.map(([member, value]) => {
    const weight = resolveValue(scope, [...path, member], value, NOT_NEGATIVE);
    const of = context.choose([...path, member], member, units, "a stock or a part", ["stocks"]);
    return of === undefined ? undefined : weight && {of, weight};
  });
  if (!entries.length)
    context.fault(path, `pools.${name} has no members.`, "Add some, as in {STOCK: 1}, or remove it.");
  return {name, members: members.filter(isDefined)};
}

/** Two K's cannot both be found from one abundance. */
export function checkTargetsDiffer({context}: Scope, stocks: Stock[]): void {
  const owners = new Map<string, string>();
  for (const {name, anchor} of stocks) {
    if (anchor.kind !== "target") continue;
    const abundance = `${quote(anchor.of)} in ${anchor.year}`;
    const owner = owners.get(abundance);
    if (owner === undefined) owners.set(abundance, name);
    else {
      const problem = `Stocks ${quote(owner)} and ${quote(name)} both have ${abundance} as their target.`;
      context.fault(["stocks", name, "target"], problem, "Give one of them another target, or a prior on K.");
    }
  }
}
