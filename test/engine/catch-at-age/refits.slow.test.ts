import {describe, expect, test} from "vitest";
import {catchAtAgeModel} from "../../../src/engine/catch-at-age/model.js";
import {pointFit} from "../../../src/engine/catch-at-age/point-fit.js";
import {influence} from "../../../src/engine/catch-at-age/refits/influence.js";
import {retrospective} from "../../../src/engine/catch-at-age/refits/retrospective.js";
import {invent} from "./invented.js";
import {CASES, countFlags, findingsOf} from "./trial.js";

const verdictsOf = (input) =>
  Object.fromEntries(findingsOf(input).map(({check, subject, verdict}) => [`${check} ${subject}`, verdict]));
const valueOf = ({summary}, quantity) => summary.find((row) => row.quantity === quantity);
const weighted = (input, weightOf) => ({
  ...input,
  ages: input.ages.map((sample) => ({...sample, weight: weightOf(sample)}))
});

describe("on simulated data", () => {
  test("sound fits are seldom flagged", () => {
    const counts = Object.values(countFlags("Sound", 8));
    expect(counts.map(({applied}) => applied)).toEqual([0, 8, 8, 8]);
    expect(counts.reduce((all, {flagged}) => all + flagged, 0)).toBeLessThanOrEqual(1);
  });

  test.each([
    ["age50 drifts up by 4 years", "selectivity"],
    ["Females' age50 is 2 years higher", "ages"],
    ["One estimate is 30% too high", "estimates"]
  ])("%s: it is caught", (name, kind) => {
    expect(countFlags(name, 4)[kind].flagged).toBeGreaterThanOrEqual(3);
  });

  test("depletion is judged where the ages have a say in it", () => {
    const names = ["Sound, vague estimates", "age50 drops by 3 years in 2008, vague estimates"];
    expect(names.map((name) => verdictsOf(CASES[name](2))["mohn-rho north"])).toEqual(["pass", "flag"]);
  });
});

test("a peel and an omission are the fits of the data that are left", () => {
  const {input} = invent({cv: 0.3, catchSize: 40});
  const [fit] = pointFit(input);
  const historyOf = (part) => pointFit({...input, ...part})[0].likelihood.projection.matureFemales;
  const peel = retrospective(fit).rows.find(({measure, year}) => measure === "depletion" && year === 2006);
  const early = historyOf({ages: input.ages.filter(({year}) => year <= 2006)});
  expect(peel.estimate).toBeCloseTo(early[2006 - 1981] / early[0], 5);
  expect(peel.estimate).not.toBeCloseTo(peel.full, 3);
  const {rows} = influence(fit);
  const without = (subject) => rows.find((row) => row.without === subject && row.measure === "K").estimate;
  expect(without("ages:bay:male")).toBeCloseTo(historyOf({ages: input.ages.filter(({sex}) => sex !== "male")})[0], 1);
  const [stock] = input.stocks;
  expect(without("mature-females:north:1995")).toBeCloseTo(
    historyOf({stocks: [{...stock, matureFemales: stock.matureFemales.slice(1)}]})[0],
    1
  );
});

test("a check that could not fail does not apply", () => {
  const estimatedPeriods = [
    [2001, 2003],
    [2004, 2010]
  ];
  const {input} = invent({estimate: "by-region-and-sex", estimatedPeriods, cv: 0.01});
  input.stocks[0].matureFemales.shift();
  expect(Object.entries(verdictsOf(input)).filter(([, verdict]) => verdict !== "not-applicable")).toEqual([
    ["mohn-rho selectivity:late2:bay:male", "pass"],
    ["mohn-rho selectivity:late2:bay:female", "pass"]
  ]);
  const {input: oneYear} = invent();
  oneYear.ages = oneYear.ages.filter(({year}) => year === 2005);
  expect(retrospective(pointFit(oneYear)[0]).findings).toMatchObject([{verdict: "not-applicable"}]);
});

describe("weights", () => {
  const {input} = invent();
  const fit = (each) => catchAtAgeModel.fit(each, {seed: 1, draws: 200}, () => {});

  test("ages with none are predicted, but leave the fit as if they were absent", () => {
    const [unweighted, absent] = [
      weighted(input, ({sex}) => Number(sex === "male")),
      {...input, ages: input.ages.filter(({sex}) => sex === "male")}
    ].map(fit);
    for (const {quantity, estimate} of absent.summary)
      expect(valueOf(unweighted, quantity).estimate / estimate).toBeCloseTo(1, 5);
    expect(unweighted.tables.composition.some(({sex}) => sex === "female")).toBe(true);
    expect(unweighted.diagnostics.stocks[0].goodnessOfFit).toMatchObject([{sex: "male"}]);
    expect(() => fit(weighted(input, () => 0))).toThrow(/their ages have no weight/);
  });

  test("a quarter doubles both kinds of interval, and four narrows neither", () => {
    const [quarter, one, four] = [0.25, 1, 4].map((weight) => {
      const result = fit(weighted(input, () => weight));
      const {p05, p95} = valueOf(result, "selectivity:bay:age50");
      const {profileLow, profileHigh} = result.diagnostics.stocks[0].parameters[1];
      return [p95 - p05, profileHigh - profileLow];
    });
    for (const kind of [0, 1]) {
      expect(Math.abs(quarter[kind] / one[kind] - 2)).toBeLessThan(0.4);
      expect(Math.abs(four[kind] / one[kind] - 1)).toBeLessThan(0.15);
    }
  });
});
