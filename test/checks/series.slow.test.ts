import {mean, range} from "d3";
import {describe, expect, test} from "vitest";
import {DEFAULT_ADVICE} from "../../src/engine/production/advice-terms.js";
import {evidence} from "../../src/engine/production/checks/evidence.js";
import {reviewProduction} from "../../src/engine/production/checks/review.js";
import {envelopeErrors} from "../../src/engine/statistics/envelope-errors.js";
import {normalQuantile} from "../../src/engine/statistics/normal.js";
import {runsTest} from "../../src/engine/statistics/runs.js";
import {isBorderline} from "../../src/engine/verdicts.js";
import {drawn, fit, fixed, simpleModel, stock, survey, target} from "../engine/production/builders.js";

const review = (...inputs) => reviewWith({}, inputs);

async function reviewWith(sampling, inputs) {
  const scenarios = inputs.map((input, i) => ({name: `run-${i}`, input, sampling: {seed: 1, method: "adaptive"}}));
  const fits = inputs.map((input) => fit(input, sampling));
  const {checks, tables} = await reviewProduction({scenarios, average: []}, fits, async (input, own) =>
    fit(input, {...own, ...sampling})
  );
  return {tables, check: (name, subject) => checks.find((row) => row.check === name && row.subject === subject)};
}

/** A stock with no catch stays at K, so its posterior has closed forms. */
const steady = (observations, anchor = {kind: "K", value: drawn("log_uniform", 400, 40_000)}) =>
  simpleModel({catches: [], observations}, {anchor, r: fixed(0.05)});
const series = (name, logs, rest = {}) => ({
  ...survey("A", 0, 0, 0),
  name,
  rows: logs.map((log, i) => ({year: 2001 + i, value: 4000 * Math.exp(log), cv: 0.2})),
  ...rest
});

describe("the runs test", () => {
  test("gives the share of all orders that have so few runs", () => {
    const orders = range(2 ** 10).map((bits) => range(10).map((i) => ((bits >> i) & 1) - 0.5));
    const tests = orders.map(runsTest);
    for (const {above, runs, p, leastP} of tests.filter((_, i) => i % 7 === 0)) {
      const alike = tests.filter((other) => other.above === above);
      expect(p).toBeCloseTo(
        mean(alike, (other) => Number(other.runs <= runs)),
        12
      );
      expect(leastP).toBeCloseTo(Math.min(...alike.map((other) => other.p)), 12);
    }
  });

  test("leaves out zeros, and stays finite for a long series", () => {
    expect(runsTest([1, 0, 1, -1, 1e-15])).toMatchObject({above: 2, below: 1, runs: 2});
    expect(runsTest(range(2000).map((i) => (i % 4) - 1.5)).p).toBeCloseTo(0.5, 1);
  });

  test("flags too few runs but not too many, and does not apply where no order could fail", () => {
    const step = range(10).map((i) => (i < 5 ? 0.1 : -0.1));
    const zigzag = range(10).map((i) => (i % 2 ? 0.1 : -0.1));
    return review(steady([series("step", step), series("zigzag", zigzag), series("short", step.slice(2, 8))])).then(
      ({check}) => {
        expect(check("runs-test", "step")).toMatchObject({verdict: "flag", value: expect.closeTo(2 / 252, 12)});
        expect(check("runs-test", "zigzag")).toMatchObject({verdict: "pass", value: expect.closeTo(1, 12)});
        expect(check("runs-test", "short").verdict).toBe("not-applicable");
      }
    );
  });
});

test("the hindcast predicts each withheld value from the earlier ones alone, q included", async () => {
  const zigzag = [0.2, -0.2, 0.3, -0.1, 0.25, -0.3, 0.1, -0.2];
  const trend = range(8).map((i) => -5 + 0.1 * i);
  const {check} = await review(steady([series("zigzag", zigzag), series("trend", trend, {type: "index"})]));
  // A steady stock predicts the mean of the earlier logs.
  const mase = (logs) =>
    mean(range(3, 8), (i) => Math.abs(mean(logs.slice(0, i)) - logs[i])) /
    mean(range(3, 8), (i) => Math.abs(logs[i - 1] - logs[i]));
  expect(check("hindcast-mase", "zigzag")).toMatchObject({verdict: "pass", value: expect.closeTo(mase(zigzag), 1)});
  expect(check("hindcast-mase", "trend")).toMatchObject({verdict: "flag", value: expect.closeTo(mase(trend), 6)});
});

