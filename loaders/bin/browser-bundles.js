import {createRequire} from "node:module";
import {basename, join} from "node:path";

export const BROWSER_ENTRIES = {
  report: "src/components/page/report-page.ts",
  changes: "src/components/page/changes.ts",
  "what-if": "src/components/page/what-if.ts",
  worker: "loaders/fit/browser-worker.ts",
  style: "src/style.css"
};

/** Within the compiled folder. It holds the `Bundles` of loaders/site/bundles.ts. */
export const BROWSER_BUNDLES = "browser.json";

/**
 * The pages' code and libraries. They depend on no data, so they are compiled with the command.
 * @param {string} root
 * @returns {Promise<string>}
 */
export async function bundleForBrowser(root) {
  const {build} = await import("esbuild");
  const {resolve} = createRequire(join(root, "package.json"));
  const {outputFiles, metafile} = await build({
    absWorkingDir: root,
    entryPoints: BROWSER_ENTRIES,
    entryNames: "[name].[hash]",
    chunkNames: "chunk.[hash]",
    outdir: "browser",
    alias: {"observablehq:default.css": resolve("@observablehq/framework/dist/style/default.css")},
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2022",
    metafile: true,
    write: false
  });
  const {outputs} = metafile;
  const entries = Object.entries(BROWSER_ENTRIES).map(([name, source]) => {
    const needed = new Set(Object.keys(outputs).filter((path) => outputs[path].entryPoint === source));
    for (const path of needed) {
      for (const {kind, path: next} of outputs[path].imports) if (kind === "import-statement") needed.add(next);
    }
    return [name, [...needed].map((path) => basename(path))];
  });
  return JSON.stringify({
    files: outputFiles.map(({path, text}) => [basename(path), text]),
    entries: Object.fromEntries(entries)
  });
}
