import type {Observation, ProductionInput} from "../input.js";
import {typeOf} from "./index.js";

/** The stocks that have a share in a stock, a part or a pool, or on which an effect acts. */
export function stocksIn({stocks, pools, effects}: ProductionInput, population: string): string[] {
  const effect = effects?.find(({name}) => name === population);
  if (effect) return [effect.of];
  const owners = (name: string): string[] =>
    stocks
      .filter((stock) => stock.name === name || stock.parts.some((part) => part.name === name))
      .map((stock) => stock.name);
  return (
    pools
      .find(({name}) => name === population)
      ?.members.flatMap(({of, weight}) => (weight.kind === "fixed" && weight.value === 0 ? [] : owners(of))) ??
    owners(population)
  );
}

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
