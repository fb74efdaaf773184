import {cpSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {rewriteHtml} from "@observablehq/framework/dist/html.js";
import {createMarkdownIt} from "@observablehq/framework/dist/markdown.js";
import {parseHTML} from "linkedom";
import {beforeAll, expect, test} from "vitest";
import {checkReport} from "../../loaders/export/check-report.js";
import {emptyDocument} from "../../loaders/markup.js";
import {reachOf} from "../../loaders/notebook/reach.js";
import {changesElement} from "../../src/components/page/changes.js";
import {claimCall} from "../../src/components/page/claim.js";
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

/** The words of the page, of report.html and of Word, and all else that comes of a run. */
async function outputsOf(markdown: string) {
  const {body, ...run} = await runner.run(`${markdown}\n\n\${exhibit("results")}`);
  const page = bodyOf(createMarkdownIt({}).render(run.markdown, {code: [], path: "/paper/index", currentLine: 0}));
  const ofWord = await wordOf(run.forWord ? parseHTML(run.forWord.html).document.querySelector("main")! : body);
  return {run, body, page, ofWord, texts: [page.textContent, body.textContent, wordsOf(ofWord.document)]};
}

test("each output has its own text, with Pandoc's lists and its addresses as written, and nothing private", async () => {
  writeFileSync(
    join(folder, "_part.qmd"),
    "In 1972--2024 <!-- SECRET -->\n\n(a) First\n(b) Second\n\nStrike\n:   A hit.\n"
  );
  const address = "https://example.org/M%FCller?q=x%26y";
  const {run, page, ofWord, texts} = await outputsOf(`## Hill's rule

{{< include _part.qmd >}}

[A link](${address}) [for screens]{.content-visible when-format="html"}[for paper]{.content-visible when-format="docx"}

::: {.content-hidden}
SECRET \${"SECRET"} ![](map.png)
:::

\`\`\`html
<p>Shown<!-- SECRET --></p>
\`\`\`

\`\`\`js
//| echo: false
const unshown = "SECRET";
\`\`\``);
  expect(
    texts.map((text) => /In (\S{9})\s*First\s*Second\s*Strike\s*A hit.\s*A link (for \w{5})/.exec(text)?.slice(1))
  ).toEqual([
    ["1972–2024", "for scree"],
    ["1972–2024", "for scree"],
    ["1972–2024", "for paper"]
  ]);
  expect(JSON.stringify(run)).not.toContain("SECRET");
  expect(JSON.stringify({...run, forWord: null})).not.toContain("for paper");
  expect([run.attached, run.warnings, page.querySelector("h2")!.id]).toEqual([[], [], "hills-rule"]);
  expect(ofWord.text("word/numbering.xml")).toMatch(/"lowerLetter"\/><w:lvlText w:val="\(%1\)"/);
  expect(rewriteHtml(page.innerHTML, {})).toContain(`href="${address}"`);
  expect(ofWord.text("word/_rels/document.xml.rels")).toContain(address);
});

test("a claim is just its words while it holds, and is marked in every output when it fails", async () => {
  const {run, body, page, texts} = await outputsOf(`---
bibliography: refs.bib
---
<!-- Two lines
of comment -->
It \${claim(result("A:K").p05 > 0, \`is *large*, at \${1 + 1} [@adler2001]\`)}, and
\${claim(result("A:K").p95 < 0, "is **gone**, with $K$ at 0--1")}.

\`\`\`js
const n = view(Inputs.range([0, 9], {value: 1}));
\`\`\`

\${claim(n > 5, "It is *live*")}

\${table([{a: 1}], {caption: \`Rows that \${claim(false, "rise")}.\`})}`);
  const note = " [no longer borne out by the data]";
  for (const text of texts) {
    expect(text).toContain(
      `It is large, at 2 (Adler and Müller, 2001), and is gone, with K at 0–1${note}.`.replace(
        "and is",
        text === texts[2] ? "and is" : "and\nis"
      )
    );
    expect(text).toContain(`It is live${note}`);
    expect(text).toContain(`Rows that rise${note}.`);
  }
  expect(textsOf(body, "mark.outgrown")).toEqual(["is gone, with K at 0–1", "It is live"]);
  // The browser takes the words of a cell that runs again from what was built.
  const again = claimCall(
    Object.assign(emptyDocument(), {querySelectorAll: (selector) => page.querySelectorAll(selector)})
  );
  expect(again(true, "It is *live*").innerHTML).toBe("It is <em>live</em>");
  expect(run.outgrown.map(({file, line, words}) => `${file}:${line}: ${words}`)).toEqual([
    "report.md:7: is gone, with K at 0–1",
    "report.md:13: It is live",
    "report.md:15: rise"
  ]);
  expect(run.warnings).toEqual(
    [7, 13, 15].map((line) => expect.stringContaining(`report.md:${line}: The data no longer bear out`))
  );
  const listed = changesElement({status: "unchanged", scenarios: [], outgrown: run.outgrown} as never, {
    document: emptyDocument(),
    width: 600,
    interactive: false
  });
  expect(textsOf(listed, "tbody tr > :first-child")).toEqual(run.outgrown.map(({words}) => words));
});

test("a claim whose test could never fail, or whose words would be shown raw, is refused", async () => {
  const run = runner.run('${claim(estimate("A:K"), "a")}\n\n${claim(true)}\n\n${claim(true, "at ${1}")}');
  await expect(run).rejects.toThrow(
    /:1: The test of this claim is neither.*\n.*:3: This claim has no words.*\n.*:5: A \$\{…\} is not run/
  );
});

test.each(["<div>".repeat(50_000), `${">".repeat(200)} deep`])(
  "text that is nested too deep is refused (%#)",
  async (deep) => {
    await expect(runner.run(`Text\n\n${deep}`)).rejects.toThrow(/report.md:3: The text has 100 or more elements/);
  }
);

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
