import {readFileSync} from "node:fs";
import {join} from "node:path";
import {Resvg} from "@resvg/resvg-js";
import {tableFromIPC} from "apache-arrow";
import {csvParse, median} from "d3";
import {beforeAll, expect, test} from "vitest";
import {notebookSite} from "../site/shared-sites.js";
import {accessibilityFaults, download, drawEverything, drawn, serve, visit} from "./support/site.js";

let dist: string;
let base: string;
let report: string;
beforeAll(async () => {
  dist = await notebookSite();
  base = await serve(dist);
  report = `${base}small/`;
});

function summaryValue(scenario: string, quantity: string) {
  const rows = csvParse(readFileSync(join(dist, "small", "summary.csv"), "utf8"));
  return Number(rows.find((row) => row.scenario === scenario && row.quantity === quantity)!.estimate);
}
const shownK = (scenario: string) => Math.round(summaryValue(scenario, "K")).toLocaleString("en");

test("the choice of scenarios changes the exhibits, and lives in the URL", async () => {
  const {page, problems} = await visit(report);
  expect(await page.locator("#table-results").textContent()).toContain(shownK("low"));
  await page.getByRole("combobox", {name: "Show"}).selectOption("larger");
  await page.locator(".compare summary").click();
  await page.getByRole("checkbox", {name: "High catches"}).uncheck();
  expect(new URL(page.url()).search).toBe("?scenario=larger&compare=low&compare=larger");
  expect(await accessibilityFaults(page)).toEqual([]);

  const again = await visit(page.url());
  for (const shown of [page, again.page]) {
    await drawEverything(shown);
    expect(await shown.locator("#table-results").textContent()).toContain(shownK("larger"));
    // The author fixed this one's scenario.
    expect(await shown.locator("#table-high").textContent()).toContain(shownK("high"));
    const overlay = await shown.locator("#figure-depletion svg").first().textContent();
    expect([overlay?.includes("A larger survey"), overlay?.includes("High catches")]).toEqual([true, false]);
  }
  expect(await problems()).toEqual([]);
});

test("unknown names in the URL are ignored, and the last scenario cannot be unticked", async () => {
  const {page, problems} = await visit(`${report}?scenario=<b>&compare=gone&compare=high`);
  expect(await page.getByRole("combobox", {name: "Show"}).inputValue()).toBe("low");
  await page.locator(".compare summary").click();
  await page.getByRole("checkbox", {name: "High catches"}).click();
  expect(
    await page.locator(".compare :checked").evaluateAll((boxes) => boxes.map((box) => box.getAttribute("value")))
  ).toEqual(["high"]);
  expect(await problems()).toEqual([]);
});

test("tables, figures and draws download", async () => {
  const {page} = await visit(`${report}?scenario=high`);
  const table = await download(page.locator("#table-results button.download"));
  expect(table.name).toBe("small-results.csv");
  expect(table.bytes.toString()).toContain(String(summaryValue("high", "K")));
  const own = await download(page.getByRole("button", {name: "Download Table 2 as CSV"}));
  expect(own.bytes.toString()).toBe("year,low,high\n1951,200,300\n1952,450,675\n");

  for (const id of ["trajectories", "joint"]) {
    const figure = await download(page.locator(`#figure-${id} button.download`));
    expect(figure.name).toBe(`small-${id}.svg`);
    expect(new Resvg(figure.bytes, {font: {loadSystemFonts: false}}).getBBox()!.width).toBeGreaterThan(500);
  }

  const row = page.locator("tr", {has: page.locator("[data-draws-of=high]")});
  const arrow = tableFromIPC((await download(row.getByRole("link", {name: "Arrow"}).first())).bytes);
  const csv = csvParse((await download(row.getByRole("button", {name: "CSV"}))).bytes.toString());
  expect(csv.columns).toEqual(arrow.schema.fields.map(({name}) => name));
  expect(csv.map((draw) => Number(draw["A:K"]))).toEqual([...arrow.getChild("A:K")!]);
  expect((await download(page.getByRole("link", {name: "Word"}))).name).toBe("report.docx");
});

test("a chart has a tooltip", async () => {
  const {page} = await visit(report);
  const figure = page.locator("#figure-trajectories .exhibit-body");
  const before = await figure.textContent();
  await figure.hover();
  await expect.poll(() => figure.textContent()).not.toBe(before);
});

