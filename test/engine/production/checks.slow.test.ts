import {mean} from "d3";
import {describe, expect, it} from "vitest";
import type {Assessment} from "../../../src/engine/assessment.js";
import {influence} from "../../../src/engine/production/checks/influence.js";
import {peelsOf} from "../../../src/engine/production/checks/peels.js";
import {reviewProduction} from "../../../src/engine/production/checks/review.js";
import type {Observation, ProductionInput} from "../../../src/engine/production/input.js";
import {drawCounts} from "../../../src/engine/production/observations/counts.js";
import {msyLevel} from "../../../src/engine/production/planning/msy-level.js";
import {normalCdf} from "../../../src/engine/statistics/normal.js";
import {createRandom} from "../../../src/engine/statistics/random.js";
import {drawn, fit, fixed, simpleModel, span, steadyCatch, survey, target} from "./builders.js";
import {plainProjection} from "./plain-model.js";

async function review(inputs: Record<string, ProductionInput>, average: string[] = []) {
  const scenarios = Object.entries(inputs).map(([name, input]) => ({
    name,
    input,
    sampling: {seed: 1, method: "adaptive"}
  }));
  const fits = scenarios.map(({input}) => fit(input, {draws: 4000}));
  const found = await reviewProduction(
    {scenarios, average} as Assessment<ProductionInput>,
    fits,
    async (input, sampling) => fit(input, sampling)
  );
  const check = (name: string, subject = "") =>
    found.checks.find((row) => row.check === name && row.subject === subject)!;
  const flags = found.checks.filter(({verdict}) => verdict === "flag").map(({check, subject}) => `${check} ${subject}`);
  return {...found, fits, check, flags};
}

const within = (value: number, wanted: number, margin: number) => expect(Math.abs(value - wanted)).toBeLessThan(margin);
/** A stock with no catch stays at K, so its posterior has closed forms. */
const steady = (observations: Observation[], K = drawn("log_normal", Math.log(4000), 0.3)) =>
  simpleModel({catches: [], observations}, {anchor: {kind: "K", value: K}, r: fixed(0.05)});

/** Five series from one trajectory. `bias` multiplies the abundance that a series sees in a year. */
function simulated(bias: (series: string, year: number) => number = () => 1, seed = 1): ProductionInput {
  const random = createRandom(seed);
  const design = simpleModel({}, {anchor: target("A", 2005, 4000, 0.4)});
  const {abundance} = plainProjection(design, {"A:r": 0.05}, [8050]);
  const seen = (series: string, year: number) => abundance("A", year) * bias(series, year);
  const noisy = (series: string, year: number, cv: number) => ({
    year,
    value: seen(series, year) * Math.exp(cv * random.normal()),
    cv
  });
  const count = (expected: number) => drawCounts([expected], random)[0];
  const common = (name: string) => ({name, of: "A", weight: 1});
  const marked = span(1995, 2000);
  const cells = marked.flatMap((released) =>
    span(released + 1, 2000).map((year) => ({released, year, count: count(300 ** 2 / seen("marks", year))}))
  );
  design.observations = [
    {
      ...common("survey"),
      type: "absolute",
      sigma: "cv",
      rows: span(2002, 2010).map((year) => noisy("survey", year, 0.05))
    },
    {
      ...common("index"),
      type: "index",
      sigma: "estimated",
      rows: span(1975, 2000).map((year) => noisy("index", year, 0.25))
    },
    {
      ...common("sightings"),
      type: "sightings",
      rows: span(1980, 1999).map((year) => ({year, effort: 1, count: count(seen("sightings", year) / 100)}))
    },
    {
      ...common("marks"),
      type: "recaptures",
      mortality: 0,
      captures: marked.map((year) => ({year, count: 300})),
      rows: cells
    },
    {
      ...common("growth"),
      type: "growth",
      years: [1980, 1990],
      sd: 0.01,
      estimate: Math.log(seen("growth", 1990) / seen("growth", 1980)) / 10
    }
  ];
  return design;
}

