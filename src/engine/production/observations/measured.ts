import type {Observation, ProductionInput} from "../input.js";
import {stocksIn} from "../populations.js";
import {typeOf} from "./index.js";

/** Deaths tell a stock's size only if the share that dies is known. */
export function measuresSize({effects, parameters}: ProductionInput, observation: Observation): boolean {
  const size = effects?.find(({name}) => name === observation.of)?.size;
  const isKnown =
    size?.kind === "parameter"
      ? typeof parameters.find(({name}) => name === size.name)!.value === "number"
      : size?.kind !== "prior";
  return isKnown && typeOf(observation).setsScale(observation);
}

/** The stocks whose numbers, and not just their changes, some observations measure. */
export function measuredStocks(input: ProductionInput, observations: Observation[]): Set<string> {
  const measuring = observations.filter((each) => each.weight > 0 && measuresSize(input, each));
  return new Set(measuring.flatMap(({of}) => stocksIn(input, of)));
}
