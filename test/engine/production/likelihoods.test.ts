import {describe, expect, it} from "vitest";
import type {Observation} from "../../../src/engine/production/input.js";
import {typeOf} from "../../../src/engine/production/observations/index.js";
import {fixed, span} from "./builders.js";

const common = {name: "o", of: "A", weight: 1};

function nll(observation: Observation, abundance: Record<number, number>) {
  const {years, settings, negativeLogLikelihood} = typeOf(observation).likelihood(observation);
  const values = settings.map(({value}) => (value.kind === "fixed" ? value.value : NaN));
  return negativeLogLikelihood(
    Float64Array.from(years, (year) => abundance[year]),
    Float64Array.from(values)
  );
}

const normalDensity = (x: number, sd: number) => Math.exp(-(x * x) / (2 * sd * sd)) / (sd * Math.sqrt(2 * Math.PI));
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const poissonMass = (count: number, mean: number) => (mean ** count * Math.exp(-mean)) / factorial(count);
const product = (values: number[]) => values.reduce((a, b) => a * b, 1);

/** The least value of a function with one minimum, by golden section. */
function least(f: (x: number) => number, low: number, high: number) {
  for (let i = 0; i < 80; i++) {
    const [a, b] = [low + 0.382 * (high - low), low + 0.618 * (high - low)];
    [low, high] = f(a) < f(b) ? [low, b] : [a, high];
  }
  return f(low);
}

const N = {2000: 900, 2001: 1000, 2003: 1400};
const rows = [
  {year: 2000, value: 21, cv: 0.2},
  {year: 2001, value: 18, cv: 0.5},
  {year: 2003, value: 33, cv: 0.1}
];
const errorsAt = (logQ: number) => rows.map(({year, value}) => Math.log(value / N[year]) - logQ);

describe("an absolute estimate", () => {
  const estimate = {...common, type: "absolute" as const, rows: [{year: 2001, value: 1000 * Math.exp(0.6), cv: 0.3}]};

  it("two CVs away scores 2", () => expect(nll({...estimate, sigma: "cv"}, N)).toBeCloseTo(2, 12));

  it("with an additional CV is the normal density, relative to its peak without it", () => {
    const plain = -Math.log(normalDensity(0.6, 0.5) / normalDensity(0, 0.3));
    expect(nll({...estimate, sigma: "cv", additionalCv: fixed(0.4)}, N)).toBeCloseTo(plain, 12);
  });

  it("uses ln(1 + v) as the log-normal variance", () => {
    const plain = -Math.log(
      normalDensity(0.6, Math.sqrt(Math.log(1.25))) / normalDensity(0, Math.sqrt(Math.log(1.09)))
    );
    expect(nll({...estimate, sigma: "lognormal", additionalCv: fixed(0.4)}, N)).toBeCloseTo(plain, 12);
  });
});

describe("an index", () => {
  const index = {...common, type: "index" as const, rows};
  const withCvs = (logQ: number, extra = 0) =>
    -Math.log(
      product(
        errorsAt(logQ).map((e, i) => normalDensity(e, Math.hypot(rows[i].cv, extra)) / normalDensity(0, rows[i].cv))
      )
    );

  it("with σ estimated is the normal likelihood, maximised numerically over q and σ", () => {
    const at = (logQ: number, sd: number) =>
      -Math.log(product(errorsAt(logQ).map((e) => normalDensity(e, sd) * Math.sqrt(2 * Math.PI))));
    expect(nll({...index, sigma: "estimated"}, N)).toBeCloseTo(
      least((logQ) => least((sd) => at(logQ, sd), 0.05, 2), -5, -3),
      9
    );
  });

  it("with CVs is maximised over q", () => {
    expect(nll({...index, sigma: "cv", additionalCv: fixed(0.15)}, N)).toBeCloseTo(
      least((logQ) => withCvs(logQ, 0.15), -5, -3),
      9
    );
  });

  it("with q given uses it", () => {
    expect(nll({...index, sigma: "cv", q: fixed(0.03)}, N)).toBeCloseTo(withCvs(Math.log(0.03)), 10);
  });
});

it("sightings are Poisson, maximised over q, less the factorials", () => {
  const seen = [
    {year: 2000, count: 3, effort: 10},
    {year: 2001, count: 0, effort: 4},
    {year: 2003, count: 7, effort: 12}
  ];
  const at = (q: number) =>
    -Math.log(
      product(seen.map(({year, count, effort}) => poissonMass(count, q * N[year] * effort) * factorial(count)))
    );
  expect(nll({...common, type: "sightings", rows: seen}, N)).toBeCloseTo(least(at, 1e-5, 1e-3), 9);
});

it("recaptures are Poisson in each cell that is given, less the factorials", () => {
  const captures = [
    {year: 2000, count: 50},
    {year: 2001, count: 80},
    {year: 2003, count: 70}
  ];
  const cells = [
    {released: 2000, year: 2001, count: 5},
    {released: 2001, year: 2003, count: 2}
  ];
  const means = [(50 * 80 * Math.exp(-0.03)) / 1000, (80 * 70 * Math.exp(-0.06)) / 1400];
  const plain = -Math.log(poissonMass(5, means[0]) * 120 * poissonMass(2, means[1]) * 2);
  expect(nll({...common, type: "recaptures", captures, rows: cells, mortality: 0.03}, N)).toBeCloseTo(plain, 12);
});

it("a growth rate three standard errors away scores 4.5", () => {
  const growing = Object.fromEntries(span(1990, 2000).map((year) => [year, 500 * Math.exp(0.05 * (year - 1990))]));
  expect(nll({...common, type: "growth", years: [1990, 2000], estimate: 0.08, sd: 0.01}, growing)).toBeCloseTo(4.5, 9);
});

describe("an index with an integrated q", () => {
  const index = {...common, type: "index" as const, rows};
  const correlation = [
    [1, 0.4, 0.1],
    [0.4, 1, -0.2],
    [0.1, -0.2, 1]
  ];

  it.each([
    ["CVs", {sigma: "cv"}],
    ["an additional CV", {sigma: "lognormal", additionalCv: fixed(0.3)}],
    ["one σ", {sigma: fixed(0.07)}],
    ["correlated errors", {sigma: "cv", correlation, additionalCv: fixed(0.2)}]
  ])("and %s is the integral of the likelihood over ln q", (_, errors) => {
    const step = 0.005;
    const integral = span(-7, -1, step).reduce(
      (sum, logQ) => sum + step * Math.exp(-nll({...index, ...errors, q: fixed(Math.exp(logQ))}, N)),
      0
    );
    expect(nll({...index, ...errors, integratesQ: true}, N)).toBeCloseTo(
      -Math.log(integral / Math.sqrt(2 * Math.PI)),
      8
    );
  });
});
