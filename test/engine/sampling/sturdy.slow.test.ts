import {deviation, mean, range, sum} from "d3";
import {describe, expect, it} from "vitest";
import {sampleAdaptively} from "../../../src/engine/sampling/adaptive.js";
import {sampleChains} from "../../../src/engine/sampling/chains.js";
import {Effort} from "../../../src/engine/sampling/effort.js";
import {DISAGREEMENT_LIMIT, judge} from "../../../src/engine/sampling/second-run.js";
import {sampleByImportance} from "../../../src/engine/sampling/importance.js";
import {rankRoutes} from "../../../src/engine/sampling/routes.js";
import {type Yardstick, Straightened} from "../../../src/engine/sampling/straightened.js";
import {temper} from "../../../src/engine/sampling/tempering.js";
import {columnOf} from "../../../src/engine/statistics/arrays.js";
import {cube, taskOf} from "./cube.js";

const always = () => true;
const logBump = (distance: number, sd: number) => -((distance / sd) ** 2) / 2 - Math.log(sd * Math.sqrt(2 * Math.PI));

/** x is uniform, y follows a parabola, and the evidence is 1. */
const ridge = (sd: number, end = 1) =>
  cube(2, ([x, y]) => (x < end ? logBump(y - 0.2 - 2 * (x - 0.5) ** 2, sd) : -Infinity));

describe("a change of coordinates keeps the prior whole", () => {
  it.each<[string, (u: number) => number]>([
    ["rises steeply from where it has no value", (u) => (u > 0.4 ? Math.log(1e4 * (u - 0.4)) : -Infinity)],
    ["rises and falls", (u) => 3 * u + Math.sin(25 * u)],
    ["falls", (u) => -5 * u],
    ["jumps", (u) => u + Math.floor(3 * u)],
    ["has a value only in the middle", (u) => (Math.abs(u - 0.3) < 0.1 ? 10 * u : -Infinity)],
    ["is constant", () => 2]
  ])("when the yardstick %s", (_, reading) => {
    const yardstick: Yardstick = {
      coordinate: 0,
      centre: 1,
      scale: 2,
      effort: 0,
      readerOf: () => (_draws, trials) => Float64Array.from(trials, reading)
    };
    const count = 40_000;
    const evenly = Float64Array.from(range(count), (i) => (i + 0.5) / count);
    const flat = cube(1, () => 0);
    const {records, logLikelihoods} = new Straightened(flat, [yardstick]).evaluate(evenly, count, count);
    for (const cut of [0.1, 0.35, 0.5, 0.8, 1]) {
      expect(sum(records, (u, i) => (u <= cut ? Math.exp(logLikelihoods[i]) : 0)) / count).toBeCloseTo(cut, 2);
    }
  });
});

describe("a tempered run", () => {
  it("follows a ridge 2,000 times longer than it is wide", () => {
    const {posterior, survey, random} = taskOf(ridge(0.0005), 0);
    const {particles, logMeanWeight, logMeanVariance} = temper(posterior, survey, 2000, random, always);
    expect(Math.abs(deviation(columnOf(particles.records, 2, 0))! - Math.sqrt(1 / 12))).toBeLessThan(0.015);
    expect(Math.abs(logMeanWeight)).toBeLessThan(4 * Math.sqrt(logMeanVariance));
  });

  it("goes on as chains, whose effective size is no boast", () => {
    // Each coordinate is Beta(20, 1).
    const [centre, variance] = [20 / 21, 20 / (21 * 21 * 22)];
    const task = taskOf(
      cube(12, (point) => 19 * sum(point, Math.log)),
      1000
    );
    const sample = sampleChains(task, temper(task.posterior, task.survey, 600, task.random, always), always);
    const errorVariance = variance * (1 / sample.effectiveSize + 1 / 1000);
    const scores = range(12).map((k) => (mean(columnOf(sample.records, 12, k))! - centre) ** 2 / errorVariance);
    expect(sample.effectiveSize).toBeGreaterThanOrEqual(2000);
    // The 99.9% point of χ² on 12 degrees of freedom.
    expect(sum(scores)).toBeLessThan(32.9);
  });
});

describe("the second run", () => {
  /** Samples a ridge that ends early, as a sampler does that has lost its tail, and judges it as the whole ridge. */
  function verdictWithout(lost: number) {
    const task = taskOf(ridge(0.01, 1 - lost), 2000);
    const [fitted] = rankRoutes(task, new Effort(1), always);
    const sample = sampleByImportance(task, fitted, {effort: new Effort(1), share: 1, leastSize: 0});
    const whole = taskOf(ridge(0.01), 0, 2);
    const run = temper(whole.posterior, whole.survey, 1000, whole.random, always);
    return {byQuantiles: judge(sample, run), byWeights: judge(sample, run, fitted.proposal)};
  }

  it("passes a right sample", () => expect(verdictWithout(0).byWeights.passed).toBe(true));

  it("finds by the quantiles that a fifth of the posterior is lost", () => {
    expect(verdictWithout(0.2).byQuantiles.disagreement).toBeGreaterThan(DISAGREEMENT_LIMIT);
  });

  it("finds by the weights a small mode that the proposal never reaches", () => {
    const bump = ([x, y]: Float64Array, at: number) => Math.exp(logBump(x - at, 0.003) + logBump(y - at, 0.003));
    const modes = (share: number) =>
      cube(2, (point) => Math.log((1 - share) * bump(point, 0.3) + share * bump(point, 0.4) + 1e-300));
    const task = taskOf(modes(0), 2000);
    const [fitted] = rankRoutes(task, new Effort(1), always);
    const sample = sampleByImportance(task, fitted, {effort: new Effort(1), share: 1, leastSize: 0});
    const whole = taskOf(modes(0.03), 0, 2);
    const run = temper(whole.posterior, whole.survey, 1000, whole.random, always);
    expect([judge(sample, run).passed, judge(sample, run, fitted.proposal).passed]).toEqual([true, false]);
  });
});

// Whether the effort is enough turns on the last digit of the arithmetic, for about one seed in four.
it("a ridge that defeats the first method mostly gets a full sample from the second, and is always right", () => {
  const samples = range(1, 4).map((seed) => sampleAdaptively(taskOf(ridge(0.0001), 2000, seed), 1_000_000));
  const full = samples.filter(({stage, effortLimitReached}) => stage === "particles" && !effortLimitReached);
  expect(full.length).toBeGreaterThan(samples.length / 2);
  for (const sample of samples) {
    expect(sample.guard?.passed).toBe(true);
    expect(Math.abs(mean(columnOf(sample.records, 2, 1))! - (0.2 + 2 / 12))).toBeLessThan(0.015);
    expect(Math.abs(sample.logMeanWeight)).toBeLessThan(4 * Math.sqrt(sample.logMeanVariance));
  }
});
