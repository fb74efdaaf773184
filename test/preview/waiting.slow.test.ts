import {join} from "node:path";
import {beforeAll, expect, test} from "vitest";
import {fitAssessments, fitBaseCase} from "../../loaders/fit/assessments.js";
import {emptyDocument, markupOf} from "../../loaders/markup.js";
import {readDataFolder} from "../../loaders/read/index.js";
import {toReport} from "../../loaders/write/report.js";
import {notebookCalls} from "../../src/components/page/calls.js";
import {draw} from "../../src/components/page/draw.js";
import {presentationOf} from "../../src/components/presentation.js";
import type {Report} from "../../src/components/report.js";
import {WAITING} from "../../src/components/waiting.js";
import {root, scratchFolder} from "../support/command.js";

const data = join(root, "test", "site", "fixture", "small");
const options = {data, cache: scratchFolder(), workers: 1};
const document = emptyDocument();
let assessments;
let early: Report;
let whole: Report;
beforeAll(async () => {
  assessments = await readDataFolder(data);
  early = toReport(await fitBaseCase(assessments, options));
  whole = toReport((await fitAssessments(assessments, options))[0]);
});

function shown(report: Report, name: string, scenario: string) {
  const exhibit = presentationOf(report).exhibits.find((each) => each.name === name)!;
  const drawing = draw(report, exhibit, {scenarios: [scenario], width: 660, document, interactive: false});
  if ("nothing" in drawing) return drawing.nothing;
  return "svg" in drawing ? markupOf(drawing.svg).replace(/plot-\w+-\d+/g, "") : JSON.stringify(drawing.table);
}

test("with the base case alone, each exhibit waits or shows just what it will in the end", () => {
  const [base, other] = whole.assessment.scenarios.map(({name}) => name);
  expect(early.waiting!.scenarios).toEqual(whole.assessment.scenarios.slice(1).map(({name}) => name));
  const names = presentationOf(whole).exhibits.flatMap((each) => (each.applies(whole) ? each.name : []));
  const ready = names.filter((name) => shown(early, name, base) !== WAITING);
  expect(ready.filter((name) => shown(early, name, base) !== shown(whole, name, base))).toEqual([]);
  expect(ready).toEqual(expect.arrayContaining(["results", "trajectories"]));
  expect(ready).not.toContain("checks");
  expect(names.filter((name) => shown(early, name, other) !== WAITING)).toEqual([]);
  const [first, last] = [early, whole].map((report) => presentationOf(report).finding(report).text);
  expect(first.split(". ")[0]).toBe(last.split(". ")[0]);
  expect([first, last].map((text) => text.includes("Across the"))).toEqual([false, true]);
});

test("a call gives the base case's number, and none for a scenario that is waiting", () => {
  const [now, later] = [early, whole].map(
    (report) =>
      notebookCalls({report, presentation: presentationOf(report), document, loadDraws: null!}) as Record<
        string,
        (...values) => unknown
      >
  );
  expect(now.estimate("A:K")).toBe(later.estimate("A:K"));
  expect(() => now.result("A:K", {scenario: "high"})).toThrow(WAITING);
  expect(() => now.trajectories("high")).toThrow(WAITING);
});

test("scenarios that are cached do not wait, and fitting that is cancelled starts no fit", async () => {
  expect((await fitBaseCase(assessments, options)).waiting).toEqual({scenarios: []});
  const cancelled = {...options, cache: scratchFolder(), signal: AbortSignal.abort()};
  await expect(fitAssessments(assessments, cancelled)).rejects.toThrow(/aborted/);
});
