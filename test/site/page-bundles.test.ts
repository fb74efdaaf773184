import {existsSync, mkdirSync, readFileSync, writeFileSync} from "node:fs";
import {join} from "node:path";
import {expect, test} from "vitest";
import {bundlePageModules} from "../../loaders/site/page-bundles.js";
import {stageRoot} from "../../loaders/site/root.js";
import {scratchFolder} from "../support/command.js";

/** The report's bundle, if there is one, in a project that has its own version of a module. */
async function bundleWith(source: string) {
  const sources = scratchFolder();
  mkdirSync(join(sources, "components", "page"), {recursive: true});
  writeFileSync(join(sources, "components", "page", "shortcuts.js"), source);
  const page = readFileSync("src/components/page/report-page.ts", "utf8");
  writeFileSync(join(sources, "components", "page", "report-page.ts"), `import "./shortcuts.js";\n${page}`);
  const root = stageRoot(scratchFolder(), sources);
  await bundlePageModules(root);
  const bundle = join(root, "components", "page", "report-page.js");
  return existsSync(bundle) ? readFileSync(bundle, "utf8") : undefined;
}

test("a bundle holds a project's own modules, and leaves the libraries to Framework", async () => {
  const bundle = await bundleWith(`import "npm:mine"; console.log("our own");`);
  for (const text of ["our own", `"npm:mine"`, `"@observablehq/plot"`, "as mountReport"])
    expect(bundle).toContain(text);
});

test.each([
  `import {FileAttachment} from "observablehq:stdlib"; FileAttachment("./keys.json");`,
  `console.log(import.meta.resolve("./keys.js"));`,
  `import "/components/paths.js";`
])("modules that only Framework can resolve stay as they are: %s", async (source) => {
  expect(await bundleWith(source)).toBeUndefined();
});
