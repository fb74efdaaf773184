import {expect, test} from "vitest";
import {outlineProduction} from "../../loaders/read/production/outline.js";
import {around, corners, placeLabels} from "../../src/components/kit/labels.js";
import {sideBySide} from "../../src/components/production/marks.js";
import {warningTally} from "../../src/components/warnings.js";
import {trendOf} from "../../src/engine/statistics/trend.js";
import {read} from "../read/folders.js";

const inputWith = async (index, rest = "") =>
  (
    await read({
      "i.csv": "year,value,cv\n2000,1,0.2\n2001,2,0.2\n2002,3,0.2\n",
      "assessment.yaml": `format: 1
model: production
years: {first: 1990, present: 2010, last: 2010}
stocks: {A: {r: 0.1, K: 1000}}
observations: {i: {type: index, of: A, file: i.csv, ${index}}}
${rest}`
    })
  ).scenarios[0].input;

test("q can be integrated, unless σ is estimated or a parameter has that name", async () => {
  const indexOf = async (...settings) => (await inputWith(...settings)).observations[0];
  expect(await indexOf("sigma: cv, q: integrated")).toMatchObject({integratesQ: true});
  expect((await indexOf("sigma: cv, q: integrated", "parameters: {integrated: 0.1}")).q.kind).toBe("parameter");
  await expect(indexOf("q: integrated")).rejects.toThrow(/\bq\b.*sigma: cv/s);
  await expect(indexOf("sigma: cv, q: integrate")).rejects.toThrow(/Did you mean "integrated"/);
});

test.each([
  ["sigma: {uniform: [0.1, 1]}", true],
  ["sigma: cv, additional_cv: {uniform: [0, 1]}", true],
  ["sigma: cv, additional_cv: 0.1", false],
  ["sigma: {uniform: [0.1, 1]}, q: integrated", false]
])("the outline of an index with %s suggests an integrated q: %s", async (index, isSuggested) => {
  expect(
    outlineProduction(await inputWith(index))
      .join()
      .includes('"q: integrated"')
  ).toBe(isSuggested);
});

test.each([
  ["advice: {}", 0.04],
  ["advice: {}\nunit: fin whales", 0.04],
  ["advice: {}\nunit: tonnes", undefined],
  ["advice: {}\nunit: porpoises", 0.04],
  ["advice: {r_max: 0.12}\nunit: seals", 0.12]
])("with %j, the growth rate for PBR is %s", async (rest, rMax) => {
  expect((await inputWith("sigma: cv", rest)).advice.rMax).toBe(rMax);
});

test("a trend through three points has the p-value of a Cauchy t", () => {
  // The slope is 1.5, and its standard error √(1/12).
  const p = 1 - (2 / Math.PI) * Math.atan(1.5 * Math.sqrt(12));
  const wanted = {slope: expect.closeTo(1.5, 10), p: expect.closeTo(p, 8)};
  expect(trendOf([0, 1, 2], [0, 1, 3], Float64Array.of(4, 4, 4))).toEqual(wanted);
  // An error that all the points share only moves the level.
  expect(trendOf([0, 1, 2], [0, 1, 3], Float64Array.of(2, 1, 1, 1, 2, 1, 1, 1, 2))).toEqual(wanted);
});

test("a scenario's warnings are counted among those of the box", () => {
  const report = {
    assessment: {scenarios: [{name: "a"}, {name: "b"}], warnings: ["Of the data."]},
    results: {a: {warnings: ["Shared."]}, b: {warnings: ["Shared.", "Its own."]}}
  };
  expect(["a", "b"].map((name) => warningTally(report, name))).toEqual(["2 of 3 warnings", "3 warnings"]);
});

test("estimates of one year stand side by side", () => {
  const rows = sideBySide([2000, 2001, 2001].map((year) => ({year})));
  expect(rows.map(({dx}) => Math.sign(dx) || 0)).toEqual([0, -1, 1]);
});

test("labels keep clear of a line and of each other", () => {
  const line = [
    [0, 10],
    [100, 10]
  ];
  const [corner, beside] = placeLabels([corners([0, 0], [100, 100]), around([20, 104])], [line]);
  expect(corner).toEqual([20, 90]);
  expect(beside[1]).toBeGreaterThan(corner[1] + 15);
});
