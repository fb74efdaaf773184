import {join} from "node:path";
import {expect, test} from "vitest";
import {readAssessment, readDataFolder, readWithDependencies} from "../../loaders/read/index.js";
import {readers} from "../../loaders/read/reader.js";
import {modelOf} from "../../src/engine/models.js";
import {root, scratchFolder} from "../support/command.js";
import {catchAtAge, edited, extended, production, read, writeFiles} from "./folders.js";

const Y = "assessment.yaml";
const scenariosOf = async (yaml: string, files = production) =>
  (await read(extended(files, `scenarios:\n${yaml}`))).scenarios;
const fixed = (value) => ({kind: "fixed", value});

test("a file without scenarios has one base case, with the defaults filled in", async () => {
  const {id, scenarios, files, warnings} = await read(production);
  expect([id, scenarios.length, files.length, warnings]).toEqual(["mine", 1, 5, []]);
  expect(scenarios[0]).toMatchObject({
    name: "base",
    published: "base",
    changes: [],
    sampling: {seed: 1, method: "adaptive"}
  });
  expect(scenarios[0].input).toEqual({
    model: "production",
    years: {first: 1950, present: 2000, last: 2020},
    parameters: [],
    stocks: [
      {
        name: "A",
        r: {kind: "prior", prior: {kind: "uniform", parameters: [0, 0.1]}},
        mu: fixed(2.39),
        anchor: {
          kind: "target",
          of: "A",
          year: 1995,
          prior: {kind: "log_uniform", parameters: [expect.closeTo(1797.316, 3), expect.closeTo(8902.164, 3)]},
          observation: "survey"
        },
        minAbundance: 0,
        parts: []
      }
    ],
    pools: [],
    catches: [
      {name: "hunt", of: "A", rows: [100, 1270.5, 2340, 50].map((value, i) => ({year: 1960 + i, value})), times: []}
    ],
    observations: [
      {name: "survey", of: "A", weight: 1, type: "absolute", rows: [{year: 1995, value: 4000, cv: 0.2}], sigma: "cv"},
      expect.objectContaining({type: "index", sigma: "estimated"}),
      expect.objectContaining({
        captures: [100, 120, 140].map((count, i) => ({year: 1990 + i, count})),
        rows: [
          {released: 1990, year: 1991, count: 3},
          {released: 1991, year: 1992, count: 5}
        ]
      }),
      expect.objectContaining({
        rows: [
          {year: 1980, count: 4, effort: 100},
          {year: 1990, count: 9, effort: 150.5}
        ]
      })
    ],
    report: {abundance: [2000], depletion: [2000], catches: []}
  });
});

test("maps merge, lists, priors and targets are replaced whole, and null removes", async () => {
  const [, one, two] = await scenariosOf(`
  base:
  one:
    title: First
    published: old
    stocks: {A: {r: {normal: [0.05, 0.01], min: 0}, target: {year: 1990, estimate: 9, cv: 0.1}}}
    catches: {hunt: {columns: [spare]}}
    observations: {trend: null, survey: {cv: 0.3}}
  two-as-published:
    extends: one
    stocks: {A: {r: {beta: [1, 9]}, target: {year: 1991, prior: {uniform: [5, 6]}}}}`);
  expect(one.input.catches[0].rows.map(({value}) => value)).toEqual([7, 7, 7, 7]);
  expect(two.input.observations.map(({name}) => name)).toEqual(["survey", "photos", "aerial"]);
  expect(two.input.observations[0].rows).toEqual([{year: 1995, value: 4000, cv: 0.3}]);
  expect(two.input.stocks[0].r.prior).toEqual({kind: "beta", parameters: [1, 9]});
  expect(two.input.stocks[0].anchor).toEqual({
    kind: "target",
    of: "A",
    year: 1991,
    prior: {kind: "uniform", parameters: [5, 6]}
  });
  expect([one.published, one.inferred, two.title, two.published, two.inferred]).toEqual([
    "old",
    false,
    undefined,
    two.name,
    true
  ]);
  expect(two.changes[0]).toEqual({setting: "stocks.A.r", from: "{normal: [0.05, 0.01], min: 0}", to: "{beta: [1, 9]}"});
  expect([two.origins["stocks.A.r"].line, two.origins["observations.survey.cv"].line]).toEqual([27, 24]);
});

