// Framework publishes each module as a file, and a report would ask for some 160. A request costs the browser more
// than most of them take to run.
import {mkdirSync, writeFileSync} from "node:fs";
import {dirname, resolve} from "node:path";
import {FOR_BROWSERS} from "../libraries/bundle.js";

/** The modules that the pages import, and that import many more. */
const ENTRIES = ["components/page/report-page", "components/page/changes", "components/page/data", "what-if/page"];

/** Framework resolves these from the place of the module that holds them. */
const BOUND_TO_ITS_PLACE = /\bFileAttachment\b|\bimport\.meta\b/;

/**
 * Writes `NAME.js` beside each entry's `NAME.ts` in a newly staged source folder, with all that it imports in a few
 * shared chunks. Framework prefers that file, so pages go on importing by path, and it still resolves the libraries.
 */
export async function bundlePageModules(root: string): Promise<void> {
  const {build} = await import("esbuild");
  const built = await build({
    ...FOR_BROWSERS,
    absWorkingDir: resolve(root),
    entryPoints: ENTRIES.map((name) => ({in: `./${name}.js`, out: name})),
    outdir: ".",
    allowOverwrite: true,
    splitting: true,
    chunkNames: "components/chunks/[hash]",
    packages: "external",
    tsconfigRaw: {}
  }).catch(() => undefined);
  // A project's own version of a module may need what only Framework can do. If it has a mistake, Framework tells it.
  if (!built || built.outputFiles.some(({text}) => BOUND_TO_ITS_PLACE.test(text))) return;
  for (const {path, contents} of built.outputFiles) {
    mkdirSync(dirname(path), {recursive: true});
    writeFileSync(path, contents);
  }
}
