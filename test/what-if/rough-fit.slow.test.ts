import {join} from "node:path";
import {expect, test} from "vitest";
import {answerQuestion} from "../../loaders/fit/what-if.js";
import {readSource} from "../../loaders/read/index.js";
import {roughFit} from "../../src/engine/rough-fit.js";
import {root} from "../support/command.js";

const source = await readSource(join(root, "data", "stock-g"));
const ask = (changes, pointOnly) =>
  answerQuestion({source, settings: {}, posteriors: []}, {scenario: "reference", changes, pointOnly}, () => {});

test("a rough fit has the full fit's rows, within their Monte Carlo errors, and says what it is", () => {
  const [rough, full] = [true, false].map((first) => ask({stocks: {G: {r: {uniform: [0, 0.07]}}}}, first).answer);
  expect([rough.isFirst, full.isFirst]).toEqual([true, undefined]);
  expect(rough.description).toMatch(/without the full fit's checks/);
  expect(rough.summary.map(({quantity}) => quantity)).toEqual(full.summary.map(({quantity}) => quantity));
  rough.summary.forEach(({estimate, estimateError}, i) =>
    expect(Math.abs(estimate - full.summary[i].estimate)).toBeLessThanOrEqual(
      5 * Math.hypot(estimateError, full.summary[i].estimateError)
    )
  );
  expect(rough.tables.trajectories.map(({year}) => year)).toEqual(full.tables.trajectories.map(({year}) => year));
});

test("settings that have no result are refused at once", () => {
  expect(ask({stocks: {G: {min_abundance: 500_000}}}, true).problems[0]).toMatch(/rejects every draw/);
});

test("a rough fit that is weak or slow gives no result, and a slow one is stopped", () => {
  let batches = 0;
  const endless = (_input, _sampling, progress) => {
    for (; batches < 1000; batches++) progress(0);
    return {};
  };
  expect(roughFit(endless, {}, 1)).toBeUndefined();
  expect(batches).toBeLessThan(100);
  expect(roughFit(() => ({weakness: "Too weak."}), {}, 1)).toBeUndefined();
});
