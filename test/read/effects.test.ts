import {readFileSync} from "node:fs";
import {join} from "node:path";
import {describe, expect, test} from "vitest";
import {publishedSource} from "../../loaders/read/excerpt.js";
import {resolveVariant} from "../../loaders/read/variant.js";
import {root} from "../support/command.js";
import {edited, extended} from "./folders.js";
import {resolve} from "./in-memory.js";

const files = {
  "assessment.yaml": `format: 1
model: production
years: {first: 1990, present: 2003, last: 2010}
stocks:
  A: {r: 0.04, K: {uniform: [5000, 50000]}}
  B: {r: 0.04, K: 9000}
  C: {r: 0.04, K: 9000, parts: {c1: 0.5, c2: 0.5}}
pools:
  ground: {A: 0.9, C: 0.1}
effects:
  nets: {type: deaths, of: C, size: {log_uniform: [0.00001, 0.001]}, file: nets.csv, names: {value: days}}
  heat: {type: capacity, of: A, size: {normal: [0, 0.5]}, years: [2001, 2002]}
movement:
  grounds: {among: [A, B], rate: {uniform: [0, 0.3]}}
observations:
  observers: {type: absolute, of: nets, year: 2001, estimate: 60, cv: 0.3}
  photos: {type: recaptures, marked_in: A, of: B, file: photos.csv, mortality: 0.03}
`,
  "nets.csv": "year,days\n2000,0\n2001,150\n2002,200.5\n2003,180\n",
  "photos.csv": "year,captures,examined,2001,2003\n2000,100,0,3,4\n2001,0,50,,0\n2003,80,60,,\n",
  "beach.csv": "year,count,effort\n2001,3,10\n2000,1,10\n"
};
const yaml = (from, to, given = files) => edited(given, "assessment.yaml", from, to);
const nets = (text, given = files) => ({...given, "nets.csv": text});
const photos = (from, to) => edited(files, "photos.csv", from, to);
const asCovariate = yaml("type: deaths", "type: capacity", yaml("of: nets", "of: C"));
const rowsOfNets = async (given) => (await resolve(given)).input.effects[0].rows.map(Object.values);
const HISTORY = "life_history: {adult_survival: 0.96, juvenile_survival: 0.85, first_birth: 7}";

test("effects, movement and recaptures between places are read", async () => {
  const {input, warnings} = await resolve(files);
  expect(warnings).toEqual([]);
  expect(await rowsOfNets(files)).toEqual([
    [2000, 0],
    [2001, 150],
    [2002, 200.5],
    [2003, 180]
  ]);
  expect(input.effects[1]).toMatchObject({
    type: "capacity",
    of: "A",
    rows: [2001, 2002].map((year) => ({year, value: 1}))
  });
  expect(input.movement).toMatchObject([{name: "grounds", among: ["A", "B"], rate: {kind: "prior"}}]);
  expect(input.observations[1].markedIn).toBe("A");
  expect(input.observations[1].examined.map(({count}) => count)).toEqual([0, 50, 60]);
});

test("in one place, those examined are the captures unless a column says otherwise", async () => {
  const table = "year,captures,2001\n2000,100,3\n2001,70,\n";
  const [, {examined, captures}] = (await resolve({...yaml("marked_in: A", "marked_in: B"), "photos.csv": table})).input
    .observations;
  expect(examined).toEqual(captures);
  const own = (await resolve(yaml("marked_in: A", "marked_in: B"))).input.observations[1];
  expect(own.examined.map(({count}) => count)).toEqual([0, 50, 60]);
});

test("an effect's table takes a window, a choice of rows and sums, and years across the top", async () => {
  const long = "year,gear,days\n2001,net,100\n2001,net,50\n2001,line,7\n2002,net,9\n2003,net,8\n";
  const settings = "names: {value: days}, where: {gear: net}, repeats: sum, years: [2001, 2002]";
  expect(await rowsOfNets(nets(long, yaml("names: {value: days}", settings)))).toEqual([
    [2001, 150],
    [2002, 9]
  ]);
  expect(await rowsOfNets(nets("year,2000,2001,2002,2003\ndays,0,150,200.5,180\n"))).toEqual(await rowsOfNets(files));
});

test("a site gets only the cells of an effect's table that are used, and they give the same input", async () => {
  const table =
    "year,gear,days,skipper\n2001,net,150,Secret\n2001,line,777,Secret\n2002,net,9,Secret\n2003,net,8,Secret\n";
  const {source, input} = await resolve(
    nets(table, yaml("names: {value: days}", "names: {value: days}, where: {gear: net}"))
  );
  const published = publishedSource(source);
  expect(JSON.stringify(published.tables)).not.toMatch(/Secret|777/);
  expect(resolveVariant(published, "base", {}).input).toEqual(input);
});

