import {mkdirSync, symlinkSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, describe, expect, test} from "vitest";
import type {InputError} from "../../loaders/errors.js";
import {toReport} from "../../loaders/write/report.js";
import {zipFiles} from "../../loaders/write/zip.js";
import {rowsToArrow} from "../../loaders/write/arrow.js";
import {CALL_NAMES} from "../../src/components/page/calls.js";
import {presentationOf} from "../../src/components/presentation.js";
import {defaultExhibits} from "../components/support/reports.js";
import {notebookRunner} from "./run-notebook.js";
import {FULL_NOTEBOOK, smallProject} from "./support.js";

const FILES = {
  "published.csv": "scenario,stock,quantity,estimate,p05,p95,note\nlow,A,r,0.050,0.010,0.090,\nearlier,A,K,4400,,,\n",
  "../secret.csv": "a\n1\n",
  "broken.csv.js": "process.exit(3);",
  "made.json.ts": "const n: number = 6; console.log(JSON.stringify({n: n * 7}));",
  "lib/double.ts": `import {sum} from "npm:d3"; import {FileAttachment} from "observablehq:stdlib";
    export const doubled = async (): Promise<number> => 2 * sum(await FileAttachment("numbers.json").json());`,
  "lib/numbers.json": "[1, 2, 3]",
  "summary.csv": "mine\n1\n",
  "rows.arrow": rowsToArrow([{a: 1.5}, {a: 2.5}]),
  "rows.tsv": "a\tb\n1\t2\n",
  "rows.xml": "<a><b>text</b></a>",
  "rows.zip": zipFiles(new Map([["in.txt", "zipped"]]), 6),
  "a clip.mp4": "",
  "doc.pdf": ""
};

let result;
let compose: Awaited<ReturnType<typeof notebookRunner>>["run"];
beforeAll(async () => {
  const {folder} = smallProject();
  mkdirSync(join(folder, "lib"));
  for (const [name, contents] of Object.entries(FILES)) writeFileSync(join(folder, name), contents);
  symlinkSync(join(folder, "..", "secret.csv"), join(folder, "linked.csv"));
  ({result, run: compose} = await notebookRunner(folder));
  // Set numbers, so that the expected text does not depend on the sampler.
  const rowOf = (quantity: string) => result.fits[0].summary.find((row) => row.quantity === quantity)!;
  Object.assign(rowOf("K"), {estimate: 11584.4, p05: 10449.5, p95: 14120});
  Object.assign(rowOf("N2000/K"), {estimate: 0.5649, p05: 0.371, p95: 0.816});
});

const block = (code: string) => `\`\`\`js\n${code}\n\`\`\`\n`;
const texts = (body, selector: string) => [...body.querySelectorAll(selector)].map((each) => each.textContent);
/** With an exhibit placed, the rest of the default report is not drawn. */
const brief = (markdown: string) => compose(`${markdown}\n\n\${exhibit("results")}`);
const names = async (markdown: string) =>
  [...(await compose(markdown)).body.querySelectorAll(".exhibit")].map(({id}) => id.replace(/^\w+-|-2$/g, ""));

async function expectQuotes(cases: string[][], cells = "") {
  const {body} = await brief(cells + cases.map(([call]) => `Quote: \${${call}}`).join("\n\n"));
  const quotes = texts(body, "p").filter((text) => text.startsWith("Quote: "));
  expect(quotes.map((text, i) => [cases[i][0], text.slice("Quote: ".length)])).toEqual(cases);
}

test("results are quoted as text", async () => {
  const {value} = result.review.checks.find((row) => row.scenario === "high" && row.check === "log-evidence")!;
  await expectQuotes([
    [`estimate("A:K")`, "11,584"],
    [`estimate("A:K", {digits: -2})`, "11,600"],
    [`interval("A:K", {digits: -2})`, "10,400–14,100"],
    [`estimate("A:N2000/K")`, "0.565"],
    [`estimate("A:N2000/K", {percent: true, digits: 1})`, "56.5%"],
    [`interval("A:N2000/K", {percent: true})`, "37%–82%"],
    [`result("A:K").p05`, "10449.5"],
    [`printed("A:r")`, "0.050"],
    [`printed("A:r", {interval: true})`, "0.010–0.090"],
    [`printed("A:K", {scenario: "earlier"})`, "4,400"],
    [`lookup("depletion", "estimate", {where: {name: "A", year: 1950}, percent: true})`, "100%"],
    [`(await draws("high")).numRows()`, "400"],
    [`trajectories().numRows()`, "61"],
    [`"<b>&amp;"`, "<b>&amp;"],
    [`check("log-evidence", {scenario: "high", digits: 4})`, value.toFixed(4).replace("-", "−")]
  ]);
});

