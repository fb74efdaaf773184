import {join} from "node:path";
import {build} from "esbuild";
import {beforeAll, expect, test} from "vitest";
import {stringify} from "yaml";
import {InputError} from "../../loaders/errors.js";
import {readSource} from "../../loaders/read/index.js";
import {describeScenario, resolveVariant} from "../../loaders/read/variant.js";
import {root, scratchFolder} from "../support/command.js";
import {extended, production, read, writeFiles} from "./folders.js";

const files = extended(production, "scenarios:\n  base:\n  what-if: {stocks: {A: {min_abundance: 50}}}");
let source;

beforeAll(async () => {
  source = JSON.parse(JSON.stringify(await readSource(writeFiles(join(scratchFolder(), "mine"), files))));
});

test("a scenario is described in the file's own words", () => {
  expect(describeScenario(source, "what-if").stocks).toEqual({
    A: {r: {uniform: [0, 0.1]}, target: "survey", min_abundance: 50}
  });
  expect(() => describeScenario(source, "bass")).toThrow('Did you mean "base"?');
});

test("a variant is what the same scenario would be in the file, and leaves the source alone", async () => {
  const before = structuredClone(source);
  const patch = {observations: {photos: null, survey: {estimate: 5000}}, catches: {hunt: {columns: ["spare"]}}};
  const written = await read(
    extended(files, `  copy: ${stringify({extends: "what-if", ...patch}, {collectionStyle: "flow", lineWidth: 0})}`)
  );
  const variant = resolveVariant(source, "what-if", patch);
  expect(JSON.stringify(variant.input)).toBe(JSON.stringify(written.scenarios[2].input));
  expect(variant.changes).toEqual(written.scenarios[2].changes);
  expect(source).toEqual(before);
});

test("a file without scenarios can be varied", async () => {
  const lone = await readSource(writeFiles(join(scratchFolder(), "mine"), production));
  expect(resolveVariant(lone, "base", {stocks: {A: {mu: 1}}}).input.stocks[0].mu.value).toBe(1);
});

const loop = {};
loop.pools = loop;

test.each([
  ["a list", [], "map of settings"],
  ["a percentage", {observations: {survey: {cv: 20}}}, "percentage"],
  ["a number that is not one", {stocks: {A: {min_abundance: NaN}}}, '"NaN"'],
  ["a misspelt key", {stocks: {A: {min_abundanse: 1}}}, '"min_abundance"'],
  ["another parent", {extends: "what-if"}, "Remove extends"],
  ["a table that was not read", {catches: {hunt: {file: "other.csv"}}}, "not one of the assessment's tables"],
  ["too many draws", {sampling: {draws: 1e9}}, "1,000,000"],
  ["__proto__", JSON.parse('{"stocks": {"__proto__": {"polluted": 1}}}'), "__proto__"],
  ["a loop", loop, "limit"]
])("a patch with %s is refused plainly", (_, patch, words) => {
  expect(() => resolveVariant(source, "base", patch)).toThrow(InputError);
  expect(() => resolveVariant(source, "base", patch)).toThrow(words);
  expect({}.polluted).toBeUndefined();
});

test("it bundles for a browser", async () => {
  const entryPoints = [join(root, "loaders", "read", "variant.ts")];
  const {metafile} = await build({entryPoints, bundle: true, platform: "browser", write: false, metafile: true});
  expect(Object.keys(metafile.inputs).filter((path) => path.includes("read/files/"))).toEqual([]);
});