test("a large move is flagged however wide the intervals are", async () => {
  // With so many draws, the move's Monte Carlo error is a fifth of the tolerance.
  const {check, tables} = await reviewWith({draws: 30_000}, [
    steady([survey("A", 2000, 3000, 0.6), survey("A", 2005, 6000, 0.6)])
  ]);
  const [full, without] = ["", "A-2000"].map((name) =>
    tables.influence.find((row) => row.without === name && row.quantity === "N2010")
  );
  expect(without.estimate).toBeLessThan(full.p95);
  expect(check("influence", "A-2000")).toMatchObject({verdict: "flag", value: expect.closeTo(Math.SQRT2 - 1, 1)});
});

test("a verdict within Monte Carlo error of its limit says so, and a clear one does not", async () => {
  const at = (z) => series(`z${z}`, [0.2 * z]);
  const {check} = await review(steady([at(0.5), at(1.96), at(2.8)], {kind: "K", value: fixed(4000)}));
  expect([0.5, 1.96, 2.8].map((z) => isBorderline(check("predictive-p", `z${z}`)))).toEqual([false, true, false]);
  expect(check("influence", "z0.5").verdict).toBe("not-applicable");
  expect(check("mohn-rho", "").verdict).toBe("not-applicable");
});

test("a year's Monte Carlo errors are those of a normal sample's quantiles", () => {
  const [p05, p25, p75, p95] = [0.05, 0.25, 0.75, 0.95].map(normalQuantile);
  expect(envelopeErrors({p05, p25, p75, p95}, 100)).toEqual({
    estimateError: expect.closeTo(0.1253, 3),
    p05Error: expect.closeTo(0.2113, 3),
    p95Error: expect.closeTo(0.2113, 3)
  });
});

test("Mohn's ρ does not apply to a stock that the peels leave alone", async () => {
  const input = steady([series("s", [0, 0.1, 0.2, 0.1, 0, 0.1]), survey("B", 1990, 500, 0.2)]);
  input.stocks.push(stock("B", target("B", 1990, 500, 0.2)));
  const {check} = await review(input);
  expect(["A", "B"].map((name) => check("mohn-rho", name).verdict)).toEqual(["pass", "not-applicable"]);
});

test("Mohn's ρ is not told as a pattern when one peel makes it", async () => {
  const {note} = (await review(steady([series("s", [1, -1, 0, 0])]))).check("mohn-rho", "A");
  expect(note).toMatch(/^It comes from the peel to 2001, which is 170% too high\. Without that, ρ is −?0\.0\d\./);
});

test("a refit without a stock's only measure is marked as adrift", async () => {
  const {tables} = await review(steady([survey("A", 2005, 4000, 0.1)], target("A", 2005, 4000, 0.1)));
  expect(new Set(tables.influence.map(({without, adrift}) => `${without} ${adrift}`))).toEqual(
    new Set([" 0", "A-2005 1"])
  );
});

test("a lone estimate that the fit cannot reach is still flagged", async () => {
  const input = steady([survey("A", 2000, 4000, 0.1)]);
  input.stocks[0].minAbundance = 6000;
  expect((await review(input)).check("predictive-p", "A-2000").verdict).toBe("flag");
});

test("a Bayes factor says how much of it comes from the targets' ranges", async () => {
  const ranged = (cv) => steady([survey("A", 2005, 4000, 0.1)], target("A", 2005, 4000, cv));
  const [, wide, same] = (await review(ranged(0.1), ranged(0.8), ranged(0.1))).tables.evidence;
  expect(wide.bayesFactor).toBeCloseTo(1 / 8, 1);
  expect(wide.caution).toMatch(/range differs from that of “run-0”.*multiply the Bayes factor by 0\.13\./);
  expect(same.caution).toBe("");
});