test("what a scenario changes leaves out titles and sources", async () => {
  const [, other] = await scenariosOf("  a:\n  b: {stocks: {A: {title: X}, B: {title: Y, source: Z, r: 0, K: 9}}}");
  expect(other.changes).toEqual([{setting: "stocks.B", to: "{r: 0, K: 9}"}]);
});

test("names that look like numbers or like an object's own keys are kept as written, and in order", async () => {
  const scenarios = await scenariosOf("  constructor:\n  2020:\n  0.60: {title: 1.10}\n  07: {extends: 0.60}\n  true:");
  expect(scenarios.map(({name}) => name)).toEqual(["constructor", "2020", "0.60", "07", "true"]);
  expect([scenarios[2].title, scenarios[3].extends]).toEqual(["1.10", "0.60"]);
});

test("YAML's merge key copies a map", async () => {
  const [, copy] = await scenariosOf(`
  a: {observations: {more: &more {type: absolute, of: A, year: 1980, estimate: 9, cv: 0.1}}}
  b: {observations: {more: {year: 1981, <<: *more}}}`);
  expect(copy.input.observations.at(-1).rows).toEqual([{year: 1981, value: 9, cv: 0.1}]);
});

const corners = `
  bare: {catches: null, observations: null, stocks: {A: {r: 0, K: {log_uniform: [1e3, 1e4]}}}}
  full:
    parameters: {X: {uniform: [0.2, 0.8]}, none: 0}
    stocks: {A: {mu: {uniform: [1, 4]}, parts: {A1: X, A2: 1 - X, A3: none}}}
    pools: {males: {A1: {beta: [9, 9]}, A2: 0.5, A3: 0}}
    catches:
      hunt: {years: [1961, 1962], times: [1.1, {uniform: [1, 1.2]}]}
      later: {of: males, constant: 5, years: [2001, 2002]}
    observations:
      trend: {sigma: lognormal, q: {uniform: [0.2, 1]}, additional_cv: {exponential: 9}, overrides: {1990: {cv: 0.5}}}
      photos: {weight: 0}
      rise: {type: growth, of: A, years: [1985, 1995], estimate: -0.01, sd: 0.05}
    report: {abundance: [], depletion: [1950, 2020], catches: {all: [hunt, later]}}
    projections: {catches: [0, 10], years: [2020], of: males}
    sampling: {method: sir, initial: 3000, importance: {X: [{below: 0.3, keep: 0.5}]}}`;

test("every corner of the format is accepted", async () => {
  const [bare, {input, sampling}] = await scenariosOf(corners);
  expect(bare.input).toMatchObject({catches: [], observations: [], stocks: [{r: fixed(0), anchor: {kind: "K"}}]});
  expect(input.stocks[0].parts[1].share).toEqual({kind: "parameter", name: "X", complement: true});
  expect(input.catches.map(({rows}) => rows.map(({year, value}) => [year, value]))).toEqual([
    [
      [1961, 1270.5],
      [1962, 2340]
    ],
    [
      [2001, 5],
      [2002, 5]
    ]
  ]);
  expect(input.observations[1].rows[1]).toEqual({year: 1990, value: 1617, cv: 0.5});
  expect(input.projections).toEqual({catches: [0, 10], years: [2020], of: "males"});
  expect(sampling).toEqual({
    seed: 1,
    method: "sir",
    initial: 3000,
    importance: [{parameter: "X", steps: [{below: 0.3, keep: 0.5}]}]
  });
});

