import {fileURLToPath} from "node:url";
import {hashFiles, sourceFiles} from "./sources.js";

/**
 * A hash of the engine's code, and of the versions of the libraries that it may call.
 * @returns {string}
 */
export function hashEngine() {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  return hashFiles(root, ["package.json", ...sourceFiles(root, ["src/engine"])]);
}