test("attachments, modules, data loaders and generators give the exports what they give a page", async () => {
  const cells = block(`import {doubled} from "./lib/double.js";
import {distance} from "fastest-levenshtein";
import semver, {major} from "npm:semver";
const counted = (function* () { for (let i = 0; i < 5; ++i) yield i; })();
const clicks = Mutable(3);
const picture = await FileAttachment("square.svg").image({alt: "Square"});`);
  await expectQuotes(
    [
      [`await doubled()`, "12"],
      [`distance("whale", "while") + major("4.5.6") + semver.minor("4.5.6")`, "10"],
      [`counted + clicks`, "7"],
      [`(await FileAttachment("made.json").json()).n`, "42"],
      [`(await FileAttachment("catches.csv").csv({array: true}))[0].join()`, "year,low,high"],
      [`(await FileAttachment("rows.tsv").tsv({typed: true}))[0].b + 1`, "3"],
      [`(await FileAttachment("rows.arrow").arrow()).numRows`, "2"],
      [`(await FileAttachment("rows.arrow").arquero()).array("a").join()`, "1.5,2.5"],
      [`(await FileAttachment("rows.xml").xml()).documentElement.textContent`, "text"],
      [`await (await FileAttachment("rows.zip").zip()).file("in.txt").text()`, "zipped"],
      [`(await FileAttachment("rows.tsv").blob()).size === FileAttachment("rows.tsv").size`, "true"],
      [`await FileAttachment("summary.csv").text() === "mine\\n1\\n"`, "true"],
      [`FileAttachment("square.svg").href`, "../_attachments/small/square.svg"],
      [`picture.alt`, "Square"]
    ],
    cells
  );
});

test("the files that a page uses are known by every route, and those of a fixed number are not among them", async () => {
  const {attached} = await brief(`![A square](square.svg) \${(await FileAttachment("rows.tsv").text()).length}
[made](made.json), [in an archive](rows/in.txt)
${block(`import {doubled} from "./lib/double.js";\ndisplay(html\`<b>\${await doubled()}</b>\`);`)}`);
  expect(attached.map(({name, source, line}) => [name, source, line])).toEqual([
    ["square.svg", "square.svg", 1],
    ["made.json", "made.json.ts", 2],
    ["rows/in.txt", "rows.zip", 2],
    ["lib/numbers.json", "lib/numbers.json", 4],
    ["lib/double.js", "lib/double.ts", 4]
  ]);
  expect(attached.slice(1, 3).map(({contents}) => String(contents))).toEqual(['{"n":42}\n', "zipped"]);
});

test("what paper cannot show gets a note there and a warning", async () => {
  const {body, warnings, linked} = await brief(
    `${block("const tick = (function* () { for (let i = 10; ; ++i) yield i; })();")}
At \${tick}.

<video src="a%20clip.mp4"></video>

\${now} and [page 2](doc.pdf#page=2)`
  );
  expect(warnings.map((warning) => /report\.md:\d+: This \w+/.exec(warning)![0])).toEqual([
    "report.md:2: This generator",
    "report.md:9: This cell",
    "report.md:7: This video"
  ]);
  expect(body.textContent).toContain("At 10 [This goes on changing on the site.].");
  expect(texts(body, ".cell-note").filter((text) => text.includes("needs a browser"))).toHaveLength(2);
  expect(body.querySelector("a[href*=pdf]").getAttribute("href")).toBe("../_attachments/small/doc.pdf#page=2");
  expect(linked).toEqual(["/_attachments/small/doc.pdf"]);
});

test("a figure with a colour ramp, and one that names a picture, are numbered and exported whole", async () => {
  const {body, markdown, warnings} = await brief(
    "See ${ref('ramp')} and ${ref('map')}.\n\n" +
      block(
        `figure(Plot.dot([1, 2], {x: (d) => d, fill: (d) => d}).plot({color: {legend: true}}), {caption: "R", id: "ramp"})`
      ) +
      block('figure(html`<img src="square.svg">`, {caption: "M", id: "map"})')
  );
  expect(warnings).toEqual([]);
  expect(body.textContent).toContain("See Figure 1 and Figure 2.");
  expect(body.querySelector("#figure-ramp").innerHTML).toContain("data:image/png;base64,");
  expect(body.querySelector("#figure-map img").getAttribute("src")).toMatch(/^data:image\/svg\+xml;base64,/);
  expect(markdown).toContain('html`<img src="../_attachments/small/square.svg">`');
});

