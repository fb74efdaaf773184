import {join} from "node:path";
import {expect, it} from "vitest";
import {readAssessment} from "../../../loaders/read/index.js";
import type {ProductionInput} from "../../../src/engine/production/input.js";
import {drawn, fit, fixed, model, steadyCatch, stock, survey} from "./builders.js";

// The medians are an independent implementation's.
it.each([
  ["slow-backwards-gap", {K: 72_500, N2024: 47_500}, false],
  ["slow-backwards-sd030", {r: 0.41, K: 948_000, N2024: 198_000}, true]
])("%s, on which the first route stalls, gets a full sample by another", async (name, medians, straightened) => {
  const {scenarios} = await readAssessment(join(import.meta.dirname, "hard", name));
  const {row, diagnostics, weakness} = fit(scenarios[0].input as ProductionInput, {draws: 2000});
  expect(weakness).toBeUndefined();
  expect(diagnostics).toMatchObject({effortLimitReached: false, guard: {passed: true}, straightened});
  for (const [quantity, median] of Object.entries(medians)) {
    const {estimate, estimateError} = row("A", quantity);
    expect(Math.abs(estimate - median), quantity).toBeLessThan(5 * estimateError + 0.01 * median);
  }
});

it("a prior on the first year's abundance does as well on the initial depletion as on K", () => {
  const scaled = (K, initialDepletion) =>
    fit(
      model({
        stocks: [stock("A", {kind: "K", value: K}, {r: drawn("uniform", 0.05, 0.1), initialDepletion})],
        catches: [steadyCatch("A", 1950, 2000, 600)],
        observations: [survey("A", 2005, 1000, 0.1)]
      }),
      {draws: 1000}
    );
  const onK = scaled(drawn("uniform", 5e8, 2e9), fixed(1e-5));
  const onDepletion = scaled(fixed(1e9), drawn("uniform", 5e-6, 2e-5));
  expect(onDepletion.diagnostics.effectiveSampleSize / onDepletion.diagnostics.proposals).toBeGreaterThan(0.5);
  const [a, b] = [onK.row("A", "r"), onDepletion.row("A", "r")];
  expect(Math.abs(a.estimate - b.estimate)).toBeLessThan(4 * Math.hypot(a.estimateError, b.estimateError));
  expect(onDepletion.diagnostics.logEvidence).toBeCloseTo(onK.diagnostics.logEvidence, 0.8);
});
