import {lab, range, rgb} from "d3";
import {expect, test} from "vitest";
import {scenarioColor, scenarioLabel, seriesColor, seriesStyle} from "../../../src/components/kit/index.js";

const toLinear = (value) => (value <= 10.31 ? value / 255 / 12.92 : ((value / 255 + 0.055) / 1.055) ** 2.4);
const fromLinear = (value) =>
  255 * (value <= 0.0031308 ? 12.92 * Math.max(0, value) : 1.055 * value ** (1 / 2.4) - 0.055);
const channels = (color) => ["r", "g", "b"].map((name) => toLinear(rgb(color)[name]));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

// Machado, Oliveira and Fernandes (2009), at full severity.
const VISIONS = {
  protanopia: [
    [0.152286, 1.052583, -0.204868],
    [0.114503, 0.786281, 0.099216],
    [-0.003882, -0.048116, 1.051998]
  ],
  deuteranopia: [
    [0.367322, 0.860646, -0.227968],
    [0.280085, 0.672501, 0.047413],
    [-0.01182, 0.04294, 0.968881]
  ],
  tritanopia: [
    [1.255528, -0.076749, -0.178779],
    [-0.078411, 0.930809, 0.147602],
    [0.004733, 0.691367, 0.3039]
  ]
};

test.each(["#fdfdfb", "#15191e"])("every colour has a contrast of 3 against %s", (background) => {
  const luminance = (color) => dot(channels(color), [0.2126, 0.7152, 0.0722]) + 0.05;
  for (const index of range(12)) {
    const ratio = luminance(seriesColor(index)) / luminance(background);
    expect(Math.max(ratio, 1 / ratio), seriesColor(index)).toBeGreaterThanOrEqual(3);
  }
});

test.each(Object.entries(VISIONS))("lines with the same pattern differ in colour under %s", (_, matrix) => {
  const seen = (index) => lab(rgb(...matrix.map((row) => fromLinear(dot(row, channels(seriesColor(index)))))));
  for (const i of range(20)) {
    for (const j of range(i).filter((j) => seriesStyle(j).dash === seriesStyle(i).dash)) {
      const [a, b] = [seen(i), seen(j)];
      expect(Math.hypot(a.l - b.l, a.a - b.a, a.b - b.b), `${i} and ${j}`).toBeGreaterThan(15);
    }
  }
});

test("no two of sixty scenarios are drawn alike", () => {
  expect(new Set(range(60).map((index) => JSON.stringify(seriesStyle(index)))).size).toBe(60);
});

test("a scenario's colour follows its place, and its label tells it from the others", () => {
  const scenarios = [
    {name: "a", title: "Same"},
    {name: "b", title: "Same"},
    {name: "c-as-published", inferred: true}
  ];
  const report = {assessment: {scenarios}};
  expect(scenarioColor(report, "b")).toBe(seriesColor(1));
  expect(scenarios.map(({name}) => scenarioLabel(report, name))).toEqual([
    "Same [a]",
    "Same [b]",
    "c-as-published (inferred)"
  ]);
});