test("a covariate may be negative, and blank where it was not measured", async () => {
  const given = nets("year,days\n2000,-1.5\n2001,NA\n2002,0.5\n2003,\n", asCovariate);
  expect(await rowsOfNets(given)).toEqual([
    [2000, -1.5],
    [2002, 0.5]
  ]);
  expect((await resolve(given)).warnings).toEqual([
    expect.stringMatching(/^nets.csv:3: There is a gap: no value for 2001 and 2003/)
  ]);
});

test("an effect is kept past the model's last year for as long as advice looks ahead", async () => {
  const {input} = await resolve(extended(yaml("[2001, 2002]", "[2001, 2030]"), "advice: {horizon: 10}"));
  expect(input.effects[1].rows.at(-1).year).toBe(2013);
});

test("a scenario replaces a size or a rate whole, and a name like a number stays as written", async () => {
  const scenarios = `scenarios:
  base:
  other: {effects: {heat: {size: {uniform: [-1, 0]}}}, movement: {grounds: {rate: {beta: [1, 9]}}}}`;
  const named = {...files, "assessment.yaml": files["assessment.yaml"].replaceAll(/\bA\b/g, "07")};
  const {input} = (await resolve(extended(named, scenarios))).assessment.scenarios[1];
  expect([input.effects[1].size.prior.kind, input.movement[0].rate.prior.kind]).toEqual(["uniform", "beta"]);
  expect([input.movement[0].among[0], input.observations[1].markedIn]).toEqual(["07", "07"]);
});

const BEACH = "  beach: {type: sightings, of: nets, file: beach.csv}";

describe("one fault is told once, at its line", () => {
  test.each([
    [yaml("type: capacity, ", ""), ":12: effects.heat has no type"],
    [yaml("of: C, size", "of: c1, size"), ':11: effects.nets.of is "c1", which is not a whole stock'],
    [yaml("of: A, size", "of: ground, size"), ':12: effects.heat.of is "ground", which is not a whole stock'],
    [yaml("of: A, size", "of: Z, size"), ':12: effects.heat.of is "Z", which is not a stock'],
    [yaml("  heat:", "  ground:"), ':12: "ground" names both pools.ground and effects.ground'],
    [yaml(", years: [2001, 2002]", ""), ":12: effects.heat has no years and no file"],
    [yaml("[2001, 2002]", "[2002, 2001]"), ":12: effects.heat.years is [2002,2001], which runs backwards"],
    [yaml("[2001, 2002]", "[2001, 2002], sheet: 1"), ":12: effects.heat.sheet does not apply without a file"],
    [yaml("{log_uniform: [0.00001, 0.001]}", "-0.1"), ":11: effects.nets.size is -0.1, but it must be zero or more"],
    [
      edited(files, "nets.csv", "200.5", "-2"),
      'nets.csv:4: Column "days" has "-2", but the values of an effect of deaths cannot be negative'
    ],
    [edited(files, "nets.csv", "200.5", "NA"), 'nets.csv:4: Column "days" has "NA", which is a missing value'],
    [edited(files, "nets.csv", "2002", "2001"), "nets.csv:4: The year 2001 is on both line 3 and line 4"],
    [
      yaml("of: nets", "of: net"),
      ':16: observations.observers.of is "net", which is not a stock, a part, a pool or an effect. Did you mean "nets"?'
    ],
    [yaml("of: nets", "of: heat"), ':16: observations.observers.of is "heat", an effect on capacity'],
    [
      yaml("year: 2001", "year: 2000"),
      ":16: observations.observers counts deaths in 2000, when effects.nets kills none"
    ],
    [extended(files, BEACH), "beach.csv:3: observations.beach counts deaths in 2000"],
    [yaml("{log_uniform: [0.00001, 0.001]}", "0"), ':16: observations.observers.of is "nets", whose size is 0'],
    [yaml("cv: 0.3", "cv: 0.3, counts: calves"), ":16: observations.observers.counts does not apply"],
    [
      extended(files, "  up: {type: growth, of: nets, years: [2001, 2002], estimate: 0, sd: 1}"),
      ':18: observations.up.of is "nets", an effect, which'
    ],
    [
      yaml("K: 9000, parts", "target: observers, parts"),
      ':7: stocks.C.target is "observers", which counts only deaths'
    ],
    [
      extended(files, "catches: {hunt: {of: nets, constant: 1, years: [2000, 2001]}}"),
      ':18: catches.hunt.of is "nets", which is not a stock'
    ],
    [yaml("[A, B]", "[A]"), ':14: movement.grounds.among is ["A"], but whales move among two or more'],
    [yaml("[A, B]", "[A, B, A]"), ':14: movement.grounds.among[3] is "A", which is listed twice'],
    [yaml("[A, B]", "[A, C]"), ':14: movement.grounds.among[2] is "C", which has parts'],
    [yaml("[A, B]", "[A, c1]"), ':14: movement.grounds.among[2] is "c1", which is not a whole stock'],
    [
      yaml("B: {r: 0.04,", `B: {r: 0.04, ${HISTORY},`),
      ':14: movement.grounds.among[2] is "B", which has a life history'
    ],
    [
      yaml("movement:", "movement:\n  first: {among: [B, A], rate: 0.1}"),
      ':15: movement.grounds.among[1] is "A", which is already in movement.first',
      2
    ],
    [yaml("{uniform: [0, 0.3]}", "5"), ":14: movement.grounds.rate is 5, but it must be a share from 0 to 1"],
    [yaml("marked_in: A", "marked_in: nets"), ':17: observations.photos.marked_in is "nets", which is not a stock'],
    [
      {...yaml("marked_in: A, ", ""), "photos.csv": "year,captures,2001\n2000,100,3\n2001,70,\n"},
      ':17: observations.photos takes marked whales to stay in "B", but they move'
    ],
    [{...files, "photos.csv": "year,captures,2001\n2000,100,3\n2001,70,\n"}, /^photos.csv:1: .*"examined"/],
    [
      photos("100,0,3,4", "100,0,51,4"),
      'photos.csv:2: Column "2001" has "51", which is more recaptures than the 50 whales examined in 2001'
    ],
    [
      photos("50,,0", "50,,1"),
      'photos.csv:3: Column "2003" has "1", which is more recaptures than the 0 captures of 2001'
    ],
    [
      yaml("{uniform: [0, 0.3]}", "0"),
      ':17: observations.photos has whales of "A" that were seen in "B", but in this model none can get there'
    ],
    [yaml("marked_in: A", "marked_in: ground", yaml("A: 0.9", "A: 1.2")), ":9: pools.ground.A is above 1"]
  ])("%#", async (given, message, count = 1) => {
    const {errors} = await resolve(given);
    expect(errors[0]).toMatch(message);
    expect(errors).toHaveLength(count);
  });
});

