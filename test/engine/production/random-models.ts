import {range} from "d3";
import type {ProductionInput} from "../../../src/engine/production/input.js";
import {planOf} from "../../../src/engine/production/planning/index.js";
import {ProductionPosterior} from "../../../src/engine/production/posterior/index.js";
import {allDraws} from "../../../src/engine/production/projection/draws.js";
import {Projector} from "../../../src/engine/production/projection/projector.js";
import {createRandom} from "../../../src/engine/statistics/random.js";
import {drawn, fixed, model, named, prior, span, steadyCatch, stock, target} from "./builders.js";
import type {Draw} from "./plain-model.js";

/** A model that may have any of: parts, a pool as a target, drawn weights, catch factors, any μ, and a given K. */
export function randomModel(seed: number, stockCount: number): ProductionInput {
  const random = createRandom(seed, 7);
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  const oneOf = <T>(...choices: T[]) => choices[Math.floor(random.uniform() * choices.length)];
  const names = span(1, stockCount).map((i) => `S${i}`);
  const divided = oneOf(true, false);
  const stocks = names.map((name, s) =>
    stock(name, target(name, Math.round(between(1995, 2010)), between(1000, 8000), between(0.1, 0.3)), {
      r: oneOf(drawn("uniform", 0, 0.12), drawn("log_normal", -3, 0.3), fixed(between(0, 0.1))),
      mu: oneOf(fixed(2.39), fixed(1), fixed(between(0.5, 6)), drawn("uniform", 1, 5)),
      parts:
        divided && s === 0
          ? [
              {name: "west", share: named("X")},
              {name: "east", share: named("X", true)}
            ]
          : []
    })
  );
  const last = stocks.at(-1)!;
  const twist = stockCount > 1 ? oneOf("none", "forwards", "pooled") : "none";
  if (twist === "forwards") last.anchor = {kind: "K", value: drawn("log_uniform", 8000, 30000)};
  if (twist === "pooled") last.anchor = target("coast", 2004, between(1000, 3000), 0.3);
  const series = (of: string, size: number) => {
    const from = Math.round(between(1950, 1970));
    const rows = span(from, from + Math.round(between(3, 20))).map((year) => ({year, value: between(0, size)}));
    return steadyCatch(of, 0, 0, 0, {rows, times: oneOf([], [fixed(1.1)], [drawn("uniform", 1, 1.5), named("share")])});
  };
  return model({
    parameters: [
      {name: "X", value: oneOf<number | ReturnType<typeof prior>>(0.7, prior("beta", 8, 3))},
      {name: "share", value: prior("uniform", 0.2, 1)}
    ],
    stocks,
    pools: [
      {name: "ground", members: names.map((of) => ({of, weight: oneOf(fixed(1), fixed(0.4), named("share"))}))},
      {
        name: "coast",
        members: [
          {of: divided ? "east" : names[0], weight: fixed(divided ? 1 : 0.2)},
          {of: last.name, weight: fixed(1)}
        ]
      }
    ],
    catches: [...names.map((name) => series(name, 400)), series("ground", 1500), series("coast", 200)]
  });
}

/** Draws from the prior, each with the engine's K's or with none if it was rejected. Half are solved from warm starts. */
export function solvedPriorDraws(input: ProductionInput, count: number, seed = 1) {
  const plan = planOf(input);
  const posterior = new ProductionPosterior(plan);
  const random = createRandom(seed);
  const batchOf = (size: number) =>
    posterior.evaluate(
      new Float64Array(size * posterior.dimension).map(() => random.uniform()),
      size,
      size
    );
  const cold = batchOf(Math.floor(count / 2));
  posterior.learn(batchOf(200));
  const draws = [cold, batchOf(count - cold.count)].flatMap(({records, logLikelihoods}) =>
    Array.from(logLikelihoods, (logLikelihood, i) => {
      const record = [...records.subarray(i * plan.width, (i + 1) * plan.width)];
      const draw: Draw = Object.fromEntries(plan.parameters.map(({column}, k) => [column, record[k]]));
      return {draw, K: logLikelihood > -Infinity ? record.slice(plan.parameters.length) : undefined};
    })
  );
  return {draws, rejections: posterior.rejections.list()};
}

/** Draws from the prior, each with its values by name, and its K's unless it was rejected. */
export function priorDraws(input: ProductionInput, count: number) {
  const plan = planOf(input);
  const random = createRandom(1);
  const probabilities = new Float64Array(count * plan.parameters.length).map(() => random.uniform());
  const {records, logLikelihoods} = new ProductionPosterior(plan).evaluate(probabilities, count, count);
  const projector = new Projector(plan);
  projector.follow(records, allDraws(count), 0, plan.lastStep);
  return range(count).map((lane) => {
    const record = records.subarray(lane * plan.width);
    const draw = Object.fromEntries([
      ...plan.parameters.map(({column}, k) => [column, record[k]]),
      ...plan.stocks.map(({name, mu}) => [`${name}:mu`, record[mu.parameter]]),
      ...plan.deviations.flatMap(({stock, from, to, at}) =>
        range(from, to + 1).map((step) => [
          `${plan.stocks[stock].name}:deviation:${input.years.first + step}`,
          Math.log(record[at + step - from])
        ])
      )
    ]);
    const K = logLikelihoods[lane] > -Infinity && plan.stocks.map((_, s) => record[plan.parameters.length + s]);
    const abundance = (of: string, year: number) =>
      projector.group(plan.groups.get(of)!, year - input.years.first, lane, records, lane * plan.width);
    return {draw, K, abundance, logLikelihood: logLikelihoods[lane]};
  });
}
