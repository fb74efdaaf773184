import {spawn} from "node:child_process";
import {mkdtempSync, rmSync} from "node:fs";
import {join} from "node:path";
import {fileURLToPath} from "node:url";
import {afterAll, inject} from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const bin = join(root, "loaders", "bin", "rorqual.js");

const scratchFolders: string[] = [];
afterAll(() => scratchFolders.splice(0).forEach((folder) => rmSync(folder, {recursive: true, force: true})));

/** An empty folder that goes when the test file ends or, where files share a process, when the run does. */
export function scratchFolder(): string {
  scratchFolders.push(mkdtempSync(join(inject("sharedFolder"), "scratch-")));
  return scratchFolders.at(-1)!;
}

/** Runs the real command, by default in a folder of its own and so with an empty cache. */
export function rorqual(args: string[], {cwd = scratchFolder()}: {cwd?: string} = {}) {
  const child = spawn(process.execPath, [bin, ...args], {cwd});
  let stdout = "";
  let stderr = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (stderr += text));
  return new Promise<{status: number | null; stdout: string; stderr: string}>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({status, stdout, stderr}));
  });
}
