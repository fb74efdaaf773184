import {execFile, spawn} from "node:child_process";
import {cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {createInterface} from "node:readline";
import {promisify} from "node:util";
import {tableFromIPC} from "apache-arrow";
import {beforeAll, expect, onTestFinished, test} from "vitest";
import {ensureCompiled} from "../../loaders/bin/compile.js";
import {unzipFiles} from "../../loaders/write/zip.js";
import {root} from "../support/command.js";
import {smallProject, snapshot} from "./support.js";

const NOTEBOOK = "K is ${estimate('A:K')}, and ${(await FileAttachment('total.json').json()).total} were taken.\n";
const LOADER = `import {readFileSync} from "node:fs";
const rows = readFileSync(new URL("catches.csv", import.meta.url), "utf8").trim().split("\\n").slice(1);
console.log(JSON.stringify({total: rows.reduce((sum, row) => sum + Number(row.split(",")[1]), 0)}));`;
const OBSERVABLE = join("node_modules", "@observablehq", "framework", "dist", "bin", "observable.js");

/** A copy of this repository, with the small assessment as its data and one more page. */
let clone: ReturnType<typeof smallProject>;
let built: Record<string, string>;
const node = (...args: string[]) => promisify(execFile)(process.execPath, args, {cwd: clone.cwd, encoding: "buffer"});
const published = (path: string) => readFileSync(join(clone.dist, path), "utf8");

beforeAll(async () => {
  await ensureCompiled();
  clone = smallProject({notebook: NOTEBOOK});
  writeFileSync(join(clone.folder, "total.json.js"), LOADER);
  for (const name of ["src", "loaders", "package.json", "tsconfig.json", "observablehq.config.ts"]) {
    const filter = (path: string) => !/(\.observablehq|_attachments)$/.test(path);
    cpSync(join(root, name), join(clone.cwd, name), {recursive: true, filter});
  }
  symlinkSync(join(root, "node_modules"), join(clone.cwd, "node_modules"), "junction");
  writeFileSync(join(clone.cwd, "src", "about.md"), "# About us\n\n${Plot.lineY([1, 2]).plot()}\n");
  await node(OBSERVABLE, "build");
  built = snapshot(clone.dist);
});

test("Framework alone builds the site, with a page for each Markdown file and no other host", () => {
  expect(published("small/index.html")).toContain("and 4480 were taken");
  expect(published("about.html")).toContain("About us");
  expect(published("index.html")).toMatch(/href="\.\/about\.html">About us</);
  for (const page of ["index.html", "small/index.html", "small/what-if.html"]) {
    expect(published(page)).not.toMatch(/(src|href)="https?:/);
  }
});

test("the site has one copy of each library, and the notice of each", () => {
  const libraries = Object.keys(built).flatMap((path) => /^_n(?:pm|ode)\/(.+?)@\d/.exec(path)?.[1] ?? []);
  expect(libraries).toEqual(expect.arrayContaining(["d3", "arquero", "@observablehq/plot"]));
  expect(libraries).toEqual([...new Set(libraries)]);
  expect(Object.keys(built).filter((path) => path.startsWith("_node/"))).toEqual([]);
  const notices = published("licences.txt");
  for (const name of [...libraries, "@observablehq/runtime", "yaml"]) expect(notices).toContain(`\n${name} `);
  expect(notices).toContain(readFileSync(join(root, "node_modules", "d3", "LICENSE"), "utf8").trim());
});

test("a report asks for its modules in a few files", () => {
  const modules = published("small/index.html").match(/rel="modulepreload" href="\.\.\/_import\//g)!;
  expect(modules.length).toBeLessThan(15);
});

test("the command's warm-up changes no byte, and it may replace what Framework built", async () => {
  await node(join("loaders", "bin", "rorqual.js"), "build", "--cache", "other-cache");
  expect(snapshot(clone.dist)).toEqual(built);
});

test("another program that loads the config claims none of the output folder, and convert is sent to src", async () => {
  writeFileSync(join(clone.dist, "CNAME"), "mine");
  const manifest = published(".rorqual-files");
  const load = `const {withAssessments} = await import("./loaders/compiled/config.entry.js");
console.log(Object.keys(await withAssessments({root: "src"})).join());`;
  for (const name of ["script.js", "observable.js"]) writeFileSync(join(clone.cwd, name), load);
  expect(String((await node("script.js", "build")).stdout)).toContain("dynamicPaths");
  expect(String((await node("observable.js", "convert", "build")).stdout)).toBe("root\n");
  expect(published(".rorqual-files")).toBe(manifest);
});

test("a data loader, run by hand, fits its scenario and writes its Arrow files", async () => {
  const loader = [join("node_modules", "tsx", "dist", "cli.mjs"), join("src", "[id]", "[scenario].zip.ts")];
  const run = async () => unzipFiles((await node(...loader, "--id=small", "--scenario=high")).stdout);
  const draws = Buffer.from((await run()).get("draws.arrow")!);
  expect(draws.equals(readFileSync(join(clone.dist, "small", "high", "draws.arrow")))).toBe(true);
  clone.edit("assessment.yaml", "draws: 400", "draws: 300");
  expect(tableFromIPC((await run()).get("draws.arrow")!).numRows).toBe(300);
});

test("Framework's preview serves the site, and follows the data and the author's loader", async () => {
  const child = spawn(process.execPath, [OBSERVABLE, "preview", "--no-open"], {cwd: clone.cwd});
  onTestFinished(() => void child.kill());
  let base: string | undefined;
  for await (const line of createInterface(child.stdout)) if ((base = /http:[\w/.:]+/.exec(line)?.[0])) break;
  child.stdout.resume();
  const get = async (path: string) => (await fetch(base + path)).text();
  expect(await get("small/")).toContain("and 4480 were taken");
  const summary = await get("_file/small/summary.csv");
  clone.edit("catches.csv", "1954,900", "1954,1900");
  await expect.poll(() => get("small/").catch(String), {timeout: 200_000, interval: 1000}).toContain("and 5480 were");
  expect(await get("_file/small/summary.csv")).not.toBe(summary);
});

test("a project sets its title, introduction and footer, and adds pages, as in any Framework project", async () => {
  const project = smallProject({notebook: "${exhibit('results')}"});
  mkdirSync(join(project.cwd, "src"));
  const files = {
    "observablehq.config.js": `export default {title: "Bay whales", footer: "© The bay"};`,
    "package.json": `{"type": "commonjs"}`,
    "src/index.md": readFileSync(join(root, "src", "index.md"), "utf8").replace("Each assessment's", "Our own"),
    "src/methods.md": "# Methods\n\n${await FileAttachment('count.txt').text()}\n",
    "src/count.txt.ts": `import {readdirSync} from "node:fs";
      console.log(readdirSync(new URL("../data", import.meta.url)).length as number);`
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(project.cwd, name), text);
  await project.build();
  const read = (path: string) => readFileSync(join(project.dist, path), "utf8");
  expect(read("index.html")).toContain("Our own base case");
  expect(read("small/index.html")).toMatch(/\| Bay whales<\/title>[^]*methods\.html">Methods<[^]*© The bay/);
  expect(read(/_file\/count\.\w+\.txt/.exec(read("methods.html"))![0])).toBe("1\n");
});
