import * as fc from "fast-check";
import {expect, test} from "vitest";
import {splitWideTable} from "../../loaders/export/table-layout.js";
import {all, bodyOf, wordGrid, wordOf, wordsOf} from "./word.js";

const gridsOf = async (body: string | HTMLElement) => all((await wordOf(body)).document, "w:tbl").map(wordGrid);

test("merged cells keep each number under its heading, and the table its caption", async () => {
  const {document} = await wordOf(`<table><caption>Catch by sex</caption>
    <tr><th rowspan="2">Year</th><th colspan="2">Taken</th></tr><tr><th>M</th><th>F</th></tr>
    <tr><td rowspan="9">1950</td><td>150</td><td>250</td></tr><tr><td>7</td></tr></table>`);
  expect(wordGrid(all(document, "w:tbl")[0])).toEqual([
    ["Year", "Taken", "Taken"],
    ["Year", "M", "F"],
    ["1950", "150", "250"],
    ["1950", "7", ""]
  ]);
  expect(all(document, "w:tblHeader")).toHaveLength(2);
  expect(wordsOf(all(document, "w:p")[0])).toBe("Catch by sex");
});

test("any tiling of a table by merged cells is the same in Word", async () => {
  const spans = fc.array(fc.tuple(fc.integer({min: 1, max: 3}), fc.integer({min: 1, max: 3})), {minLength: 16});
  const property = fc.property(spans, async (sizes) => {
    const grid = [["a", "b", "c", "d"], [], [], [], []] as string[][];
    let markup = "<tr><th>a</th><th>b</th><th>c</th><th>d</th></tr>";
    for (let row = 1; row < 5; ++row) {
      markup += "<tr>";
      for (let column = 0; column < 4; ++column) {
        if (grid[row][column]) continue;
        const [tall, wide] = sizes[4 * (row - 1) + column];
        let across = 1;
        while (across < wide && column + across < 4 && !grid[row][column + across]) ++across;
        for (const line of grid.slice(row, row + tall))
          for (let i = 0; i < across; ++i) line[column + i] = `${row}${column}`;
        markup += `<td rowspan="${tall}" colspan="${across}">${row}${column}</td>`;
      }
      markup += "</tr>";
    }
    expect(await gridsOf(`<table>${markup}</table>`)).toEqual([grid]);
  });
  await fc.assert(property, {seed: 1, numRuns: 12});
});

test("a wide table with merged cells is split with each number under its headings", async () => {
  const years = Array.from({length: 8}, (_, i) => 1950 + i);
  const body = bodyOf(`<table>
    <tr><th rowspan="2">Area</th>${years.map((year) => `<th colspan="2">${year}</th>`).join("")}</tr>
    <tr>${"<th>M</th><th>F</th>".repeat(8)}</tr>
    <tr><th>North</th>${years.map((year) => `<td>${year}M_taken</td><td>${year}F_taken</td>`).join("")}</tr></table>`);
  splitWideTable(body.querySelector("table")!);
  const grids = await gridsOf(body);
  expect(grids.length).toBeGreaterThan(1);
  const columns = grids.flatMap(([year, sex, taken]) =>
    taken.slice(1).map((text, i) => [year[i + 1] + sex[i + 1], text])
  );
  expect(columns).toEqual(years.flatMap((year) => ["M", "F"].map((sex) => [year + sex, `${year}${sex}_taken`])));
});

test("a footer goes last, and the paragraphs of a cell stay apart", async () => {
  const {document} = await wordOf(
    `<table><tfoot><tr><td>Sum</td></tr></tfoot><tbody><tr><td><p>1</p><ul><li>2</li></ul></td></tr></tbody></table>`
  );
  expect(all(document, "w:tc").map((cell) => all(cell, "w:p").map(wordsOf))).toEqual([["1", "2"], ["Sum"]]);
});

test("every link leads to a bookmark, and no two bookmarks share an id", async () => {
  const {document} = await wordOf(`<p><a href="#m%C3%A9thodes">a</a> <a href="#here">b</a> <a href="#box">c</a></p>
    <h2 id="méthodes">Méthodes</h2><p>Just <span id="here">here</span></p><div id="box"><p>Box</p></div>`);
  const values = (tag: string, name: string) => all(document, tag).map((element) => element.getAttribute(name));
  expect(values("w:hyperlink", "w:anchor")).toEqual(values("w:bookmarkStart", "w:name"));
  expect(values("w:bookmarkStart", "w:id")).toEqual(["1", "2", "3"]);
});

test("lists keep their numbers, and text its emphasis", async () => {
  const {text, xml, document} = await wordOf(`<ol type="a" start="3"><li>c</li><li value="9">i</li></ol>
    <p><u>u</u> <span style="color: red; font-weight: bold">r</span><span hidden>secret</span></p>`);
  expect(text("word/numbering.xml")).toMatch(/w:start w:val="3"\/><w:numFmt w:val="lowerLetter".*w:start w:val="9"/);
  expect(xml).toMatch(/<w:u .*<w:b\/>.*<w:color w:val="FF0000"/);
  expect(wordsOf(document)).toBe("ciu r");
});

test("what Word cannot hold leaves a note and a warning", async () => {
  const {document, warnings} = await wordOf(`<p><video src="a.mp4"></video> <a href="data.pdf">the data</a></p>`);
  expect(wordsOf(document)).toBe("[A video that Word cannot show. See it on the site.] the data");
  expect(warnings).toEqual([expect.stringContaining("A video"), expect.stringContaining('The link "the data"')]);
});
