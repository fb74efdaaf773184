import {max} from "d3";
import {beforeAll, describe, expect, test} from "vitest";
import {scenarioColor} from "../../../src/components/kit/index.js";
import {presentationOf} from "../../../src/components/presentation.js";
import {rowsOf} from "../../../src/components/report.js";
import {HOSTILE_TITLE, LONG_NAME} from "../support/odd-assessments.js";
import {failOnWarnings, linesOf, oddReports, readPanel, show, textsOf} from "../support/reports.js";

failOnWarnings();

let fixed, everything, unobserved, vanishing;
beforeAll(
  async () =>
    void ({fixed, everything, unobserved, vanishing} = await oddReports([
      "fixed",
      "everything",
      "unobserved",
      "vanishing"
    ]))
);

const rounded = (points) => points.map((point) => point.map((value) => Math.round(value) + 0));

/** A figure is read to a tenth of a pixel, which is under a part in 300 of these values. */
function expectNear(drawn, expected, size = Math.abs(expected)) {
  expect(Math.abs(drawn - expected)).toBeLessThan(size / 300);
}

describe("a stock of 1,000 with r = 0.1 and μ = 1 that loses 100 in each of two years", () => {
  // 1000 − 100 = 900; 900 + 90 × 0.1 − 100 = 809; then 824.45 and 838.92 with no catch.
  test("its trajectory, estimate and projection line are drawn where they belong", () => {
    const {output, alt} = show(fixed, "trajectories");
    const {lines, dots, rules} = readPanel(output);
    [1000, 900, 809, 824.45, 838.92].forEach((whales, index) => {
      expect(lines[0][index][0]).toBeCloseTo(2000 + index, 2);
      expectNear(lines[0][index][1], whales);
    });
    expect(rounded(dots)).toEqual([[2002, 900]]);
    expect(rules[0].x[0]).toBeCloseTo(2002, 2);
    expectNear(rules[1].y[0], 900 * Math.exp(-0.1645));
    expectNear(rules[1].y[1], 900 * Math.exp(0.1645));
    expect(alt).toBe("The median of A starts at 1,000 in 2000 and is 809 in 2002.");
  });

  test("its status and finding give the same numbers", () => {
    const {status, finding} = presentationOf(fixed);
    expect(status(fixed)).toMatchObject([
      {stock: "A", year: 2002, abundance: {estimate: expect.closeTo(809)}, depletion: {estimate: expect.closeTo(0.809)}}
    ]);
    // With 150 a year: 850 + 85 × 0.15 − 150 = 712.75.
    expect(finding(fixed).text).toMatch(/809 whales in 2002\. That is 81% of .* runs from 71% to 81%\.$/);
  });

  test("printed values stand beside the recomputed ones, and none is dropped", () => {
    const {output} = show(fixed, "results");
    expect(linesOf(output)).toEqual(
      expect.arrayContaining([
        "Carrying capacity, K | 1,000 | 1,000 | agrees {0.0%}",
        "Abundance in 2002 | 809 | 830* | close {−2.5%}",
        "Abundance in 2002 ÷ K | 0.809 | 0.70** | differs {+15.6%}",
        "Abundance in 1999 | – | 5 | not recomputed"
      ])
    );
    expect(output.notes).toContain("A: N2002 in base. Read from a figure.");
    expect(show(fixed, "agreement").alt).toContain("Of 3 estimates compared, 1 agrees, 1 is close and 1 differs.");
    expect(linesOf(show(fixed, "discrepancies").output)).toEqual([
      "base",
      "A: Abundance in 2002 ÷ K | 0.70 | 0.809 | +15.6%"
    ]);
  });

  test("an earlier result is drawn with the scenarios", () => {
    const {output} = show(fixed, "intervals");
    expect(textsOf(output, "[data-mark=row]")).toEqual(["base", "Half as many again", "earlier (printed only)"]);
    const {dots, rules} = readPanel(output, 1);
    expect(dots.map(([x]) => Math.round(x))).toEqual([1000, 1000, 1000, 1200]);
    expect(rules.at(-1).x.map(Math.round)).toEqual([900, 1500]);
  });

  test("a catch factor shows as a difference between hypotheses", () => {
    const {output, alt} = show(fixed, "catch-differences");
    expect(alt).toBe("Half as many again: +100 in “hunt”.");
    expectNear(
      max(readPanel(output).areas[0], ([, y]) => y),
      50
    );
    expect(linesOf(show(fixed, "catch-data").output)).toEqual(["2000 | 100", "2001 | 100", "Total | 200"]);
  });

  test("the likelihood and residual are those of its one estimate", () => {
    // ln(900/809)/0.1 = 1.066 and ln(900/712.75)/0.1 = 2.333; −ln L is half the square.
    expect(linesOf(show(fixed, "likelihoods").output)).toEqual(["count | 0.57 | 2.72"]);
    expect(readPanel(show(fixed, "residuals").output).dots[0][1]).toBeCloseTo(1.066, 2);
  });

  test("a scenario keeps its colour when it is shown alone", () => {
    const {output} = show(fixed, "depletion", {scenarios: ["lost"]});
    expect(output.querySelector("[data-mark=line]").getAttribute("stroke")).toBe(scenarioColor(fixed, "lost"));
    expectNear(readPanel(output).lines[0][2][1], 0.71275);
  });

  test.each(["trajectories", "agreement", "catches"])("%s matches its snapshot", async (name) => {
    const svg = show(fixed, name, {width: 400}).output.outerHTML.replaceAll("><", ">\n<");
    await expect(`${svg}\n`).toMatchFileSnapshot(`snapshots/${name}.svg`);
  });
});