describe("the default report", () => {
  let all: string[];
  beforeAll(async () => void (all = await names("")));

  test("leads with the finding, and has every exhibit of its Markdown that applies, once", () => {
    const report = toReport(result);
    const presentation = presentationOf(report);
    const applies = (name: string) => presentation.exhibits.find((exhibit) => exhibit.name === name)!.applies(report);
    expect(all).toEqual([presentation.finding(report).exhibit, ...defaultExhibits("production")].filter(applies));
  });

  test("surrounds prose that places nothing, and has no empty section", async () => {
    const {body, warnings} = await compose("Just my words.");
    expect(body.textContent).toMatch(/Stock A[^]*Figure 1\.[^]*Just my words\.[^]*Figure 2\./);
    expect(body.querySelectorAll(".exhibit")).toHaveLength(all.length);
    expect([body.querySelector("h2 + h2"), warnings]).toEqual([null, []]);
  });

  test("is completed by rest, which skips what is placed in full anywhere, but not what is narrowed", async () => {
    expect((await names("${rest()}\n\n${exhibit('results')}")).toSorted()).toEqual(all.toSorted());
    expect((await names("${exhibit('results', {scenarios: 'high'})}\n\n${rest()}")).toSorted()).toEqual(
      [...all, "results"].toSorted()
    );
    expect(await names("${rest({except: 'results'})}")).toEqual(all.filter((name) => name !== "results"));
  });
});

test("tables and figures are numbered apart, in order, and references reach forwards and backwards", async () => {
  const {body} = await compose(
    "# Mine\n\n${ref('trajectories-2')} ${exhibit('trajectories')} ${exhibit('results')} ${exhibit('trajectories', {scenarios: 'high'})} ${ref('results')}"
  );
  expect(texts(body, ".exhibit-label")).toEqual(["Figure 1.", "Table 1.", "Figure 2."]);
  expect([...body.querySelectorAll("a[data-ref]")].map((a) => [a.textContent, a.getAttribute("href")])).toEqual([
    ["Figure 2", "#figure-trajectories-2"],
    ["Table 1", "#table-results"]
  ]);
  expect(body.querySelectorAll("p figure")).toHaveLength(0);
  expect([...body.querySelectorAll("h1")].map((h) => h.textContent)).toEqual(["Mine"]);
});

test("an exhibit with nothing to show, and references to it, are marked and warned of", async () => {
  const {body, warnings} = await compose(
    "${exhibit('recovery', {id: 'a'})}\n\nSee ${ref('a')} and\n${ref('projections')}."
  );
  expect(texts(body, ".exhibit")).toEqual([]);
  expect(body.textContent).toMatch(/See \[not shown for these data\] and\s\[not shown for these data\]\./);
  expect(warnings.map((warning) => warning.split(" has nothing")[0])).toEqual([
    'report.md:1: "a"',
    'report.md:3: "a"',
    'report.md:4: "projections"'
  ]);
});

test("fixed numbers and standard exhibits are written into the page, and all other cells run there", async () => {
  const {markdown, calls, warnings, body} = await compose(FULL_NOTEBOOK);
  expect(markdown).toContain("K was&#10;11,584");
  expect(markdown).toContain("over 400 draws");
  for (const code of ["Plot.dot(base", "view(Inputs.select", '${estimate("A:K", {scenario: chosen})}', "getContext"]) {
    expect(markdown).toContain(code);
  }
  expect(calls).toEqual(CALL_NAMES);
  const shadowing = await compose("```js\nconst table = Date.now();\n```");
  expect(shadowing.calls).toEqual(CALL_NAMES.filter((name) => name !== "table"));
  expect(warnings).toEqual(["report.md:70: This cell needs a browser, so it is left out of the exports."]);
  expect(body.textContent.match(/Catches is set to low/g)).toHaveLength(1);
  expect(body.textContent).toContain("at a cost of $5 or $10 each");
  expect(body.querySelectorAll("munderover").length).toBeGreaterThan(0);
});

