import * as fc from "fast-check";
import {describe, expect, it} from "vitest";
import type {Observation, ProductionInput} from "../../../src/engine/production/input.js";
import {createRandom} from "../../../src/engine/statistics/random.js";
import {drawn, fit, fixed, model, named, simpleModel, span, steadyCatch, stock, survey, target} from "./builders.js";
import {plainProjection} from "./plain-model.js";
import {randomModel} from "./random-models.js";

const seeds = fc.integer({min: 1, max: 1e6});
const runs = (numRuns: number) => ({numRuns, seed: 1, endOnFailure: true});

/** Expects two fits' summaries to agree within their Monte Carlo errors. */
function expectAlike(one: ReturnType<typeof fit>, other: ReturnType<typeof fit>) {
  for (const {stock, quantity, ...row} of one.summary) {
    for (const column of ["estimate", "p05", "p95"] as const) {
      const error = Math.hypot(row[`${column}Error`], other.row(stock, quantity)[`${column}Error`]);
      expect(
        Math.abs(row[column] - other.row(stock, quantity)[column]),
        `${stock} ${quantity} ${column}`
      ).toBeLessThanOrEqual(5 * error + 1e-9);
    }
  }
}

describe("on random models", () => {
  it("each draw's quantities are those of the plain model, and shared catches add up", async () => {
    await fc.assert(
      fc.property(seeds, fc.integer({min: 1, max: 4}), (seed, stockCount) => {
        const input = randomModel(seed, stockCount);
        input.report.catches = [{name: "all", series: input.catches.map(({name}) => name)}];
        const result = fit(input, {draws: 20, method: "sir", initial: 500});
        for (const draw of span(0, 19).map(result.draw)) {
          const {abundance} = plainProjection(
            input,
            draw,
            input.stocks.map(({name}) => draw[`${name}:K`])
          );
          for (const {name} of input.stocks.flatMap((each) => [each, ...each.parts])) {
            const lowest = Math.min(...span(1950, 2010).map((year) => abundance(name, year)));
            expect(draw[`${name}:Nmin`] / lowest).toBeCloseTo(1, 5);
            expect(draw[`${name}:N2010`] / abundance(name, 2010)).toBeCloseTo(1, 5);
            expect(draw[`${name}:N2030/K`]).toBeCloseTo(abundance(name, 2030) / abundance(name, 1950), 5);
          }
          const landed = input.catches.reduce((sum, {name, rows, times}) => {
            const factor = times.length === 0 ? 1 : times.length === 1 ? 1.1 : draw[`times:${name}:1`] * draw.share;
            return sum + factor * rows.reduce((total, {value}) => total + value, 0);
          }, 0);
          expect(input.stocks.reduce((sum, {name}) => sum + draw[`${name}:catch:all`], 0) / landed).toBeCloseTo(1, 10);
        }
      }),
      runs(15)
    );
  });

  it("both samplers agree", async () => {
    await fc.assert(
      fc.property(seeds, fc.integer({min: 1, max: 2}), (seed, stockCount) => {
        const input = randomModel(seed, stockCount);
        const typical = fit(input, {draws: 200}).row("S1", "N2010").estimate;
        input.observations = [
          survey("S1", 2010, typical, 0.25),
          {type: "growth", name: "g", of: "ground", weight: 1, years: [1990, 2000], estimate: 0.03, sd: 0.02}
        ];
        expectAlike(fit(input, {seed}), fit(input, {seed, method: "sir", initial: 30_000}));
      }),
      runs(5)
    );
  });
});

it("with no growth, each stock loses exactly the catch that it is said to bear", () => {
  const still = {r: fixed(0)};
  const input = model({
    stocks: [stock("A", target("A", 2005, 3000, 0.2), still), stock("B", target("B", 2005, 500, 0.2), still)],
    pools: [
      {
        name: "ground",
        members: [
          {of: "A", weight: drawn("uniform", 0, 1)},
          {of: "B", weight: fixed(1)}
        ]
      }
    ],
    catches: [steadyCatch("ground", 1960, 1979, 100)],
    report: {abundance: [2010], depletion: [], catches: [{name: "all", series: ["ground-1960"]}]}
  });
  const result = fit(input, {draws: 50});
  for (const draw of span(0, 49).map(result.draw)) {
    for (const name of ["A", "B"])
      expect(draw[`${name}:K`] - draw[`${name}:N2010`]).toBeCloseTo(draw[`${name}:catch:all`], 6);
  }
});

