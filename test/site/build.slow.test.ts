import {spawn} from "node:child_process";
import {once} from "node:events";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  utimesSync,
  watch,
  writeFileSync
} from "node:fs";
import {join} from "node:path";
import {text} from "node:stream/consumers";
import {tableFromIPC} from "apache-arrow";
import {beforeAll, describe, expect, test} from "vitest";
import {bin, rorqual, scratchFolder} from "../support/command.js";
import {notebookArguments, notebookSite} from "./shared-sites.js";
import {smallProject, snapshot} from "./support.js";

const NOTEBOOK = "K is ${estimate('A:K', {scenario: 'larger'})}.\n\n${exhibit('trajectories')}\n";
const refitted = (stderr: string) => [...stderr.matchAll(/^Refitted small\/(\w+)/gm)].map(([, name]) => name);

let first: ReturnType<typeof smallProject>;
let firstOutput: string;
let firstSite: Record<string, string>;
beforeAll(async () => {
  first = smallProject({notebook: NOTEBOOK});
  firstOutput = await first.build();
  firstSite = snapshot(first.dist);
});

/** A project that has been built once. */
function builtProject() {
  const project = smallProject();
  cpSync(first.cwd, project.cwd, {recursive: true});
  return project;
}

test("a site has every stable path, and the build says what it fitted", () => {
  const ofScenarios = ["low", "high", "larger"].flatMap((name) => [
    `${name}/draws.arrow`,
    `${name}/trajectories.arrow`
  ]);
  const paths = ["index.html", "summary.csv", "checks.csv", "report.html", "report.docx", ...ofScenarios];
  expect(Object.keys(firstSite)).toEqual(
    expect.arrayContaining(["index.html", ...paths.map((path) => `small/${path}`)])
  );
  expect(tableFromIPC(readFileSync(join(first.dist, "small", "high", "draws.arrow"))).numRows).toBe(400);
  expect(refitted(firstOutput)).toEqual(["low", "high", "larger"]);
  expect(readdirSync(first.cwd).sort()).toEqual([".rorqual", "data", "dist"]);
});

test("two cold builds give the same bytes, whatever their folders and workers", async () => {
  const out = join(scratchFolder(), "a folder", "site");
  const {status, stderr} = await rorqual(["build", ...notebookArguments(), "--out", out, "--workers", "1"]);
  expect(status, stderr).toBe(0);
  expect(snapshot(out)).toEqual(snapshot(await notebookSite()));
});

describe("after a column is edited and a scenario renamed,", () => {
  function edit(project: typeof first) {
    project.edit("catches.csv", "1954,900,1350", "1954,2000,1350");
    project.edit("assessment.yaml", "  low:", "  lower:");
  }
  const others = ["CNAME", "notes/plan.txt", "small/low/mine.txt"];
  let rebuilt: typeof first;
  let output: string;
  beforeAll(async () => {
    edit((rebuilt = builtProject()));
    mkdirSync(join(rebuilt.dist, "notes"));
    for (const path of others) writeFileSync(join(rebuilt.dist, path), "mine");
    output = await rebuilt.build();
  });

  test("only the scenarios that use it are refitted, and the quoted numbers follow the data", () => {
    expect(refitted(output)).toEqual(["lower", "larger"]);
    const site = snapshot(rebuilt.dist);
    expect(site["small/high/draws.arrow"]).toBe(firstSite["small/high/draws.arrow"]);
    expect(site["small/lower/draws.arrow"]).not.toBe(firstSite["small/low/draws.arrow"]);
    for (const path of ["small/larger/draws.arrow", "small/summary.csv"]) expect(site[path]).not.toBe(firstSite[path]);
    const read = (name: string) => readFileSync(join(rebuilt.dist, "small", name), "utf8");
    const K = Number(/^larger,A,K,([^,]+)/m.exec(read("summary.csv"))![1]);
    for (const page of ["index.html", "report.html"])
      expect(read(page)).toContain(`K is ${Math.round(K).toLocaleString("en")}.`);
  });

  test("the rebuild has the bytes of a cold build, to which a cache that cannot be written costs only a warning", async () => {
    const cold = smallProject({notebook: NOTEBOOK});
    edit(cold);
    writeFileSync(join(cold.cwd, "a-file"), "");
    expect(await cold.build("--cache", "a-file")).toContain("Reports cannot be cached");
    const ours = Object.entries(snapshot(rebuilt.dist)).filter(([path]) => !others.includes(path));
    expect(Object.fromEntries(ours)).toEqual(snapshot(cold.dist));
  });

  test("others' files in the output folder stay, and the last site's stale files go", () => {
    for (const path of others) expect(readFileSync(join(rebuilt.dist, path), "utf8")).toBe("mine");
    expect(existsSync(join(rebuilt.dist, "small", "low", "draws.arrow"))).toBe(false);
    expect(existsSync(join(rebuilt.dist, "small", "lower", "draws.arrow"))).toBe(true);
  });
});

