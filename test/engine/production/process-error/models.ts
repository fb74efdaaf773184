// Invented models with process error, for the tests and the benchmark.
import type {Value} from "../../../../src/engine/prior.js";
import type {Observation, ProductionInput, Stock} from "../../../../src/engine/production/input.js";
import {createRandom} from "../../../../src/engine/statistics/random.js";
import {lifeHistory} from "../age-sex/aged-models.js";
import {drawn, fixed, model, named, prior, span, steadyCatch, stock, survey, target} from "../builders.js";

export const deviating = (sd: Value, from: number, to: number): Partial<Stock> => ({
  processError: {sd, years: [from, to]}
});

export const variance = (kind: "uniform" | "inverse_gamma", a: number, b: number): Value => ({
  kind: "prior",
  prior: {...prior(kind, a, b), squared: true}
});

/** Correlations that fade by `rho` from each row to the next. */
export const fading = (size: number, rho: number) =>
  span(1, size).map((i) => span(1, size).map((j) => rho ** Math.abs(i - j)));

export function index(of: string, years: number[], values: number[], rest = {}, cv = 0.2): Observation {
  const rows = years.map((year, i) => ({year, value: values[i], cv}));
  return {type: "index", name: `${of}-index-${years[0]}`, of, weight: 1, sigma: "cv", rows, ...rest};
}

/** A fished-down stock with a yearly index: the size of Meyer and Millar's albacore model, with priors like theirs. */
export function fishery(years = 23): ProductionInput {
  const random = createRandom(4);
  const [first, present] = [2001 - years, 2000];
  const [catches, values] = [[] as {year: number; value: number}[], [] as number[]];
  for (let year = first, N = 280; year <= present; year++) {
    const caught = N * Math.min(0.24, 0.06 + (0.22 * (year - first)) / years) * Math.exp(0.15 * random.normal());
    catches.push({year, value: caught});
    values.push(0.24 * N * Math.exp(0.11 * random.normal()));
    N = (N + 0.3 * N * (1 - N / 280) - caught) * Math.exp(0.05 * random.normal());
  }
  const ofStock = {r: drawn("log_normal", -1.4, 0.5), mu: fixed(1)};
  const errors = {q: drawn("log_uniform", 0.01, 2), sigma: variance("inverse_gamma", 1.7, 0.0086)};
  return model({
    years: {first, present, last: present + 1},
    stocks: [
      stock(
        "A",
        {kind: "K", value: drawn("log_normal", 5, 0.5)},
        {...ofStock, ...deviating(variance("inverse_gamma", 3.8, 0.01), first, present)}
      )
    ],
    catches: [steadyCatch("A", 0, 0, 0, {rows: catches})],
    observations: [index("A", span(first, present), values, errors)],
    report: {abundance: [present], depletion: [present], catches: [], msy: [present]}
  });
}

/** Centuries of whaling and a recent correlated index, backwards: the size of a right whale assessment. */
export function longHistory(years = 380): ProductionInput {
  const random = createRandom(5);
  const first = 2030 - years;
  const surveyed = span(2003, 2019);
  const values = surveyed.map((year) => 1500 * Math.exp(0.015 * (year - 2010) + 0.22 * random.normal()));
  const ofStock = {r: drawn("uniform", 0, 0.11), mu: undefined, msyl: drawn("uniform", 0.5, 0.8), minAbundance: 70};
  const anchor = {kind: "target", of: "A", year: 2019, prior: prior("uniform", 100, 10_000)} as const;
  return model({
    years: {first, present: 2021, last: 2030},
    stocks: [stock("A", anchor, {...ofStock, ...deviating(variance("uniform", 6e-5, 6e-4), first + 1, 2030)})],
    catches: [
      steadyCatch("A", 1770, 1830, 800, {times: [drawn("uniform", 0.7, 1.3), drawn("normal", 1.5, 0.05)]}),
      steadyCatch("A", 1831, 1965, 30, {times: [drawn("normal", 1.1, 0.04)]})
    ],
    observations: [survey("A", 2010, 4200, 0.06), index("A", surveyed, values, {correlation: fading(17, 0.2)}, 0.18)]
  });
}

/**
 * Three stocks: one in two parts, one whose target is a pool, and one with a prior on K. They share a catch, and have
 * every type of observation.
 */
