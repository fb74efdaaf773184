import {readFileSync} from "node:fs";
import {join} from "node:path";
import {csvParse} from "d3-dsv";
import {describe, expect, it} from "vitest";
import {openFitter} from "../../../loaders/fit/fitter.js";
import {silentLog} from "../../../loaders/log.js";
import {readAssessment} from "../../../loaders/read/index.js";
import {ADVICE_QUANTITIES} from "../../../src/engine/production/advice-terms.js";
import type {ProductionInput} from "../../../src/engine/production/input.js";
import {root} from "../../support/command.js";
import {sharedCache} from "../../support/shared.js";

/** The first is the site's own, so in a whole run its fits are in the cache. */
const SEEDS = [1, 2, 20_260_101];

describe.each(["stock-g", "stock-c", "stock-b", "stocks-e1-o-g"])("%s", (id) => {
  const expected = csvParse(readFileSync(join(root, "test", "expected", `${id}.csv`), "utf8"));

  it.each([...new Set(expected.map(({scenario}) => scenario))])("%s meets every expected value", async (name) => {
    const {scenarios} = await readAssessment(join(root, "data", id));
    const input = scenarios.find((scenario) => scenario.name === name)!.input as ProductionInput;
    const rows = expected.filter(({scenario}) => scenario === name);
    const fitter = await openFitter(sharedCache, 1, silentLog);
    for (const seed of SEEDS) {
      const {summary, diagnostics} = await fitter.fit(input, {seed, draws: 5000, method: "adaptive"});
      const row = (stock: string, quantity: string) =>
        summary.find((each) => each.stock === stock && each.quantity === quantity)!;
      const namesOf = (all: readonly {stock?: string; quantity?: string}[]) =>
        all.map(({stock, quantity}) => `${stock} ${quantity}`).sort();
      // The independent implementation has no advice, and no estimates that are only shown.
      const added = [
        ...ADVICE_QUANTITIES,
        ...input.observations.filter(({weight}) => !weight).map(({name}) => `nll:${name}`)
      ];
      expect(namesOf(summary.filter(({quantity}) => !added.includes(quantity)))).toEqual(namesOf(rows));
      for (const wanted of rows) {
        for (const column of ["estimate", "p05", "p95"] as const) {
          const gap = Math.abs(row(wanted.stock, wanted.quantity)[column] - Number(wanted[column]));
          expect(gap, `${wanted.stock} ${wanted.quantity} ${column}, seed ${seed}`).toBeLessThanOrEqual(
            Number(wanted[`${column}_tolerance`])
          );
        }
      }
      expect(diagnostics.effectiveSampleSize).toBeGreaterThanOrEqual(10_000);
      expect(diagnostics.effectiveSampleSize / diagnostics.proposals).toBeGreaterThan(0.3);
      expect([diagnostics.stage, diagnostics.guard?.passed]).toEqual(["pilots", true]);
      expect(diagnostics.paretoK).toBeLessThan(0.7);
      expect(diagnostics.rejections.map(({cause}) => cause)).not.toContain("unsolved");
    }
  });
});
