import {appendFileSync, existsSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {expect, onTestFinished, test} from "vitest";
import {ensureCompiled} from "../../loaders/bin/compile.js";
import {openPages} from "../../loaders/preview/pages.js";
import {interpretersWith} from "../../loaders/site/places.js";
import {reportInputs} from "../../loaders/site/reports.js";
import {stageRoot} from "../../loaders/site/root.js";
import {openSite} from "../../loaders/site/site.js";
import {smallProject} from "../site/support.js";
import {scratchFolder} from "../support/command.js";

// The work is done by a process that the loader starts, which says when it begins and when it is told to stop.
const work = (log: string, go: string) => `const fs = require("node:fs");
process.on("SIGTERM", () => (fs.appendFileSync(${JSON.stringify(log)}, "stopped "), process.exit(1)));
fs.appendFileSync(${JSON.stringify(log)}, "started ");
setInterval(() => fs.existsSync(${JSON.stringify(go)}) && (process.stdout.write("ready"), process.exit()), 20);`;
const LOADER = `require("node:child_process").spawnSync(process.execPath, [__dirname + "/work.cjs"], {stdio: "inherit"});`;
const USE = "It is ${await FileAttachment('slow.txt').text()}.";

test.skipIf(process.platform === "win32")(
  "an author's loader is stopped by a save that outdates it, and goes on through an edit to the prose",
  async () => {
    await ensureCompiled();
    const {cwd, folder, edit} = smallProject({notebook: USE});
    const [log, go] = [join(cwd, "log"), join(cwd, "go")];
    writeFileSync(join(folder, "work.cjs"), work(log, go));
    writeFileSync(join(folder, "slow.txt.js"), LOADER);
    const count = (word: string) => (existsSync(log) ? readFileSync(log, "utf8").split(word).length - 1 : 0);
    const counts = () => [count("started"), count("stopped")];
    const root = stageRoot(scratchFolder(), "src");
    const places = {data: folder, cache: scratchFolder(), root, interpreters: interpretersWith()};
    const pages = openPages(() => Promise.reject(new Error("No file of the site is needed.")));
    let controller = new AbortController();
    onTestFinished(() => (writeFileSync(go, ""), pages.close()));
    async function save() {
      const site = await openSite(places, {workers: 1});
      const [inputs, [result]] = [await reportInputs(site, site.assessments[0]), await site.fit(site.assessments)];
      controller.abort();
      controller = new AbortController();
      const page = pages.make(site, inputs, result, {inUse: true, signal: controller.signal});
      page.catch(() => {});
      return {page};
    }

    await save();
    await expect.poll(counts).toEqual([1, 0]);
    edit("report.md", USE, "Nothing.");
    await save();
    await expect.poll(counts).toEqual([1, 1]);

    edit("report.md", "Nothing.", USE);
    await save();
    await expect.poll(counts).toEqual([2, 1]);
    appendFileSync(join(folder, "catches.csv"), "\n");
    await save();
    await expect.poll(counts).toEqual([3, 2]);

    edit("report.md", "It is", "Now it is");
    const {page} = await save();
    writeFileSync(go, "");
    expect((await page)!.report.sections[0].text).toContain("Now it is ready");
    expect(counts()).toEqual([3, 2]);
  }
);
