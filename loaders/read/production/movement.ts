import type {Movement} from "../../../src/engine/production/input.js";
import type {MovementSettings} from "../schema/effects.js";
import type {ProductionSettings} from "../schema/production.js";
import {isDefined, own, settingName} from "../settings.js";
import {listOf, quote} from "../wording.js";
import {resolveStockName, type Scope} from "./scope.js";
import {valueText} from "./value-text.js";
import {type Range, resolveValue} from "./values.js";

const RATE: Range = {low: 0, high: 1, words: "a share from 0 to 1 (0.05, not 5%)"};
const VISITS = "Whales that only visit another ground need no movement: describe the ground as a pool.";

/** Those that have no fault. */
export function resolveMovements(scope: Scope, settings: ProductionSettings): Movement[] {
  const movementOf = new Map<string, string>();
  return scope.context.entries(settings.movement, ["movement"]).flatMap(([name, movement]) => {
    const among = resolveMembers(scope, name, movement, settings, movementOf);
    const given = scope.context.need(movement, ["movement", name], "rate", "{uniform: [0, 0.3]}");
    const rate = given === undefined ? undefined : resolveValue(scope, ["movement", name, "rate"], given, RATE);
    return among && rate ? {name, among, rate} : [];
  });
}

/** `movementOf` has the movement of each stock so far, and gains these. */
function resolveMembers(
  scope: Scope,
  name: string,
  movement: MovementSettings,
  {stocks}: ProductionSettings,
  movementOf: Map<string, string>
): string[] | undefined {
  const {context} = scope;
  const path = ["movement", name, "among"];
  const listed = context.need(movement, ["movement", name], "among", "[STOCK, STOCK]");
  if (!listed) return undefined;
  if (listed.length < 2)
    return context.refuse(path, listed, "but whales move among two or more stocks", "List them all.");
  const members = listed.map((member, i) => {
    const stock = resolveStockName(scope, [...path, i], member, `List whole stocks. ${VISITS}`);
    if (stock === undefined) return undefined;
    const refuse = (reason: string, mend: string) => context.refuse([...path, i], stock, reason, mend);
    const {parts = {}, life_history: lifeHistory} = own(stocks, stock)!;
    const other = movementOf.get(stock);
    movementOf.set(stock, name);
    if (other === name) return refuse("which is listed twice", "List it once.");
    if (other !== undefined) {
      return refuse(`which is already in ${settingName(["movement", other])}`, "Join the two movements into one.");
    }
    if (Object.keys(parts).length)
      return refuse("which has parts, and so cannot move", `Make each part a stock. ${VISITS}`);
    if (lifeHistory) {
      return refuse(
        "which has a life history, and so cannot move",
        `Write "life_history: null" for ${quote(stock)}. ${VISITS}`
      );
    }
    return stock;
  });
  return members.every(isDefined) ? members : undefined;
}

export function movementText({among, rate}: Movement): string {
  return `among ${listOf(among)}, rate ${valueText(rate)}`;
}
