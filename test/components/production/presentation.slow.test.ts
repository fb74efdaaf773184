import {readFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, expect, test} from "vitest";
import {textWidth} from "../../../src/components/kit/text.js";
import {productionPresentation} from "../../../src/components/production/presentation.js";
import {root} from "../../support/command.js";
import {ODD_IDS} from "../support/odd-assessments.js";
import {
  defaultExhibits,
  failOnWarnings,
  oddReports,
  shippedReports,
  show,
  textsOf,
  viewOf
} from "../support/reports.js";

failOnWarnings();

const {exhibits, finding, status, defaultScenarios} = productionPresentation;
const SHIPPED_IDS = ["stock-b", "stock-c", "stock-g", "stocks-e1-o-g"];
const BROKEN = /NaN|undefined|Infinity|null|\[object/;

let reports;
beforeAll(async () => void (reports = {...(await shippedReports()), ...(await oddReports(ODD_IDS))}));

function expectSoundFigure(svg, width) {
  expect(svg.outerHTML).not.toMatch(BROKEN);
  expect(svg.querySelector("[id], style, foreignObject, [aria-label], [aria-description]")).toBeNull();
  expect(Number(svg.getAttribute("width"))).toBeLessThanOrEqual(width);
  for (const text of svg.querySelectorAll("text[x]")) {
    const [x, size] = [Number(text.getAttribute("x")), textWidth(text.textContent)];
    const left = x - size * ({end: 1, middle: 0.5}[text.getAttribute("text-anchor")] ?? 0);
    expect(left >= 0 && left + size <= width, text.textContent).toBe(true);
  }
}

function expectSoundTable({columns, rows, notes = [], data = []}) {
  expect(rows.length).toBeGreaterThan(0);
  for (const {cells = columns} of rows) expect(cells).toHaveLength(columns.length);
  const cells = [...columns, ...rows.flatMap((row) => row.cells ?? {text: row.heading})];
  expect([...cells.map(({text, detail = ""}) => `${text} ${detail}`), ...notes].join("\n")).not.toMatch(BROKEN);
  const isPlain = (value) => value === null || typeof value === "string" || Number.isFinite(value);
  expect(data.flatMap(Object.values).filter((value) => !isPlain(value))).toEqual([]);
}

function expectSound(exhibit, report, view) {
  const output = exhibit.render(report, view);
  const sentences = [exhibit.caption(report, view), exhibit.describe?.(report, view), output];
  for (const text of sentences.filter((text) => typeof text === "string")) {
    expect(text).toMatch(/\w.*\.$/s);
    expect(text).not.toMatch(BROKEN);
  }
  if (typeof output === "string") return false;
  if (exhibit.kind === "figure") expectSoundFigure(output, view.width);
  else expectSoundTable(output);
  return true;
}

test.each(exhibits)("$name renders for every assessment that it applies to", (exhibit) => {
  const ids = Object.keys(reports).filter((id) => exhibit.applies(reports[id]));
  // No paper has a series that its peels can predict, or an effect.
  const isOdd = /^(hindcast|deaths|effect-data)/.test(exhibit.name);
  expect(ids.filter((id) => SHIPPED_IDS.includes(id) || isOdd)).not.toEqual([]);
  for (const id of ids) {
    const report = reports[id];
    const names = report.assessment.scenarios.map(({name}) => name);
    const views = [
      viewOf(exhibit.scope === "chosen" ? defaultScenarios(report) : names, {width: 900}),
      viewOf(names.slice(-1), {width: 320}),
      ...(exhibit.subjects?.(report).slice(-2) ?? []).map((subject) => viewOf(names.slice(0, 1), {only: [subject]}))
    ];
    const drawn = views.map((view) => expectSound(exhibit, report, view));
    // Only the list of flags, and of printed values that differ, may be empty in every view.
    if (!["flags", "discrepancies"].includes(exhibit.name)) expect(drawn, id).toContain(true);
  }
});

test.each([...SHIPPED_IDS, ...ODD_IDS])("%s has a finding, and a status for each stock", (id) => {
  const report = reports[id];
  expect(finding(report).text).not.toMatch(BROKEN);
  expect(status(report).map(({stock}) => stock)).toEqual(
    report.assessment.scenarios[0].input.stocks.map(({name}) => name)
  );
  for (const {depletion} of status(report))
    expect(depletion.p05 <= depletion.estimate && depletion.estimate <= depletion.p95).toBe(true);
});

test("every exhibit is in the default report and is documented", () => {
  const names = exhibits.map(({name}) => name);
  const docs = readFileSync(join(root, "docs", "exhibits.md"), "utf8");
  expect([finding(reports.bare).exhibit, ...defaultExhibits("production")].sort()).toEqual(names.toSorted());
  expect(names.filter((name) => !docs.includes(`| \`${name}\``))).toEqual([]);
});

test("every check that the engine makes is explained, and links to an exhibit", () => {
  for (const {cells} of show(reports["stock-c"], "checks").output.rows) {
    expect(exhibits.map(({name}) => name)).toContain(cells[0].link);
    expect(cells[2].detail).toMatch(/\.$/);
  }
});

test("the same figure gives the same bytes", () => {
  const draw = () => show(reports["stock-g"], "posteriors").output.outerHTML;
  expect(draw()).toBe(draw());
});

test("tooltips are added only to an interactive view", () => {
  const tips = (interactive) =>
    show(reports.ring, "trajectories", {interactive}).output.querySelectorAll(".tooltip").length;
  expect([tips(false), tips(true)]).toEqual([0, 7]);
});

test("the catch totals are those printed under the three-stock paper's table", () => {
  const titles = textsOf(show(reports["stocks-e1-o-g"], "catches", {width: 500}).output, "[data-mark=title]");
  expect(titles.slice(1, 5).map((title) => title.split(": ")[1])).toEqual(["7,771", "1,001", "5,690", "2,119"]);
});

test("a stock is overlaid with its sibling assessment", () => {
  const {output, alt} = show(reports["stock-g"], "other-assessments");
  expect(output.querySelectorAll("[data-mark=line] path")).toHaveLength(2);
  expect(alt).toContain(reports["stocks-e1-o-g"].assessment.title);
});
