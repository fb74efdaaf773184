import {sum} from "d3";
import {describe, expect, it} from "vitest";
import type {Effect, ProductionInput, RecapturesObservation} from "../../../src/engine/production/input.js";
import {lifeHistory} from "./age-sex/aged-models.js";
import {plainModel} from "./age-sex/plain-ages.js";
import {
  drawn,
  fit,
  fixed,
  model,
  named,
  prior,
  simpleModel,
  span,
  steadyCatch,
  stock,
  survey,
  target
} from "./builders.js";
import {nestedBisection, plainProjection} from "./plain-model.js";
import {deviating, tangle} from "./process-error/models.js";
import {priorDraws} from "./random-models.js";

function effectsOn(of: string): Effect[] {
  const rows = (from: number, to: number, value: (year: number) => number) =>
    span(from, to).map((year) => ({year, value: value(year)}));
  return [
    {name: `ice-${of}`, type: "capacity", of, size: drawn("normal", 0, 0.15), rows: rows(1990, 2015, Math.sin)},
    {
      name: `nets-${of}`,
      type: "deaths",
      of,
      size: drawn("uniform", 0, 0.002),
      rows: rows(1980, 2020, (year) => year - 1980)
    },
    {name: `die-off-${of}`, type: "deaths", of, size: fixed(0.2), rows: rows(1999, 2000, () => 1)}
  ];
}

function twoGrounds(rest: Partial<ProductionInput> = {}): ProductionInput {
  return model({
    parameters: [{name: "visits", value: prior("uniform", 0, 0.3)}],
    stocks: [stock("W", target("W", 2005, 4000, 0.1)), stock("E", target("east", 2008, 6000, 0.1))],
    pools: [
      {
        name: "west",
        members: [
          {of: "W", weight: named("visits", true)},
          {of: "E", weight: fixed(0.05)}
        ]
      },
      {
        name: "east",
        members: [
          {of: "W", weight: named("visits")},
          {of: "E", weight: fixed(0.95)}
        ]
      }
    ],
    catches: [steadyCatch("west", 1955, 1969, 400), steadyCatch("E", 1960, 1975, 300)],
    movement: [{name: "grounds", among: ["W", "E"], rate: drawn("uniform", 0, 0.05)}],
    ...rest
  });
}

describe("the year agrees with its plain twin", () => {
  it("when effects and movement meet parts, pools, depensation and process error", () => {
    const input = tangle();
    input.effects = [...effectsOn("A"), ...effectsOn("B")];
    input.movement = [{name: "coast", among: ["B", "C"], rate: drawn("uniform", 0, 0.03)}];
    const living = priorDraws(input, 30).filter(({K}) => K);
    expect(living.length).toBeGreaterThan(10);
    for (const {draw, K, abundance} of living) {
      const plain = plainProjection(input, draw, K);
      for (const year of [1941, 1966, 1991, 2000, 2001, 2019]) {
        for (const of of ["west", "east", "B", "C"])
          expect(abundance(of, year) / plain.abundance(of, year)).toBeCloseTo(1, 7);
        for (const of of ["nets-A", "die-off-A", "nets-B"])
          expect(abundance(of, year)).toBeCloseTo(plain.deaths(of, year), 4);
      }
      expect(plain.abundance("coast", 2004) / draw["B:target"]).toBeCloseTo(1, 5);
    }
  });

  it("when a life history meets effects and process error, from the first year on", () => {
    const history = lifeHistory({firstBirth: drawn("log_normal", 2, 0.3), recruitmentAge: fixed(0.5)});
    const input = simpleModel(
      {effects: effectsOn("A"), catches: [steadyCatch("A", 1955, 1969, 400, {femaleShare: fixed(0.6)})]},
      {lifeHistory: history, initialDepletion: fixed(0.8), ...deviating(fixed(0.05), 1950, 2030)}
    );
    const living = priorDraws(input, 30).filter(({K}) => K);
    expect(living.length).toBeGreaterThan(15);
    for (const {draw, K, abundance} of living) {
      const {count} = plainModel(input, draw)!(K);
      for (const year of [1950, 1951, 1970, 2000, 2030])
        expect(abundance("A", year) / count("A", year)).toBeCloseTo(1, 5);
      expect(count("A", 2005) / draw["A:target"]).toBeCloseTo(1, 4);
    }
  });
});

