import {readdir, readFile, stat} from "node:fs/promises";
import {join, relative, sep} from "node:path";
import {sha256} from "../write/zip.js";
import {MANIFEST} from "./ownership.js";

/** An assessment's tables may sit in a folder or two of their own. */
const DEEPEST = 5;

/** Hidden files, the lock and backup files of Excel and of editors, and what programs write. */
const IGNORED = /^[.~#]|~$|^(node_modules|__pycache__|_attachments)$/;

async function filesAt(path: string, except?: string, depth = 0): Promise<string[]> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats?.isDirectory()) return [path];
  if (path === except || depth > DEEPEST) return [];
  const all: string[] = await readdir(path).catch(() => []);
  // A built site may lie inside the data.
  const names = all.includes(MANIFEST) ? [] : all.filter((name) => !IGNORED.test(name));
  return (await Promise.all(names.sort().map((name) => filesAt(join(path, name), except, depth + 1)))).flat();
}

/**
 * Text that changes when any file at or under the paths does. Polling this sees the saves that `fs.watch` misses, in
 * which an editor puts a new file in the old one's place.
 */
export async function stateOf(paths: string[], except?: string): Promise<string> {
  const outermost = paths.filter((path) => !paths.some((other) => isListedUnder(other, path)));
  const files = (await Promise.all(outermost.map((path) => filesAt(path, except)))).flat();
  const stats = await Promise.all(files.map((path) => stat(path).catch(() => undefined)));
  return files.map((path, i) => `${path} ${stats[i]?.size} ${stats[i]?.mtimeMs} ${stats[i]?.ctimeMs}`).join("\n");
}

function isListedUnder(folder: string, path: string): boolean {
  const names = path.startsWith(folder + sep) ? path.slice(folder.length + 1).split(sep) : [];
  return names.length > 0 && names.length <= DEEPEST && !names.some((name) => IGNORED.test(name));
}

/** A function that says whether any file at the paths has changed since it was last called, or there are more paths. */
export function watcher(paths: Set<string>, except?: string): () => Promise<"changed" | "more" | undefined> {
  let [known, state] = [[] as string[], ""];
  return async () => {
    const before = state;
    state = await stateOf(known, except);
    const isChanged = state !== before;
    if (paths.size === known.length) return isChanged ? "changed" : undefined;
    state = await stateOf((known = [...paths]), except);
    return isChanged ? "changed" : "more";
  };
}

/** A hash of the names and contents of the files under a folder. */
export async function contentsOf(folder: string, skip?: (path: string) => boolean): Promise<string> {
  const lines = [];
  for (const path of await filesAt(folder)) {
    const name = relative(folder, path);
    if (!skip?.(name)) lines.push(`${name} ${sha256(await readFile(path).catch(() => ""))}`);
  }
  return sha256(lines.join("\n"));
}