describe("on simulated data", () => {
  it("clean data trip a check no more often than chance allows", async () => {
    const reviews = await Promise.all(span(1, 6).map((seed) => review({base: simulated(undefined, seed)})));
    const flagged = reviews.flatMap(({checks}) => checks).filter(({verdict}) => verdict === "flag");
    // Each of these has five series, and about a 5% chance of a false alarm on each.
    const chancy = ["predictive-p", "runs-test", "hindcast-mase", "influence"];
    for (const name of chancy) expect(flagged.filter(({check}) => check === name).length).toBeLessThanOrEqual(4);
    expect(flagged.filter(({check}) => !chancy.includes(check))).toEqual([]);

    const fitted = reviews.flatMap(({fits}) => fits[0].tables.fitted);
    within(
      mean(fitted, (row) => Number(row.observed >= row.predictedLow && row.observed <= row.predictedHigh))!,
      0.9,
      0.05
    );
    for (const row of fitted)
      expect(row.predictedHigh - row.predictedLow).toBeGreaterThan(row.expectedHigh - row.expectedLow);
  });

  it.each([
    ["survey", (year: number) => (year === 2006 ? 1.4 : 1)],
    ["index", (year: number) => (year > 1987 ? 2.5 : 1)],
    ["sightings", (year: number) => (year % 2 ? 1.7 : 0.5)],
    ["marks", (year: number) => (year === 1999 ? 0.5 : 1)],
    ["growth", (year: number) => (year === 1990 ? 1.6 : 1)]
  ])("a fault planted in the %s trips its predictive check", (name, bias) => {
    const pOf = (input: ProductionInput) =>
      fit(input).tables.predictive.find(({observation}) => observation === name)!.p;
    expect(pOf(simulated())).toBeGreaterThan(0.05);
    expect(pOf(simulated((series, year) => (series === name ? bias(year) : 1)))).toBeLessThan(0.05);
  });

  it("a survey that drifts in its last years trips Mohn's ρ", async () => {
    const {check} = await review({
      base: simulated((series, year) => (series === "survey" && year > 2006 ? 0.6 ** (year - 2006) : 1))
    });
    expect(check("mohn-rho", "A")).toMatchObject({
      verdict: "flag",
      note: expect.stringContaining("2009, 2008, 2007, 2006, 2005")
    });
  });

  it("a biased series trips the influence check", async () => {
    expect((await review({base: simulated((series) => (series === "survey" ? 1.4 : 1))})).flags).toContain(
      "influence survey"
    );
  });

  it("a prior at odds with the data trips the sensitivity check, and a bound in their way trips its own", async () => {
    const withPrior = (r: ReturnType<typeof drawn>) => ({...simulated(), stocks: [{...simulated().stocks[0], r}]});
    expect(
      (await review({base: withPrior(drawn("normal", 0.08, 0.004))})).check("prior-sensitivity", "A:r")
    ).toMatchObject({verdict: "flag", note: expect.stringMatching(/conflict/)});
    expect((await review({base: withPrior(drawn("uniform", 0, 0.04))})).flags).toContain("prior-bound A:r");
  });

  it("a prior that no data inform is flagged, and a lone survey is only told", async () => {
    const {flags, check} = await review({base: simpleModel()});
    expect(flags).toEqual(["prior-update A:r"]);
    expect(check("influence", "A-2005").verdict).toBe("info");
  });
});

