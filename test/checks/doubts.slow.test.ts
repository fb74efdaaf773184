import {readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {describe, expect, test} from "vitest";
import {quotingCalls} from "../../src/components/page/quote.js";
import {warningTally} from "../../src/components/warnings.js";
import {laggingHunts} from "../../src/engine/production/outputs/lagging-hunts.js";
import {linesOf, show, textsOf} from "../components/support/reports.js";
import {
  drawn,
  fit,
  fixed,
  model,
  simpleModel,
  span,
  steadyCatch,
  stock,
  survey
} from "../engine/production/builders.js";
import {edited} from "../read/folders.js";
import {fixture, folderOf, reviewed} from "./support.js";

const Y = "assessment.yaml";
const filesOf = (name) =>
  Object.fromEntries(readdirSync(fixture(name)).map((file) => [file, readFileSync(join(fixture(name), file), "utf8")]));
const opened = (name, options = {review: false}) =>
  reviewed(folderOf(edited(filesOf(name), Y, "draws: 2000", "draws: 600")), options);
const everywhere = ({terminal, opening, front}, pattern) => {
  for (const text of [terminal.join(), opening, front]) expect(text).toMatch(pattern);
};
const kindsIn = (input) => fit(input, {draws: 300}).tables.doubts.map(({kind}) => kind);

describe("a hunt whose catches end early", () => {
  test("is told with its mend, and the Kobe plot stops with it", async () => {
    const told = await opened("missing-present-catch", {review: true});
    const {report, result, box} = told;
    everywhere(told, /"c" is still going when its catches end in 2023.*Add the catch of 2024/);
    expect(box()).toContain("takes nothing in 2024. The paragraph below says more.");
    expect(box("An opening of my own.")).toContain("Add the catch of 2024");
    expect(result.fits[1].warnings).toEqual([]);
    expect(["base", "carried"].map((name) => warningTally(report, name))).toEqual(["1 warning", ""]);
    expect(show(report, "advice").output.notes[0]).toMatch(/^Caution: The hunt "c"/);
    expect(show(report, "kobe").alt).toMatch(/^cod in 2023/);
    expect(show(report, "kobe").caption).toContain("Later catches are missing");
    expect(show(report, "kobe", {scenarios: ["carried"]}).alt).toMatch(/^cod in 2024: .* F\/Fmsy 3\.[0-3]/);
    expect(linesOf(show(report, "advice").output).join()).not.toContain("PBR");
  });

  const hunt = (to, rest = {}) => steadyCatch("A", 1990, to, 50, rest);
  test.each([
    ["it ends the year before the present", [hunt(2009)], 1],
    ["its table ends some years before", [hunt(2004)], 1],
    ["the author ended it some years before", [hunt(2004, {hasStatedEnd: true})], 0],
    ["it ended long ago", [hunt(1995)], 0],
    ["it reaches the present", [hunt(2010)], 0],
    ["its last row is 0", [{...hunt(2008), rows: [...hunt(2008).rows, {year: 2009, value: 0}]}], 0],
    ["its factor is 0", [hunt(2009, {times: [fixed(0)]})], 0],
    ["another series says that it stopped", [hunt(2007), steadyCatch("A", 2008, 2010, 0)], 0],
    ["another hunt merely runs on", [hunt(2009), steadyCatch("A", 1980, 2010, 2)], 1],
    ["the future catches skip the present", [hunt(2009), steadyCatch("A", 2011, 2030, 50)], 1]
  ])("is counted rightly when %s", (_, catches, count) => {
    expect(laggingHunts(simpleModel({catches}))).toHaveLength(count);
  });

  test("is no warning where nothing is worked out from the present catch", () => {
    expect(kindsIn(simpleModel({catches: [hunt(2009)]}))).toEqual([]);
  });
});

describe("a size that the data do not tell", () => {
  test("is told with its mend", async () => {
    everywhere(await opened("index-only"), /do not tell the size of A.*Add an estimate of absolute abundance/);
  });

  const indexOf = (abundance, rest = {}) => ({
    ...survey("A", 0, 0, 0),
    type: "index",
    rows: span(1950, 2010, 5).map((year) => ({year, value: abundance(year), cv: 0.1})),
    ...rest
  });
  const withK = (low, high, catches, index) =>
    model({stocks: [stock("A", {kind: "K", value: drawn("log_uniform", low, high)})], catches, observations: [index]});

  test("is told under a narrow prior too, and where q has a vague one", () => {
    const flat = (rest = {}) => indexOf(() => 1, rest);
    expect(kindsIn(withK(5000, 10_000, [], flat()))).toEqual(["untold-size"]);
    expect(kindsIn(withK(100, 1e6, [], flat({q: drawn("log_uniform", 1e-6, 0.01)})))).toEqual(["untold-size"]);
  });

  test("is not told of an index in which the catches make a deep dent", () => {
    const catches = [steadyCatch("A", 1955, 1969, 600)];
    const stocks = [stock("A", {kind: "K", value: fixed(9000)}, {r: fixed(0.05)})];
    const {trajectories} = fit(model({stocks, catches}), {draws: 10}).tables;
    expect(
      kindsIn(
        withK(
          5000,
          1e6,
          catches,
          indexOf((year) => trajectories[year - 1950].estimate)
        )
      )
    ).toEqual([]);
  });
});

describe("a trend that the model cannot follow", () => {
  test("is told with its mend, and a status that is assumed says so", async () => {
    const told = await opened("never-hunted-falling");
    everywhere(told, /"s" fall by 7\d% .* cannot fall without a catch.*process_sd/);
    expect(told.opening).toContain("100% of its carrying capacity, by assumption");
  });

  const surveys = (logs, from = 1990) => ({
    ...survey("A", 0, 0, 0),
    rows: logs.map((log, i) => ({year: from + 3 * i, value: 4000 * Math.exp(log), cv: 0.1})),
    additionalCv: drawn("uniform", 0, 1)
  });
  const rising = [-0.6, -0.3, -0.15, 0.1, 0.4, 0.55];
  test.each([
    ["a rise", [surveys(rising)], ["missed-trend"]],
    ["the same values in no order", [surveys([0.4, -0.6, 0.1, 0.55, -0.3, -0.15])], []],
    ["a slight drift", [surveys(rising.map((log) => log / 10))], []],
    ["a rise long before the latest data", [surveys(rising, 1950), survey("A", 2005, 4000, 0.2)], []]
  ])("is judged rightly for %s", (_, observations, kinds) => {
    expect(kindsIn(simpleModel({catches: [], observations}))).toEqual(kinds);
  });
});

test("mature females stand beside their stock", async () => {
  const told = await opened("females-depleted", {review: true});
  everywhere(told, /mature females of A are far more depleted than the whole stock, at 22%/);
  expect(told.opening).toMatch(/66% .* carrying capacity.* Its mature females are at 22% \(\d+%–\d+%\)/);
  expect(told.front).toMatch(/A, mature females2024[\d,]+ [\d,–]+22%/);
  expect(textsOf(show(told.report, "kobe").output, "[data-mark=text] text")).toHaveLength(6);
});

test("a catch of males is advised only as far as it can be taken, and projections say what is", async () => {
  const {report} = await opened("catch-advice-whole-stock", {review: true});
  const quote = (quantity, options = {}) =>
    quotingCalls(report).lookup("advice", "value", {where: {quantity}, ...options});
  expect(Math.abs(quote("catch-for-increase") - 173)).toBeLessThan(6);
  expect(quote("catch-for-increase", {digits: -2})).toBe("100");
  const cells = show(report, "advice").output.rows.map(({cells}) => cells[1].text);
  expect([quote("PBR"), quote("PBR", {digits: 0})]).toEqual([cells[1], cells[1]]);
  const {output} = show(report, "projections");
  expect(linesOf(output).at(-1)).toMatch(/^3,000 \| 2044 \| 100% \{(18|19|20)\d taken\}/);
  expect(output.notes.join()).toContain("cannot always be taken");
});

describe("a stock with no density dependence", () => {
  const opening = (settings) =>
    reviewed(
      folderOf({
        [Y]: `format: 1
model: production
years: {first: 2000, present: 2020, last: 2020}
stocks: {A: {${settings}, target: {year: 2020, estimate: 5000, cv: 0.2}}}
catches: {hunt: {of: A, constant: 10, years: [2000, 2020]}}
report: {msy: [2020]}
sampling: {draws: 300}
`
      }),
      {review: true}
    );

  test("has its share of K and its MSY told as meaningless, wherever they stand", async () => {
    const told = await opening("r: {uniform: [-0.05, 0.1]}, initial_depletion: 0.0001");
    everywhere(told, /density dependence has not acted on it.*any MSY follow from the settings/);
    for (const name of ["results", "depletion", "kobe", "production-curve"])
      expect(show(told.report, name).caption, name).toContain("Caution: Stock A stays so far below K");
  });

  test.each([
    ["r: 0", [/has an r of 0 or less\. It then has no MSY/]],
    ["r: {uniform: [-0.02, 0.08]}", [/r of 0 or less in \d\d% of the draws/]],
    ["r: 0.1, initial_depletion: 0.1", []]
  ])("is told from one that has it: %s", async (settings, patterns) => {
    const {result} = await opening(settings);
    expect(result.fits[0].tables.doubts.map(({finding}) => finding)).toEqual(
      patterns.map((pattern) => expect.stringMatching(pattern))
    );
  });
});