describe("what is probably a slip draws a warning", () => {
  test.each([
    [edited(files, "nets.csv", "2002,200.5\n", ""), "nets.csv:4: There is a gap: no value for 2002"],
    [
      edited(files, "nets.csv", "2003,180\n", ""),
      "nets.csv:4: The values end in 2002, so effects.nets kills none in 2003"
    ],
    [
      edited(files, "nets.csv", "2000,0", "1980,5\n2000,0"),
      "nets.csv:2: The values of 1980 are outside the model's years"
    ],
    [yaml("[2001, 2002]", "[2001, 2012]"), ":12: effects.heat has no effect in 2011–2012"],
    [
      yaml("{log_uniform: [0.00001, 0.001]}", "0.1"),
      ":11: effects.nets.size would typically kill over 80% of the stock in 2002"
    ],
    [
      yaml("{log_uniform: [0.00001, 0.001]}", "{normal: [0, 0.3]}", asCovariate),
      ":11: effects.nets.size would typically multiply or divide K"
    ],
    [
      yaml("marked_in: A", "marked_in: ground"),
      ':17: The mortality of observations.photos leaves out the deaths by "nets" in 2001–2002'
    ]
  ])("%#", async (given, message) => {
    const {errors, warnings} = await resolve(given);
    expect([errors, warnings]).toEqual([[], [expect.stringContaining(message)]]);
  });
});

test("each example of the manual is read without a warning", async () => {
  const page = readFileSync(join(root, "docs", "effects.md"), "utf8");
  const examples = [...page.matchAll(/```yaml\n([^`]*)```(?:\s*```csv\n([^`]*)```)?/g)];
  expect(examples).toHaveLength(5);
  for (const [, settings, table] of examples) {
    const head = "format: 1\nmodel: production\nyears: {first: 1990, present: 2020, last: 2030}\n";
    const stocks = "stocks: {West: {r: 0.04, K: 5000}, East: {r: 0.04, K: 7000}}\n";
    const {errors, warnings} = await resolve({
      "assessment.yaml": head + stocks + settings,
      [/[\w-]+\.csv/.exec(settings)?.[0]]: table
    });
    expect([...errors, ...warnings]).toEqual([]);
  }
});
