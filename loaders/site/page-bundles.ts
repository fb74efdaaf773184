// Framework publishes each module as a file, and a report would ask for some 160. A request costs the browser more
// than most of them take to run.
import {writeFileSync} from "node:fs";
import {resolve} from "node:path";
import {FOR_BROWSERS} from "../libraries/bundle.js";

/** The modules that the pages import, and that import others. */
const ENTRIES = [
  "components/front-page",
  "components/page/changes",
  "components/page/report-page",
  "components/page/sidebar",
  "what-if/page"
];

/** Framework resolves these from the place of the module that holds them. */
const BOUND_TO_ITS_PLACE = /\bFileAttachment\b|\bimport\.meta\b/;

/**
 * Writes `NAME.js` beside each entry's `NAME.ts` in a newly staged source folder, holding all the modules that it
 * imports. Framework prefers that file, so pages go on importing by path, and it still resolves the libraries.
 */
export async function bundlePageModules(root: string): Promise<void> {
  const {build} = await import("esbuild");
  const built = await build({
    ...FOR_BROWSERS,
    absWorkingDir: resolve(root),
    entryPoints: ENTRIES.map((name) => `./${name}.js`),
    outbase: ".",
    outdir: ".",
    allowOverwrite: true,
    packages: "external",
    tsconfigRaw: {}
  }).catch(() => undefined);
  // A project's own version of a module may need what only Framework can do. If it has a mistake, Framework tells it.
  if (!built || built.outputFiles.some(({text}) => BOUND_TO_ITS_PLACE.test(text))) return;
  for (const {path, contents} of built.outputFiles) writeFileSync(path, contents);
}