test("a build in which nothing has changed says so, and leaves the site", async () => {
  const project = builtProject();
  utimesSync(join(project.folder, "catches.csv"), new Date(2040, 0), new Date(2040, 0));
  expect(await project.build()).toContain("Nothing has changed");
  expect(snapshot(project.dist)).toEqual(firstSite);
});

test("damaged cache entries are made again, by two builds at once with one cache and one output folder", async () => {
  const project = builtProject();
  const cache = join(project.cwd, ".rorqual", "cache");
  const entries = Object.keys(snapshot(cache));
  expect(entries.filter((path) => path.startsWith("site/")).length).toBeGreaterThan(0);
  for (const path of entries) {
    const bytes = readFileSync(join(cache, path));
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(join(cache, path), bytes);
  }
  rmSync(project.dist, {recursive: true});
  const told = await Promise.all([project.build(), project.build()]);
  expect(new Set(told.flatMap(refitted))).toEqual(new Set(["low", "high", "larger"]));
  expect(snapshot(project.dist)).toEqual(firstSite);
});

test("each of many assessments gets the files that it would get alone, whatever the others' code does", async () => {
  const project = smallProject({notebook: NOTEBOOK});
  const description = readFileSync(join(project.folder, "assessment.yaml"), "utf8").replace(/scenarios:[^]*/, "");
  const ids = Array.from({length: 2}, (_, i) => `other-${i}`);
  for (const [i, id] of ids.entries()) {
    const folder = join(project.cwd, "data", id);
    cpSync(project.folder, folder, {recursive: true});
    writeFileSync(join(folder, "assessment.yaml"), description.replace("3000", `${1000 * (i + 1)}`));
    writeFileSync(join(folder, "report.md"), "```js\nMath.round = () => 7;\n```\n\n${exhibit('results')}\n");
  }
  await project.build();
  const site = snapshot(project.dist);
  for (const name of ["summary.csv", "low/draws.arrow", "report.html", "report.docx"])
    expect(site[`small/${name}`], name).toBe(firstSite[`small/${name}`]);
  for (const [i, id] of ids.entries()) {
    const summary = readFileSync(join(project.dist, id, "summary.csv"), "utf8");
    expect(Number(/,A,N2000,([^,]+)/.exec(summary)![1]) / (1000 * (i + 1))).toBeCloseTo(1, 1);
  }
});

test("a wrong name fails with status 2, its file, its line and its mend, and leaves the last site", async () => {
  const project = builtProject();
  project.edit("report.md", "exhibit('trajectories')", "exhibit('trajectory')");
  const {status, stderr} = await rorqual(["build"], project);
  expect(status).toBe(2);
  expect(stderr).toContain(
    `${join("data", "small", "report.md")}:3: There is no table or figure "trajectory". Did you mean "trajectories"?`
  );
  expect(snapshot(project.dist)).toEqual(firstSite);
});

test("editing prose and touching the tables refits nothing, and a build that is killed as it starts to write leaves the last site whole", async () => {
  const project = builtProject();
  project.edit("report.md", "K is", "Now K is");
  utimesSync(join(project.folder, "catches.csv"), new Date(2040, 0), new Date(2040, 0));
  const temporary = scratchFolder();
  const env = {...process.env, TMPDIR: temporary, TEMP: temporary};
  const child = spawn(process.execPath, [bin, "build"], {cwd: project.cwd, env, stdio: ["ignore", "ignore", "pipe"]});
  const told = text(child.stderr);
  const watcher = watch(project.cwd, (_, name) => name === ".dist.rorqual" && child.kill("SIGKILL"));
  await once(child, "exit");
  watcher.close();
  const left = snapshot(project.dist);
  const finished = await project.build();
  expect(refitted((await told) + finished)).toEqual([]);
  // On a busy machine the signal may come after the swap.
  expect([firstSite, snapshot(project.dist)]).toContainEqual(left);
  expect(readFileSync(join(project.dist, "small", "index.html"), "utf8")).toContain("Now K is");
  expect(readdirSync(project.cwd).sort()).toEqual([".rorqual", "data", "dist"]);
});

test("an output path that is a file is refused", async () => {
  const project = smallProject();
  writeFileSync(project.dist, "mine");
  const {status, stderr} = await rorqual(["build"], project);
  expect([status, stderr]).toEqual([2, "dist: This is a file. Give --out a folder.\n"]);
});