it("a stock whose second part has a share of 0 equals the undivided stock", async () => {
  await fc.assert(
    fc.property(seeds, fc.integer({min: 50, max: 400}), (seed, size) => {
      const whole = model({
        stocks: [stock("A", target("A", 2003, 7000, 0.2)), stock("B", target("coast", 2004, 400, 0.2))],
        pools: [
          {name: "coast", members: [{of: "B", weight: fixed(1)}]},
          {name: "ground", members: ["A", "B"].map((of) => ({of, weight: fixed(1)}))}
        ],
        catches: [steadyCatch("coast", 1955, 1960, size), steadyCatch("ground", 1958, 1975, 3 * size)],
        observations: [survey("A", 2003, 7000, 0.2), survey("coast", 2004, 400, 0.2)]
      });
      const divided = structuredClone(whole);
      divided.parameters = [{name: "X", value: 1}];
      divided.stocks[0].parts = [
        {name: "west", share: named("X")},
        {name: "east", share: named("X", true)}
      ];
      divided.pools[0].members.push({of: "east", weight: fixed(1)});
      const [one, other] = [whole, divided].map((input) => fit(input, {seed, draws: 200}));
      expect(other.summary).toEqual(expect.arrayContaining(one.summary));
      expect(other.row("east", "N2010").estimate).toBe(0);
      expect(other.row("east", "N2010/K")).toBeUndefined();
    }),
    runs(3)
  );
});

it("scaling catches and abundances scales K, and leaves depletion alone", async () => {
  await fc.assert(
    fc.property(seeds, fc.double({min: 0.01, max: 1000, noNaN: true}), (seed, scale) => {
      const scaled = (by: number) =>
        simpleModel(
          {catches: [steadyCatch("A", 1955, 1969, 600 * by)], observations: [survey("A", 2005, 4000 * by, 0.2)]},
          {anchor: target("A", 2005, 4000 * by, 0.2), minAbundance: 150 * by}
        );
      const [one, other] = [1, scale].map((by) => fit(scaled(by), {seed, draws: 200, method: "sir", initial: 2000}));
      expect(other.row("A", "K").estimate / one.row("A", "K").estimate / scale).toBeCloseTo(1, 6);
      expect(other.row("A", "N2010/K").p05).toBeCloseTo(one.row("A", "N2010/K").p05, 5);
    }),
    runs(8)
  );
});

it("90% intervals cover the truth nine times in ten, on data simulated from the prior", () => {
  const random = createRandom(11);
  const trials = 150;
  const covered = {r: 0, K: 0, "N2010/K": 0};
  const design: ProductionInput = simpleModel({observations: []}, {anchor: target("A", 2005, 4000, 0.15)});
  const truths = fit(design, {draws: trials, method: "sir", initial: 20_000});
  for (const seed of span(0, trials - 1)) {
    const truth = truths.draw(seed);
    const {abundance} = plainProjection(design, truth, [truth["A:K"]]);
    const seen = (year: number, cv: number) => abundance("A", year) * Math.exp(cv * random.normal());
    const rows = span(1985, 2010, 5).map((year) => ({year, value: seen(year, 0.2) / 50, cv: 0.2}));
    const index: Observation = {type: "index", name: "index", of: "A", weight: 1, sigma: "cv", rows};
    const {row} = fit({...design, observations: [survey("A", 2005, seen(2005, 0.2), 0.2), index]}, {seed, draws: 400});
    for (const quantity of ["r", "K", "N2010/K"] as const) {
      covered[quantity] += Number(
        row("A", quantity).p05 <= truth[`A:${quantity}`] && truth[`A:${quantity}`] <= row("A", quantity).p95
      );
    }
  }
  // Three binomial standard errors.
  for (const count of Object.values(covered))
    expect(Math.abs(count / trials - 0.9)).toBeLessThan(3 * Math.sqrt(0.09 / trials));
});
