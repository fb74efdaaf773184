import {readFileSync} from "node:fs";
import {AxeBuilder} from "@axe-core/playwright";
import {type BrowserContext, type BrowserContextOptions, chromium, type Locator, type Page} from "playwright-core";
import {afterAll, inject, onTestFinished} from "vitest";
import {startServer} from "./server.js";

const closers: (() => unknown)[] = [];
let context: Promise<BrowserContext> | undefined;
afterAll(() => Promise.all(closers.map((close) => close())));

/** Serves a folder until the test file ends. It returns the URL, ending in a slash. */
export async function serve(folder: string): Promise<string> {
  const {url, close} = await startServer(folder);
  closers.push(close);
  return url;
}

export interface Visit {
  page: Page;
  /** Every response so far, with its size as sent. */
  responses: {url: string; bytes: number}[];
  /** Cell errors, console errors, failed requests and requests to other hosts, so far. */
  problems(): Promise<string[]>;
}

/** A context is a window, which costs Chromium more to open than most pages do. So a file's pages share one. */
async function openWindow(): Promise<BrowserContext> {
  const browser = await chromium.launch({
    executablePath: inject("chromium"),
    args: ["--disable-gpu", "--disable-quic"]
  });
  closers.push(() => browser.close());
  const context = await browser.newContext({viewport: {width: 1280, height: 900}});
  context.setDefaultTimeout(90_000);
  // The window would close with its last page.
  await context.newPage();
  return context;
}

/** Opens a page and waits until it is drawn. It is closed when the test ends. */
export async function visit(
  url: string,
  {viewport, colorScheme}: Pick<BrowserContextOptions, "viewport" | "colorScheme"> = {}
): Promise<Visit> {
  const page = await (await (context ??= openWindow())).newPage();
  onTestFinished(() => page.close());
  if (viewport) await page.setViewportSize(viewport);
  if (colorScheme) await page.emulateMedia({colorScheme});
  const found: string[] = [];
  const responses: Visit["responses"] = [];
  const isOutside = (other: URL) => /^(http|ws)/.test(other.protocol) && other.host !== new URL(url).host;
  await page.route(isOutside, (route) => (found.push(`outside: ${route.request().url()}`), route.abort()));
  page.on("console", (message) => message.type() === "error" && found.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => found.push(`uncaught: ${error.message}`));
  page.on("response", (response) => {
    responses.push({url: response.url(), bytes: Number(response.headers()["content-length"] ?? 0)});
    if (response.status() >= 400) found.push(`${response.status()}: ${response.url()}`);
  });
  await page.goto(url);
  await drawn(page);
  const cellErrors = async () =>
    (await page.locator(".observablehq--error").allTextContents()).map((t) => `cell: ${t}`);
  return {page, responses, problems: async () => [...found, ...(await cellErrors())]};
}

/** Waits until nothing is left to draw, or a cell has failed. A figure or cell that waits to be scrolled to does not count. */
export async function drawn(page: Page): Promise<void> {
  await page.waitForFunction(
    () =>
      document.querySelector(".observablehq--error") ||
      ((!document.querySelector("[data-numbers]") || document.querySelector("main[aria-busy=false]")) &&
        !document.querySelector("observablehq-loading:not([data-uses-draws] *)"))
  );
}

/** Has a report draw the exhibits that are far from the screen too, as it does for a printer. */
export async function drawEverything(page: Page): Promise<void> {
  await drawn(page);
  await page.evaluate(() => {
    const folded = document.querySelectorAll<HTMLDetailsElement>("details:not([open])");
    dispatchEvent(new Event("beforeprint"));
    for (const fold of folded) fold.open = false;
  });
}

/** What axe finds serious or critical. */
export async function accessibilityFaults(page: Page): Promise<string[]> {
  const {violations} = await new AxeBuilder({page})
    .options({resultTypes: ["violations"]})
    .setLegacyMode()
    .analyze();
  return violations
    .filter(({impact}) => impact === "serious" || impact === "critical")
    .map(({id, nodes}) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}

/** Clicks, and returns the file that is saved. */
export async function download(target: Locator): Promise<{name: string; bytes: Buffer}> {
  const [saved] = await Promise.all([target.page().waitForEvent("download"), target.click()]);
  return {name: saved.suggestedFilename(), bytes: readFileSync(await saved.path())};
}
