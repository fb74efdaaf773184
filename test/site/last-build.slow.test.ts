import {mkdirSync, rmSync, writeFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {expect, test} from "vitest";
import {ensureCompiled} from "../../loaders/bin/compile.js";
import {openFolder} from "../../loaders/folder.js";
import {lastBuild} from "../../loaders/site/last-build.js";
import {interpretersWith} from "../../loaders/site/places.js";
import {publish} from "../../loaders/site/publish.js";
import type {SiteReport} from "../../loaders/site/reports.js";
import {stageRoot} from "../../loaders/site/root.js";
import {openSite} from "../../loaders/site/site.js";
import {scratchFolder} from "../support/command.js";
import {smallProject} from "./support.js";

const FILES = new Map([["small/index.html", "A page"]]);

/** Records a build of a project with these files and settings. `stands` then asks after it, as the next build would. */
async function built(files: Record<string, string> = {}, settings = {}) {
  await ensureCompiled();
  const project = smallProject({notebook: "Words."});
  function write(name: string, text: string) {
    mkdirSync(dirname(join(project.cwd, name)), {recursive: true});
    writeFileSync(join(project.cwd, name), text);
  }
  async function open(given: object) {
    const [data, cache, sources] = ["data", "cache", "src"].map((name) => join(project.cwd, name));
    const root = stageRoot(scratchFolder(), sources);
    return lastBuild(await openSite({data, cache, root, interpreters: interpretersWith()}), {...given});
  }
  for (const [name, text] of Object.entries(files)) write(name, text);
  const folder = openFolder(project.folder);
  folder.read("../../shared.bib");
  await publish(FILES, project.dist);
  await (await open(settings)).record(FILES, [{reads: folder.reads} as SiteReport], ["Mind this."]);
  return {...project, write, stands: async (given = settings) => (await open(given)).standing(project.dist)};
}

test("a site stands, with its warnings, until a setting, a page or one of its own files changes", async () => {
  const {write, stands, dist} = await built({"src/about.md": "Us"}, {title: "Ours"});
  write("dist/CNAME", "whales.example");
  expect(await stands()).toEqual(["Mind this."]);
  expect(await stands({title: "Theirs"})).toBeUndefined();
  for (const [name, was] of Object.entries({"src/about.md": "Us", "dist/small/index.html": "A page"})) {
    write(name, "Other");
    expect(await stands(), name).toBeUndefined();
    write(name, was);
  }
  expect(await stands()).toEqual(["Mind this."]);
  rmSync(dist, {recursive: true});
  expect(await stands()).toBeUndefined();
});

test.each(["shared.bib", "data/small/report.md", "data/small/dist/map.svg"])(
  "it falls when %s is written",
  async (name) => {
    const {write, stands} = await built();
    write(name, "New");
    expect(await stands()).toBeUndefined();
  }
);

test.each([
  ["a data loader", {"src/today.json.py": "print(1)"}, {}],
  ["a style that reaches outside", {"src/mine.css": `@import "../styles/house.css";`}, {}],
  ["a function in its config", {}, {search: {index: () => []}}]
])("a project with %s is always built", async (_, files, settings) => {
  expect(await (await built(files, settings)).stands()).toBeUndefined();
});
