import {existsSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, describe, expect, onTestFinished, test, vi} from "vitest";
import {compareWithPrevious} from "../../loaders/changes/index.js";
import {toReport} from "../../loaders/write/report.js";
import {changesFinding} from "../../src/components/changes/sections.js";
import {quotingCalls} from "../../src/components/page/quote.js";
import {presentationOf} from "../../src/components/presentation.js";
import {NO_RESULT} from "../../src/components/weak-samples.js";
import {resultElements} from "../../src/what-if/result.js";
import {show, viewOf} from "../components/support/reports.js";
import {extended, production} from "../read/folders.js";
import {rorqual, scratchFolder} from "../support/command.js";
import {folderOf, reviewed} from "./support.js";

const WEAK = "{title: Thin, sampling: {method: sir, initial: 300}}";
const withScenarios = (...scenarios: string[]) =>
  folderOf(
    extended(
      production,
      `sampling: {draws: 300}\nprojections: {catches: [0], years: [2020]}\naverage: [weak, sound]\nscenarios: {${scenarios}}`
    )
  );

describe.each([
  ["the base case", [`weak: ${WEAK}`, "sound: {}"]],
  ["another scenario", ["sound: {}", `weak: ${WEAK}`]]
])("when the sample of %s is too weak", (which, scenarios) => {
  const folder = withScenarios(...scenarios);
  const isBase = which === "the base case";
  let built;
  beforeAll(async () => void (built = await reviewed(folder)));

  test("the terminal and the page say so, and a headline gives the reason in place of its numbers", () => {
    const {weakness} = built.report.results.weak;
    expect(weakness).toContain("too weak");
    for (const text of [built.terminal.join(), built.box("An opening of my own.")]) expect(text).toContain(weakness);
    for (const text of [built.opening, built.front]) {
      expect(text.includes(weakness)).toBe(isBase);
      expect(/\d whales/.test(text)).toBe(!isBase);
    }
    expect(built.opening).not.toContain("Across the");
  });

  test("no table or figure of estimates depends on its numbers", () => {
    const shifted = (rows) =>
      rows.map((row) => ({...row, estimate: 2 * row.estimate, p05: 2 * row.p05, p95: 2 * row.p95}));
    const moved = (fit) => ({
      ...fit,
      summary: shifted(fit.summary),
      tables: {...fit.tables, trajectories: shifted(fit.tables.trajectories), depletion: shifted(fit.tables.depletion)}
    });
    const other = toReport({...built.result, fits: built.result.fits.map((fit) => (fit.weakness ? moved(fit) : fit))});
    const exhibits = presentationOf(other).exhibits.filter((exhibit) => exhibit.applies(other));
    const differing = exhibits.filter(({name}) =>
      [["weak"], ["weak", "sound"], ["sound", "weak"], ["sound"]].some((scenarios) => {
        const [one, two] = [built.report, other].map((report) => {
          const {output, caption, alt} = show(report, name, {scenarios});
          return JSON.stringify([output.rows ?? output.textContent ?? output, caption, alt]);
        });
        return one !== two;
      })
    );
    expect(differing.map(({name}) => name)).toEqual([]);
    expect(show(other, "results", {scenarios: ["weak"]}).output).toMatch(/^There is no result for “Thin”/);
    expect(show(other, "scenario-results").caption).toContain("There is no result for “Thin”");
    expect(show(other, "sampler").output.rows).toHaveLength(2);
  });

  test("it is not quoted, averaged, weighed or passed", () => {
    const {estimate, interval, lookup, check} = quotingCalls(built.report);
    const scenario = "weak";
    expect([
      estimate("A:K", {scenario}),
      interval("A:K", {scenario}),
      lookup("depletion", "estimate", {scenario, where: {year: 2000}}),
      lookup("average", "estimate", {where: {quantity: "K"}}),
      check("predictive-p", {scenario, subject: "trend"})
    ]).toEqual(Array(5).fill(NO_RESULT));
    expect(estimate("A:K", {scenario: "sound"})).toMatch(/^\d/);
    expect(built.result.review.tables.average).toEqual([]);
    expect(built.result.review.tables.evidence).toMatchObject([{scenario: "sound", bayesFactor: null}]);
    const judged = built.report.checks.filter((row) => row.scenario === scenario && row.verdict !== "not-applicable");
    expect(judged.filter(({check}) => !["pareto-k", "second-run"].includes(check))).toMatchObject([
      {check: "ess", verdict: "flag"}
    ]);
  });

  test("the what-if page gives the reason, and shows a sound answer alone", () => {
    vi.stubGlobal("document", viewOf([]).document);
    onTestFinished(() => void vi.unstubAllGlobals());
    const {summary, tables} = built.result.fits.find(({weakness}) => !weakness);
    const answer = {summary, tables, warnings: [], description: "", yaml: "", name: "mine"};
    const [alone, answered] = [undefined, answer].map((own) => resultElements(built.report, "weak", 600, own));
    expect(alone.map(({textContent}) => textContent)).toEqual([expect.stringContaining("too weak")]);
    const row = [...answered[2].querySelectorAll("tr")].find(({textContent}) => textContent.includes("Carrying"));
    expect([...row.querySelectorAll("td")].map(({textContent}) => /\d/.test(textContent))).toEqual([
      false,
      true,
      false
    ]);
  });

  test.runIf(isBase)("the page on changes compares nothing with it", async () => {
    const previous = folderOf(extended(production, "sampling: {draws: 300}"));
    const [changes] = await compareWithPrevious(previous, folder, [built.result], {workers: 1});
    expect(changesFinding(changes)).toMatch(/^The base cases cannot be compared: .* the new version\./);
    expect(changes.bridge).toEqual([]);
  });

  test.runIf(isBase)("rorqual run prints no numbers for it, and still writes its files", async () => {
    const out = scratchFolder();
    const {status, stdout} = await rorqual(["run", folder, "--out", out, "--workers", "1"]);
    const [weak, sound] = stdout.split("\n\n");
    expect(status).toBe(0);
    expect(weak).toMatch(/^weak: .*\nNo estimate is given\. The sample is too weak.*$/);
    expect(sound).toContain("N2000/K");
    expect(existsSync(join(out, "weak", "draws.arrow"))).toBe(true);
  });
});

test("an assessment whose only scenario is weak opens with the reason", async () => {
  const {opening, report, box} = await reviewed(
    folderOf(extended(production, "sampling: {draws: 300, method: sir, initial: 300}"))
  );
  expect(opening).toMatch(/^No estimate is given\. The sample is too weak.*sampling\.initial\.$/);
  expect(box()).toContain("There is no result. The paragraph below says why.");
  const shown = presentationOf(report)
    .exhibits.filter((exhibit) => exhibit.applies(report))
    .map(({name}) => name);
  expect([shown.includes("results"), shown.includes("sampler")]).toEqual([false, true]);
});
