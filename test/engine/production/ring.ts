import type {Observation, ProductionInput} from "../../../src/engine/production/input.js";
import {createRandom} from "../../../src/engine/statistics/random.js";
import {fixed, model, named, prior, span, steadyCatch, stock, survey, target} from "./builders.js";
import {type Draw, plainProjection} from "./plain-model.js";

/**
 * An invented ring of stocks. Each splits, by an unknown share, between the feeding grounds on its two sides, where
 * whaling takes the stocks to about a twentieth of K. Each has one survey and a short index, simulated from `truth`.
 */
export function ring(size: number, seed = 1): {input: ProductionInput; truth: Draw} {
  const random = createRandom(seed);
  const between = (low: number, high: number) => low + (high - low) * random.uniform();
  const names = span(1, size).map((i) => `S${i}`);
  const truth: Draw = {};
  const K = names.map(() => between(8000, 25000));
  names.forEach((name, s) =>
    Object.assign(truth, {[`${name}:r`]: between(0.05, 0.09), [`west${name}`]: between(0.3, 0.7), [`${name}:K`]: K[s]})
  );

  const input = model({
    years: {first: 1900, present: 2015, last: 2040},
    report: {abundance: [2015], depletion: [2015, 2040], catches: []},
    parameters: names.map((name) => ({name: `west${name}`, value: prior("uniform", 0, 1)})),
    stocks: names.map((name) => stock(name, {kind: "K", value: fixed(1)})),
    pools: names.map((name, s) => {
      const next = names[(s + 1) % size];
      return {
        name: `ground${s + 1}`,
        members: [
          {of: name, weight: named(`west${name}`, true)},
          {of: next, weight: named(`west${next}`)}
        ]
      };
    }),
    catches: names.map((name, s) => steadyCatch(name, 1910, 1925, Math.round(0.01 * K[s])))
  });
  const grounds = input.pools.map(({name}) => steadyCatch(name, 1930, 1929, 0));
  input.catches.push(...grounds);
  for (const year of span(1930, 1965)) {
    const {abundance} = plainProjection(input, truth, K, year);
    for (const {of, rows} of grounds) rows.push({year, value: Math.round(between(0.05, 0.23) * abundance(of, year))});
  }

  const {abundance} = plainProjection(input, truth, K);
  const seen = (name: string, year: number, cv: number) => abundance(name, year) * Math.exp(cv * random.normal());
  names.forEach((name, s) => {
    const estimate = seen(name, 2005, 0.2);
    const rows = span(1985, 2010, 5).map((year) => ({year, value: seen(name, year, 0.25) / 100, cv: 0.25}));
    const index: Observation = {type: "index", name: `${name}-index`, of: name, weight: 1, sigma: "cv", rows};
    input.observations.push(survey(name, 2005, estimate, 0.2), index);
    input.stocks[s].anchor = target(name, 2005, estimate, 0.2);
  });
  return {input, truth};
}
