// How long an open page takes to show an edit. It asks nothing of a preview that the second release's lacks.
import {spawn} from "node:child_process";
import {EventEmitter, once} from "node:events";
import {readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {createInterface} from "node:readline";
import {setTimeout as sleep} from "node:timers/promises";
import {median} from "d3";
import {chromium} from "playwright-core";
import {ensureChromium} from "../browser/support/chromium.js";

export type Edit = "prose" | "data";

const PAUSE_MS = 1500;
const PATIENCE_MS = 600_000;

/** The report's new first sentence. Its number is the base case's, and is not rounded. */
const PROBE = 'Probe 0 of ${trajectories().array("estimate")[0]} whales.\n\n';

/** Tells of that sentence once a frame has been drawn with it, whether the page was patched or loaded again. */
const WATCH_PROBE = `let told;
new MutationObserver(() => {
  const text = [...document.querySelectorAll("main > p")].find((p) => /^Probe \\d+ of [\\d.]+ whales/.test(p.textContent))?.textContent;
  if (text && told !== (told = text)) requestAnimationFrame(() => setTimeout(() => probeShown(text)));
}).observe(document, {childList: true, subtree: true});`;

function rewrite(path: string, change: (text: string) => string): void {
  const text = readFileSync(path, "utf8");
  if (change(text) === text) throw new Error(`There is nothing to edit in ${path}.`);
  writeFileSync(path, change(text));
}

/** Adds a whale to each catch of the first year that has the most, so that every scenario is refitted. */
function addWhale(table: string): string {
  const lines = table.split("\n");
  const counts = lines.map((line) => line.match(/,[1-9]/g)?.length ?? 0);
  const row = counts.indexOf(Math.max(...counts));
  return lines
    .with(
      row,
      lines[row].replace(/(?<=,)[1-9]\d*/g, (value) => String(Number(value) + 1))
    )
    .join("\n");
}

/** The middle of the seconds from each save until the page shows it. Each waits for the last to be wholly done. */
export async function previewSeconds(bin: string, project: string, id: string, edits: Edit[], times: number) {
  const [report, table] = ["report.md", "catches.csv"].map((name) => join(project, "data", id, name));
  rewrite(report, (text) => text.replace(/^(---\n[^]*?\n---\n+)?/, (front) => front + PROBE));
  const save = {
    prose: () => rewrite(report, (text) => text.replace(/(?<=Probe )\d+/, (count) => String(Number(count) + 1))),
    data: () => rewrite(table, addWhale)
  };
  const events = new EventEmitter();
  const next = (name: string) => once(events, name, {signal: AbortSignal.timeout(PATIENCE_MS)});
  const server = spawn(process.execPath, [bin, "preview", "--port", "0"], {cwd: project});
  createInterface(server.stderr).on("line", (line) => line.includes("up to date") && events.emit("done"));
  const [[said]] = await Promise.all([once(server.stdout, "data"), next("done")]);
  const browser = await chromium.launch({executablePath: ensureChromium(), args: ["--disable-gpu"]});
  try {
    const page = await browser.newPage({viewport: {width: 1280, height: 900}});
    let shown = "";
    await page.exposeFunction("probeShown", (text: string) => shown !== (shown = text) && events.emit("shown"));
    await page.addInitScript(WATCH_PROBE);
    async function rest() {
      await page.locator("main[aria-busy=false]").waitFor({timeout: PATIENCE_MS});
      await page.locator("#preview-status").waitFor({state: "hidden", timeout: PATIENCE_MS});
      await sleep(PAUSE_MS);
    }
    await Promise.all([next("shown"), page.goto(`${/http:\S+/.exec(String(said))![0]}${id}/`, {timeout: PATIENCE_MS})]);
    const seconds = new Map<Edit, number>();
    for (const edit of edits) {
      const each: number[] = [];
      while (each.length < times) {
        await rest();
        const saved = performance.now();
        save[edit]();
        await Promise.all([next("shown").then(() => each.push((performance.now() - saved) / 1000)), next("done")]);
      }
      seconds.set(edit, median(each)!);
    }
    return seconds;
  } finally {
    await browser.close();
    server.kill();
  }
}
