import type {ProductionInput} from "../../engine/production/input.js";
import type {View} from "../exhibit.js";
import {countOf, formatList} from "../kit/index.js";
import type {Report} from "../report.js";
import {inputOf} from "./report.js";

export interface Variant<Item> {
  item: Item;
  scenarios: string[];
}

/** Each different item once, with the scenarios that have it. Items with equal `identity` are the same. */
export function distinct<Item>(
  report: Report,
  view: View,
  pick: (input: ProductionInput, scenario: string) => Item[],
  identity: (item: Item) => unknown = (item) => item
): Variant<Item>[] {
  const variants = new Map<string, Variant<Item>>();
  for (const scenario of view.scenarios) {
    for (const item of pick(inputOf(report, scenario), scenario)) {
      const key = JSON.stringify(identity(item));
      if (!variants.has(key)) variants.set(key, {item, scenarios: []});
      variants.get(key)!.scenarios.push(scenario);
    }
  }
  return [...variants.values()];
}

/** Which of the view's scenarios these are, in few words. It is empty for all of them. */
export function whichScenarios(view: View, scenarios: string[]): string {
  const others = view.scenarios.filter((name) => !scenarios.includes(name));
  if (!others.length) return "";
  if (others.length < scenarios.length && others.length <= 3) return `all but ${formatList(others)}`;
  return scenarios.length <= 3
    ? formatList(scenarios)
    : `${scenarios[0]} and ${countOf(scenarios.length - 1, "other")}`;
}