describe("against closed forms, for a stock that stays at K", () => {
  const logs = [0.3, 0.1, -0.2, -0.5];
  const series = (name: string, values: number[], from = 2001): Observation => ({
    ...survey("A", 0, 0, 0),
    name,
    rows: values.map((log, i) => ({year: from + i, value: 4000 * Math.exp(log), cv: 0.3}))
  });
  // The prior counts as one more estimate, of ln(K/4000) = 0.
  const medianFrom = (values: number[]) => Math.exp(values.reduce((sum, log) => sum + log, 0) / (values.length + 1));

  it("Mohn's ρ is the mean relative gap of the peels", async () => {
    const {check, tables} = await review({base: steady([series("s", logs)])});
    within(
      check("mohn-rho", "A").value!,
      mean([3, 2, 1], (kept) => medianFrom(logs.slice(0, kept)) / medianFrom(logs) - 1)!,
      0.02
    );
    expect(check("mohn-rho", "A").note).toMatch(
      /2003, 2002, 2001\. Dropping 2001 would leave no abundance information for A/
    );
    expect(Math.max(...tables.retrospective.filter(({peel}) => peel === 2).map(({year}) => year))).toBe(2002);
  });

  it("influence is the move in the median without the series", async () => {
    const {check} = await review({
      base: steady([series("early", logs.slice(0, 2)), series("late", logs.slice(2), 2005)])
    });
    within(check("influence", "late").value!, medianFrom(logs.slice(0, 2)) / medianFrom(logs) - 1, 0.025);
  });

  it("the predictive interval and p-value include sampling variance", () => {
    const {fitted, predictive} = fit(steady([series("s", [0.45])], fixed(4000))).tables;
    within(Math.log(fitted[0].predictedHigh / 4000), 1.6449 * 0.3, 0.05);
    within(predictive[0].p, 2 * normalCdf(-1.5), 0.025);
    expect(fitted[0].residual).toBeCloseTo(1.5, 9);
  });

  // ∫ N(x; 0, s²) exp(−(x − y)²/2σ²) dx
  const logEvidence = (s: number, y: number) => Math.log(0.3 / Math.hypot(s, 0.3)) - y ** 2 / (2 * (s * s + 0.09));

  it("evidence, Bayes factors and the average are those of the normal model", async () => {
    const spread = (s: number) => steady([series("s", [0.6])], drawn("log_normal", Math.log(4000), s));
    const {tables} = await review({narrow: spread(0.1), wide: spread(1), other: steady([series("s", [0.5])])}, [
      "narrow",
      "wide"
    ]);
    const [narrow, wide, other] = tables.evidence;
    within(narrow.logEvidence, logEvidence(0.1, 0.6), 4 * narrow.error);
    within(wide.logEvidence, logEvidence(1, 0.6), 4 * wide.error);
    expect(wide.error).toBeLessThan(0.01);
    const factor = Math.exp(logEvidence(1, 0.6) - logEvidence(0.1, 0.6));
    within(wide.bayesFactor! / factor, 1, 0.03);
    within(wide.weight!, factor / (1 + factor), 0.01);
    expect(other).toMatchObject({against: null, bayesFactor: null, weight: null});
    const below = (s: number, x: number) =>
      normalCdf((x - (0.6 * s * s) / (s * s + 0.09)) / ((s * 0.3) / Math.hypot(s, 0.3)));
    const middle = Math.log(tables.average.find(({quantity}) => quantity === "K")!.estimate / 4000);
    within((below(0.1, middle) + factor * below(1, middle)) / (1 + factor), 0.5, 0.025);
  });

  it("evidence is a mean over only the prior draws that the model keeps", () => {
    const input = steady([series("s", [0])]);
    input.stocks[0].minAbundance = 4000;
    // The floor removes half of the prior and half of the integral.
    const {diagnostics} = fit(input, {draws: 5000});
    within(diagnostics.logEvidence, logEvidence(0.3, 0), 4 * diagnostics.logEvidenceError);
  });

  it("no average is given across different data, and the check says why", async () => {
    const {tables, check} = await review(
      {one: steady([series("s", [0.1])]), two: steady([{...series("s", [0.1]), weight: 2}])},
      ["one", "two"]
    );
    expect(tables.average).toEqual([]);
    expect(check("log-evidence", "average")).toMatchObject({
      verdict: "not-applicable",
      note: expect.stringMatching(/not fitted to the same observations/)
    });
  });
});

describe("peeling", () => {
  it("goes by date across series, and drops an index that is too short for σ", () => {
    const index: Observation = {
      type: "index",
      name: "i",
      of: "A",
      weight: 1,
      sigma: "estimated",
      rows: [1990, 1995, 2004, 2008].map((year) => ({year, value: year}))
    };
    const {peels, stopped} = peelsOf(
      simpleModel({observations: [index, survey("A", 2008, 4000, 0.2), survey("A", 1992, 2000, 0.2)]})
    );
    expect(peels.map(({lastYear, observations}) => [lastYear, observations.map(({name}) => name)])).toEqual([
      [2004, ["i", "A-1992"]],
      [1992, ["A-1992"]]
    ]);
    expect(stopped).toMatch(/Dropping 1992/);
  });

  it("does not apply when the only survey is the last datum, and says so", async () => {
    expect((await review({base: simpleModel()})).check("mohn-rho")).toMatchObject({
      verdict: "not-applicable",
      value: null,
      note: expect.stringMatching(/no abundance information/)
    });
  });
});

