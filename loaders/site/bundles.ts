import {createRequire} from "node:module";
import {basename, join} from "node:path";
import {packageRoot} from "../package.js";
import {type Files, unzipFiles, zipFiles} from "./archive.js";
import type {Store} from "./store.js";

/** The site's folder for scripts. No assessment's folder starts with an underscore. */
export const SCRIPTS_FOLDER = "_rorqual";

const ENTRIES = {
  report: "src/components/page/report-page.ts",
  changes: "src/components/page/changes.ts",
  "what-if": "src/components/page/what-if.ts",
  worker: "loaders/fit/browser-worker.ts",
  style: "src/style.css"
};

const INDEX = "index.json";

export type EntryName = keyof typeof ENTRIES;

export interface Bundles {
  /** By name within the scripts' folder. */
  files: Files;
  /** Each entry's file, followed by the files that it cannot start without. */
  entries: Record<EntryName, string[]>;
}

/**
 * The pages' code and libraries, bundled for a browser. Framework would download the libraries, and would parse the
 * bundles again at every build, so they are published beside its output and pages import them by URL.
 */
export async function browserBundles(store: Store): Promise<Bundles> {
  const files = unzipFiles(await store.get("bundles", bundle));
  const entries = JSON.parse(new TextDecoder().decode(files.get(INDEX)));
  files.delete(INDEX);
  return {files, entries};
}

async function bundle(): Promise<Uint8Array> {
  const {build, stop} = await import("esbuild");
  const {resolve} = createRequire(join(packageRoot, "package.json"));
  const {outputFiles, metafile} = await build({
    absWorkingDir: packageRoot,
    entryPoints: ENTRIES,
    entryNames: "[name].[hash]",
    chunkNames: "chunk.[hash]",
    outdir: SCRIPTS_FOLDER,
    alias: {"observablehq:default.css": resolve("@observablehq/framework/dist/style/default.css")},
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: "es2022",
    metafile: true,
    write: false
  });
  // Its process would hold its memory through the rest of the build.
  await stop();
  const {outputs} = metafile;
  const entries = Object.entries(ENTRIES).map(([name, source]) => {
    const needed = new Set(Object.keys(outputs).filter((path) => outputs[path].entryPoint === source));
    for (const path of needed) {
      for (const {kind, path: next} of outputs[path].imports) if (kind === "import-statement") needed.add(next);
    }
    return [name, [...needed].map((path) => basename(path))];
  });
  const files: Files = new Map(outputFiles.map(({path, contents}) => [basename(path), contents]));
  return zipFiles(files.set(INDEX, JSON.stringify(Object.fromEntries(entries))), 0);
}
