import {deviation, mean, range, variance} from "d3";
import {expect, test} from "vitest";
import {checksOf} from "../../../src/engine/catch-at-age/checks.js";
import {catchAtAgeModel} from "../../../src/engine/catch-at-age/model.js";
import {overdispersions} from "../../../src/engine/catch-at-age/overdispersion.js";
import {pointFit} from "../../../src/engine/catch-at-age/point-fit.js";
import {simulator} from "../../../src/engine/catch-at-age/simulate.js";
import {createRandom} from "../../../src/engine/statistics/random.js";
import {invent} from "./invented.js";

const fit = (input, draws) => catchAtAgeModel.fit(input, {seed: 1, draws, method: "adaptive"}, () => {});

/** Counting each whale several times multiplies the variance, and adds no information. */
const repeated = (input, times, region = "bay") => ({
  ...input,
  ages: input.ages.map((row) => ({
    ...row,
    counts: row.counts.map((count) => (row.region === region ? times * count : count))
  }))
});

test("simulated ages have the variance that is asked for, and the estimate recovers it", () => {
  const [{likelihood, stock}] = pointFit(invent().input);
  const [ages] = overdispersions(likelihood);
  const shares = new Float64Array(stock.ages);
  likelihood.predictShares(0, shares);
  for (const factor of [1, 3]) {
    const [simulate, random] = [
      simulator(
        likelihood,
        ages.samples.map(() => factor)
      ),
      createRandom(1)
    ];
    const sets = range(1000).map(() => {
      simulate(random, stock.observed);
      return {oldest: stock.observed.counts[12], estimate: overdispersions(likelihood)[0].estimate};
    });
    expect(mean(sets, ({oldest}) => oldest) / (60 * shares[12])).toBeCloseTo(1, 1);
    expect(
      Math.abs(variance(sets, ({oldest}) => oldest) / (60 * shares[12] * (1 - shares[12])) / factor - 1)
    ).toBeLessThan(0.15);
    expect(mean(sets, ({estimate}) => estimate) / factor).toBeCloseTo(1, 1);
  }
});

test("whales that are counted thrice narrow neither kind of interval, and leave other regions alone", () => {
  const {input} = invent({stocks: {north: ["bay", "cape"]}, plusGroup: 8, aged: 100});
  const [once, thrice] = [input, repeated(input, 3)].map((each) => fit(each, 400));
  const [before, after] = [once, thrice].map(({diagnostics}) => diagnostics.stocks[0]);
  expect(after.overdispersion[1].estimate).toBeCloseTo(before.overdispersion[1].estimate, 1);
  before.parameters.forEach(({name, profileLow, profileHigh}, i) => {
    const profile = (after.parameters[i].profileHigh - after.parameters[i].profileLow) / (profileHigh - profileLow);
    const bootstrap = deviation(thrice.draws[name]) / deviation(once.draws[name]);
    for (const ratio of [profile, bootstrap]) expect(Math.abs(ratio - 1), name).toBeLessThan(0.17);
  });
});

test("a check that could not have failed does not apply", () => {
  const {input} = invent({catchSize: 0});
  input.stocks[0].matureFemales.length = 1;
  input.selectivity[1] = {name: "late", years: [2001, 2010], age50: 2, width: 0.6};
  const checks = checksOf(
    fit(
      {
        ...input,
        ages: input.ages.slice(0, 1).map((row) => ({...row, counts: row.counts.map((_, age) => Number(age > 10))}))
      },
      10
    ).diagnostics
  );
  for (const name of ["starts", "mature-females", "harvest-rate", "goodness-of-fit", "overdispersion"])
    expect(
      checks.find(({check}) => check === name),
      name
    ).toMatchObject({verdict: "not-applicable", value: null});
});
