// The ranks of the truth, as in ranks.ts, for random models with a fishery, lean years and movement.
import {mean, randomPoisson, sum} from "d3";
import type {Observation, ProductionInput} from "../../../src/engine/production/input.js";
import {createRandom, type Random} from "../../../src/engine/statistics/random.js";
import {drawn, fit, span, survey} from "../production/builders.js";
import {plainProjection} from "../production/plain-model.js";
import {randomModel, solvedPriorDraws} from "../production/random-models.js";

const CV = 0.15;
const MARKED = 150;
const MORTALITY = 0.04;
const SEASONS = [2000, 2003, 2006, 2009];

/** Whales move among the undivided stocks, if there are two or more. */
function modelWithEffects(seed: number, random: Random): ProductionInput {
  const input = randomModel(seed, 1 + (seed % 3));
  if (seed % 2 === 0)
    for (const stock of input.stocks) stock.anchor = {kind: "K", value: drawn("log_uniform", 2000, 40_000)};
  const among = input.stocks.filter(({parts}) => parts.length === 0).map(({name}) => name);
  const effort = span(1980, 2010).map((year) => ({year, value: 0.5 + random.uniform()}));
  const lean = span(1992, 2002).map((year) => ({year, value: seed % 4 < 2 ? 1 : random.normal()}));
  return {
    ...input,
    effects: [
      {name: "nets", type: "deaths", of: "S1", size: drawn("log_uniform", 0.002, 0.06), rows: effort},
      {name: "heat", type: "capacity", of: input.stocks.at(-1)!.name, size: drawn("normal", 0, 0.25), rows: lean}
    ],
    ...(among.length > 1 && {movement: [{name: "m", among, rate: drawn("uniform", 0, 0.2)}]})
  };
}

/** Of whales that were marked in the first stock of the movement, and are seen in the second. */
function recapturesAcross(
  {stocks, movement}: ProductionInput,
  K: number[],
  m: number,
  abundance,
  random: Random
): Observation {
  const {among} = movement![0];
  const capacity = (name: string) => K[stocks.findIndex((stock) => stock.name === name)];
  const share = capacity(among[1]) / sum(among, capacity);
  const poisson = randomPoisson.source(() => random.uniform());
  const rows = SEASONS.flatMap((released) =>
    SEASONS.filter((year) => year > released).map((year) => {
      const arrived = MARKED * Math.exp(-MORTALITY * (year - released)) * (1 - (1 - m) ** (year - released)) * share;
      return {released, year, count: poisson((MARKED * arrived) / abundance(among[1], year))()};
    })
  );
  const captures = SEASONS.map((year) => ({year, count: MARKED}));
  const places = {markedIn: among[0], of: among[1]};
  return {
    type: "recaptures",
    name: "across",
    weight: 1,
    ...places,
    captures,
    examined: captures,
    rows,
    mortality: MORTALITY
  };
}

export function rankEffects(seed: number, draws: number) {
  const random = createRandom(seed, 13);
  const input = modelWithEffects(seed, random);
  const world = solvedPriorDraws(input, 60, seed).draws.find(({K}) => K);
  if (!world) return undefined;
  const [truth, K] = [world.draw, world.K!];
  const {abundance, deaths} = plainProjection(input, truth, K);
  const seen = (value: number) => value * Math.exp(CV * random.normal());
  const observations: Observation[] = [
    ...input.stocks.flatMap(({name}) =>
      [1990, 2005].map((year) => survey(name, year, seen(abundance(name, year)), CV))
    ),
    survey("nets", 2000, seen(deaths("nets", 2000)), CV),
    ...(input.movement ? [recapturesAcross(input, K, truth["rate:m"], abundance, random)] : [])
  ];

  const result = fit({...input, observations}, {draws, seed});
  const truths = {
    "S1:K": K[0],
    "S1:N2010": abundance("S1", 2010),
    "S1:deaths:nets": sum(span(1980, 2010), (year) => deaths("nets", year)),
    "size:nets": truth["size:nets"],
    "size:heat": truth["size:heat"],
    ...(input.movement && {"rate:m": truth["rate:m"]})
  };
  const rank = (column: string, value: number) => mean(result.draws[column], (each) => Number(each < value))!;
  return {
    result,
    ranks: Object.fromEntries(Object.entries(truths).map(([column, value]) => [column, rank(column, value)]))
  };
}
