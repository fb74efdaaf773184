import {existsSync, readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";
import {csvParse} from "d3-dsv";
import {expect, test} from "vitest";
import {emptyDocument} from "../../loaders/markup.js";
import {changesElement} from "../../src/components/page/changes.js";
import {edited, extended, production, writeFiles} from "../read/folders.js";
import {rorqual, scratchFolder} from "../support/command.js";

const old = extended(production, "sampling: {draws: 200}");
const now = edited(edited(old, "catches.csv", "2300", "5300"), "assessment.yaml", "estimate: 4000", "estimate: 4600");

const REPORT = `<!-- Confidential\n\nremark -->\n\nIt \${claim(result("A:K").estimate < 0, "is *gone*")}.`;
const DRAFT = "---\ndraft: true\ntitle: Confidential\n---\n";

const estimates = (rows) =>
  rows.map(({stock, quantity, estimate, p05, p95}) => [stock, quantity, +estimate, +p05, +p95]);

test("build --previous adds a page whose bridge starts at the old result and ends at the new", async () => {
  const cwd = scratchFolder();
  writeFiles(join(cwd, "old", "mine"), old);
  writeFiles(join(cwd, "data", "mine"), {...now, "report.md": REPORT});
  for (const data of ["old", "data"]) writeFiles(join(cwd, data, "unready"), {...old, "report.md": DRAFT});
  const built = await rorqual(["build", "--previous", "old"], {cwd});
  expect(built.status, built.stderr).toBe(0);
  const dist = join(cwd, "dist");
  const text = (...path) => readFileSync(join(dist, ...path), "utf8");

  const file = /\.\.\/(_file\/mine\/_changes\.\w+\.json)/.exec(text("mine", "changes.html"))![1];
  const changes = JSON.parse(text(file));
  const document = changesElement(changes, {document: emptyDocument(), width: 660, interactive: false});
  const row = (table) =>
    [...document.querySelector(`#table-${table} tbody tr:last-child`).children].map((cell) => cell.textContent);
  expect(row("cells")).toEqual(["1962", "north", "2300", "5300", "4"]);
  expect(row("settings")).toEqual(["observations.survey.estimate", "4000", "4600", "12"]);
  expect(document.querySelector("#figure-bridge-figure svg").textContent).toContain("New data for catches hunt");

  expect(row("claims")).toEqual(["is gone", "report.md", "5"]);
  expect(built.stderr).toContain(`${join("mine", "report.md")}:5: The data no longer bear out "is gone"`);
  // Neither the comment nor the draft is in any file.
  const files = readdirSync(dist, {recursive: true, withFileTypes: true}).filter((entry) => entry.isFile());
  const paths = files.map(({parentPath, name}) => join(parentPath, name));
  expect(paths.filter((path) => /confidential|unready/i.test(path + readFileSync(path, "latin1")))).toEqual([]);

  const {bridge} = changes;
  // In a folder of its own, so that the old result does not come from the same cache.
  const previous = await rorqual(["run", join(cwd, "old", "mine"), "--format", "csv"]);
  expect(bridge).toHaveLength(3);
  expect(estimates(bridge[0].summary)).toEqual(estimates(csvParse(previous.stdout)));
  expect(estimates(bridge[2].summary)).toEqual(estimates(csvParse(text("mine", "summary.csv"))));
});

test("a fault in the previous data is named, and no site is written", async () => {
  const cwd = scratchFolder();
  writeFiles(join(cwd, "old", "mine"), edited(old, "catches.csv", "2300", "NA"));
  writeFiles(join(cwd, "data", "mine"), now);
  const {status, stderr} = await rorqual(["build", "--previous", "old"], {cwd});
  expect([status, existsSync(join(cwd, "dist"))]).toEqual([2, false]);
  expect(stderr).toContain(`${join("old", "mine", "catches.csv")}:4:`);
});
