import type {Observation, ProductionInput} from "../input.js";
import {typeOf} from "../observations/index.js";
import {measuredStocks} from "../observations/measured.js";
import type {Likelihood} from "../observations/type.js";
import {stocksIn} from "../populations.js";

export function usedObservations({observations}: ProductionInput): Observation[] {
  return observations.filter(({weight}) => weight > 0);
}

export function pointsOf(observation: Observation): Likelihood["points"] {
  return typeOf(observation).likelihood(observation).points;
}

export function setsScale(observation: Observation): boolean {
  return typeOf(observation).setsScale(observation);
}

/** Why a pass of a test for drift is weak, where any of some stocks has process error. */
export function weakPassCaveat({stocks}: ProductionInput, names: string[]): string | false {
  return (
    stocks.some(({name, processError}) => processError && names.includes(name)) &&
    "Under process error a pass means little: the deviations can absorb even a large change in catchability."
  );
}

/** Those of `observations` that say how large a stock is. */
export function measuresOf(input: ProductionInput, observations: Observation[], stock: string): Observation[] {
  return observations.filter((each) => setsScale(each) && stocksIn(input, each.of).includes(stock));
}

/** The stocks whose numbers the input measures, but `observations` do not. */
export function stocksLeftUnmeasured(input: ProductionInput, observations: Observation[]): string[] {
  const still = measuredStocks(input, observations);
  return [...measuredStocks(input, input.observations)].filter((stock) => !still.has(stock));
}

/** The stocks on which data about `population` can bear: its own, and any that share a pool, a movement or a parameter. */
export function stocksReachedBy(input: ProductionInput, population: string): string[] {
  if (input.parameters.some(({value}) => typeof value !== "number")) return input.stocks.map(({name}) => name);
  const reached = new Set(stocksIn(input, population));
  const ties = [
    ...input.pools.map(({name}) => stocksIn(input, name)),
    ...(input.movement ?? []).map(({among}) => among)
  ];
  for (const stock of reached)
    for (const other of ties.filter((members) => members.includes(stock)).flat()) reached.add(other);
  return [...reached];
}