test("a search leads to the figure whose caption has the word", async () => {
  const {page, problems} = await visit(base);
  await page.getByRole("searchbox").fill("joint");
  await page.locator("#observablehq-search-results a", {hasText: "The joint posterior"}).click();
  await page.waitForURL(`${report}index.html#figure-joint`);
  await drawn(page);
  expect((await page.locator("#figure-joint").boundingBox())!.y).toBeLessThan(200);
  expect(await problems()).toEqual([]);
});

test("an author's interactive cells fetch the draws when scrolled to, and keep their numbers", async () => {
  const {page, problems, responses} = await visit(report);
  const fetched = () => [...new Set(responses.flatMap(({url}) => /(\w+)\/draws\.arrow/.exec(url)?.[1] ?? []))];
  expect(fetched()).toEqual([]);
  await page.locator("#try-it").scrollIntoViewIfNeeded();
  await page.locator("#figure-live:not(.built *)", {hasText: "K with low catches."}).waitFor();
  const label = await page.locator("#figure-live .exhibit-label").textContent();
  await page.getByLabel("Catches", {exact: true}).selectOption("high");
  await page.locator("#figure-live", {hasText: `${label} K with high catches.`}).waitFor();
  await page.getByText(`With high catches, K is ${shownK("high")}; see Table 1.`).waitFor();
  expect(fetched()).toEqual(["low", "high"]);
  expect(await page.locator("canvas").count()).toBe(1);
  expect(await problems()).toEqual([]);

  const exported = await (await visit(`${report}report.html`)).page.locator("main").textContent();
  expect(exported).toContain(`[Catches is set to low here, and can be changed on the site.]`);
  expect(exported).toContain(`With low catches, K is ${shownK("low")}; see Figure 2.`);
  expect(exported).toContain(`${label} K with low catches.`);
  expect(exported).toContain("[This part needs a browser. See it on the site.]");
});

test("brushing a histogram gives the results of just those draws, marked as the reader's own", async () => {
  const {page, problems} = await visit(`${report}?scenario=high`);
  const figure = page.locator("#figure-posteriors");
  await figure.scrollIntoViewIfNeeded();
  const box = (await figure.locator(".overlay").first().boundingBox())!;
  await page.mouse.move(box.x + box.width / 2, box.y + 20);
  await page.mouse.down();
  await page.mouse.move(box.x - 5, box.y + 20, {steps: 3});
  await page.mouse.up();
  const upper = figure.getByLabel("to", {exact: true});
  expect(Number(await upper.inputValue())).toBeCloseTo(0.05, 2);

  await upper.fill("0.06");
  await upper.blur();
  const draws = tableFromIPC(readFileSync(join(dist, "small", "high", "draws.arrow"))).toArray();
  const kept = draws.filter((draw) => draw["A:r"] <= 0.06);
  const told = await figure.getByRole("status").textContent();
  expect(told).toContain(`Your own selection, which is not part of the assessment: ${kept.length} of 400 draws`);
  expect(await figure.locator("tr", {hasText: "Carrying capacity"}).locator("td").first().textContent()).toContain(
    Math.round(median(kept, (draw) => draw["A:K"])!).toLocaleString("en")
  );
  expect(await accessibilityFaults(page)).toEqual([]);

  await upper.fill("0.001");
  await upper.blur();
  expect(await figure.getByRole("status").textContent()).toMatch(/too few for any result\.$/);
  await figure.getByRole("button", {name: "Clear"}).click();
  expect(await figure.getByRole("status").textContent()).toBe("");
  expect(await problems()).toEqual([]);
});

test("the report states its hashes, its seed and its command", async () => {
  const {page} = await visit(report);
  const text = await page.locator("main").textContent();
  const {metadata} = tableFromIPC(readFileSync(join(dist, "small", "high", "draws.arrow"))).schema;
  expect(text).toContain(`High catches high${metadata.get("seed")}400${metadata.get("input_hash")}`);
  expect(text).toContain(`Rorqual ${metadata.get("version")}`);
  expect(text).toContain("rorqual run data/small");
});

test("the page on what changed is linked from the report, and shows the cell", async () => {
  const {page, problems} = await visit(report);
  await page.locator("main").getByRole("link", {name: "What changed"}).click();
  await page.waitForURL(`${report}changes.html`);
  const cells = await download(page.locator("#table-cells button.download"));
  expect(cells.bytes.toString()).toMatch(/1953,low,70,700/);
  expect(await page.locator(".exhibit-figure svg[role=img]").count()).toBe(1);
  expect(await problems()).toEqual([]);
  expect(await accessibilityFaults(page)).toEqual([]);
});
