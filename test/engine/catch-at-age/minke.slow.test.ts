import {cpSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {csvParse, range, sum} from "d3";
import {beforeAll, describe, expect, test} from "vitest";
import {readAssessment} from "../../../loaders/read/index.js";
import {bootstrap} from "../../../src/engine/catch-at-age/bootstrap.js";
import {Likelihood} from "../../../src/engine/catch-at-age/likelihood.js";
import {catchAtAgeModel} from "../../../src/engine/catch-at-age/model.js";
import {overdispersions, sampleVariances} from "../../../src/engine/catch-at-age/overdispersion.js";
import {pointFit} from "../../../src/engine/catch-at-age/point-fit.js";
import {profileAll} from "../../../src/engine/catch-at-age/profile.js";
import {simulator} from "../../../src/engine/catch-at-age/simulate.js";
import {createRandom} from "../../../src/engine/statistics/random.js";
import {root, rorqual, scratchFolder} from "../../support/command.js";

const folder = join(root, "data", "minke-o");
const expected = csvParse(readFileSync(join(root, "test", "expected", "minke-o.csv"), "utf8"));

let assessment, fits;
const inputOf = (name) => assessment.scenarios.find((scenario) => scenario.name === name).input;
const fitOf = (name) => fits[assessment.scenarios.findIndex((scenario) => scenario.name === name)];

beforeAll(async () => {
  assessment = await readAssessment(folder);
  fits = assessment.scenarios.map(({input}) =>
    catchAtAgeModel.fit(input, {seed: 1, draws: 40, method: "adaptive"}, () => {})
  );
});

test.each([...new Set(expected.map(({scenario}) => scenario))])("%s meets the independent implementation", (name) => {
  const {summary} = fitOf(name);
  for (const {stock, quantity, estimate, estimate_tolerance} of expected.filter(({scenario}) => scenario === name)) {
    const found = summary.find((row) => row.stock === stock && row.quantity === quantity);
    expect(Math.abs(found.estimate - Number(estimate)), quantity).toBeLessThanOrEqual(Number(estimate_tolerance));
  }
});

test("the review flags coastal selectivity alone as bounded and unidentified, and says what does not apply", async () => {
  const [first] = assessment.scenarios;
  const tabulated = {...fits[0], tables: catchAtAgeModel.tabulate(first.input, fits[0], 1)};
  const {checks} = await catchAtAgeModel.review({...assessment, scenarios: [first]}, [tabulated], () =>
    Promise.reject(new Error("No refit is needed."))
  );
  const base = checks.filter(({scenario}) => scenario === "A01_1");
  const withVerdict = (wanted) => base.filter(({verdict}) => verdict === wanted);
  expect(withVerdict("flag").map(({check, subject}) => `${check} ${subject}`)).toEqual([
    "bounds selectivity:OW:width",
    "identified selectivity:OW:age50",
    "identified selectivity:OW:width",
    "goodness-of-fit OW:male",
    "goodness-of-fit OW:female"
  ]);
  expect(withVerdict("not-applicable").map(({check}) => check)).toEqual([
    "mature-females",
    "mohn-rho",
    "influence",
    "ess",
    "pareto-k",
    "predictive-p",
    "prior-sensitivity",
    "log-evidence"
  ]);
  expect(base.filter(({verdict, note}) => !["pass", "info"].includes(verdict) && !note)).toEqual([]);
});

test("the report's argument on mortality holds", () => {
  const valueOf = (name, stock, quantity) =>
    fitOf(name).summary.find((row) => row.stock === stock && row.quantity === quantity).estimate;
  const terms = (name, region) =>
    valueOf(name, "", `nll:ages:${region}:male`) + valueOf(name, "", `nll:ages:${region}:female`);
  const rise = (name, region) => terms(name, region) - terms("C01_1", region);
  expect(valueOf("C01_1-young-survive", "OE", "missing-share")).toBeGreaterThan(0.5);
  for (const name of ["C01_1-low-mortality", "C01_1-survive-to-20"]) {
    expect(valueOf(name, "OE", "missing-share")).toBeCloseTo(valueOf("C01_1", "OW", "missing-share"), 1);
    expect(rise(name, "OW")).toBeGreaterThan(10);
  }
  expect(rise("C01_1-low-mortality", "OE")).toBeGreaterThan(10);
  expect(rise("C01_1-survive-to-20", "OE")).toBeLessThan(0);
  const oldest = fitOf("C01_1-low-mortality").tables.composition.filter(
    ({region, age}) => region === "OE" && age === 20
  );
  expect(sum(oldest, ({expected, observed}) => expected - observed)).toBeGreaterThan(50);
  const reaching20 = (name) => Math.round(100 * Math.exp(-sum(inputOf(name).biology.mortality.slice(0, 20))));
  expect(["C01_1", "C01_1-survive-to-20"].map(reaching20)).toEqual([15, 91]);
});

test("the warnings tell every flag, with the sexes together where they share one", () => {
  expect(fitOf("C01_1-by-sex").warnings).toEqual([
    "Selectivity in region OW (research) is a step between two ages, so its age50 and width are not identified. The fit rests on a bound.",
    "The age at 50% selectivity of females in region OE (research) is not identified: its 90% profile interval is open above. It is at its upper bound.",
    "The ages in region OW stray from the fit by more than sampling explains. The intervals allow for overdispersion, but not for a wrong model.",
    expect.stringMatching(/^5 of 6 starts reached the best fit of stock OW/)
  ]);
});

describe("around the coastal step, where the likelihood has flat shelves,", () => {
  const widths = range(0.05, 0.5, 0.01);

  test("no point of a fine grid lies below a profile", () => {
    const {fit, profiles} = profileAll(pointFit(inputOf("C01_1"))[0]);
    const {evaluate} = new Likelihood(fit.stock);
    for (const [held, free, grid] of [
      [1, 2, widths],
      [2, 1, range(0, 2, 0.02)]
    ]) {
      expect(profiles[held].points.length).toBeGreaterThan(10);
      for (const {parameters, rise} of profiles[held].points) {
        const lowest = Math.min(...grid.map((value) => evaluate(parameters.with(free, value))));
        expect(lowest - fit.best.value).toBeGreaterThan(rise - 0.002);
      }
    }
  });

  test("each bootstrap refit is as good as a full fit of the same simulated data", () => {
    const input = inputOf("C01_1");
    const [fit] = pointFit(input);
    const {replicates} = bootstrap(fit, 25, createRandom(7), () => {});
    const [simulate, random] = [
      simulator(fit.likelihood, sampleVariances(fit.stock, overdispersions(fit.likelihood))),
      createRandom(7)
    ];
    const observed = structuredClone(fit.stock.observed);
    for (const draw of range(25)) {
      simulate(random, observed);
      const matureFemales = [{...fit.stock.matureFemales[0], estimate: Math.exp(observed.logMatureFemales[0])}];
      const ages = fit.stock.samples.map((sample, i) => ({
        ...sample,
        counts: [...observed.counts.slice(21 * i, 21 * i + 21)]
      }));
      const [full] = pointFit({...input, stocks: [{...input.stocks[0], matureFemales}], ages});
      const [K, age50, width] = replicates.summary.map((values) => values[draw]);
      expect(full.likelihood.evaluate(Float64Array.of(Math.log(K), age50, width)) - full.best.value).toBeLessThan(
        0.002
      );
    }
  });
});

describe("the command", () => {
  const run = (target) => rorqual(["run", target, "--scenario", "A01_1", "--draws", "20", "--format", "csv"]);

  test("prints the summary, and warns of the step", async () => {
    const {status, stdout, stderr} = await run(folder);
    expect(status).toBe(0);
    expect(Number(csvParse(stdout).find(({quantity}) => quantity === "K").estimate)).toBeCloseTo(11173.7, 0);
    expect(stderr).toMatch(/Selectivity in region OW \(research\) is a step/);
  });

  test.each([
    [
      "a catch larger than the whales available",
      "catches.csv",
      "1950,OE,male,",
      /,\d+/,
      ",90000",
      /90000 males in region OE in 1950/
    ],
    ["a catch of females that no K could bear", "catches.csv", "2005,OW,female,", /,\d+/, ",900000", /900000 females/],
    ["a negative catch", "catches.csv", "1950,OE,male,", /,\d+/, ",-3", /-3/],
    ["ages from a year that the model lacks", "ages.csv", "2004,OW,male,", "2004", "2015", /2015/],
    ["ages from a region that the model lacks", "ages.csv", "2004,OW,male,", "OW", "OX", /OX/],
    ["a negative count", "ages.csv", "2004,OW,male,", ",6,", ",-6,", /-6/],
    ["a fractional count", "ages.csv", "2004,OW,male,", ",6,", ",6.5,", /6\.5/]
  ])("names the cell of %s", async (_, file, row, from, to, message) => {
    const copy = join(scratchFolder(), "minke-o");
    cpSync(folder, copy, {recursive: true});
    const lines = readFileSync(join(copy, file), "utf8").split("\n");
    const index = lines.findIndex((line) => line.startsWith(row));
    writeFileSync(join(copy, file), lines.with(index, lines[index].replace(from, to)).join("\n"));
    const {status, stdout, stderr} = await run(copy);
    expect({status, stdout}).toEqual({status: 2, stdout: ""});
    expect(stderr).toContain(`${file}:${index + 1}:`);
    expect(stderr).toMatch(message);
  });
});
