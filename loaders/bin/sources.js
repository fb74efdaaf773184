import {createHash} from "node:crypto";
import {readdirSync, readFileSync} from "node:fs";
import {join} from "node:path";

/**
 * The program's own files under some folders, as sorted paths from the root with forward slashes.
 * @param {string} root
 * @param {string[]} folders
 * @returns {string[]}
 */
export function sourceFiles(root, folders) {
  return folders
    .flatMap((folder) =>
      readdirSync(join(root, folder), {withFileTypes: true}).flatMap((entry) => {
        const path = `${folder}/${entry.name}`;
        if (entry.name.startsWith(".") || path === "loaders/compiled") return [];
        return entry.isDirectory() ? sourceFiles(root, [path]) : [path];
      })
    )
    .sort();
}

/**
 * @param {string} root
 * @param {string[]} files
 * @returns {string}
 */
export function hashFiles(root, files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

/**
 * Changes with anything that the compiled command, or a page that it writes, depends on.
 * @param {string} root
 * @returns {string}
 */
export function hashProgram(root) {
  return hashFiles(root, ["package.json", "observablehq.config.ts", ...sourceFiles(root, ["loaders", "src"])]);
}
