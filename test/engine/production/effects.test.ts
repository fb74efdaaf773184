import {describe, expect, test} from "vitest";
import {DEFAULT_ADVICE} from "../../../src/engine/production/advice-terms.js";
import {stocksReachedBy} from "../../../src/engine/production/checks/measures.js";
import {drawn, fit, fixed, model, span, steadyCatch, stock} from "./builders.js";

const effect = (name, type, size, from, to) => ({
  name,
  type,
  of: "A",
  size,
  rows: span(from, to).map((year) => ({year, value: 1}))
});
const known = (name, K, rest = {}) => stock(name, {kind: "K", value: fixed(K)}, {r: fixed(0.1), mu: fixed(1), ...rest});
const years = {first: 2000, present: 2001, last: 2001};
const report = {abundance: [], depletion: [], catches: []};
const adviceOf = ({tables}, stock) =>
  tables.advice.find((row) => row.stock === stock && row.quantity === "catch-for-increase").value;

describe("a stock whose numbers can be worked out by hand", () => {
  const effects = [
    effect("nets", "deaths", fixed(0.03), 2000, 2007),
    effect("ships", "deaths", fixed(0.01), 2000, 2000),
    effect("heat", "capacity", fixed(Math.log(1.25)), 2001, 2007)
  ];
  const input = model({years, report, effects, stocks: [known("A", 1000)], advice: {...DEFAULT_ADVICE, horizon: 1}});
  const grown = (N) => N + 0.1 * N * (1 - N / 1250);
  const N = 1000 * Math.exp(-0.04);

  test("has its deaths and its capacity in every year", () => {
    const {tables} = fit(input, {draws: 10});
    const near = (...values) => values.map((value) => expect.closeTo(value, 8));
    const deaths = [0.75 * (1000 - N), grown(N) * -Math.expm1(-0.03), 0.25 * (1000 - N), 0];
    expect(tables.deaths.map(({estimate}) => estimate)).toEqual(near(...deaths));
    expect(tables.capacity.map(({estimate}) => estimate)).toEqual(near(1000, 1250));
  });

  test("is advised on top of effects that go on past the model's last year", () => {
    const lighter = {...input, effects: [effect("nets", "deaths", fixed(0.01), 2000, 2007), effects[2]]};
    const result = fit(lighter, {draws: 10});
    const now = 1000 * Math.exp(-0.01);
    const next = grown(now) * Math.exp(-0.01);
    expect(result.row("A", "effect-deaths").estimate).toBeCloseTo(grown(now) - next, 6);
    expect(result.row("A", "RY").estimate).toBeCloseTo(grown(now) - now * Math.exp(0.01), 4);
    expect(adviceOf(result, "A")).toBeCloseTo(grown(next) - next * Math.exp(0.01), 2);
  });

  test("draws a warning only when it is often over twice its capacity", () => {
    const warningsAt = (low) =>
      fit({...input, effects: [effect("heat", "capacity", drawn("uniform", low, 0), 2001, 2001)]}).warnings;
    expect(warningsAt(-0.69)).toEqual([]);
    expect(warningsAt(-1)).toEqual([
      expect.stringMatching(/^In (29|3[0-3])% of the draws, A stands at over twice .* in 2001/)
    ]);
  });
});

describe.each([0.05, 0.5, 1])("stocks that move at a rate of %d", (rate) => {
  const uncertain = {r: drawn("uniform", 0.02, 0.1)};
  const moving = (rest = {}) =>
    model({
      years: {first: 1990, present: 2000, last: 2006},
      report: {...report, abundance: [2000, 2001, 2006]},
      stocks: [known("A", 4000, rest), known("B", 9000, rest), known("C", 1000)],
      catches: [steadyCatch("A", 1990, 1998, 350), steadyCatch("B", 1990, 1998, 500)],
      movement: [{name: "m", among: ["A", "B"], rate: fixed(rate)}],
      advice: DEFAULT_ADVICE
    });
  const taking = (input, from, to, amountOf) => ({
    ...input,
    advice: undefined,
    catches: [...input.catches, ...["A", "B"].map((name) => steadyCatch(name, from, to, amountOf(name)))]
  });

  test("all stay as they are when each takes its replacement yield", () => {
    const advised = fit(moving(), {draws: 10});
    const {row} = fit(
      taking(moving(), 2000, 2000, (name) => advised.row(name, "RY").estimate),
      {draws: 10}
    );
    for (const name of ["A", "B"]) expect(row(name, "N2001").estimate).toBeCloseTo(row(name, "N2000").estimate, 3);
  });

  test("each increase with the stated probability when all take their advised catches", () => {
    const advised = fit(moving(uncertain));
    const {draws} = fit(taking(moving(uncertain), 2001, 2005, (name) => adviceOf(advised, name)));
    for (const name of ["A", "B"]) {
      const increases = draws[`${name}:N2006`].filter((N, draw) => N > draws[`${name}:N2001`][draw]);
      expect(Math.abs(increases.length / 2000 - 0.7)).toBeLessThan(0.04);
    }
  });

  test("are reached by each other's data", () => {
    expect(stocksReachedBy(moving(), "A")).toEqual(["A", "B"]);
  });
});
