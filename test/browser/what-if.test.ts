import {appendFileSync, cpSync} from "node:fs";
import {join} from "node:path";
import {csvParse} from "d3-dsv";
import type {Page} from "playwright-core";
import {beforeAll, expect, it} from "vitest";
import {shippedSite} from "../site/shared-sites.js";
import {root, rorqual, scratchFolder} from "../support/command.js";
import {accessibilityFaults, download, serve, visit} from "./support/site.js";

let site: string;
beforeAll(async () => {
  site = await serve(await shippedSite());
});

const reaches = (page: Page, state: string) => page.waitForSelector(`.what-if[data-state="${state}"]`);
const ownMedians = (page: Page) => page.locator(".what-if tbody tr td:nth-child(3)").allTextContents();
const address = (id: string, changes: object) =>
  `${site}${id}/what-if.html?${new URLSearchParams({changes: JSON.stringify(changes)})}`;

it("a reader's changes are refitted, kept in the address, and give the command line's numbers", async () => {
  const {page, problems} = await visit(`${site}stock-g/what-if.html`);
  await reaches(page, "published");
  await page.getByLabel("Start from").selectOption("sensitivity-4");
  await page.getByLabel(/: r, upper bound$/).fill("0.06");
  await page.getByLabel(/: Added yearly catch/).fill("150");
  await page
    .getByLabel(/: Factor$/)
    .last()
    .fill("1.3");
  await page.getByRole("checkbox").last().uncheck();
  await reaches(page, "fitted");
  expect(await page.getByRole("status").textContent()).toMatch(/not part of the report/);
  expect(await page.locator(".what-if-result > svg").getAttribute("aria-label")).toMatch(/Report: .*Yours: /);

  const folder = join(scratchFolder(), "stock-g");
  cpSync(join(root, "data", "stock-g"), folder, {recursive: true});
  appendFileSync(join(folder, "assessment.yaml"), (await page.locator("pre[data-scenario]").textContent())!);
  const {status, stdout, stderr} = await rorqual(["run", folder, "--scenario", "what-if", "--format", "csv"]);
  expect(status, stderr).toBe(0);
  const inBrowser = csvParse(
    (await download(page.getByRole("button", {name: /Download your summary/}))).bytes.toString()
  );
  const onCommandLine = csvParse(stdout);
  expect(inBrowser.map(({quantity}) => quantity)).toEqual(onCommandLine.map(({quantity}) => quantity));
  expect(Number(inBrowser.find(({quantity}) => quantity === "r")!.p95)).toBeLessThan(0.06);
  // Another JavaScript engine may round a logarithm differently, and so resample other draws.
  onCommandLine.forEach(({estimate, p05, p95}, i) =>
    expect(Math.abs(Number(inBrowser[i].estimate) - Number(estimate))).toBeLessThanOrEqual(
      0.05 * (Number(p95) - Number(p05))
    )
  );

  await page.waitForURL(/ccamlr/);
  const again = await visit(page.url());
  await reaches(again.page, "fitted");
  expect(await again.page.getByLabel(/: r, upper bound$/).inputValue()).toBe("0.06");
  expect(await ownMedians(again.page)).toEqual(await ownMedians(page));
  expect(await accessibilityFaults(page)).toEqual([]);
  expect([...(await problems()), ...(await again.problems())]).toEqual([]);
});

it("an invalid or impossible setting gets a message in place of the last result", async () => {
  const {page, problems} = await visit(address("stock-g", {stocks: {G: {mu: 3}}}));
  await reaches(page, "fitted");
  for (const [value, message] of [
    ["-5", /min_abundance/],
    ["500000", /rejects every draw/]
  ] as const) {
    await page.getByLabel(/: Minimum abundance$/).fill(value);
    await reaches(page, "refused");
    expect(await page.getByRole("status").textContent()).toMatch(message);
    expect(new Set(await ownMedians(page))).toEqual(new Set(["–"]));
  }
  await page.getByRole("button", {name: "Reset"}).click();
  await reaches(page, "published");
  expect(await problems()).toEqual([]);
});

it("a long refit shows a rough fit and its progress, and can be cancelled or overtaken", async () => {
  const {page, problems} = await visit(address("stocks-e1-o-g", {sampling: {draws: 1_000_000}}));
  await page.waitForSelector('.what-if[data-state="estimated"] progress[value]');
  expect(await page.getByRole("status").textContent()).toMatch(/rough fit.*full sample and warnings follow/);
  await page.getByRole("button", {name: "Cancel"}).click();
  await reaches(page, "cancelled");
  expect(await page.getByRole("status").textContent()).toMatch(/rough fit, without its full sample/);
  await page.getByRole("button", {name: "Refit"}).click();
  await reaches(page, "estimated");
  await page.getByRole("button", {name: "Reset"}).click();
  await page.getByLabel("gamma: gamma, upper bound").fill("0.5");
  await reaches(page, "fitted");
  expect(await page.locator("pre[data-scenario]").textContent()).not.toMatch(/draws/);
  expect(await problems()).toEqual([]);
});

it("a catch-at-age model shows its point fit, and then its intervals, whole on a phone", async () => {
  const {page, problems} = await visit(`${site}minke-o/what-if.html?scenario=C01_1`, {
    viewport: {width: 375, height: 700}
  });
  const clipped = (selector: string) =>
    page.locator(selector).evaluateAll((all) => all.map((box) => box.scrollWidth > box.clientWidth));
  await reaches(page, "published");
  expect(new Set(await clipped(".what-if input[type=number]"))).toEqual(new Set([false]));
  expect(await page.getByLabel(/Young are below age$/).isDisabled()).toBe(true);
  await page.getByLabel(/: Factor on all ages$/).fill("0.4");
  await reaches(page, "estimated");
  const missing = page.locator(".what-if tbody tr", {hasText: "Share missing"}).last().locator("td").nth(1);
  expect(await missing.textContent()).toBe("0.121");
  await page.getByLabel(/: MSYR$/).fill("0.02");
  expect(await page.getByLabel(/: Resilience A$/).isDisabled()).toBe(true);
  await reaches(page, "fitted");
  expect(await missing.textContent()).toMatch(/\d–0\.\d/);
  expect(await page.locator("pre[data-scenario]").textContent()).toMatch(/times: 0.4[^]*resilience: null/);
  expect(await page.locator(".what-if-result > svg").count()).toBe(4);
  expect(await clipped(".what-if .table-scroll")).toEqual([false]);
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(await problems()).toEqual([]);
});
