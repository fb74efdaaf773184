// Node does not run an installed package's TypeScript, and tsx costs a second or two at each start. So every `*.entry.ts`
// under `loaders/`, and each of Rorqual's data loaders, is bundled into `loaders/compiled/` whenever a source has changed.
import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync
} from "node:fs";
import {basename, join} from "node:path";
import {fileURLToPath} from "node:url";
import {hashEngine} from "./engine-hash.js";
import {compiledLoaderName, hashProgram, sourceFiles} from "./sources.js";

const root = fileURLToPath(new URL("../..", import.meta.url));
const output = join(root, "loaders", "compiled");
const stampFile = join(output, "stamp");

/** Packages that find files of their own at run time, and so cannot be bundled. */
const external = ["@observablehq/framework", "@resvg/resvg-js", "jsdom", "esbuild", "tinypool", "tsx"];

/** @returns {Promise<void>} */
export async function ensureCompiled() {
  const stamp = hashProgram(root);
  if (existsSync(stampFile) && readFileSync(stampFile, "utf8") === stamp) return;
  checkWritable();
  const {build, stop} = await import("esbuild");
  const {outputFiles} = await build({
    absWorkingDir: root,
    entryPoints: entryPoints(),
    outdir: output,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node26",
    external,
    define: {COMPILED_ENGINE_HASH: JSON.stringify(hashEngine())},
    // Bundled CommonJS packages still require Node's own modules.
    banner: {
      js: `import {createRequire as makeRequire} from "node:module"; const require = makeRequire(import.meta.url);`
    },
    write: false
  });
  // Its process would hold its memory through the rest of the command.
  await stop();
  // Chunks first and the stamp last, so that another process never starts an entry whose chunks are missing.
  const isEntry = (/** @type {{path: string}} */ file) => Number(/\.(entry|loader)\.js$/.test(file.path));
  for (const file of outputFiles.sort((a, b) => isEntry(a) - isEntry(b))) replace(file.path, file.contents);
  // A project's copy of an earlier version of a loader would otherwise run all of that version's code.
  const current = outputFiles.map((file) => basename(file.path));
  for (const name of readdirSync(output)) {
    if (name.endsWith(".loader.js") && !current.includes(name)) rmSync(join(output, name), {force: true});
  }
  replace(stampFile, stamp);
}

/** @returns {{in: string, out: string}[]} */
function entryPoints() {
  const programs = sourceFiles(root, ["loaders"]).filter((file) => file.endsWith(".entry.ts"));
  const dataLoaders = sourceFiles(root, ["src"]).filter(
    (file) => /\.\w+\.ts$/.test(file) && /from "[./]+loaders\//.test(readFileSync(join(root, file), "utf8"))
  );
  return [
    ...programs.map((file) => ({in: file, out: basename(file, ".ts")})),
    ...dataLoaders.map((file) => ({in: file, out: compiledLoaderName(join(root, file))}))
  ];
}

function checkWritable() {
  try {
    mkdirSync(output, {recursive: true});
    accessSync(output, constants.W_OK);
  } catch (cause) {
    throw new Error(
      `Rorqual has not been compiled, and cannot write to ${output}. ` +
        "Run it once as a user who can, or install it again from a tarball or without --ignore-scripts.",
      {cause}
    );
  }
}

/**
 * @param {string} path
 * @param {string | Uint8Array} contents
 */
function replace(path, contents) {
  const temporary = `${path}.${process.pid}.tmp`;
  writeFileSync(temporary, contents);
  renameSync(temporary, path);
}
