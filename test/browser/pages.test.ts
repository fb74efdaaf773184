import {readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {pathToFileURL} from "node:url";
import {parseHTML} from "linkedom";
import type {Page} from "playwright-core";
import {beforeAll, describe, expect, test} from "vitest";
import {shippedSite} from "../site/shared-sites.js";
import {root} from "../support/command.js";
import {accessibilityFaults, drawEverything, serve, visit} from "./support/site.js";

const MEGABYTE = 1_000_000;
const ids = readdirSync(join(root, "data")).filter((name) => !name.startsWith("."));

let site: string;
let base: string;
beforeAll(async () => {
  site = await shippedSite();
  base = await serve(site);
});

const overflow = (page: Page) => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

test("every page that is not a report opens cleanly, in the dark and on a phone", async () => {
  const pages = readdirSync(site, {recursive: true, encoding: "utf8"})
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".html") && !/\/(index|report)\.html$/.test(path));
  expect(pages).toContain("index.html");
  for (const path of pages) {
    const {page, problems} = await visit(base + path, {colorScheme: "dark", viewport: {width: 375, height: 700}});
    expect(await problems(), path).toEqual([]);
    expect(await overflow(page), path).toBeLessThanOrEqual(0);
    expect(await accessibilityFaults(page), path).toEqual([]);
    await page.close();
  }
});

test("the front page gives each base case's status, and links to its report", async () => {
  const {page} = await visit(base);
  for (const id of ids) {
    const section = page.locator(".assessment", {has: page.locator(`h2 a[href="./${id}/"]`)});
    expect(await section.locator("tbody tr").count()).toBeGreaterThan(0);
  }
  const summary = readFileSync(join(site, "stock-g", "summary.csv"), "utf8");
  const abundance = Number(/^reference,G,N2006,([^,]+)/m.exec(summary)![1]);
  expect(await page.locator("main").textContent()).toContain(`${Math.round(abundance).toLocaleString("en")} whales`);
  expect(await accessibilityFaults(page)).toEqual([]);
});

describe.each(ids)("%s", (id) => {
  test("the data bear out every claim of the report", () => {
    expect(readFileSync(join(root, "data", id, "report.md"), "utf8")).toContain("${claim(");
    expect(readFileSync(join(site, id, "report.html"), "utf8")).not.toContain("no longer borne out");
  });

  test("the report draws every exhibit, accessibly, in under a megabyte and with no draws", async () => {
    const {page, problems, responses} = await visit(`${base}${id}/`);
    await drawEverything(page);
    expect(await problems()).toEqual([]);
    expect(responses.reduce((total, {bytes}) => total + bytes, 0)).toBeLessThan(MEGABYTE);
    expect(responses.filter(({url}) => url.includes("draws"))).toEqual([]);
    expect(await page.locator(".exhibit-body:empty, .exhibit-body > div:empty, .stand-in").count()).toBe(0);
    const alternatives = await page
      .locator(".exhibit-figure .exhibit-body [role=img]")
      .evaluateAll((figures) => figures.map((figure) => figure.getAttribute("aria-label") ?? ""));
    expect(alternatives.length).toBeGreaterThan(5);
    expect(alternatives.filter((text) => text.length < 20)).toEqual([]);
    expect(await page.locator("main").textContent()).not.toMatch(/\bundefined\b|\bNaN\b|\[object /);
    const lost = await page.$$eval("a[href^='#']", (links) =>
      links
        .map((link) => link.getAttribute("href")!)
        .filter((href) => !document.getElementById(decodeURI(href.slice(1))))
    );
    expect(lost).toEqual([]);
    expect(await accessibilityFaults(page)).toEqual([]);

    // The same page then takes the last scenario, compares them all, and narrows to a phone.
    await page
      .locator("select[name=scenario]")
      .selectOption({index: (await page.locator("select[name=scenario] option").count()) - 1});
    await page.locator(".compare summary").click();
    await page.getByRole("button", {name: "All", exact: true}).click();
    await page.setViewportSize({width: 375, height: 700});
    await drawEverything(page);
    expect(await page.locator(".exhibit-body > svg").first().getAttribute("width")).toBe("343");
    expect(await overflow(page)).toBeLessThanOrEqual(0);
    expect(await problems()).toEqual([]);

    const file = parseHTML(readFileSync(join(site, id, "report.html"), "utf8")).document;
    expect([...file.querySelectorAll(".exhibit-label")].map(({textContent}) => textContent)).toEqual(
      await page.locator(".exhibit-label").allTextContents()
    );
  });

  test("report.html opens from disk with no script or other file, and fits the width of A4", async () => {
    const url = pathToFileURL(join(site, id, "report.html")).href;
    const {page, problems, responses} = await visit(url, {viewport: {width: 662, height: 900}});
    expect(await problems()).toEqual([]);
    expect(responses.filter((response) => response.url !== url && !response.url.startsWith("data:"))).toEqual([]);
    expect(await page.locator("script, .exhibit-body:empty").count()).toBe(0);
    await page.emulateMedia({media: "print"});
    expect(await overflow(page)).toBeLessThanOrEqual(0);
  });
});

test("report.html is accessible in the dark, and prints on A4", async () => {
  const {page} = await visit(pathToFileURL(join(site, "stock-g", "report.html")).href, {colorScheme: "dark"});
  expect(await accessibilityFaults(page)).toEqual([]);
  const pdf = (await page.pdf({preferCSSPageSize: true, pageRanges: "1"})).toString("latin1");
  const [, width, height] = /\/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]/.exec(pdf)!;
  expect([width, height].map((points) => Math.round((Number(points) * 25.4) / 72))).toEqual([210, 297]);
});