test.each([
  ["${estimate('A:Kk')}", 3, /no result of scenario "low" called "A:Kk"\. Did you mean "A:K"\?/],
  ["${estimate('A:K', {scenario: 'hihg'})}", 3, /no scenario "hihg"\. Did you mean "high"\?/],
  ["${estimate('A:K', {senario: 'high'})}", 3, /no option "senario"\. Did you mean "scenario"\?/],
  ["${estimate('A:K', 'high')}", 3, /"high" is not a set of options/],
  ["${estimat('A:K')}", 3, /"estimat" is not defined\. Did you mean "estimate"\?/],
  ["${result('A:K').median}", 3, /gives "undefined"/],
  ["${printed('A:K')}", 3, /no printed value/],
  ["${printed('A:K', {scenario: 'earlier', interval: true})}", 3, /has no p05/],
  ["${lookup('trajectories', 'estimate')}", 3, /61 rows match/],
  ["${exhibit('results', {only: 'B'})}", 3, /no subject of "results" called "B"/],
  ["${exhibit('results', {scenarios: ['low', 'high']})}", 3, /one scenario at a time/],
  ["${exhibit('results', {id: 'a'})}\n\n${exhibit('trajectories', {id: 'a'})}", 5, /have the id "a"/],
  ["One,\ntwo ${ref('nothing')}", 4, /No table or figure with the id "nothing"/],
  ["One,\ntwo ${estimate('A:K)}", 4, /never closed/],
  ["${estimate(A:K)}", 3, /SyntaxError/],
  ["$\\frak{$", 3, /maths .* cannot be read/],
  ["$$\na\n+ b\n$$\n\n${nothing}", 8, /"nothing" is not defined/],
  [block("const a = 1;\nconst b = ;"), 5, /SyntaxError/],
  [block("const a = 1;\nconst b = await draws('hi');") + "${b.numRows()}", 5, /no scenario "hi"/],
  [block("const d = await draws();\nPlot.dot(d, {x: 'A:rr'});"), 5, /no column "A:rr"/],
  [block("null.length"), 4, /failed with "TypeError/],
  [block("const a = b;") + block("const b = a;"), 7, /depends on itself/],
  [block("import x from 'npm:left-pad';"), 4, /needs the package "left-pad"\. Install it with "npm install left-pad"/],
  [block("display(now);\nestimate('A:Z');"), 5, /called "A:Z"/],
  [block("FileAttachment('../secret.csv').text()"), 4, /not a file in the assessment's folder/],
  ["![A map](map.png)", 3, /"map.png" is not a file/],
  ["![A map](https://example.org/map.png)", 3, /is not a file/],
  [block("const a = 1;") + block("const a = 2;") + "${a}", 9, /"a" is defined at lines 4 and 7/],
  [block("FileAttachment('published.csv').xlsx()"), 4, /needs the package "exceljs"/],
  [block("L.map('here')"), 4, /needs the package "leaflet"/],
  [block("import * as old from 'npm:d3@5';"), 4, /needs "d3" 5, not 7/],
  [block("import x from 'https://example.org/x.js';"), 4, /uses no network/],
  [block("import {x} from './absent.js';"), 4, /"absent.js" is not a file/],
  [block("FileAttachment('linked.csv').text()"), 4, /not a file in the assessment's folder/],
  [block("FileAttachment('broken.csv').text()"), 4, /"broken.csv" could not be loaded: loader exited with code 3/],
  ["[The table](broken.csv)", 3, /"broken.csv" could not be loaded: loader exited with code 3/],
  [block("html`<img src='absent.png'>`"), 4, /"absent.png" is not a file/]
])("%j is refused at line %i", async (markdown, line, message) => {
  const error: InputError = await compose(`Intro.\n\n${markdown}`).then(
    () => expect.unreachable(),
    (error) => error
  );
  expect(error.message).toMatch(message);
  expect(error.faults.map((fault) => fault.line)).toEqual([line]);
});

test("every fault is listed, with lines that count front matter and any line ending", async () => {
  const error = await compose("\uFEFF---\r\ntitle: T\r\n---\r\n\r\n${estimate('x')}\r\n\r\n${exhibit('y')}\r\n").catch(
    (e) => e
  );
  expect((error as InputError).faults.map(({line}) => line)).toEqual([5, 7]);
});

test("warnings come before the finding, with the base case's in view and each naming its scenarios", async () => {
  const warnings = [["All."], ["All.", "Two."], ["All.", "Two.", "One."]];
  const {body} = await compose("${finding()}", {
    ...result,
    fits: result.fits.map((fit, i) => ({...fit, warnings: warnings[i]}))
  });
  expect(texts(body, ".warnings > ul > li")).toEqual(["All."]);
  expect(texts(body, ".warnings details li")).toEqual([
    "Two. (High catches; A larger survey)",
    "One. (A larger survey)"
  ]);
  expect(body.querySelector(".warnings")!.nextElementSibling!.className).toBe("finding");
});
