import iconv from "iconv-lite";
import {expect, test} from "vitest";
import {compareCells, tablesOf} from "../../loaders/changes/cells.js";
import {planBridge} from "../../loaders/changes/plan.js";
import {publishedSource} from "../../loaders/read/excerpt.js";
import {resolveVariant} from "../../loaders/read/variant.js";
import {edited, extended, production, read} from "./folders.js";
import {resolve, rowsOf, withCatches, withSeries} from "./in-memory.js";

test.each(["Report.md", "report.MD", "report.md.txt", "reports.md", "report.Rmd", "Published.csv", "published.xlsx"])(
  "%s is noticed",
  async (name) => {
    const {warnings} = await read({...production, [name]: "x"});
    expect(warnings).toEqual([expect.stringContaining(`mine/${name}: This file is not read`)]);
  }
);

test("other files beside an assessment are not", async () => {
  const others = ["README.md", "report.pdf", "report-2019.md", "export.txt", "notes.md", "public.csv", "reports/a.md"];
  expect((await read({...production, ...Object.fromEntries(others.map((name) => [name, "x"]))})).warnings).toEqual([]);
});

test("a Japanese description is read, and one in an encoding that cannot be told is warned of", async () => {
  const titled = (title, encoding) =>
    read({
      ...production,
      "assessment.yaml": iconv.encode(production["assessment.yaml"].replace("Invented", title), encoding)
    });
  for (const encoding of ["Shift-JIS", "EUC-JP"])
    expect((await titled("ミンククジラの資源評価", encoding)).title).toBe("ミンククジラの資源評価");
  expect((await titled("The whale’s “réserve”", "Windows-1252")).title).toBe("The whale’s “réserve”");
  expect((await titled("Серые киты", "Windows-1251")).warnings).toEqual([expect.stringContaining("UTF-8")]);
});

const LONG =
  "area,year,taken,lost,ship\nN,1950,400,1,Hermes\nS,1950,300,2,Hermes\nE,1950,77777,3,Secret\nN,1951,900,4,Hermes\n";
const long = (where, table = LONG) => withCatches(`columns: [taken], repeats: sum, where: {area: ${where}}`, table);

test("the what-if page has what some scenario reads, and refuses to go beyond it", async () => {
  const {source} = await resolve(
    extended(long("N"), "scenarios:\n  base:\n  south: {catches: {hunt: {where: {area: S}, columns: [taken, lost]}}}")
  );
  const published = publishedSource(source);
  expect(JSON.stringify(published)).not.toMatch(/77777|Secret|Hermes|"E"/);
  const vary = (hunt) => rowsOf(resolveVariant(published, "base", {catches: {hunt}}).input);
  expect(vary({where: {area: ["n", "S"]}})).toEqual([
    [1950, 700],
    [1951, 900]
  ]);
  expect(() => vary({where: {area: ["N", "E"]}})).toThrow("only those rows");
  expect(() => vary({where: null})).toThrow("only those rows");
  expect(() => vary({columns: ["lost"]})).toThrow("not published");
});

test("the page on changes shows no row that either version leaves out", async () => {
  const sources = (...versions) => Promise.all(versions.map(async (files) => (await resolve(files)).source));
  const cells = async (...versions) => compareCells(...(await sources(...versions)).map(tablesOf));
  const revised = LONG.replace("77777", "88888").replace("900", "950");
  const change = {table: "t.csv", row: "1951 N", column: "taken", from: "900", to: "950", line: 5};
  expect(await cells(long("[N, S]"), long("[N, S]", revised))).toEqual([change]);
  expect(await cells(long("[N, E]"), long("N", revised))).toEqual([change]);
  expect(JSON.stringify(await cells(long("N"), long("[N, E]", revised)))).not.toContain("77777");

  const steps = planBridge(...(await sources(long("[N, E]"), long("N", revised))), () => false);
  expect(steps.map(({scenario}) => rowsOf(scenario.input))).toEqual([
    [
      [1950, 400],
      [1951, 950]
    ]
  ]);
  expect(steps[0].edits[0].text).toContain("with where: {area: N}");
});

test("rows that share a year are compared together, in any order", async () => {
  const cells = async (...versions) =>
    compareCells(...(await Promise.all(versions.map(async (files) => tablesOf((await resolve(files)).source)))));
  const whales = (rows) => withCatches("repeats: count, names: {year: day}", `day\n${rows.join("\n")}`);
  expect(
    await cells(whales(["1950-01-02", "1951-01-02"]), whales(["1951-01-02", "1950-01-02", "1950-05-06"]))
  ).toMatchObject([{row: "1950", from: "1", to: "2"}]);
  const surveys = (rows) =>
    withSeries("type: absolute, repeats: keep, names: {cv: {file: cv.csv}}", "year,value\n2000,5\n2000,6\n", {
      "cv.csv": `year,cv\n${rows}`
    });
  expect(await cells(surveys("2000,0.1\n2000,0.2"), surveys("2000,0.1\n2000,0.3"))).toMatchObject([
    {table: "cv.csv", from: "0.1, 0.2", to: "0.1, 0.3"}
  ]);
});

test("the page on changes shows no values of a column that is no longer read", async () => {
  const tables = async (files) => tablesOf((await resolve(files)).source);
  const before = edited(long("N"), "assessment.yaml", "[taken]", "[taken, lost]");
  expect(compareCells(await tables(before), await tables(long("N", LONG.replace(/N,1951.*/, ""))))).toEqual([
    {table: "t.csv", column: "lost", from: "used", to: "not used"},
    {table: "t.csv", row: "1951 N", from: "taken: 900"}
  ]);
});
