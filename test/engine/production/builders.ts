// Short ways to write an engine input.
import type {Sampling} from "../../../src/engine/assessment.js";
import type {ParametricKind, Prior, Value} from "../../../src/engine/prior.js";
import {fitProduction} from "../../../src/engine/production/fit/index.js";
import {tabulateProduction} from "../../../src/engine/production/fit/tabulate.js";
import type {AbsoluteObservation, CatchSeries, ProductionInput, Stock} from "../../../src/engine/production/input.js";
import type {ProductionTables} from "../../../src/engine/production/results.js";

export const prior = (kind: ParametricKind, ...parameters: number[]): Prior => ({kind, parameters});
export const fixed = (value: number): Value => ({kind: "fixed", value});
export const drawn = (kind: ParametricKind, ...parameters: number[]): Value => ({
  kind: "prior",
  prior: prior(kind, ...parameters)
});
export const named = (name: string, complement = false): Value => ({kind: "parameter", name, complement});

export function target(of: string, year: number, estimate: number, cv: number): Stock["anchor"] {
  return {
    kind: "target",
    of,
    year,
    prior: prior("log_uniform", estimate * Math.exp(-4 * cv), estimate * Math.exp(4 * cv))
  };
}

export function stock(name: string, anchor: Stock["anchor"], rest: Partial<Stock> = {}): Stock {
  return {name, anchor, r: drawn("uniform", 0, 0.106), mu: fixed(2.39), minAbundance: 0, parts: [], ...rest};
}

export function span(from: number, to: number, step = 1): number[] {
  return Array.from({length: Math.floor((to - from) / step) + 1}, (_, i) => from + i * step);
}

export function steadyCatch(
  of: string,
  from: number,
  to: number,
  value: number,
  rest: Partial<CatchSeries> = {}
): CatchSeries {
  return {name: `${of}-${from}`, of, rows: span(from, to).map((year) => ({year, value})), times: [], ...rest};
}

export function survey(of: string, year: number, value: number, cv: number): AbsoluteObservation {
  return {type: "absolute", name: `${of}-${year}`, of, weight: 1, sigma: "cv", rows: [{year, value, cv}]};
}

export function model(rest: Partial<ProductionInput>): ProductionInput {
  return {
    model: "production",
    years: {first: 1950, present: 2010, last: 2030},
    parameters: [],
    stocks: [],
    pools: [],
    catches: [],
    observations: [],
    report: {abundance: [2010], depletion: [2010, 2030], catches: []},
    ...rest
  };
}

/** One stock, hunted hard and then surveyed once. */
export function simpleModel(rest: Partial<ProductionInput> = {}, ofStock: Partial<Stock> = {}): ProductionInput {
  return model({
    stocks: [stock("A", target("A", 2005, 4000, 0.2), ofStock)],
    catches: [steadyCatch("A", 1955, 1969, 600)],
    observations: [survey("A", 2005, 4000, 0.2)],
    ...rest
  });
}

export function fit(input: ProductionInput, sampling: Partial<Sampling> = {}) {
  const result = fitProduction(input, {seed: 1, method: "adaptive", ...sampling, draws: sampling.draws ?? 2000});
  let tables: ProductionTables | undefined;
  return {
    ...result,
    get tables() {
      return (tables ??= {...result.tables, ...tabulateProduction(input, result, sampling.seed ?? 1)});
    },
    row: (stock: string, quantity: string) =>
      result.summary.find((row) => row.stock === stock && row.quantity === quantity)!,
    draw: (index: number) =>
      Object.fromEntries(Object.entries(result.draws).map(([name, values]) => [name, values[index]]))
  };
}
