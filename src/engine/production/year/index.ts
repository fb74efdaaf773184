// The model's year, stated once. Projections, the search for K and the proposal for deviations are all generated from it.
// Its plain twins are test/engine/production/plain-model.ts and age-sex/plain-ages.ts.
import {type Formula, ONE, sum} from "../../formula/formula.js";
import type {Removal} from "../plan.js";
import {capacityInYear} from "./capacity.js";
import {takeCatches} from "./catches.js";
import {killByEffects} from "./deaths.js";
import {growthOf} from "./growth/index.js";
import {move} from "./movement.js";
import {abundanceOf, type Herd, scaled, type Terms, withWhales} from "./terms.js";

/** All that happens in a year. Lists are by unit unless they say otherwise. */
export interface Year {
  /** At its start, with its calves, and at the start of the next. */
  opening: Herd[];
  next: Herd[];
  /** Above zero while a unit can bear the year's catches. */
  margins: Formula[];
  /** What some catch series really take. */
  taken(removals: Removal[]): Formula[];
  /** By effect. */
  deaths: Formula[];
}

/** The first year: N = ψ·K·exp(σₚ·ε), shared among a stock's parts. */
export function firstYear(terms: Terms): Herd[] {
  const {units, stocks} = terms.plan;
  return units.map(({stock, share}) => {
    const {initialDepletion, units: parts} = stocks[stock];
    const fraction = terms.value(share).over(sum(parts.map((part) => terms.value(units[part].share))));
    const depletion = initialDepletion ? terms.value(initialDepletion) : ONE;
    const N = fraction.times(depletion).times(terms.K(stock));
    return scaled(growthOf(terms, stock).steadyHerd(N), terms.deviation(stock).now);
  });
}

export function year(terms: Terms, herds: Herd[]): Year {
  const {units, stocks} = terms.plan;
  const stockOf = (unit: number): number => units[unit].stock;
  const growths = stocks.map((_, stock) => growthOf(terms, stock));
  const crowding = stocks.map(({units: parts}, stock) => {
    const N = sum(parts.map((part) => terms.living(abundanceOf(herds[part]))));
    // Where K is unstable, a rounding error would drive an unfished stock from it.
    return {ofK: N.over(terms.K(stock)), ofCapacity: N.dividedBy(capacityInYear(terms, stock))};
  });

  // 1. Calves are born.
  const opening = herds.map((herd, u) => growths[stockOf(u)].breed(herd, crowding[stockOf(u)]));
  // 2. The catches are taken.
  const hunt = takeCatches(terms, opening);
  // 3. The stock grows, or its whales age and die. That leaves B.
  const grown = hunt.left.map((left, u) => growths[stockOf(u)].grow(opening[u], left, crowding[stockOf(u)]));
  const floored = grown.map((herd) => (herd[0].sex ? herd : withWhales(herd, ({whales}) => terms.floor(whales))));
  // 4. Effects kill some: B·exp(−h).
  const {spared, deaths} = killByEffects(terms, floored);
  // 5. Chance moves the rest: N′ = B·exp(−h)·exp(σₚ·ε).
  const deviated = spared.map((herd, u) => scaled(herd, terms.deviation(stockOf(u)).next));
  // 6. Some change their home.
  const next = move(terms, deviated);

  const B = grown.map(abundanceOf);
  return {opening, next, deaths, margins: hunt.margins(B), taken: (removals) => hunt.taken(removals, B)};
}
