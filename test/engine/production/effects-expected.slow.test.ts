import {readFileSync} from "node:fs";
import {join} from "node:path";
import {csvParse} from "d3-dsv";
import {expect, it} from "vitest";
import {readAssessment} from "../../../loaders/read/index.js";
import {root} from "../../support/command.js";
import {rankEffects} from "../calibration/effect-ranks.js";
import {distanceFromUniform} from "../calibration/ranks.js";
import {fit} from "./builders.js";

const cases = ["invented-bycatch", "invented-interchange", "invented-aged"].flatMap((id) => {
  const expected = csvParse(readFileSync(join(root, "test", "expected", `${id}.csv`), "utf8"));
  const names = [...new Set(expected.map(({scenario}) => scenario))];
  return names.map((name) => ({id, name, rows: expected.filter(({scenario}) => scenario === name)}));
});

it.each(cases)("$id, $name, meets an independent implementation's values", async ({id, name, rows}) => {
  const {scenarios, warnings} = await readAssessment(join(root, "test", "assessments", id));
  expect(warnings).toEqual([]);
  const {row, weakness, diagnostics} = fit(scenarios.find((scenario) => scenario.name === name).input, {draws: 5000});
  for (const wanted of rows) {
    for (const column of ["estimate", "p05", "p95"]) {
      const gap = Math.abs(row(wanted.stock, wanted.quantity)[column] - Number(wanted[column]));
      expect(gap, `${wanted.stock} ${wanted.quantity} ${column}`).toBeLessThanOrEqual(
        Number(wanted[`${column}_tolerance`])
      );
    }
  }
  expect(weakness).toBeUndefined();
  expect(diagnostics.rejections.map(({cause}) => cause)).not.toContain("unsolved");
});

it("the truth has uniform ranks in random models with effects and movement", () => {
  const ranked = [1, 3, 5, 6, 7, 9, 13, 15].map((seed) => rankEffects(seed, 200));
  expect(ranked.filter(({ranks}) => "rate:m" in ranks).length).toBeGreaterThan(1);
  for (const column of ["S1:K", "size:nets", "size:heat"])
    expect(distanceFromUniform(ranked.map(({ranks}) => ranks[column])), column).toBeLessThan(1.95);
});
