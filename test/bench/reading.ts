// What a built site costs its reader and its host. It asks nothing of the page that the second release's lacks.
import {readdirSync, statSync} from "node:fs";
import {join} from "node:path";
import {median, sum} from "d3";
import {type Browser, chromium} from "playwright-core";
import {ensureChromium} from "../browser/support/chromium.js";
import {startServer} from "../browser/support/server.js";

export interface ReadingCost {
  /** From asking for a report's page until its last change or long task, after which it responds at once. */
  seconds: number;
  /** The CPU time of the page's main thread by then, which other work on the machine hardly moves. */
  cpuSeconds: number;
  /** Of the whole site. */
  megabytes: number;
}

const QUIET_MS = 2000;

const NOTE_WORK = `window.workedUntil = 0;
const note = (time) => (workedUntil = Math.max(workedUntil, time));
new PerformanceObserver((list) => list.getEntries().forEach((task) => note(task.startTime + task.duration)))
  .observe({type: "longtask"});
new MutationObserver(() => note(performance.now())).observe(document, {childList: true, subtree: true});`;

const IS_QUIET = `document.querySelector("main[aria-busy=false]") && performance.now() > workedUntil + ${QUIET_MS}`;

/** The times are the middle of several visits to one assessment's report, each with an empty browser cache. */
export async function readingCost(site: string, id = "stock-g", visits = 5): Promise<ReadingCost> {
  const files = readdirSync(site, {recursive: true, withFileTypes: true}).filter((entry) => entry.isFile());
  const server = await startServer(site);
  const browser = await chromium.launch({executablePath: ensureChromium(), args: ["--disable-gpu"]});
  try {
    const times = [];
    while (times.length < visits) times.push(await timeVisit(browser, `${server.url}${id}/`));
    return {
      seconds: median(times, ({seconds}) => seconds)!,
      cpuSeconds: median(times, ({cpuSeconds}) => cpuSeconds)!,
      megabytes: sum(files, ({parentPath, name}) => statSync(join(parentPath, name)).size) / 1e6
    };
  } finally {
    await browser.close();
    server.close();
  }
}

async function timeVisit(browser: Browser, url: string) {
  const page = await browser.newPage({viewport: {width: 1280, height: 900}});
  const tools = await page.context().newCDPSession(page);
  await tools.send("Performance.enable", {timeDomain: "threadTicks"});
  await page.addInitScript(NOTE_WORK);
  await page.goto(url, {timeout: 0});
  await page.waitForFunction(IS_QUIET, null, {polling: 250, timeout: 300_000});
  const milliseconds = await page.evaluate<number>("workedUntil");
  const {metrics} = await tools.send("Performance.getMetrics");
  await page.close();
  return {seconds: milliseconds / 1000, cpuSeconds: metrics.find(({name}) => name === "TaskDuration")!.value};
}
