// The sampler against answers that are obtained another way.
import {mean, variance} from "d3";
import {CholeskyDecomposition, Matrix} from "ml-matrix";
import {describe, expect, it} from "vitest";
import type {ProductionInput} from "../../../../src/engine/production/input.js";
import {planOf} from "../../../../src/engine/production/planning/index.js";
import {ProductionPosterior} from "../../../../src/engine/production/posterior/index.js";
import {createRandom} from "../../../../src/engine/statistics/random.js";
import {drawn, fit, fixed, model, prior, span, stock} from "../builders.js";
import {aged, bottleneck, deviating, fading, fishery, index, longHistory, migrating, tangle} from "./models.js";

/** Estimates of the likelihood at some values and the other priors' medians, with guided deviations or with those of the prior. */
function estimates(input: ProductionInput, values: Record<string, number>, count: number, isGuided: boolean) {
  const plain = new ProductionPosterior(planOf(input), createRandom(Number(isGuided)));
  const posterior = isGuided ? plain.guided() : plain;
  const point = posterior.plan.parameters.map(({column, distribution}) =>
    column in values ? distribution.cdf(values[column]) : 0.5
  );
  const evaluate = (size: number, by = posterior) =>
    by.evaluate(
      new Float64Array(size * point.length).map((_, i) => point[i % point.length]),
      size,
      size
    );
  posterior.learn(evaluate(100, plain));
  const weights = evaluate(count).logLikelihoods.map(Math.exp);
  const average = mean(weights)!;
  return {average, spread: Math.sqrt(variance(weights)!) / average, count};
}

// With no growth and no catch, ln N is a random walk, and everything is jointly normal.
describe("a random walk", () => {
  const years = [2003, 2006, 2007, 2012, 2018, 2020];
  const values = [1100, 950, 1300, 1500, 1250, 1700];
  const [cv, correlation] = [0.12, fading(6, 0.6)];
  const walk = (anchor, sd, q?) =>
    model({
      years: {first: 2000, present: 2020, last: 2025},
      stocks: [stock("A", anchor, {r: fixed(0), ...deviating(sd, 2001, 2025)})],
      observations: [index("A", years, values, {correlation, q}, cv)],
      report: {abundance: [2010], depletion: [], catches: []}
    });
  const forwards = {kind: "K", value: fixed(1000)};
  const backwards = {kind: "target", of: "A", year: 2015, prior: prior("uniform", 900, 1100)};

  /** The likelihood, and ln N in 2010, for a walk through 1000 in the year `pinned`. */
  function normalAnswer(sd: number, pinned: number, levelVariance = 0) {
    const shared = (a: number, b: number) =>
      (a - pinned) * (b - pinned) > 0 ? sd * sd * Math.min(Math.abs(a - pinned), Math.abs(b - pinned)) : 0;
    const errors = new Matrix(correlation).mul(cv * cv).add(levelVariance);
    const whole = new CholeskyDecomposition(new Matrix(years.map((a) => years.map((b) => shared(a, b)))).add(errors));
    const halfLogDeterminant = ({lowerTriangularMatrix: root}) => root.diag().reduce((sum, d) => sum + Math.log(d), 0);
    const gaps = Matrix.columnVector(values.map((value) => Math.log(value / 1000)));
    const link = Matrix.columnVector(years.map((year) => shared(2010, year)));
    const logLikelihood =
      -gaps.dot(whole.solve(gaps)) / 2 -
      halfLogDeterminant(whole) +
      halfLogDeterminant(new CholeskyDecomposition(errors));
    return {
      likelihood: Math.exp(logLikelihood),
      centre: Math.log(1000) + link.dot(whole.solve(gaps)),
      variance: shared(2010, 2010) - link.dot(whole.solve(link))
    };
  }

  it.each([
    ["forwards", forwards, 2000],
    ["backwards", backwards, 2015]
  ])("%s, has the exact likelihood, and wastes only the draws from the prior", (_, anchor, pinned) => {
    for (const q of [fixed(1), undefined]) {
      const {average, spread} = estimates(walk(anchor, fixed(0.08), q), {}, 4000, true);
      expect(average / normalAnswer(0.08, pinned, q ? 0 : 1e5).likelihood).toBeCloseTo(1, 1.5);
      expect(spread).toBeLessThan(0.42);
    }
  });

  it("with a vague prior on q, integrates it out", () => {
    const {average} = estimates(walk(forwards, fixed(0.08), drawn("log_normal", 0, 1)), {}, 4000, true);
    // A normal ln q is one more error that all years share, but is no part of the constant that −ln L leaves out.
    const level = new CholeskyDecomposition(new Matrix(correlation).mul(cv * cv)).solve(Matrix.ones(6, 1)).sum();
    expect(average / (normalAnswer(0.08, 2000, 1).likelihood / Math.sqrt(1 + level))).toBeCloseTo(1, 1.5);
  });

  it("with a prior on its SD, matches a grid over that SD", () => {
    const grid = span(1, 400).map((i) => ({
      sd: (0.3 * (i - 0.5)) / 400,
      ...normalAnswer((0.3 * (i - 0.5)) / 400, 2000)
    }));
    const evidence = mean(grid, ({likelihood}) => likelihood)!;
    const expected = (of) => mean(grid, (point) => point.likelihood * of(point))! / evidence;
    const centre = expected((point) => point.centre);

    const {draws, diagnostics} = fit(walk(forwards, drawn("uniform", 0, 0.3), fixed(1)), {draws: 5000});
    const logN = draws["A:N2010"].map(Math.log);
    expect(Math.abs(diagnostics.logEvidence - Math.log(evidence))).toBeLessThan(0.02);
    expect(Math.abs(mean(draws["A:process_sd"])! - expected(({sd}) => sd))).toBeLessThan(0.004);
    expect(Math.abs(mean(logN)! - centre)).toBeLessThan(0.01);
    expect(variance(logN)! / expected((point) => point.variance + (point.centre - centre) ** 2)).toBeCloseTo(1, 0.5);
  });
});

