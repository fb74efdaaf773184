import {greatest, median, range} from "d3";
import {describe, expect, it} from "vitest";
import {typeOf} from "../../../../src/engine/production/observations/index.js";
import {exponentFor, msyLevel} from "../../../../src/engine/production/planning/msy-level.js";
import {drawn, fit, fixed, model, simpleModel, steadyCatch, stock} from "../builders.js";
import {nestedBisection, plainProjection} from "../plain-model.js";
import {priorDraws} from "../random-models.js";
import {deviating, fading, index, tangle} from "./models.js";

describe("the kernel", () => {
  it("follows deviations, a depleted start and depensation as the plain model does", () => {
    const input = tangle();
    input.stocks[2].depensation = {type: "strong", level: fixed(0.05)};
    const living = priorDraws(input, 25).filter(({K}) => K);
    expect(living.length).toBeGreaterThan(15);
    for (const {draw, K, abundance} of living) {
      const plain = plainProjection(input, draw, K);
      for (const of of ["west", "east", "B", "C"])
        for (const year of [1940, 1941, 1966, 1979, 1980, 2008, 2009, 2020])
          expect(abundance(of, year) / plain.abundance(of, year)).toBeCloseTo(1, 7);
      expect(plain.abundance("coast", 2004) / draw["B:target"]).toBeCloseTo(1, 5);
    }
  });

  it.each(["weak", "strong"] as const)("with %s depensation, solves the K that bisection does", (type) => {
    const depensation = {type, level: drawn("uniform", 0.02, 0.3)};
    const input = simpleModel(
      {},
      {depensation, initialDepletion: drawn("uniform", 0.3, 1.4), ...deviating(fixed(0.1), 1950, 2030)}
    );
    for (const {draw, K} of priorDraws(input, 30)) expect(K[0] / nestedBisection(input, draw)![0]).toBeCloseTo(1, 5);
  });
});

describe("the MSY level", () => {
  const D = {none: () => 1, weak: (P, d) => 1 - 2 ** (-P / d), strong: (P, d) => (P - d) / (1 - d)};

  it.each([
    [0.6, undefined, 0],
    [0.37, undefined, 0],
    [0.98, undefined, 0],
    [0.62, "weak", 0.15],
    [0.75, "strong", 0.2]
  ] as const)("of %d with %s depensation gives a μ whose curve peaks there", (msyl, type, d) => {
    const mu = exponentFor(msyl, type, d);
    const peak = greatest(range(1e-5, 1, 1e-5), (P) => P * (1 - P ** mu) * D[type ?? "none"](P, d))!;
    expect(peak).toBeCloseTo(msyl, 4);
    expect(msyLevel(mu, type, d)).toBeCloseTo(msyl, 9);
  });

  it("is rejected where no μ gives it", () => {
    const {diagnostics} = fit(simpleModel({}, {mu: undefined, msyl: drawn("uniform", 0.3, 0.7)}), {draws: 200});
    const {cause, subject, priorShare} = diagnostics.rejections[0];
    expect([cause, subject]).toEqual(["invalid-value", "A:msyl"]);
    expect(priorShare).toBeCloseTo((1 / Math.E - 0.3) / 0.4, 1.5);
  });
});

it("reference points are those of a Schaefer stock worked by hand", () => {
  const ofStock = {r: fixed(0.2), mu: fixed(1), initialDepletion: fixed(0.4)};
  const {row, tables} = fit(
    model({
      years: {first: 2000, present: 2001, last: 2002},
      stocks: [stock("A", {kind: "K", value: fixed(1000)}, ofStock)],
      catches: [steadyCatch("A", 2000, 2001, 60)],
      report: {abundance: [], depletion: [2000], catches: [], msy: [2001]}
    }),
    {draws: 10}
  );
  const N = 400 + 0.2 * 400 * 0.6 - 60;
  const wanted = {K: 1000, "N2000/K": 0.4, MSY: 50, Nmsy: 500, Fmsy: 0.1, "N2001/Nmsy": N / 500, "F2001/Fmsy": 600 / N};
  for (const [quantity, value] of Object.entries(wanted)) expect(row("A", quantity).estimate).toBeCloseTo(value, 7);
  expect(tables.depletion[0].estimate).toBeCloseTo(0.4, 9);
  expect(tables.curve.find(({depletion}) => depletion === 0.2)!.estimate).toBeCloseTo(32, 9);
  expect(tables.kobe.at(-1)).toMatchObject({year: 2001, both: 1, neither: 0, catch: expect.closeTo(60, 9)});
});

it("projections keep deviating with the same deviations, and replacement yield has none", () => {
  const input = simpleModel(
    {
      report: {abundance: [2010, 2030], depletion: [2010, 2030], catches: []},
      projections: {catches: [0, 1e-6], years: [2030]},
      advice: {recoveryFactor: 0.5, rMax: 0.04, horizon: 5, probability: 0.7}
    },
    deviating(fixed(0.08), 1951, 2030)
  );
  const {draws, tables, draw} = fit(input, {draws: 500});
  const above = draws["A:N2030/K"].filter((depletion) => depletion > 0.54).length / 500;
  expect(tables.projections.map(({aboveProtection}) => aboveProtection)).toEqual([above, above]);
  const future = tables.deviations.filter(({year}) => year > 2010);
  expect(median(future, ({p95}) => p95)).toBeCloseTo(1.645 * 0.08, 1.7);
  const one = draw(7);
  expect(one["A:RY"]).toBeCloseTo(one["A:r"] * one["A:N2010"] * (1 - one["A:N2010/K"] ** 2.39), 4);
});

describe("a likelihood", () => {
  const likelihoodOf = (rest) => {
    const observation = index("A", [2000, 2001], [Math.E ** 0.3, Math.E ** -0.1], rest);
    return typeOf(observation).likelihood(observation);
  };
  const N = Float64Array.of(1, 1);

  it("with one σ is Σe²/2σ² + n·ln σ", () => {
    const value = likelihoodOf({sigma: fixed(0.5)}).negativeLogLikelihood(N, Float64Array.of(0.5));
    expect(value).toBeCloseTo((2 * 0.2 ** 2) / 0.5 + 2 * Math.log(0.5), 12);
  });

  it.each([
    ["cv", (v: number) => v],
    ["lognormal", Math.log1p]
  ])("with correlated errors and sigma: %s is the bivariate normal's", (sigma, scaled) => {
    const likelihood = likelihoodOf({sigma, correlation: fading(2, 0.5), q: fixed(1), additionalCv: fixed(0.1)});
    const [own, whole, shared] = [0.04, 0.05, 0.02].map(scaled);
    const determinant = whole ** 2 - shared ** 2;
    const distance = (whole * (0.3 ** 2 + 0.1 ** 2) + 2 * shared * 0.3 * 0.1) / determinant;
    const wanted = distance / 2 + Math.log(determinant / (own ** 2 - shared ** 2)) / 2;
    expect(likelihood.negativeLogLikelihood(N, Float64Array.of(0.1, 1))).toBeCloseTo(wanted, 12);
  });

  it("that is peeled keeps the correlations of the years that are left", () => {
    const observation = index("A", [2000, 2001, 2002], [1, 2, 3], {correlation: fading(3, 0.5)});
    expect(typeOf(observation).until(observation, 2001)).toMatchObject({correlation: fading(2, 0.5)});
  });
});
