// The report's components import this, so it must not bring the likelihoods and their libraries with it.
import type {ProductionInput} from "./input.js";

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
