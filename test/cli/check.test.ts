import {join} from "node:path";
import {expect, test} from "vitest";
import {catchAtAge, edited, extended, production, writeFiles} from "../read/folders.js";
import {rorqual, scratchFolder} from "../support/command.js";

test("check prints each series' years and total, and its warnings apart", async () => {
  const cwd = scratchFolder();
  const doubtful = extended(
    edited(production, "catches.csv", "1963,50,0,7\n", "1966,50,0,7\n2030,1,0,0\nSource: logbooks\n"),
    `compare_with: [{assessment: absent, stock: A}]
scenarios:
  base: {catches: {hunt: {years: [1950, 2000]}}}
  twice: {title: "\\e[2J", catches: {again: {of: A, file: catches.csv, columns: [north]}}}`
  );
  writeFiles(join(cwd, "data", "mine"), edited(doubtful, "assessment.yaml", "Invented", '"\\e[2JInvented"'));
  writeFiles(join(cwd, "data", "aged"), catchAtAge);
  const {status, stdout, stderr} = await rorqual(["check", "data"], {cwd});
  expect(status).toBe(0);
  for (const line of [
    /catches hunt +of A, 1960–1966 \(4 years\), total 3,760\.5\n/,
    /twice \(as base, except\)\n +catches again .* total 3,700\n +all catches .* total 7,460\.5\n/,
    /index trend +of A, 1985–1995 \(3 years\), total 5,379/,
    /recaptures photos .* 360 captures, 8 recaptures in 2 cells/,
    /catches west female +1995, total 40\n/,
    /ages east male +1996, 50 whales\n/
  ]) {
    expect(stdout).toMatch(line);
  }
  expect(stdout).not.toContain("\x1b");
  for (const warning of [
    /mine\/catches\.csv:5: .*gap.*1963–1965/,
    /mine\/catches\.csv:6: .*2030.*not used/,
    /mine\/catches\.csv:7: .*taken as a note/,
    /mine\/assessment\.yaml:19: .*"north".*counted twice.*scenario "twice"/,
    /mine\/assessment\.yaml:16: "absent"/
  ]) {
    expect(stderr).toMatch(warning);
  }
  expect(stderr).toContain("5 warnings");
});

test("run warns of a posterior pressed against the edge of its target's range", async () => {
  const cwd = scratchFolder();
  writeFiles(
    join(cwd, "mine"),
    edited(production, "assessment.yaml", "target: survey", "target: {year: 1995, estimate: 1000, cv: 0.1}")
  );
  const {status, stderr} = await rorqual(["run", "mine", "--draws", "500"], {cwd});
  expect(status).toBe(0);
  expect(stderr).toMatch(/warning: .*upper edge of its target's range/);
});