describe("guided deviations weigh a draw as those from the prior do", () => {
  const known = fishery(6);
  known.observations = known.observations.map((each) => ({...each, q: fixed(0.24), sigma: fixed(0.12)}));

  it.each([
    ["in a fishery", known, {"A:K": 280}, 12_000, 0.5],
    ["where one K leads to a narrow escape or an early recovery", bottleneck(), {"A:r": 0.09, "A:K": 8000}, 20_000, 1],
    ["after a long history, backwards", longHistory(270), {"A:r": 0.015, "A:target": 4500}, 3000, 0.6],
    ["with stocks, parts, pools and every type of observation", tangle(), {}, 5000, 0.5],
    ["with a life history, a die-off, and counts of calves and of the dead", aged(), {}, 6000, 0.5],
    ["where whales move, and are seen again in another place", migrating(), {}, 15_000, 0.5]
  ])("%s", (_, input, values, count, spreadRatio) => {
    const [plain, guided] = [
      estimates(input, values, count, false),
      estimates(input, values, Math.round(count / 3), true)
    ];
    const error = Math.hypot(...[plain, guided].map(({spread, count}) => spread / Math.sqrt(count)));
    expect(error).toBeLessThan(0.04);
    expect(Math.abs(guided.average / plain.average - 1)).toBeLessThan(4 * error);
    expect(guided.spread).toBeLessThan(spreadRatio * plain.spread);
  });
});

it("a prior on K behind a deep bottleneck keeps the tail of r that draws from the prior find", () => {
  const plain = fit(bottleneck(), {method: "sir", initial: 100_000, draws: 3000, brief: true});
  const {diagnostics, draws} = fit(bottleneck(), {draws: 2000, brief: true});
  const fast = (values) => values.filter((r) => r > 0.06).length / values.length;
  expect(diagnostics.straightened).toBe(true);
  expect(Math.abs(diagnostics.logEvidence - plain.diagnostics.logEvidence)).toBeLessThan(0.08);
  expect(fast(plain.draws["A:r"])).toBeGreaterThan(0.08);
  expect(Math.abs(fast(draws["A:r"]) - fast(plain.draws["A:r"]))).toBeLessThan(0.04);
});
