import {readFileSync} from "node:fs";
import {join} from "node:path";
import {parseHTML} from "linkedom";
import {afterEach, beforeEach, expect, vi} from "vitest";
import {fitAssessments} from "../../../loaders/fit/assessments.js";
import {readDataFolder} from "../../../loaders/read/index.js";
import {toReport} from "../../../loaders/write/report.js";
import {presentationOf} from "../../../src/components/presentation.js";
import {root, scratchFolder} from "../../support/command.js";
import {sharedCache} from "../../support/shared.js";
import {writeOddAssessments} from "./odd-assessments.js";

async function reportsOf(assessments, data) {
  const results = await fitAssessments(assessments, {data, cache: sharedCache, workers: 1});
  return Object.fromEntries(results.map((result) => [result.assessment.id, toReport(result)]));
}

/** By id. */
export async function oddReports(ids) {
  const data = scratchFolder();
  writeOddAssessments(data);
  return reportsOf(
    (await readDataFolder(data)).filter(({id}) => ids.includes(id)),
    data
  );
}

/** The shipped production assessments. In a whole run, the build of their site has fitted them already. */
export async function shippedReports() {
  const data = join(root, "data");
  const assessments = (await readDataFolder(data)).filter(({model}) => model === "production");
  return reportsOf(assessments, data);
}

export function viewOf(scenarios, options = {}) {
  return {scenarios, width: 680, document: parseHTML("<html></html>").document, interactive: false, ...options};
}

/** An exhibit as it is by default: the base case alone if it shows one scenario, and otherwise all of them. */
export function show(report, name, {scenarios = report.assessment.scenarios.map(({name}) => name), ...options} = {}) {
  const exhibit = presentationOf(report).exhibits.find((exhibit) => exhibit.name === name);
  const view = viewOf(scenarios, options);
  return {
    output: exhibit.render(report, view),
    caption: exhibit.caption(report, view),
    alt: exhibit.describe?.(report, view)
  };
}

/** Each row as one line, with any detail in braces. */
export function linesOf(table) {
  const textOf = ({text, detail}) => (detail ? `${text} {${detail}}` : text);
  return table.rows.map((row) => row.heading ?? row.cells.map(textOf).join(" | "));
}

export function textsOf(svg, selector) {
  return [...svg.querySelectorAll(selector)].map(({textContent}) => textContent);
}

/** Reads a panel as a person would: positions become values by the numbers on its axes. */
export function readPanel(svg, index = 0) {
  const panel = svg.querySelectorAll("[data-mark=panel]")[index];
  const numbersIn = (text) => text.match(/-?\d+(\.\d+)?/g).map(Number);
  const invert = (axis, coordinate) => {
    const ticks = [...panel.querySelectorAll(`[data-mark="${axis}-axis tick label"] text`)].map((tick) => ({
      at: numbersIn(tick.getAttribute("transform"))[coordinate],
      value: Number(tick.textContent.replaceAll(",", "").replace("−", "-").replace("k", "e3"))
    }));
    const [a, b] = [ticks[0], ticks.at(-1)];
    return (at) => (a ? a.value + ((at - a.at) * (b.value - a.value)) / (b.at - a.at) : at);
  };
  const [x, y] = [invert("x", 0), invert("y", 1)];
  const marks = (name, tag) => [...panel.querySelectorAll(`[data-mark=${name}] ${tag}`)];
  const pointsOf = (path) =>
    path
      .getAttribute("d")
      .match(/-?[\d.]+,-?[\d.]+/g)
      .map(numbersIn)
      .map(([a, b]) => [x(a), y(b)]);
  return {
    lines: marks("line", "path").map(pointsOf),
    areas: marks("area", "path").map(pointsOf),
    dots: marks("dot", "circle").map((dot) => [x(+dot.getAttribute("cx")), y(+dot.getAttribute("cy"))]),
    rules: marks("rule", "line").map((rule) => ({
      x: ["x1", "x2"].map((name) => x(+rule.getAttribute(name))),
      y: ["y1", "y2"].map((name) => y(+rule.getAttribute(name)))
    }))
  };
}

/** Plot warns of a mistake and carries on, so any warning fails the test. */
export function failOnWarnings() {
  let warn;
  beforeEach(() => void (warn = vi.spyOn(console, "warn")));
  afterEach(() => {
    const {calls} = warn.mock;
    warn.mockRestore();
    expect(calls).toEqual([]);
  });
}

/** The exhibits that a model's default report places, in order. */
export function defaultExhibits(model: string): string[] {
  const text = readFileSync(join(root, "src", "[id]", "default-reports", `${model}.md`), "utf8");
  return [...text.matchAll(/exhibit\("(.+?)"\)/g)].map(([, name]) => name);
}
