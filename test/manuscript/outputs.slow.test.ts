import {cpSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {createMarkdownIt} from "@observablehq/framework/dist/markdown.js";
import {beforeAll, expect, test} from "vitest";
import {checkReport} from "../../loaders/export/check-report.js";
import {reachOf} from "../../loaders/notebook/reach.js";
import {all, bodyOf, wordGrid, wordOf, wordsOf} from "../export/word.js";
import {notebookRunner} from "../site/run-notebook.js";
import {root, scratchFolder} from "../support/command.js";

const folder = join(scratchFolder(), "paper");
cpSync(join(root, "test", "manuscript", "fixture"), folder, {recursive: true});
const text = readFileSync(join(folder, "report.md"), "utf8");

let runner: Awaited<ReturnType<typeof notebookRunner>>;
let report: Awaited<ReturnType<typeof runner.run>>;
let word: Awaited<ReturnType<typeof wordOf>>;

beforeAll(async () => {
  process.env.TZ = "Asia/Tokyo";
  runner = await notebookRunner(folder);
  report = await runner.run(text);
  word = await wordOf(report.body);
}, 120_000);

/** Word keeps no white space between blocks, spaces maths in its own way, and has a character for a swatch. */
const squeezed = (words: string) => words.replace(/[\s\u2061■]/g, "");
const textsOf = (parent: Element, selector: string) =>
  [...parent.querySelectorAll(selector)].map((e) => e.textContent.trim());

function without(body: Element, selector: string) {
  const copy = body.cloneNode(true) as Element;
  for (const element of copy.querySelectorAll(selector)) element.remove();
  return copy;
}

test("Word has every word and number of report.html, in the same order", () => {
  const expected = without(report.body, "svg, .cell-code, .code-switch, .footnotes, .footnote-ref").textContent;
  // Word keeps a pair of brackets as a setting of what they hold.
  const bare = (words: string) => squeezed(words).replace(/[()]/g, "");
  expect(bare(wordsOf(word.document))).toBe(bare(expected));
  expect([...report.warnings, ...word.warnings]).toEqual([]);
});

test("Word's footnotes are real, and say the same", () => {
  const notes = all(word.footnotes, "w:footnote").filter((note) => Number(note.getAttribute("w:id")) > 0);
  expect(notes.map(wordsOf).map(squeezed)).toEqual(textsOf(report.body, ".footnotes li").map(squeezed));
  expect(all(word.document, "w:footnoteReference").map((mark) => mark.getAttribute("w:id"))).toEqual(["1", "2"]);
});

test("Word has each number in the same cell", () => {
  const grids = all(word.document, "w:tbl").map((table) => wordGrid(table).map((row) => row.map(squeezed)));
  const tables = [...without(report.body, ".footnote-ref").querySelectorAll("table")];
  const rowsOf = (table: Element) =>
    [...table.querySelectorAll("tr")].map((row) =>
      [...row.children].flatMap((cell) =>
        Array(Number(cell.getAttribute("colspan") ?? 1)).fill(squeezed(cell.textContent))
      )
    );
  const merged = [
    ["Year", "Taken", "Taken"],
    ["Year", "M", "F"],
    ["1950", "150", "250"],
    ["1950", "7", "8"]
  ];
  expect(grids).toEqual(tables.map((table) => (table.querySelector("[rowspan]") ? merged : rowsOf(table))));
  expect(grids[1][1]).toEqual(["2004", "2004-03-01", "12,000", "Figure2"]);
});

test("the site's page has the same text and tables, before the browser draws the standard exhibits", () => {
  const page = bodyOf(createMarkdownIt({}).render(report.markdown, {code: [], path: "/paper/index", currentLine: 0}));
  const drawnLater = ":is(#figure-trajectories, #table-results) .exhibit-body";
  const ofPage = without(page, `${drawnLater}, .actions, noscript, [data-site-only]`);
  const ofFile = without(report.body, drawnLater);
  expect(squeezed(ofPage.textContent)).toBe(squeezed(ofFile.textContent));
  expect(textsOf(ofPage, "td, th")).toEqual(textsOf(ofFile, "td, th"));
});

test("captions are numbered in order, and hold their references", () => {
  expect(textsOf(report.body, "figcaption")).toEqual([
    "Figure 1. Study area, after Brown (1982).",
    "Figure 2. A sketch of Figure 1.",
    "Table 1. Catches, as in Equation 1.",
    "Figure 3. Abundance, Nt. See Table A.2.",
    "Table 2. <b>Own</b> rows",
    "Table A.1. Catch by sex",
    expect.stringMatching(/^Table A\.2\. Estimates/)
  ]);
  expect(report.html).not.toMatch(/aria-label="[^"]*\uE000/);
  expect(textsOf(report.body, "math")).toContainEqual(expect.stringMatching(/^p=\d+%\+x$/));
  expect(word.images).toHaveLength(3);
});

