import {sum} from "d3";
import * as fc from "fast-check";
import {expect, test} from "vitest";
import {lifeHistory} from "../../../src/engine/catch-at-age/biology.js";
import {Likelihood, logCoefficients} from "../../../src/engine/catch-at-age/likelihood.js";
import {layOutStock} from "../../../src/engine/catch-at-age/stock.js";
import {invent} from "./invented.js";
import {plainNll, plainProjection} from "./plain.js";

const likelihoodOf = (input) => new Likelihood(layOutStock(input, 0, lifeHistory(input.biology)));

function parametersOf({curves}, K, curveOf) {
  const estimated = curves
    .filter(({fixed}) => !fixed)
    .map(({period, region, sex}) => curveOf(period, region, sex || "male"));
  return Float64Array.of(Math.log(K), ...estimated.flatMap(({age50, width}) => [age50, width]));
}

const models = fc
  .record({
    regions: fc.constantFrom(["a"], ["a", "b"], ["a", "b", "c"]),
    plusGroup: fc.integer({min: 1, max: 25}),
    estimate: fc.constantFrom("by-region", "by-region-and-sex"),
    estimatedPeriods: fc.constantFrom(
      [[2001, 2010]],
      [
        [2001, 2004],
        [2005, 2010]
      ]
    ),
    borrowsSurvival: fc.boolean(),
    isPatchy: fc.boolean(),
    maleWeight: fc.constantFrom(1, 0.3, 2.5),
    K: fc.integer({min: 1800, max: 6000}),
    seed: fc.nat()
  })
  .map(({regions, borrowsSurvival, isPatchy, maleWeight, K, ...options}) => {
    const {input, curveOf} = invent({stocks: {one: regions}, aged: 15, catchSize: 8, ...options});
    if (borrowsSurvival) input.biology.plusGroupSurvivalAge = options.plusGroup - 1;
    for (const sample of input.ages) if (sample.sex === "male") sample.weight = sample.year % 3 ? maleWeight : 0;
    if (isPatchy) {
      // One region never takes males, and some years take one sex or neither.
      const isTaken = ({region, sex}) => region !== "b" || sex === "female";
      input.catches = input.catches.filter((cell) => isTaken(cell) && cell.year % (cell.sex === "male" ? 2 : 3) > 0);
      input.ages = input.ages.filter(isTaken);
    }
    const likelihood = likelihoodOf(input);
    return {input, curveOf, K, likelihood, parameters: parametersOf(likelihood.stock, K, curveOf)};
  });

function expectExactGradient({evaluate}, parameters) {
  const gradient = new Float64Array(parameters.length);
  evaluate(parameters, gradient);
  parameters.forEach((value, i) => {
    const slope = (evaluate(parameters.with(i, value + 1e-6)) - evaluate(parameters.with(i, value - 1e-6))) / 2e-6;
    expect(Math.abs(gradient[i] - slope)).toBeLessThan(1e-4 + 1e-6 * Math.abs(slope));
  });
}

test("the projection and the likelihood agree with their plain twins on random models", async () => {
  const property = fc.property(models, ({input, curveOf, K, likelihood, parameters}) => {
    const nll = likelihood.evaluate(parameters) - sum(logCoefficients(likelihood.stock));
    expect(nll).toBeCloseTo(plainNll(input, input.stocks[0], K, curveOf), 7);
    const plain = [...plainProjection(input, input.stocks[0], K, curveOf).values()];
    const numbers = plain.flatMap(({numbers}) => numbers.male.flatMap((males, age) => [males, numbers.female[age]]));
    expect(Math.max(...numbers.map((n, i) => Math.abs(likelihood.projection.numbers[i] / n - 1)))).toBeLessThan(1e-11);
  });
  await fc.assert(property, {seed: 1, numRuns: 40});
});

test("the gradient agrees with central differences on random models", async () => {
  const property = fc.property(models, ({likelihood, parameters}) => expectExactGradient(likelihood, parameters));
  await fc.assert(property, {seed: 2, numRuns: 40});
});

test("the gradient holds where a catch empties some ages", () => {
  const {input, curveOf} = invent();
  input.catches.find(({year}) => year === 2003).value = 3000;
  const likelihood = likelihoodOf(input);
  expectExactGradient(likelihood, parametersOf(likelihood.stock, 2000, curveOf));
  expect(Math.min(...likelihood.projection.escape)).toBeLessThan(0.001);
});

test("a sample's −ln L is that of a binomial worked out by hand", () => {
  // With survival ½ there are as many calves as older whales, and this curve selects them at ½ and ¾: q = 0.4, 0.6.
  const likelihood = likelihoodOf({
    years: {first: 1, last: 1},
    biology: {
      mortality: [Math.LN2, Math.LN2],
      maturity: {age50: 0, width: 1, firstAge: 1},
      resilience: 1,
      compensation: 1
    },
    stocks: [{name: "one", regions: ["a"], matureFemales: [{year: 1, estimate: 100 * Math.exp(0.2), cv: 0.1}]}],
    selectivity: [{name: "only", years: [1, 1], age50: 0, width: 1 / Math.log(3)}],
    catches: [],
    ages: [{year: 1, region: "a", sex: "male", counts: [1, 2]}]
  });
  const nll = likelihood.evaluate(Float64Array.of(Math.log(100))) - logCoefficients(likelihood.stock)[0];
  expect(nll).toBeCloseTo(2 - Math.log(3 * 0.4 * 0.6 ** 2), 12);
});

test.each([1, 12, 40])("an unfished stock with a plus group at %i stays at K, age by age", (plusGroup) => {
  const {input, curveOf} = invent({plusGroup, catchSize: 0});
  const likelihood = likelihoodOf(input);
  likelihood.evaluate(parametersOf(likelihood.stock, 1234, curveOf));
  const {matureFemales, numbers} = likelihood.projection;
  for (const mature of matureFemales) expect(mature).toBeCloseTo(1234, 8);
  numbers.forEach((whales, cell) => expect(whales).toBeCloseTo(numbers[2 * ((cell >> 1) % (plusGroup + 1))], 8));
});

test("a step far above the ages that were seen is very unlikely, but not impossible", () => {
  const {evaluate} = likelihoodOf(invent().input);
  const gradient = new Float64Array(3);
  const nll = evaluate(Float64Array.of(Math.log(2000), 24, 0.001), gradient);
  expect(nll).toBeGreaterThan(1e6);
  expect([nll, ...gradient].every(Number.isFinite)).toBe(true);
});