describe("projections", () => {
  it("put the MSY level where the yield is greatest", () => {
    expect(msyLevel(1)).toBe(0.5);
    expect(msyLevel(2.39)).toBeCloseTo(0.6, 3);
  });

  it("match the plain model, draw by draw, and replace any projected catch in the series", () => {
    const history = simpleModel({}, {mu: drawn("uniform", 1, 5)});
    const projections = {catches: [0, 250], years: [2020, 2030]};
    const result = fit(
      {...history, catches: [...history.catches, steadyCatch("A", 2011, 2015, 999)], projections},
      {draws: 400}
    );
    for (const amount of projections.catches) {
      const input = {...history, catches: [...history.catches, steadyCatch("A", 2011, 2030, amount)]};
      const paths = span(0, 399)
        .map(result.draw)
        .map((draw) => {
          const {abundance} = plainProjection(input, draw, [draw["A:K"]]);
          const depletion = (year: number) => abundance("A", year) / draw["A:K"];
          return {
            depletion,
            mu: draw["A:mu"],
            reached: span(2010, 2030).find((year) => depletion(year) >= 0.9) ?? Infinity
          };
        });
      for (const row of result.tables.projections.filter((row) => row.catch === amount)) {
        const share = (holds: (path: (typeof paths)[number]) => boolean) => paths.filter(holds).length / 400;
        expect(row).toMatchObject({
          aboveProtection: share(({depletion}) => depletion(row.year) > 0.54),
          aboveMsyl: share(({depletion, mu}) => depletion(row.year) > Math.pow(1 / (1 + mu), 1 / mu)),
          recovered: share(({reached}) => reached <= row.year),
          diedOut: share(({depletion}) => depletion(row.year) === 0)
        });
      }
      const years = paths
        .map(({reached}) => reached)
        .sort((a, b) => a - b)
        .map((year) => (year === Infinity ? null : year));
      expect(result.tables.recovery.find((row) => row.catch === amount)).toMatchObject({
        p05: years[19],
        estimate: years[199],
        p95: years[379]
      });
    }
  });
});

describe("a check's refit", () => {
  it("is brief, and yet agrees with a long fit within its Monte Carlo error", () => {
    const input = simulated();
    const long = fit(input, {draws: 20_000, seed: 99});
    const scores = span(1, 8).flatMap((seed) => {
      const brief = fit(input, {seed, brief: true});
      expect(brief.diagnostics.pilotDraws).toBeLessThan(long.diagnostics.pilotDraws);
      expect(brief.warnings).toEqual([]);
      const {estimate} = brief.row("A", "N2010/K");
      expect(brief.tables.depletion).toMatchObject([{name: "A", year: 2010, estimate}]);
      return ["r", "K", "N2010/K"].map((quantity) => {
        const [own, other] = [brief.row("A", quantity), long.row("A", quantity)];
        return (own.estimate - other.estimate) / Math.hypot(own.estimateError, other.estimateError);
      });
    });
    expect(Math.sqrt(mean(scores, (score) => score ** 2)!)).toBeLessThan(1.5);
  });

  it("flags its series when its sample is weak", async () => {
    const input = steady([survey("A", 2000, 4000, 0.2), survey("A", 2005, 4000, 0.2)]);
    const notes = async (weakness?: string) => {
      const {findings} = await influence(input, fit(input), async (observations) => {
        const refit = fit({...input, observations});
        return {...refit, weakness, unmeasured: [], freed: [], confined: []};
      });
      return findings.map(({verdict, note}) => `${verdict} ${note}`.trim());
    };
    expect(await notes()).toEqual(["pass", "pass"]);
    expect(await notes("Too weak.")).toEqual(
      Array(2).fill("flag The refit without it gave no result, so the size of the move is not known.")
    );
  });
});
