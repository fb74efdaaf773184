import {readFileSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {compareWithPrevious} from "../../loaders/changes/index.js";
import {fitAssessments} from "../../loaders/fit/assessments.js";
import {readDataFolder} from "../../loaders/read/index.js";
import {changesFinding} from "../../src/components/changes/sections.js";
import {quotingCalls} from "../../src/components/page/quote.js";
import {linesOf, show} from "../components/support/reports.js";
import {catchAtAge, edited, extended, production} from "../read/folders.js";
import {fixture, folderOf, reviewed} from "./support.js";

const Y = "assessment.yaml";
const filesOf = (name: string) =>
  Object.fromEntries([Y, "catches.csv"].map((file) => [file, readFileSync(join(fixture(name), file), "utf8")]));

test.each([
  ["names the estimate", "recent"],
  ["repeats the estimate", "{year: 2006, estimate: 6500, cv: 0.04}"],
  ["rounds the estimate", "{year: 2006, estimate: 6400, cv: 0.04}"],
  ["spells out its range", "{year: 2006, prior: {log_uniform: [5540, 7630]}}"]
])("a refit drops the range of a target that %s", async (_, target) => {
  const {check} = await reviewed(folderOf(edited(filesOf("peel-range"), Y, "target: recent", `target: ${target}`)));
  expect(check("mohn-rho", "G")).toMatchObject({verdict: "flag", value: expect.closeTo(-0.36, 1)});
  expect(check("influence", "recent")).toMatchObject({verdict: "flag", value: expect.closeTo(0.43, 1)});
});

test("a refit keeps a range that is the author's belief, and says that it confines the peel", async () => {
  const belief = "target: {year: 2006, prior: {log_uniform: [6000, 20000]}}";
  const {check} = await reviewed(folderOf(edited(filesOf("peel-range"), Y, "target: recent", belief)));
  expect(check("mohn-rho", "G").note).toContain("range limits the peels to 2003");
});

test("a refit follows the data however far they are from the dropped estimate", async () => {
  const {report} = await reviewed(folderOf(edited(filesOf("peel-range"), Y, "estimate: 6500", "estimate: 650000")));
  const peel = report.tables.retrospective.objects().find(({peel, year}) => peel === 1 && year === 2003);
  expect(peel.estimate / 3500).toBeCloseTo(1, 1);
});

test("data in gross conflict reach the terminal, the opening and the front page", async () => {
  const {terminal, opening, front, check} = await reviewed(fixture("conflict"));
  for (const text of [terminal.join(), opening, front])
    expect(text).toMatch(/gross conflict.*ship.*photo|ship.*photo.*gross conflict/);
  expect(check("influence", "ship")).toMatchObject({verdict: "flag", value: expect.closeTo(8999 / 5339 - 1, 1)});
  expect(check("influence", "photo").verdict).toBe("flag");
});

test("so do estimates of mature females that contradict each other", async () => {
  const one = "{year: 1998, estimate: 2000, cv: 0.1}";
  const {opening, front} = await reviewed(
    folderOf(
      extended(edited(catchAtAge, Y, one, `[${one}, {year: 1999, estimate: 6000, cv: 0.1}]`), "sampling: {draws: 20}")
    )
  );
  for (const text of [opening, front]) expect(text).toMatch(/gross conflict.*stock A in 1998 by 5\.\d CVs/);
});

test("a future catch that ends the stock casts no doubt on the peels, and surveys that agree are no conflict", async () => {
  const {check, terminal} = await reviewed(fixture("future-catch"));
  expect(check("mohn-rho", "G").note).not.toMatch(/range|understated/);
  expect(terminal).toEqual([expect.stringContaining("dies out")]);
});

test("a stock that was hunted twice is said to have grown since the second time", async () => {
  const {opening} = await reviewed(fixture("two-waves"));
  expect(opening).toMatch(/Its lowest was 4\d\d in 1912, and it has grown from a later low of 4\d\d in 1966\./);
});

test("stock hypotheses that are fitted to different estimates are not ranked", async () => {
  const {opening, report, terminal} = await reviewed(fixture("hypotheses"));
  expect(opening).toContain("fitted to different estimates of mature females, so their likelihoods cannot be compared");
  expect(show(report, "comparison").output.data.map(({difference}) => difference)).toEqual([0, null, null]);
  expect(terminal).toEqual([
    expect.stringMatching(/one, two: Selectivity/),
    expect.stringMatching(/one, two: The ages/)
  ]);
});

test("an update that moves the present is compared in the same years", async () => {
  const [previous, data] = ["old", "new"].map((version) => join(fixture("update-hides-status"), version));
  const results = await fitAssessments(await readDataFolder(data), {data, review: false, workers: 1});
  const [changes] = await compareWithPrevious(previous, data, results, {workers: 1});
  expect(changesFinding(changes)).toMatch(/^The base case moved: N2020\/K of A from 0\.[89]\d\d to 0\.[56]\d\d/);
  const both = changes.scenarios[0].results.filter(({from, to}) => from && to).map(({quantity}) => quantity);
  expect(both).toEqual(expect.arrayContaining(["N2020", "N2020/K", "N2021", "N2021/K"]));
});

test.each([
  ["production", production],
  ["catch-at-age", catchAtAge]
])("a caveat travels with the headline of the %s model, and is told once", async (_, files) => {
  const caveat = "The CV is <b>made up</b>.";
  const {opening, front, box} = await reviewed(folderOf(extended(files, `sampling: {draws: 50}\ncaveat: ${caveat}`)));
  for (const text of [opening, front, box("An opening of my own.")]) expect(text).toContain(`Caveat: ${caveat}`);
  for (const text of [box(), box("${finding()}")]) expect(text).not.toContain(caveat);
});

test("the checklist speaks in titles, and a check that cannot fail can still be quoted", async () => {
  const {report, check} = await reviewed(
    folderOf({
      "catches.csv": production["catches.csv"],
      [Y]: `format: 1
model: production
years: {first: 1950, present: 2000, last: 2020}
sampling: {draws: 1000}
stocks: {A: {r: {uniform: [0, 0.001]}, target: s1}}
catches: {hunt: {of: A, file: catches.csv, columns: [north]}}
observations: {s1: {title: Ship survey, type: absolute, of: A, year: 1995, estimate: 4000, cv: 0.2}}
scenarios: {run-1: {title: Reference}, run-2: {title: Loose survey, observations: {s1: {cv: 0.6}}}}
`
    })
  );
  const text = ["checks", "flags", "evidence"]
    .flatMap((name) => show(report, name).output.notes ?? linesOf(show(report, name).output))
    .join("\n");
  expect(text).toContain("Growth rate, r, of stock A");
  expect(text).toMatch(/For Ship survey in “Reference”: Nothing else measures the size of A/);
  expect(text).not.toMatch(/A:r|run-\d|s1/);
  for (const row of [check("prior-sensitivity", "A:r"), check("predictive-p", "s1")])
    expect(row).toMatchObject({verdict: "not-applicable", value: null});
  expect(quotingCalls(report).check("prior-sensitivity", {subject: "A:r"})).toBe("0");
});
