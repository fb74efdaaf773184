import {readFileSync} from "node:fs";
import {resolve} from "node:path";
import {sha256} from "./write/zip.js";

/** The hash of each file that was asked for, by its path from the folder. It is empty for one that was not there. */
export type Reads = Map<string, string>;

/**
 * An assessment's folder, as its report sees it. Whatever is read through it, inside the folder or out, becomes part
 * of the report's cache key and is watched by a preview.
 */
export interface Folder {
  path: string;
  reads: Reads;
  read(name: string): Buffer | undefined;
}

export function openFolder(path: string): Folder {
  const reads: Reads = new Map();
  function read(name: string): Buffer | undefined {
    const bytes = contentsAt(resolve(path, name));
    // If a file changes between two readings, the first hash makes the next build start again.
    if (!reads.has(name)) reads.set(name, bytes ? sha256(bytes) : "");
    return bytes;
  }
  return {path, reads, read};
}

/** Whether every file is as it was when it was read. */
export function isAsRead(folder: Folder, reads: Reads): boolean {
  return [...reads].every(([name, hash]) => (folder.read(name), folder.reads.get(name) === hash));
}

function contentsAt(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}
