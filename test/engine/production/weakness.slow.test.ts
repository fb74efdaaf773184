import {join} from "node:path";
import {describe, expect, it} from "vitest";
import {readAssessment} from "../../../loaders/read/index.js";
import {weaknessOf} from "../../../src/engine/production/fit/weakness.js";
import type {Observation, ProductionInput} from "../../../src/engine/production/input.js";
import {drawn, fit, fixed, simpleModel, span, stock, survey, target} from "./builders.js";
import {plainProjection} from "./plain-model.js";

const small = (input: ProductionInput) => fit(input, {draws: 300, brief: true});
const index = (rows: {year: number; value: number}[], weight = 1): Observation => ({
  type: "index",
  name: "trend",
  of: "A",
  weight,
  sigma: "estimated",
  rows
});

describe("an index whose σ is estimated", () => {
  // One of the simple model's own trajectories, which has about 4,000 whales in 2005.
  const {abundance} = plainProjection(simpleModel(), {"A:r": 0.05}, [7900]);
  const counts = (years: number[], error = 0) =>
    years.map((year, i) => ({year, value: abundance("A", year) * Math.exp(i % 2 ? error : -error)}));
  const withIndex = (series: Observation, ofStock = {}) =>
    simpleModel({observations: [survey("A", 2005, 4000, 0.2), series]}, ofStock);

  it("leaves no posterior when the model fits all three of its years", async () => {
    const {scenarios} = await readAssessment(join(import.meta.dirname, "hard", "three-year-index"));
    const {weakness, warnings} = small(scenarios[0].input as ProductionInput);
    expect(weakness).toMatch(/^No posterior exists.*all 3 points of "trend".*sigma: cv/);
    expect(warnings).toEqual([weakness]);
  });

  it.each([
    [
      "with a prior on K",
      withIndex(index(counts([1975, 1990, 2008])), {anchor: {kind: "K", value: drawn("uniform", 5000, 20_000)}})
    ],
    [
      "with four years and three parameters",
      withIndex(index(counts([1950, 1975, 1990, 2008])), {mu: drawn("uniform", 1, 5)})
    ],
    ["when it is a model's own output", withIndex(index(counts(span(1972, 2008, 4))))],
    ["when it is constant before any catch", withIndex(index(span(1950, 1954).map((year) => ({year, value: 7}))))]
  ])("leaves none %s", (_, input) => expect(small(input).weakness).toMatch(/^No posterior exists/));

  it("gives no result when it is fitted to a thousandth", () => {
    expect(small(withIndex(index(counts(span(1972, 2008, 9), 0.001)))).weakness).toMatch(/"trend" almost exactly/);
  });

  it("is warned of when it is fitted to a hundredth", () => {
    const {weakness, warnings} = small(withIndex(index(counts(span(1972, 2008, 9), 0.01))));
    expect([weakness, warnings]).toEqual([undefined, [expect.stringMatching(/almost exactly.*too narrow/)]]);
  });

  it.each([
    ["three years that no trajectory fits", index(counts([1975, 1990, 2008], 0.4))],
    ["ordinary scatter", index(counts(span(1972, 2008, 4), 0.1))],
    ["a weight that bounds the integral", index(counts([1975, 1990, 2008]), 0.2)]
  ])("is let be with %s", (_, series) => expect(small(withIndex(series)).warnings).toEqual([]));
});

describe("a weak sample", () => {
  it("from plain resampling is no result, and still has its draws", () => {
    const {weakness, warnings, draws} = fit(simpleModel(), {method: "sir", initial: 200, draws: 500});
    expect(weakness).toMatch(/too weak to be a result: its effective sample size is only \d+\..*adaptive method/);
    expect([warnings, draws["A:r"].length]).toEqual([[weakness], 500]);
  });

  it("is one that the data pull over seven standard deviations into a prior's tail", () => {
    const pulled = (estimate: number) =>
      small(
        simpleModel(
          {observations: [survey("A", 1950, estimate, 0.01)]},
          {anchor: {kind: "K", value: drawn("normal", 9000, 300)}}
        )
      );
    expect(pulled(20_000).weakness).toMatch(/pull A:K further into the tail/);
    expect(pulled(10_500).weakness).toBeUndefined();
  });

  const {diagnostics} = small(simpleModel());
  const signs = {diagnostics, closeness: [], priorUse: [], draws: 5000};
  const failed = {...diagnostics, guard: {disagreement: 9, passed: false}};

  it.each([
    [{}, /second run disagrees.*No cause stands out/],
    [{diagnostics: {...failed, keptShare: 0.001}}, /rejects over 99% of the prior/],
    [{priorUse: [{parameter: "A:r", overlap: 0.1, edge: "upper" as const, edgeShare: 1}]}, /A:r against the upper end/]
  ])("names its likely cause (%#)", (own, cause) => {
    expect(weaknessOf({...signs, ...own, diagnostics})).toBeUndefined();
    expect(weaknessOf({...signs, diagnostics: failed, ...own})).toMatch(cause);
  });
});

describe("a target's range", () => {
  const growth: Observation = {
    type: "growth",
    name: "g",
    of: "A",
    weight: 1,
    years: [1990, 2000],
    estimate: 0.04,
    sd: 0.05
  };

  it.each([
    ["there are no observations", simpleModel({observations: []})],
    ["a floor leaves only its top", simpleModel({observations: []}, {r: fixed(0), minAbundance: 7500})],
    ["the survey has no weight", simpleModel({observations: [{...survey("A", 2005, 4000, 0.2), weight: 0}]})],
    ["only growth is observed", simpleModel({observations: [growth]})],
    [
      "only another stock is surveyed",
      simpleModel({stocks: ["A", "B"].map((name) => stock(name, target(name, 2005, 4000, 0.2)))})
    ]
  ])("is not warned of when %s", (_, input) =>
    expect(small(input).warnings.filter((text) => !text.includes("do not tell the size"))).toEqual([])
  );

  it("that is narrower than the survey is said to cut the posterior off", () => {
    expect(fit(simpleModel({observations: [survey("A", 2005, 4000, 2)]})).warnings).toEqual([
      expect.stringMatching(/is cut off by the/)
    ]);
  });
});

it("a stock that falls below one whale is warned of, unless a floor rules that out", () => {
  const few = (estimate: number, minAbundance = 0) =>
    small(
      simpleModel(
        {observations: [survey("A", 2005, estimate, 0.2)]},
        {anchor: target("A", 2005, estimate, 0.2), minAbundance}
      )
    );
  expect(few(2.5).warnings).toEqual([expect.stringMatching(/of the draws, A falls below one whale/)]);
  expect(few(2.5, 1).warnings).toEqual([]);
  expect(few(2500).warnings).toEqual([]);
});
