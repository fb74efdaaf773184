import * as Plot from "@observablehq/plot";
import * as fc from "fast-check";
import {expect, test} from "vitest";
import {figure, xAxis, yAxis} from "../../../src/components/kit/index.js";
import {textWidth, wrap} from "../../../src/components/kit/text.js";
import {failOnWarnings, textsOf, viewOf} from "../support/reports.js";

failOnWarnings();

const panel = (title, more = {}) => ({title, plot: {marks: [Plot.dot([[1, 0]])]}, ...more});

function cornersOf(width, panels) {
  const svg = figure(viewOf([], {width}), {label: "Test", panels});
  const corners = [...svg.querySelectorAll("[data-mark=panel]")].map((g) => g.getAttribute("transform").match(/\d+/g));
  return {columns: new Set(corners.map(([x]) => x)).size, lines: new Set(corners.map(([, y]) => y)).size};
}

test("panels take as many columns as fit, evenly", () => {
  const panels = [..."abcd"].map((title) => panel(title));
  expect(cornersOf(320, panels)).toEqual({columns: 1, lines: 4});
  expect(cornersOf(900, panels)).toEqual({columns: 2, lines: 2});
  expect(cornersOf(900, panels.slice(1))).toEqual({columns: 3, lines: 1});
});

test("neighbours share their row labels, and a new group starts a new line", () => {
  const rows = ["first", "second"];
  const panels = [panel("a", {rows, group: "x"}), panel("b", {rows, group: "x"}), panel("c", {rows, group: "y"})];
  expect(cornersOf(900, panels)).toEqual({columns: 2, lines: 2});
  expect(textsOf(figure(viewOf([]), {label: "Test", panels}), "[data-mark=row]")).toEqual([...rows, ...rows]);
});

test("wrapped text fits its width and loses no character", async () => {
  await fc.assert(
    fc.property(fc.string({unit: "grapheme", maxLength: 80}), fc.integer({min: 40, max: 300}), (text, width) => {
      const lines = wrap(text, width);
      for (const line of lines) expect(textWidth(line)).toBeLessThanOrEqual(width + 1e-9);
      expect(lines.join("").replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
    }),
    {seed: 1}
  );
});

test("text that is cut short keeps its end", () => {
  expect(wrap("a very long name that differs only in its number 17", 120, 2).at(-1)).toMatch(/….*17$/);
});

test("an axis holds all its values and has at least two numbers", async () => {
  const magnitude = fc.double({min: -4, max: 7, noNaN: true});
  await fc.assert(
    fc.property(magnitude, fc.double({min: 0, max: 5, noNaN: true}), fc.boolean(), (start, span, log) => {
      const values = [10 ** start, 10 ** (start + span)];
      for (const scale of [yAxis({label: "", values, log}).y, xAxis({label: "", values, log}, 200).x]) {
        expect(scale.domain[0]).toBeLessThanOrEqual(values[0] * (1 + 1e-12));
        expect(scale.domain[1]).toBeGreaterThanOrEqual(values[1] * (1 - 1e-12));
        expect(new Set(scale.ticks.map(scale.tickFormat)).size).toBeGreaterThanOrEqual(2);
      }
    }),
    {seed: 1, numRuns: 500}
  );
});
