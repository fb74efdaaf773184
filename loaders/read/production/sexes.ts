// The settings of catches and observations that tell some whales from others.
import type {Value} from "../../../src/engine/prior.js";
import type {Observation} from "../../../src/engine/production/input.js";
import type {ProductionSettings} from "../schema/production.js";
import type {ValueSettings} from "../schema/values.js";
import {isMap, type Path, settingName, valueAt} from "../settings.js";
import {listOf, quote} from "../wording.js";
import type {Scope} from "./scope.js";
import {type Range, resolveValue} from "./values.js";

const FEMALE_SHARE: Range = {low: 0, high: 1, words: "a share from 0 to 1 (0.6, not 60%)"};

export function resolveFemaleShare(
  scope: Scope,
  path: Path,
  {female_share: given}: {female_share?: ValueSettings}
): {femaleShare?: Value} {
  if (given === undefined) return {};
  const at = [...path, "female_share"];
  const femaleShare = resolveValue(scope, at, given, FEMALE_SHARE);
  if (!mentionsLifeHistory(scope.context.source.description)) {
    const problem = `${settingName(at)} has no effect, since no stock is followed by sex.`;
    scope.context.warn(at, problem, "Give a stock a life_history, or remove it.");
  }
  return femaleShare ? {femaleShare} : {};
}

/** In any scenario: those without one may well inherit a share from those with one. */
function mentionsLifeHistory(description: unknown): boolean {
  const entriesAt = (root: unknown, key: string): unknown[] => {
    const map = valueAt(root, [key]);
    return isMap(map) ? Object.values(map) : [];
  };
  return [description, ...entriesAt(description, "scenarios")].some((layer) =>
    entriesAt(layer, "stocks").some((stock) => valueAt(stock, ["life_history"]) != null)
  );
}

/** Only a stock with a life history has males, mature females or calves to count. */
export function checkCounts(scope: Scope, observation: Observation, settings: ProductionSettings): void {
  const {context} = scope;
  const {name, of, counts} = observation;
  const places = [of, ("markedIn" in observation && observation.markedIn) || of];
  const lacking = [...new Set(places.flatMap((place) => scope.stocksOf.get(place) ?? []))].filter(
    (stock) => !settings.stocks?.[stock]?.life_history && !context.isDoubtful(["stocks", stock, "life_history"])
  );
  if (!counts || lacking.length === 0) return;
  const reason = `but ${listOf(lacking.map(quote))} ${lacking.length > 1 ? "have" : "has"} no ages or sexes`;
  const mend = `Give ${lacking.length > 1 ? "each" : "it"} a life_history, or remove this observation; in a scenario, write "${name}: null".`;
  context.refuse(["observations", name, "counts"], counts, reason, mend);
}