export function tangle(): ProductionInput {
  const parts = [
    {name: "west", share: named("X")},
    {name: "east", share: named("X", true)}
  ];
  const base = {weight: 1};
  return model({
    years: {first: 1940, present: 2010, last: 2020},
    parameters: [{name: "X", value: prior("beta", 14, 6)}],
    stocks: [
      stock("A", target("A", 2000, 5000, 0.15), {parts, ...deviating(drawn("uniform", 0.01, 0.06), 1941, 2020)}),
      stock("B", target("coast", 2004, 4500, 0.1), {
        mu: undefined,
        msyl: drawn("uniform", 0.6, 0.7),
        depensation: {type: "weak", level: drawn("uniform", 0.02, 0.1)},
        initialDepletion: drawn("uniform", 0.7, 1),
        ...deviating(fixed(0.04), 1940, 2008)
      }),
      stock("C", {kind: "K", value: drawn("log_uniform", 4000, 9000)}, deviating(fixed(0.03), 1980, 2020))
    ],
    pools: [
      {name: "ground", members: ["A", "B"].map((of, i) => ({of, weight: fixed(1 - 0.4 * i)}))},
      {name: "coast", members: ["east", "B"].map((of) => ({of, weight: fixed(1)}))}
    ],
    catches: [
      steadyCatch("ground", 1950, 1965, 700),
      steadyCatch("west", 1955, 1960, 90),
      steadyCatch("C", 1960, 1975, 220)
    ],
    observations: [
      survey("A", 2000, 5000, 0.15),
      survey("coast", 2004, 4500, 0.1),
      survey("C", 2006, 5200, 0.15),
      index("west", [1990, 1996, 2002, 2008], [50, 71, 78, 104], {correlation: fading(4, 0.5)}),
      index("C", [1985, 1995, 2005], [3, 4.4, 4.9], {sigma: drawn("uniform", 0.1, 0.3), weight: 0.7}),
      {...base, type: "growth", name: "rate", of: "B", years: [1992, 2006], estimate: 0.04, sd: 0.015},
      {
        ...base,
        type: "sightings",
        name: "seen",
        of: "ground",
        rows: [1988, 1998, 2009].map((year, i) => ({year, count: [14, 0, 33][i], effort: [10, 0.5, 11][i]}))
      },
      {
        ...base,
        type: "recaptures",
        name: "photos",
        of: "B",
        mortality: 0.03,
        captures: [2003, 2005, 2007].map((year) => ({year, count: 150})),
        rows: [
          {released: 2003, year: 2005, count: 8},
          {released: 2003, year: 2007, count: 4},
          {released: 2005, year: 2007, count: 7}
        ]
      }
    ]
  });
}

/** A stock with a prior on K that whaling nearly wipes out, long before its one survey. */
export function bottleneck(): ProductionInput {
  const anchor = {kind: "K", value: drawn("log_uniform", 5000, 15_000)} as const;
  return model({
    stocks: [stock("A", anchor, deviating(fixed(0.03), 1951, 2030))],
    catches: [steadyCatch("A", 1952, 1961, 1000)],
    observations: [survey("A", 2010, 4300, 0.21)]
  });
}

/** A recovering stock by age and sex. Its calves and its dead are counted too. */
export function aged(): ProductionInput {
  const ofStock = {r: fixed(0.05), lifeHistory: lifeHistory(), ...deviating(fixed(0.04), 1951, 2030)};
  return model({
    stocks: [stock("A", target("A", 2005, 4000, 0.1), ofStock)],
    catches: [steadyCatch("A", 1955, 1969, 400, {femaleShare: fixed(0.55)})],
    effects: [{name: "die-off", type: "deaths", of: "A", size: fixed(0.1), rows: [{year: 1998, value: 1}]}],
    observations: [
      index("A", [1985, 1992, 2000, 2009], [20, 24, 35, 43], {}, 0.1),
      index("A", [1988, 1996, 2004, 2010], [18, 29, 30, 33], {counts: "calves"}, 0.12),
      survey("die-off", 1998, 380, 0.12)
    ]
  });
}

/** Two stocks that exchange a third of their whales each year, so that a deviation of one is soon felt by both. */
export function migrating(): ProductionInput {
  const ofStock = {r: fixed(0.04), ...deviating(fixed(0.08), 1991, 2010)};
  const photographed = [2000, 2004].map((year) => ({year, count: 400}));
  return model({
    years: {first: 1990, present: 2010, last: 2010},
    report: {abundance: [], depletion: [], catches: []},
    stocks: ["W", "E"].map((name, i) => stock(name, {kind: "K", value: fixed(3000 + 2000 * i)}, ofStock)),
    movement: [{name: "grounds", among: ["W", "E"], rate: fixed(0.33)}],
    observations: [
      index("W", [1995, 2001, 2008], [31, 26, 34], {}, 0.06),
      survey("E", 2004, 4700, 0.06),
      {
        ...{type: "recaptures", name: "across", of: "E", markedIn: "W", weight: 1, mortality: 0.04},
        ...{captures: photographed, examined: photographed, rows: [{released: 2000, year: 2004, count: 16}]}
      }
    ]
  });
}
