import {existsSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {ensureCompiled} from "../../loaders/bin/compile.js";
import {interpretersWith} from "../../loaders/site/places.js";
import {reportOf} from "../../loaders/site/reports.js";
import {stageRoot} from "../../loaders/site/root.js";
import {openSite} from "../../loaders/site/site.js";
import {extended, writeFiles} from "../read/folders.js";
import {withCatches} from "../read/in-memory.js";
import {scratchFolder} from "../support/command.js";

const loader = (output: string) => `import {readFileSync} from "node:fs";
const rows = readFileSync(new URL("t.csv", import.meta.url), "utf8").trim().split("\\n").map((line) => line.split(","));
console.log(JSON.stringify(${output}));`;

test("a link that a cell makes and a loader's copy are refused before they are staged, until they are allowed", async () => {
  await ensureCompiled();
  const files = {
    ...extended(
      withCatches("columns: [n], where: {area: N}", "area,year,n\nN,1950,400\nS,1950,77\n"),
      "sampling: {draws: 100}"
    ),
    "package.json": '{"type": "module"}',
    "rows.json.js": loader("rows"),
    "count.json.js": loader("rows.length"),
    "report.md":
      '[Count](count.json)\n\n[Rows](rows.json)\n\n${["t"].map((name) => html`<a href=${name + ".csv"}>Data</a>`)}\n\n${exhibit("results")}\n'
  };
  const data = writeFiles(join(scratchFolder(), "mine"), files);
  const places = {
    data,
    cache: scratchFolder(),
    root: stageRoot(scratchFolder(), "src"),
    interpreters: interpretersWith()
  };
  async function report() {
    const site = await openSite(places, {workers: 1});
    return reportOf(site, site.assessments[0]);
  }
  const {faults} = await report().catch((error) => error);
  expect(faults.map(({line, mend}) => [line, mend.split(": ").at(-1)])).toEqual([
    [5, "[t.csv]"],
    [3, "[rows.json]"]
  ]);
  expect(existsSync(join(places.root, "_attachments"))).toBe(false);
  writeFiles(data, extended(files, "may_publish: [t.csv]"));
  await report();
  expect(existsSync(join(places.root, "_attachments", "mine", "t.csv"))).toBe(true);
});
