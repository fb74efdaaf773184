import {beforeAll, expect, test} from "vitest";
import {tellCourse} from "../../../src/components/production/course.js";
import {productionPresentation} from "../../../src/components/production/presentation.js";
import {invented} from "../support/invented.js";
import {linesOf, show, textsOf} from "../support/reports.js";

const files = {
  "assessment.yaml": `format: 1
model: production
years: {first: 1990, present: 2000, last: 2010}
sampling: {draws: 2000}
advice: {}
projections: {catches: [0], years: [2010]}
parameters: {visits: 0.1}
stocks:
  A: {r: 0, K: 1000}
  B: {r: 0.04, K: 2000}
  C: {r: 0.04, K: 2000}
pools: {ground: {B: visits, C: 1 - visits}}
effects:
  die-off: {type: deaths, of: A, size: {uniform: [0.1, 0.3]}, years: [1992, 1993]}
  nets: {title: Gill nets, type: deaths, of: A, size: 0.001, file: nets.csv}
  heat: {type: capacity, of: A, size: -0.5, years: [1995, 1996]}
movement: {grounds: {among: [B, C], rate: 0.05}}
observations:
  photos: {type: recaptures, marked_in: B, of: C, file: photos.csv, mortality: 0}
`,
  "nets.csv": "year,value\n1998,40\n1999,30\n2000,20\n2001,20\n2002,20\n",
  "photos.csv": "year,captures,examined,1996\n1995,400,0,30\n1996,0,400,\n"
};

let report;
beforeAll(async () => void ({report} = await invented(files, true)));

test("each size is told in plain terms, with what it rests on", () => {
  const [dieOff, nets, heat, grounds] = linesOf(show(report, "effects").output);
  // 1 − exp(−0.2), from 1 − exp(−0.11) to 1 − exp(−0.29).
  expect(dieOff).toMatch(/^die-off {A, 1992–1993} \| Killed 18% a year \(1[01]–25%\) {The data hardly moved its prior/);
  expect(nets).toContain("Killed 2.0% in 2000, and at most 3.9% in 1998 {This is assumed");
  expect(heat).toContain("Lowered the capacity by 39% {");
  expect(grounds).toContain("5.0% of each of B and C chose its home afresh each year");
});

test("the opening says that a stock is falling, and through what", () => {
  const {text} = productionPresentation.finding(report);
  expect(text).toContain("It is at or near its lowest, and still falling.");
  expect(text).toContain("The effect “Gill nets”, on A, killed 2.0% in 2000");
});

test("a stock that has begun to fall under an effect is not said to have grown", () => {
  const past = [1000, 200, 600, 800, 790, 780].map((estimate, i) => ({year: 2000 + i, estimate}));
  expect(tellCourse(past)).toBe(" It has grown from a low of 200 in 2001.");
  expect(tellCourse(past, true)).toBe(
    " It grew from a low of 200 in 2001 to 800 in 2003, and has fallen slightly since."
  );
});

test("trajectories mark each effect, and the capacity", () => {
  const legend = (only) => textsOf(show(report, "trajectories", {only}).output, "[data-mark=legend] text").slice(3);
  expect(legend(["A"])).toEqual([
    "Median capacity in each year, K(y)",
    "Years of die-off (deaths)",
    "Years of Gill nets (deaths)",
    "Years of heat (capacity)"
  ]);
  expect(legend(["B"])).toEqual([]);
  expect(show(report, "trajectories").caption).toContain(
    "runs to 2010, but has no values for “Gill nets” after 2002. It takes that effect to stop then, and is too hopeful"
  );
});

test("advice sets the deaths beside PBR, and says which effects go on and where they stop", () => {
  const {output} = show(report, "advice");
  const lines = linesOf(output);
  expect(lines[lines.findIndex((line) => line.includes("(PBR)")) + 1]).toMatch(
    /^Deaths from effects \| 12 {10–15} \| 0 \| 0/
  );
  expect(output.notes).toContain("The deaths from effects in A are above its PBR, before any catch.");
  for (const {notes} of [output, show(report, "projections").output])
    expect(notes.join(" ")).toMatch(
      /go on in the projection \(“Gill nets”\), so each catch is on top.* “Gill nets” after 2002/
    );
});

test("recaptures between places are set against those expected", () => {
  // 400 × 400 × 0.05 × ½ ÷ 2,000.
  expect(linesOf(show(report, "interchange").output)).toEqual([
    expect.stringMatching(/^B {photos} \| C \| 30 {too many} \| 2(\.0)? /)
  ]);
});

test("the structure shows the movement and the visits", () => {
  const {output} = show(report, "structure");
  expect(output.querySelectorAll("[data-mark=movement]")).toHaveLength(1);
  expect(textsOf(output, "text").join(" ")).toContain("That is 10% of B and 90% of C");
});
