import {expect, test} from "vitest";
import {productionColumns} from "../../loaders/read/production/columns.js";
import {fit} from "../engine/production/builders.js";
import {edited, extended, production, read} from "./folders.js";

const Y = "assessment.yaml";
const aged = edited(
  production,
  Y,
  "    target: survey\n",
  `    target: survey
    life_history:
      adult_survival: {uniform: [0.94, 0.98]}
      juvenile_survival: 0.85
      first_birth: 7
`
);
const changed = (from: string, to: string) => edited(aged, Y, from, to);
const scenario = (yaml: string) => extended(aged, `scenarios:\n  base: {}\n  other: ${yaml}`);
const fixed = (value) => ({kind: "fixed", value});

test("a life history has its defaults filled in, and a scenario replaces a prior whole or removes it all", async () => {
  const {scenarios, warnings} = await read(
    extended(
      changed("[north, south]", "[north, south], female_share: {beta: [6, 4]}"),
      `scenarios:
  base: {}
  other:
    stocks: {A: {life_history: {adult_survival: {beta: [96, 4]}}}}
    catches: {hunt: {female_share: {uniform: [0, 1]}}}
  none: {stocks: {A: {life_history: null}}}`
    )
  );
  const [base, other, none] = scenarios.map(({input}) => input);
  expect(base.stocks[0].lifeHistory).toMatchObject({juvenileYears: 1, birthRateLimit: 1, recruitmentAge: fixed(1)});
  expect(other.stocks[0].lifeHistory.adultSurvival.prior).toEqual({kind: "beta", parameters: [96, 4]});
  expect(other.catches[0].femaleShare.prior).toEqual({kind: "uniform", parameters: [0, 1]});
  expect([none.stocks[0].lifeHistory, warnings]).toEqual([undefined, []]);
});

test("the reader foresees the columns of a fit by age and sex", async () => {
  const files = scenario(`
    stocks: {A: {r: null, life_history: {max_birth_rate: {uniform: [0.3, 0.5]}}}}
    catches: {hunt: {female_share: {uniform: [0.4, 0.6]}}}
    observations: {trend: {counts: calves}, aerial: {counts: males}}
    projections: {catches: [10], years: [2020], female_share: {uniform: [0, 1]}}`);
  for (const {input} of (await read(files)).scenarios) {
    const foreseen = productionColumns(input).map(({name}) => name);
    expect(foreseen.sort()).toEqual(
      Object.keys(fit(input, {method: "sir", draws: 5, initial: 50, brief: true}).draws).sort()
    );
  }
});

test.each([
  [
    "all three rates",
    changed("first_birth: 7", "first_birth: 7\n      max_birth_rate: 0.5"),
    13,
    /all three of r/,
    /Remove one/
  ],
  [
    "all three, in a scenario",
    scenario("{stocks: {A: {life_history: {max_birth_rate: 0.5}}}}"),
    22,
    /all three/,
    /null/
  ],
  ["only r", changed("      juvenile_survival: 0.85\n", ""), 9, /only r of/, /Add juvenile_survival or max_birth_rate/],
  [
    "only juvenile survival",
    changed("    r: {uniform: [0, 0.1]}\n", ""),
    8,
    /only juvenile_survival/,
    /Add r or max_birth_rate/
  ],
  ["no first birth", changed("      first_birth: 7\n", ""), 9, /has no first_birth/, /Add "first_birth/],
  ["a survival in percent", changed("0.85", "85"), 11, /0\.96, not 96%/, /Correct/],
  [
    "juveniles that outlive adults",
    changed("0.85", "0.99"),
    9,
    /No draw .* above adult_survival/,
    /Lower juvenile_survival/
  ],
  [
    "growth that needs too many births",
    changed("[0, 0.1]", "[0.2, 0.3]"),
    9,
    /No draw .* birth_rate_limit of 1/,
    /Lower r/
  ],
  [
    "breeding while juvenile",
    changed("first_birth: 7", "first_birth: 7\n      juvenile_years: 8"),
    9,
    /No draw .* below juvenile_years/,
    /Raise first_birth/
  ],
  [
    "too few births",
    scenario("{stocks: {A: {r: null, life_history: {max_birth_rate: 0.01}}}}"),
    22,
    /No draw .* would shrink/,
    /Raise max_birth_rate/
  ],
  ["a start above K", scenario("{stocks: {A: {initial_depletion: 1.2}}}"), 22, /cannot start above K/, /1 or less/],
  [
    "depensation",
    scenario("{stocks: {A: {depensation: {type: weak, level: 0.1}}}}"),
    22,
    /depensation cannot be used with the life history/,
    /Remove one/
  ],
  [
    "a female share in percent",
    changed("[north, south]", "[north, south], female_share: 60"),
    14,
    /0\.6, not 60%/,
    /Correct/
  ],
  [
    "calves as a target",
    changed("estimate: 4000", "counts: calves, estimate: 4000"),
    8,
    /counts only calves/,
    /aged 1\+/
  ],
  [
    "calves of a stock without ages",
    edited(production, Y, "index.csv", "index.csv, counts: calves"),
    13,
    /"A" has no ages/,
    /life_history/
  ],
  [
    "males of a pool in which one stock has no ages",
    scenario(
      "{stocks: {B: {r: 0.05, K: 5000}}, pools: {P: {A: 1, B: 1}}, observations: {trend: {of: P, counts: males}}}"
    ),
    22,
    /"B" has no ages/,
    /life_history/
  ]
])("it names the line and the mend for %s", async (_, files, line, problem, mend) => {
  const {faults} = await read(files).catch((error) => error);
  expect(faults).toEqual([
    {file: expect.stringContaining(Y), line, problem: expect.stringMatching(problem), mend: expect.stringMatching(mend)}
  ]);
});

test("a life history that only a corner of its priors satisfies is accepted", async () => {
  await expect(read(changed("0.85", "{uniform: [0.978, 0.999]}"))).resolves.toBeDefined();
});

test("a female share in an assessment with no life history gets a warning", async () => {
  const {warnings} = await read(edited(production, Y, "[north, south]", "[north, south], female_share: 0.6"));
  expect(warnings).toEqual([expect.stringMatching(/:10: .* has no effect/)]);
});
