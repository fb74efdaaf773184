import {cpSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {sum} from "d3";
import {parseHTML} from "linkedom";
import {beforeAll, describe, expect, test, vi} from "vitest";
import {readAssessment} from "../../../loaders/read/index.js";
import {toReport} from "../../../loaders/write/report.js";
import {catchAtAgePresentation as presentation} from "../../../src/components/catch-at-age/presentation.js";
import {catchAtAgeModel} from "../../../src/engine/catch-at-age/model.js";
import {invent} from "../../engine/catch-at-age/invented.js";
import {root, scratchFolder} from "../../support/command.js";
import {defaultExhibits} from "../support/reports.js";

const HOSTILE = '<script>alert("x")</script> ${1 + 1}';

async function reportOf(assessment) {
  const fits = assessment.scenarios.map(({name, input}, i) => {
    const fit = catchAtAgeModel.fit(input, {seed: 1, draws: 30, method: "adaptive"}, () => {});
    // The refits of the first few scenarios show every case.
    const refits = i < 3 ? catchAtAgeModel.tabulate(input, fit, 1) : {};
    return {...fit, tables: {...fit.tables, ...refits}, scenario: name};
  });
  return toReport({assessment, fits, review: await catchAtAgeModel.review(assessment, fits), siblings: []});
}

function assessmentOf(inputs, title) {
  const scenarios = Object.entries(inputs).map(([name, input]) => ({
    name,
    title,
    input,
    published: name,
    changes: [],
    edits: [],
    labels: {}
  }));
  return {id: "invented", title: "Invented", model: "catch-at-age", scenarios, published: []};
}

const reports = {};

beforeAll(async () => {
  const {input: plain} = invent();
  const {input: unfished} = invent({catchSize: 0});
  const varied = {
    joined: invent({stocks: {[HOSTILE]: ["a", "b", "c"]}, plusGroup: 35}).input,
    split: invent({
      stocks: {north: ["a"], south: ["b", "c", "d", "e", "f"]},
      plusGroup: 3,
      catchSize: 5,
      estimate: "by-region-and-sex",
      estimatedPeriods: [
        [2001, 2005],
        [2006, 2010]
      ]
    }).input,
    unaged: {...unfished, ages: []}
  };
  const minke = await readAssessment(join(root, "data", "minke-o"));
  const isShown = ({name}) => /^\w+$|^A01_1-as|by-sex/.test(name);
  reports.minke = await reportOf({...minke, scenarios: minke.scenarios.filter(isShown)});
  reports.single = await reportOf(assessmentOf({base: plain}));
  reports.bare = await reportOf(assessmentOf({base: {...unfished, ages: [], catches: [], selectivity: []}}));
  reports.varied = await reportOf(assessmentOf(varied, HOSTILE));
});

const namesOf = (report) => report.assessment.scenarios.map(({name}) => name);
const exhibitNamed = (name) => presentation.exhibits.find((exhibit) => exhibit.name === name);
const viewOf = (scenarios, options) => ({
  scenarios,
  width: 800,
  document: parseHTML("<html></html>").document,
  interactive: false,
  ...options
});
const render = (report, name, scenarios = namesOf(report), options = {}) =>
  exhibitNamed(name).render(report, viewOf(scenarios, options));
const textsOf = (svg, mark) => [...svg.querySelectorAll(mark)].map(({textContent}) => textContent);
const linesOf = ({rows}) => rows.flatMap(({cells}) => (cells ? [cells.map(({text}) => text)] : []));

test("the default report places every exhibit once", () => {
  const placed = defaultExhibits("catch-at-age");
  expect(placed.toSorted()).toEqual(presentation.exhibits.map(({name}) => name).sort());
});

test.each(["minke", "single", "bare", "varied"])("every exhibit of the %s report is whole, in every view", (name) => {
  const report = reports[name];
  const warn = vi.spyOn(console, "warn");
  const all = namesOf(report);
  for (const exhibit of presentation.exhibits.filter((exhibit) => exhibit.applies(report))) {
    const views = [
      viewOf(all),
      ...all.slice(-2).map((scenario) => viewOf([scenario], {width: 320})),
      ...(exhibit.subjects?.(report).slice(-1) ?? []).map((subject) => viewOf(all, {only: [subject]}))
    ];
    for (const view of views) {
      const shown = exhibit.render(report, view);
      const text = [
        exhibit.caption(report, view),
        exhibit.describe?.(report, view),
        shown.outerHTML ?? JSON.stringify(shown)
      ];
      expect(text.join(" "), exhibit.name).not.toMatch(/NaN|undefined|Infinity|\[object/);
      expect(shown.querySelector?.("script") ?? null).toBeNull();
      for (const {cells} of shown.rows ?? []) if (cells) expect(cells, exhibit.name).toHaveLength(shown.columns.length);
    }
  }
  expect(presentation.finding(report).text).not.toMatch(/NaN|undefined/);
  expect(warn).not.toHaveBeenCalled();
  warn.mockRestore();
});

describe("the minke whale report", () => {
  test("leads with the hypotheses: like likelihoods, and most of the offshore stock missing", () => {
    const {text, exhibit} = presentation.finding(reports.minke);
    expect(text).toMatch(/hardly tells the stock hypotheses apart: −ln L is 1,034.04 and 1,033.72/);
    expect(text).toMatch(/63% \(\d\d–\d\d%\) of stock OE/);
    expect(text).toContain("parametric bootstrap");
    expect(textsOf(render(reports.minke, exhibit), '[data-mark="title"]').join(" ")).toBe(
      "One stock, MSYR 1%: stock O Two stocks, MSYR 1%: stock OW Two stocks, MSYR 1%: stock OE"
    );
  });

  test("has Table 1 beside its printed values", () => {
    const lines = linesOf(render(reports.minke, "likelihoods", ["A01_1", "A01_1-as-published"]));
    expect(lines.slice(0, 2).map((line) => line.slice(1))).toEqual([
      ["11,174", "11,056"],
      [expect.stringContaining("11,056"), "11,056"]
    ]);
  });

  test("draws a bubble for every cell of every age sample", () => {
    const bubbles = render(reports.minke, "age-residuals", ["C01_4"], {only: ["OE"]}).querySelectorAll(
      '[data-mark="panel"] circle'
    );
    const keys = 2 * 3;
    expect(bubbles).toHaveLength((17 + 12) * 21 + keys);
  });

  test("splits the selectivity panels by sex only when a scenario does", () => {
    const titles = (scenarios) =>
      textsOf(render(reports.minke, "selectivity", scenarios, {only: ["OE"]}), '[data-mark="title"]');
    expect(titles(["C01_1"])).toEqual(["Region OE (research, 1988–2011)"]);
    expect(titles(["C01_1", "C01_1-by-sex"])).toEqual(
      ["males", "females"].map((sex) => `Region OE, ${sex} (research, 1988–2011)`)
    );
  });

  test("lists every whale that was caught or aged", () => {
    const {catches, ages} = reports.minke.assessment.scenarios[0].input;
    expect(sum(render(reports.minke, "catch-table").data, (row) => row.catch)).toBe(sum(catches, ({value}) => value));
    expect(sum(render(reports.minke, "age-table").data, ({count}) => count)).toBe(
      sum(ages.flatMap(({counts}) => counts))
    );
  });

  test("marks the coastal parameters as not identified", () => {
    expect(linesOf(render(reports.minke, "parameters")).map((line) => line.at(-1))).toEqual([
      "Identified",
      "Not identified",
      "Not identified",
      "Identified",
      "Identified"
    ]);
  });
});

test("one hypothesis leads with its status, which for an unfished stock is K", () => {
  expect(presentation.finding(reports.single).exhibit).toBe("mature-females");
  const [{unit, year, abundance, depletion}] = presentation.status(reports.bare);
  expect({unit, year}).toEqual({unit: "mature females", year: 2010});
  expect(abundance.estimate).toBeCloseTo(reports.bare.results.base.summary[0].estimate, 6);
  expect(depletion.p05).toBeCloseTo(1, 10);
});

test("likelihoods of different age samples are not compared", () => {
  expect(presentation.finding(reports.varied).text).toContain("cannot be compared");
  expect(linesOf(render(reports.varied, "comparison")).map((line) => line[3])).toEqual(["0.00", "–", "–"]);
});

test("the status is that of years.present, and later years are marked as projected", async () => {
  const folder = join(scratchFolder(), "minke");
  cpSync(join(root, "data", "minke-o"), folder, {recursive: true});
  const file = join(folder, "assessment.yaml");
  writeFileSync(file, readFileSync(file, "utf8").replace("last: 2011}", "present: 2011, last: 2030}"));
  const assessment = await readAssessment(folder);
  const report = await reportOf({...assessment, scenarios: assessment.scenarios.slice(0, 1)});
  expect(presentation.status(report)).toMatchObject([{stock: "O", year: 2011}]);
  const figure = presentation.exhibits.find(({name}) => name === "mature-females");
  expect(figure.caption(report, {scenarios: ["A01_1"]})).toContain("Years after the dashed line are projected.");
});