test("the reader knows every column that a fit's draws have, and each that it takes to be drawn is there", async () => {
  for (const {input, sampling} of await scenariosOf(corners)) {
    const {draws} = modelOf(input).fit(input, {...sampling, draws: 50}, () => {});
    const columns = readers.production.columns(input);
    expect(columns.map(({name}) => name)).toEqual(expect.arrayContaining(Object.keys(draws)));
    expect(Object.keys(draws)).toEqual(
      expect.arrayContaining(columns.filter(({drawn}) => drawn).map(({name}) => name))
    );
  }
});

test("prose, file names, the order of keys and unused columns leave the input as it was", async () => {
  let files = edited(
    production,
    Y,
    "of: A, file: catches.csv,",
    "file: tables/new.csv, title: Hunt, of: A, source: Logs,"
  );
  files = edited(files, Y, "first: 1950, present: 2000", "present: 2000, first: 1950");
  files["tables/new.csv"] = production["catches.csv"].replaceAll(",7", ",8.25");
  const [before, after] = [(await read(production)).scenarios[0], (await read(files)).scenarios[0]];
  expect(JSON.stringify(after.input)).toBe(JSON.stringify(before.input));
  expect(after.labels["catches.hunt"]).toEqual({title: "Hunt", source: "Logs"});
});

test("a catch-at-age folder is resolved, with the line of each cell", async () => {
  const [{input, origins}] = (await read(catchAtAge)).scenarios;
  expect(input.biology).toEqual({
    mortality: [0.2, 0.15, 0.15, 0.15],
    maturity: {age50: 2, width: 0.5, firstAge: 1},
    msyr: 0.02,
    msyl: 0.6
  });
  expect(input.selectivity).toEqual([{name: "all", years: [1990, 2000], estimate: "by-region", minWidth: 0.05}]);
  expect(input.ages[1]).toEqual({year: 1996, region: "east", sex: "male", counts: [0, 2, 7, 41]});
  expect(origins["catches.1995.west.female"]).toEqual({file: "catches.csv", line: 3});
});

test("a new msyr under an inherited resilience and compensation is warned of", async () => {
  const scenarios = `scenarios:
  given: {biology: {resilience: 0.2, compensation: 2}}
  idle: {extends: given, biology: {msyr: 0.04}}
  derived: {extends: given, biology: {msyr: 0.04, resilience: null, compensation: null}}`;
  expect((await read(extended(catchAtAge, scenarios))).warnings).toEqual([
    expect.stringMatching(/:18: biology.msyr changes nothing.*"idle"/)
  ]);
});

test("an assessment brings the siblings whose posteriors it needs, and no others", async () => {
  const data = scratchFolder();
  const borrowing = (id) =>
    edited(production, Y, "uniform: [0, 0.1]", `posterior: {assessment: ${id}, scenario: base, stock: A, quantity: r}`);
  const folders = {c: borrowing("b"), b: borrowing("a"), a: production, broken: {[Y]: "{"}};
  for (const [id, files] of Object.entries(folders)) writeFiles(join(data, id), files);
  const ids = (assessments) => assessments.map(({id}) => id);
  expect(ids(await readWithDependencies(join(data, "c")))).toEqual(["c", "b", "a"]);
  expect(ids(await readDataFolder(join(data, "b")))).toEqual(["a", "b"]);
  const {prior} = (await readAssessment(join(data, "b"))).scenarios[0].input.stocks[0].r;
  expect(prior).toEqual({
    kind: "posterior",
    reference: {assessment: "a", scenario: "base", stock: "A", quantity: "r"},
    sample: []
  });
});

test("the project's own data is read without a warning, as plain JSON", async () => {
  const assessments = await readDataFolder(join(root, "data"));
  expect(assessments.length).toBeGreaterThanOrEqual(5);
  expect(assessments.flatMap(({warnings}) => warnings)).toEqual([]);
  expect(JSON.parse(JSON.stringify(assessments))).toStrictEqual(assessments);
});