describe("an assessment with every kind of setting", () => {
  const rows = (table) => rowsOf(everything, table, ["first"]);

  test("the envelope spans the 90% interval in each year", () => {
    const [outer] = readPanel(show(everything, "trajectories", {only: ["B"]}).output).areas;
    for (const {year, p05, p95} of rows("trajectories").filter(({name}) => name === "B")) {
      const [high, low] = outer.filter(([x]) => Math.abs(x - year) < 0.1).map(([, y]) => y);
      expectNear(low, p05);
      expectNear(high, p95);
    }
  });

  test("sightings are drawn for each unit of effort, and resightings add up", () => {
    const {dots} = readPanel(show(everything, "fits", {only: ["watch"]}).output);
    [3 / 100, 0, 8 / 150].forEach((rate, index) => expectNear(dots[index][1], rate, 0.1));
    expect(rounded(readPanel(show(everything, "resightings").output).dots)).toEqual([
      [1997, 4],
      [1998, 9]
    ]);
  });

  test("a posterior and its prior enclose the same area", () => {
    const {areas, lines} = readPanel(show(everything, "posteriors", {only: [`${LONG_NAME}:r`]}).output);
    const area = (points) => Math.abs(points.reduce((sum, [x, y], i) => sum + (x - points.at(i - 1)[0]) * y, 0));
    expect(area(areas[0]) / area(lines[0])).toBeCloseTo(1, 1);
    expect([lines[0][0][0], lines[0].at(-1)[0]]).toEqual([expect.closeTo(0.01, 3), expect.closeTo(0.08, 3)]);
  });

  test("a factor with the same prior in two scenarios is not another catch hypothesis", () => {
    expect(show(everything, "catch-differences").output).toBe("These scenarios have the catches of the base case.");
  });

  test("Mohn's ρ is the mean of the differences listed above it", () => {
    const {data, rows: lines} = show(everything, "mohn-rho", {only: ["B"]}).output;
    const mean = data.reduce((sum, {refit, full}) => sum + refit / full - 1, 0) / data.length;
    expect(data.map((row) => row.last_year)).toEqual([1998, 1997, 1995, 1994, 1992]);
    expect(Number(lines.at(-1).cells[3].text.replace("−", "-"))).toBeCloseTo(mean, 3);
  });

  test("each projected probability is under its own heading", () => {
    const {columns, rows: lines} = show(everything, "projections", {only: ["B"]}).output;
    const expected = rows("projections").findLast(({stock}) => stock === "B");
    const under = (heading) =>
      parseFloat(lines.at(-1).cells[columns.findIndex(({text}) => text === heading)].text) / 100;
    expect(under("Above 0.54 K")).toBeCloseTo(expected.aboveProtection, 1.9);
    expect(under("Above MSY level")).toBeCloseTo(expected.aboveMsyl, 1.9);
    expect(under("Has reached 0.9 K")).toBeCloseTo(expected.recovered, 1.9);
    expect(under("Died out")).toBeCloseTo(expected.diedOut, 1.9);
  });

  test("a missing recapture cell is not shown as zero", () => {
    expect(linesOf(show(everything, "recapture-data").output)).toEqual([
      "marks",
      "1996 | 100 | 4 | NA",
      "1997 | 120 |  | 5",
      "1998 | 110 |  | "
    ]);
  });

  test("the diagram has a link for each member of a pool, dashed where it is weighted", () => {
    const links = [...show(everything, "structure").output.querySelectorAll("[data-mark=link] path")];
    expect(links.map((link) => link.hasAttribute("stroke-dasharray"))).toEqual([false, false, true]);
  });

  test("a title that holds markup stays text", () => {
    const {output} = show(everything, "scenario-trajectories", {width: 900});
    expect(textsOf(output, "[data-mark=legend] text")[0]).toBe(HOSTILE_TITLE);
    expect(output.outerHTML).not.toContain("<script");
  });

  test("the caption says that future catches are projected", () => {
    expect(show(everything, "trajectories").caption).toContain("projected with its future catches");
    expect(show(fixed, "trajectories").caption).toContain("projected with no catch");
  });
});

test("with no observations, the finding says so and only the equations in use are listed", () => {
  expect(presentationOf(unobserved).finding(unobserved).text).toContain("No observations are fitted");
  expect(show(unobserved, "equations").output.data.map(({name}) => name)).toEqual([
    "Growth of a stock",
    "Backwards method"
  ]);
});

test("on a log scale, a stock that dies out falls below one whale, and an absent part is not drawn", () => {
  const {output} = show(vanishing, "log-trajectories");
  expect(textsOf(output, "[data-mark=title]")).toEqual(["A", "all, part of A"]);
  expect(textsOf(output, '[data-mark="y-axis label"]')[0]).toBe("Whales (log scale, with 0 at its foot)");
  expect(Number(textsOf(output, '[data-mark="y-axis tick label"] text')[0])).toBeLessThan(1);
});
