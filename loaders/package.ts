import {existsSync, readFileSync} from "node:fs";
import {dirname, join} from "node:path";
import {fileURLToPath, pathToFileURL} from "node:url";

// Sources and compiled code sit at different depths, so the root is found by walking up.
function findRoot(folder: string): string {
  return existsSync(join(folder, "package.json")) || dirname(folder) === folder ? folder : findRoot(dirname(folder));
}

export const packageRoot: string = findRoot(dirname(fileURLToPath(import.meta.url)));

export const version: string = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version;

export function compiledPath(name: string): string {
  return join(packageRoot, "loaders", "compiled", name);
}

/** Where a worker thread finds the compiled form of `NAME.entry.ts`. */
export function compiledUrl(name: string): string {
  return pathToFileURL(compiledPath(`${name}.entry.js`)).href;
}