it("with movement, the solver finds the K's that nested bisection finds, and no others", () => {
  const input = twoGrounds();
  const draws = priorDraws(input, 8);
  expect(draws.filter(({K}) => K).length).toBeGreaterThan(3);
  for (const {draw, K} of draws) {
    const plain = nestedBisection(input, draw, 30);
    expect(Boolean(K)).toBe(plain !== undefined);
    plain?.forEach((value, s) => expect(K[s] / value).toBeCloseTo(1, 5));
  }
});

it("a stock that a past catch wiped out is rejected, though whales then move in", () => {
  const stocks = ["W", "E"].map((name) => stock(name, {kind: "K", value: fixed(1000)}, {r: fixed(0)}));
  const input = twoGrounds({stocks, catches: [steadyCatch("W", 1960, 1960, 2000, {times: [drawn("uniform", 0, 1)]})]});
  const [{cause, subject, priorShare}] = fit(input, {draws: 10, brief: true}).diagnostics.rejections;
  expect([cause, subject, priorShare]).toEqual(["died-out", "W", expect.closeTo(0.5, 1)]);
});

it("an effect's total deaths run up to and including the present year", () => {
  const effects = effectsOn("A");
  const input = simpleModel({effects, observations: [survey("nets-A", 2010, 100, 0.5)]});
  const draw = fit(input, {draws: 10, brief: true}).draw(3);
  const {deaths} = plainProjection(input, draw, [draw["A:K"]]);
  expect(draw["A:deaths:nets-A"] / sum(span(1950, 2010), (year) => deaths("nets-A", year))).toBeCloseTo(1, 7);
  expect(draw["nll:nets-A-2010"]).toBeCloseTo((Math.log(100 / deaths("nets-A", 2010)) / 0.5) ** 2 / 2, 6);
});

it("recaptures between places follow each whale's home year by year", () => {
  const counts = (...values: number[]) => values.map((count, i) => ({year: 2000 + 3 * i, count}));
  const observation: RecapturesObservation = {
    ...{type: "recaptures", name: "across", of: "east", markedIn: "west", weight: 1, mortality: 0.04},
    captures: counts(200, 0, 150),
    examined: counts(0, 310, 280),
    rows: [
      {released: 2000, year: 2003, count: 2},
      {released: 2000, year: 2006, count: 4},
      {released: 2003, year: 2006, count: 0}
    ]
  };
  const input = twoGrounds({observations: [observation]});
  const living = priorDraws(input, 10).filter(({K}) => K);
  expect(living.length).toBeGreaterThan(3);
  for (const {draw, K, abundance, logLikelihood} of living) {
    const [m, visits] = [draw["rate:grounds"], draw.visits];
    const terms = observation.rows.map(({released, year, count}) => {
      let inWest = ((1 - visits) * abundance("W", released)) / abundance("west", released);
      for (let y = released; y < year; y++) inWest = (1 - m) * inWest + (m * K[0]) / (K[0] + K[1]);
      const present = inWest * visits + (1 - inWest) * 0.95;
      const pairs = (released === 2000 ? 200 : 0) * (year === 2003 ? 310 : 280) * Math.exp(-0.04 * (year - released));
      const mean = (pairs * present) / abundance("east", year);
      return mean - (count && count * Math.log(mean));
    });
    expect(-logLikelihood).toBeCloseTo(sum(terms), 8);
  }
});

it("males that are marked and seen again in one stock are as likely with marked_in as without", () => {
  const captures = [2000, 2003].map((year) => ({year, count: 200}));
  const rows = [{released: 2000, year: 2003, count: 9}];
  const photos = {type: "recaptures", name: "photos", of: "A", counts: "males", weight: 1, mortality: 0.04} as const;
  const [plain, marked] = [{}, {markedIn: "A"}].map((place) => {
    const input = simpleModel({observations: [{...photos, ...place, captures, rows}]}, {lifeHistory: lifeHistory()});
    return priorDraws(input, 10).flatMap(({K, logLikelihood}) => (K ? [logLikelihood] : []));
  });
  expect(plain.filter(Number.isFinite).length).toBeGreaterThan(3);
  expect(marked).toEqual(plain.map((value) => expect.closeTo(value, 8)));
});