test.each([
  [
    "one wild value in a long series",
    series(
      "s",
      range(40).map((i) => (i === 20 ? 1.2 : 0))
    ),
    1
  ],
  [
    "the same value at a low weight",
    series(
      "s",
      range(40).map((i) => (i === 20 ? 1.2 : 0)),
      {weight: 0.1}
    ),
    0
  ],
  ["a mild misfit", series("s", [0.45, -0.45]), 0],
  [
    "a chance sighting where few were expected",
    {
      type: "sightings",
      name: "s",
      of: "A",
      weight: 1,
      rows: range(30).map((i) => ({year: 1980 + i, effort: 1, count: Number(i === 3)}))
    },
    0
  ]
])("only a gross misfit is a conflict: %s", (_, observation, count) => {
  expect(
    fit(steady([observation]), {draws: 500}).warnings.filter((text) => text.includes("gross conflict"))
  ).toHaveLength(count);
});

test("one predicted year is no test of skill", async () => {
  const {check} = await review(steady([series("s", [0, 0.5])]));
  expect(check("hindcast-mase", "s")).toMatchObject({verdict: "not-applicable", nominal: expect.closeTo(1, 0)});
});

test("a peel that says next to nothing is left out of Mohn's ρ", async () => {
  const input = steady([series("s", [1.5, 0, 0, 0])]);
  input.observations[0].rows[0].cv = 2;
  const {check, tables} = await review(input);
  expect(check("mohn-rho", "A")).toMatchObject({verdict: "pass", value: expect.closeTo(0, 1)});
  expect(check("mohn-rho", "A").caveat).toMatch(/^The peel to 2001 is left out/);
  expect(new Set(tables.retrospective.filter(({leftOut}) => leftOut).map(({lastYear}) => lastYear))).toEqual(
    new Set([2001])
  );
});

test("a pass under process error is said to mean little", async () => {
  const input = steady([
    series(
      "s",
      range(10).map((i) => (i % 2 ? 0.1 : -0.1))
    )
  ]);
  input.stocks[0].processError = {sd: fixed(0.02), years: [2005, 2010]};
  const {check} = await review(input);
  for (const row of [check("runs-test", "s"), check("mohn-rho", "A")])
    expect(row).toMatchObject({verdict: "pass", caveat: expect.stringContaining("a pass means little")});
});

describe("scenarios that give an index other errors", () => {
  const withIndex = (rest) =>
    steady([survey("A", 2005, 4000, 0.2), series("i", [0.5, -0.4, 0.1, -0.3], {type: "index", ...rest})]);
  const weigh = (...inputs) => {
    const scenarios = inputs.map((input, i) => ({name: `run-${i}`, input}));
    return evidence(
      {scenarios, average: ["run-0", "run-1"]},
      inputs.map((input) => fit(input, {draws: 300}))
    );
  };

  test("have the Bayes factor of an integrated q", () => {
    // The stock is steady, so the index's integrated likelihood is σ^(1 − n)·exp(−S/2σ²), with S = 0.5075.
    const marginal = (variance) => variance ** -1.5 * Math.exp(-0.5075 / (2 * variance));
    for (const rest of [{}, {integratesQ: true}]) {
      const [, wide] = weigh(withIndex({}), withIndex({additionalCv: fixed(0.3), ...rest})).evidence;
      expect(wide.bayesFactor).toBeCloseTo(marginal(0.13) / marginal(0.04), 4);
    }
  });

  test("are not compared when a variance is drawn and q is profiled, and the mend is named", () => {
    const additionalCv = drawn("uniform", 0, 1);
    const {evidence: rows, average, checks} = weigh(withIndex({}), withIndex({additionalCv}));
    expect([rows[1].bayesFactor, average]).toEqual([null, []]);
    expect(checks.at(-1).note).toContain('"q: integrated"');
    expect(weigh(withIndex({}), withIndex({additionalCv, integratesQ: true})).evidence[1].against).toBe("run-0");
  });

  test("an average leaves out a change over spans that differ", () => {
    const advised = (generation) => ({...withIndex({}), advice: {...DEFAULT_ADVICE, generation}});
    const changes = (...inputs) =>
      weigh(...inputs)
        .average.map(({quantity}) => quantity)
        .filter((name) => /change/.test(name));
    expect(changes(advised(20), advised(5))).toEqual(["change20"]);
    expect(changes(advised(20), advised(20))).toEqual(["change20", "change3G"]);
  });
});