test("every link in Word has its bookmark, no id is used twice, and the bytes are always the same", async () => {
  const values = (tag: string, name: string) =>
    [word.document, word.footnotes].flatMap((part) => all(part, tag).flatMap((e) => e.getAttribute(name) ?? []));
  const ids = [...values("w:bookmarkStart", "w:id"), ...values("wp:docPr", "id")];
  expect(new Set(ids).size).toBe(ids.length);
  expect(values("w:hyperlink", "w:anchor")).toHaveLength(
    report.body.querySelectorAll("a[href^='#']:not(.exhibit-label, [role^=doc-note], .footnote-back)").length
  );
  expect(values("w:bookmarkStart", "w:name")).toEqual(expect.arrayContaining(values("w:hyperlink", "w:anchor")));
  expect(Buffer.from((await wordOf(report.body)).docx).equals(word.docx)).toBe(true);
});

test("the code of each cell can be unfolded as it was written, and starts folded", () => {
  expect(textsOf(report.body, ".cell-code:not([open]) code")).toEqual([
    /```js\n(.*)/.exec(text)![1],
    ...[...text.matchAll(/^\$\{(.*)\}$/gm)].map(([, code]) => code)
  ]);
  expect(report.body.querySelector(".abstract [data-code]")!.getAttribute("data-code")).toMatch(
    /^estimate\("A:K"\) → [\d,]+$/
  );
});

test("the standard sections go before the references and appendices, unless they are placed in one", async () => {
  const front = "---\nbibliography: refs.bib\ncode-fold: false\n---\n@adler2001 ${1}\n\n## Data {.appendix}\n\n";
  const [before, inside] = [await runner.run(front), await runner.run(`${front}\${rest()}`)];
  expect(textsOf(before.body, "h2").slice(-3)).toEqual(["References", "Appendix A. Data", "Data and reproduction"]);
  expect(textsOf(inside.body, "h2")).toEqual(["References", "Appendix A. Data", "Data and reproduction"]);
  expect(textsOf(inside.body, ".exhibit-label").slice(0, 2)).toEqual(["Figure 1.", "Table A.1."]);
  expect(before.body.querySelector("[data-code], .code-switch")).toBeNull();
}, 60_000);

test("a check finds the faults of a manuscript without a fit, and none in a sound one", async () => {
  const {assessment} = runner.result;
  const check = (notebook: string) =>
    checkReport({...assessment, notebook}, reachOf(assessment, folder, ["src"]), "src");
  expect(await check(text)).toEqual([]);
  const error = await check(`${text}\n@fig-mop \${ref("resluts")} [@broken] @adler`).catch((error) => error);
  expect(error.message.replaceAll(folder, "").split("\n").sort()).toEqual([
    expect.stringMatching(/^.refs.bib:3: The entry "broken" cannot be read: a comma/),
    expect.stringMatching(/^.report.md:58: No figure with the id "fig-mop".*Did you mean "fig-map"/),
    expect.stringMatching(/^.report.md:58: No table or figure with the id "resluts".*Did you mean "results"/),
    expect.stringMatching(/^.report.md:58: The bibliography has no key "adler"/)
  ]);
});
