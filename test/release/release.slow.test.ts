// data/ holds the assessments and the full notebook of the first release, unchanged. The lists are of what it built.
import {appendFileSync, cpSync, existsSync, readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {beforeAll, expect, test} from "vitest";
import {root, rorqual, scratchFolder} from "../support/command.js";
import {sharedCache} from "../support/shared.js";

const here = join(root, "test", "release");
const listed = (name: string) => readFileSync(join(here, name), "utf8").trim().split("\n");

let site: string;
const read = (path: string) => readFileSync(join(site, path), "utf8");
beforeAll(async () => {
  const cwd = scratchFolder();
  cpSync(join(here, "data"), join(cwd, "data"), {recursive: true});
  // Only names are checked here, and those do not depend on the number of draws.
  for (const id of readdirSync(join(cwd, "data")).filter((id) => id !== "small"))
    appendFileSync(join(cwd, "data", id, "assessment.yaml"), `sampling: {draws: ${id === "minke-o" ? 40 : 300}}\n`);
  site = join(cwd, "dist");
  const {status, stderr} = await rorqual(["build", "--cache", sharedCache], {cwd});
  expect(status, stderr).toBe(0);
});

test("every path of the first release is there", () => {
  expect(listed("paths.txt").filter((path) => !existsSync(join(site, path)))).toEqual([]);
});

test("every result of the first release is there, under the same columns", () => {
  const isMissing = (line: string) => {
    const [id, ...row] = line.split(",");
    return !read(join(id, "summary.csv")).includes(`\n${row},`);
  };
  expect(listed("results.txt").filter(isMissing)).toEqual([]);
  expect(read("stock-g/summary.csv")).toMatch(/^scenario,stock,quantity,estimate,p05,p95\n/);
  expect(read("stock-g/checks.csv")).toMatch(/^scenario,check,subject,value,verdict\b/);
});

test("every table and figure of the first release keeps its address", () => {
  const isMissing = (address: string) => {
    const [path, id] = address.split("#");
    return [path, path.replace("report", "index")].some((page) => !read(page).includes(` id="${id}"`));
  };
  expect(listed("anchors.txt").filter(isMissing)).toEqual([]);
});

test("the first release's full notebook gives the same text", () => {
  const html = read("small/report.html");
  for (const text of ["over 400 draws", "10 years had a catch", "K with low catches.", "The first catches."]) {
    expect(html.replaceAll("&#10;", " ")).toContain(text);
  }
});
