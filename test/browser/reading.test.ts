// A report draws its figures as they near the screen. Nothing that reaches further than the screen may suffer for it.
import {readFileSync} from "node:fs";
import {join} from "node:path";
import type {Page} from "playwright-core";
import {beforeAll, expect, test} from "vitest";
import {notebookSite} from "../site/shared-sites.js";
import {snapshot} from "../site/support.js";
import {download, drawEverything, drawn, serve, visit} from "./support/site.js";

const PHONE = {viewport: {width: 375, height: 700}};
/** Where a link puts its target: under the bar of scenarios. */
const LINK_TOP = 72;

let dist: string;
let report: string;
beforeAll(async () => {
  dist = await notebookSite();
  report = `${await serve(dist)}small/`;
});

const topOf = async (page: Page, id: string) => Math.round((await page.locator(`#${id}`).boundingBox())!.y);
const isDrawn = async (page: Page, id: string) => (await page.locator(`#${id} .exhibit-body svg`).count()) > 0;
const frames = (page: Page) =>
  page.evaluate(async () => {
    for (let i = 0; i < 6; i++) await new Promise(requestAnimationFrame);
  });

/** As in Safari, where the browser does nothing to hold the reader's place. */
const withoutAnchoring = (page: Page) => page.addStyleTag({content: "* {overflow-anchor: none}"});

/** Finds a text with the browser's own search, and gives the id of the exhibit that it is in. */
const find = (page: Page, text: string, from: string) =>
  page.evaluate(
    ([text, from]) => {
      getSelection()!.collapse(document.querySelector(`#${from} .exhibit-body`));
      return window.find(text, true) ? getSelection()!.anchorNode!.parentElement!.closest(".exhibit")?.id : undefined;
    },
    [text, from]
  );

test("a link lands on its figure, drawn, from another page and from this one", async () => {
  const {page, problems} = await visit(`${report}#figure-intervals`, PHONE);
  await frames(page);
  expect(await topOf(page, "figure-intervals")).toBeCloseTo(LINK_TOP, -0.5);
  expect([await isDrawn(page, "figure-intervals"), await isDrawn(page, "figure-proposal")]).toEqual([true, false]);

  await withoutAnchoring(page);
  const isDrawnOnArrival = await page.evaluate(async () => {
    location.hash = "figure-proposal";
    await new Promise((arrived) => addEventListener("scroll", arrived));
    return document.querySelector("#figure-proposal svg") !== null;
  });
  expect(isDrawnOnArrival).toBe(true);
  await frames(page);
  expect(await topOf(page, "figure-proposal")).toBeCloseTo(LINK_TOP, -0.5);

  // The link has no hold on a reader who moves on.
  await page.locator("#figure-fits").scrollIntoViewIfNeeded();
  await frames(page);
  expect(Math.abs(await topOf(page, "figure-fits"))).toBeLessThan(PHONE.viewport.height);
  expect(await problems()).toEqual([]);
});

test("the page does not jump while the reader scrolls up through exhibits that were never drawn", async () => {
  const {page} = await visit(`${report}#figure-proposal`, PHONE);
  await withoutAnchoring(page);
  await frames(page);
  const {jumps, growth} = await page.evaluate(async () => {
    const [jumps, height] = [[] as number[], document.body.scrollHeight];
    for (let step = 0; step < 24; step++) {
      const watched = [...document.querySelectorAll("main > *")].findLast(
        (block) => block.clientHeight > 0 && block.getBoundingClientRect().top < 100
      )!;
      const before = watched.getBoundingClientRect().bottom;
      scrollBy(0, -400);
      for (let i = 0; i < 4; i++) await new Promise(requestAnimationFrame);
      jumps.push(Math.abs(watched.getBoundingClientRect().bottom - before - 400));
    }
    return {jumps, growth: document.body.scrollHeight - height};
  });
  expect(Math.abs(growth)).toBeGreaterThan(200);
  expect(Math.max(...jumps)).toBeLessThan(2);
});

test("find and screen readers reach every table and figure, and only for the chosen scenario", async () => {
  const {page} = await visit(report);
  const tools = await page.context().newCDPSession(page);
  const spoken = async () => {
    const {nodes} = await tools.send("Accessibility.getFullAXTree");
    const named = (role: string) => nodes.filter((node) => node.role?.value === role).map(({name}) => name?.value);
    return {images: named("image"), cells: named("cell")};
  };
  const waiting = await page.locator(".stand-in").count();
  expect(waiting).toBeGreaterThan(5);
  const heard = await spoken();

  const word = await page.locator("#figure-intervals .stand-in").evaluate((words) => words.textContent.slice(0, 12));
  const cell = (await page.locator("#table-sampler tbody td").nth(1).textContent())!;
  expect(heard.cells).toContain(cell);
  expect(await find(page, cell, "table-sampler")).toBe("table-sampler");
  expect(await find(page, word, "figure-intervals")).toBe("figure-intervals");

  await page.evaluate(() => scrollTo(0, 0));
  await page.getByRole("combobox", {name: "Show"}).selectOption("high");
  await drawn(page);
  const heardOfHigh = await spoken();
  expect(heardOfHigh.images).not.toEqual(heard.images);
  await drawEverything(page);
  expect(await spoken()).toEqual(heardOfHigh);

  await page.getByRole("combobox", {name: "Show"}).selectOption("low");
  await drawEverything(page);
  expect(await spoken()).toEqual(heard);
  expect(await page.locator("#figure-intervals svg").first().textContent()).toContain(word.split(" ")[0]);
});

test("a figure that was never scrolled to can be saved, and is printed", async () => {
  const {page, problems} = await visit(report);
  expect(await isDrawn(page, "figure-intervals")).toBe(false);
  const [saved] = await Promise.all([
    page.waitForEvent("download"),
    page.locator("#figure-intervals button.download").dispatchEvent("click")
  ]);
  expect(readFileSync(await saved.path(), "utf8")).toMatch(/^<svg[^]*<path/);

  await page.evaluate(() =>
    addEventListener("beforeprint", () => {
      window.unprinted = document.querySelectorAll(".stand-in, .exhibit-body > div:empty").length;
    })
  );
  expect(await page.locator(".stand-in").count()).toBeGreaterThan(5);
  await page.pdf({pageRanges: "1"});
  expect(await page.evaluate("unprinted")).toBe(0);
  expect(await problems()).toEqual([]);
});

test("each file of draws is published once, and a page takes no draws but those of its own results", async () => {
  const site = snapshot(dist);
  const copies = Object.keys(site).filter((path) => site[path] === site["small/low/draws.arrow"]);
  expect(copies).toEqual(["small/low/draws.arrow"]);

  const {page} = await visit(report);
  const other = join(dist, "small", "high", "draws.arrow");
  await page.route(/low\/draws\.arrow/, (route) => route.fulfill({path: other}), {times: 1});
  const button = page.locator("[data-draws-of=low]");
  await button.dispatchEvent("click");
  await page.getByText("The site has been rebuilt since this page was opened. Reload it.").waitFor();
  expect((await download(button)).name).toBe("small-low-draws.csv");
});
