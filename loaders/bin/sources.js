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
        if (/^\.|^_\[?attachments\]?$/.test(entry.name) || path === "loaders/compiled") return [];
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
 * Changes with any of the program's code, styles or dependencies.
 * @param {string} root
 * @returns {string}
 */
export function hashProgram(root) {
  const code = sourceFiles(root, ["loaders", "src"]).filter((file) => !file.endsWith(".md"));
  return hashFiles(root, ["package.json", ...code]);
}

/**
 * A data loader is compiled under the hash of its text, so that a project's edited copy is not taken for it.
 * @param {string} path
 * @returns {string}
 */
export function compiledLoaderName(path) {
  return `${createHash("sha256").update(readFileSync(path)).digest("hex").slice(0, 16)}.loader`;
}
