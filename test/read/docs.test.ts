import {readFileSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {vocabulary} from "../../loaders/read/schema/parts.js";
import {root, rorqual, scratchFolder} from "../support/command.js";
import {catchAtAge, production, read, writeFiles} from "./folders.js";

const page = (name: string) => readFileSync(join(root, "docs", `${name}.md`), "utf8");
const blocks = (name: string, language: string) =>
  [...page(name).matchAll(/^```(\w*)\n(.*?)^```/gms)].filter((match) => match[1] === language).map((match) => match[2]);

test("the assessment in Getting started is understood as the page says, and runs", async () => {
  const [[yaml], [csv], [printed]] = ["yaml", "csv", ""].map((language) => blocks("getting-started", language));
  const cwd = scratchFolder();
  writeFiles(join(cwd, "mine"), {"assessment.yaml": yaml, "catches.csv": csv});
  expect((await rorqual(["check", "mine"], {cwd})).stdout).toContain(printed);
  const {status, stderr} = await rorqual(["run", "mine"], {cwd});
  expect(status).toBe(0);
  expect(stderr).not.toContain("warning");
});

test("the examples of the reference pages are read", async () => {
  const yaml = blocks("assessment-file", "yaml").find((text) => text.includes("catch-at-age"));
  expect((await read({...catchAtAge, "assessment.yaml": yaml})).scenarios[0].input.selectivity).toHaveLength(2);
  const {scenarios} = await read({...production, "photos.csv": blocks("tables", "csv")[0]});
  expect(scenarios[0].input.observations[2].rows.map(({count}) => count)).toEqual([3, 6]);
});

test("the reference names every key of the format", async () => {
  await read(production);
  await read(catchAtAge);
  const words = new Set(
    page("assessment-file")
      .match(/`[^`\n]+`/g)
      .flatMap((code) => code.match(/\w+/g) ?? [])
  );
  expect([...vocabulary].filter((key) => !words.has(key))).toEqual([]);
});
