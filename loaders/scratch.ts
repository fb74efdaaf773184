import {mkdtempSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {writingIn} from "./errors.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const owned = new Set<string>();

function release(folder: string): void {
  rmSync(folder, {recursive: true, force: true, maxRetries: 3});
  if (owned.delete(folder) && owned.size === 0) listen("off");
}

function releaseAll(): void {
  owned.forEach(release);
}

function stop(signal: NodeJS.Signals): void {
  releaseAll();
  process.kill(process.pid, signal);
}

function listen(change: "on" | "off"): void {
  for (const signal of SIGNALS) process[change](signal, stop);
  process[change]("exit", releaseAll);
}

/** Runs a task that owns a folder, and removes the folder when the task or the process ends, or is told to stop. */
export async function owningFolder<T>(folder: string, task: () => Promise<T>): Promise<T> {
  if (owned.size === 0) listen("on");
  owned.add(folder);
  try {
    return await task();
  } finally {
    release(folder);
  }
}

export function inScratchFolder<T>(task: (scratch: string) => Promise<T>): Promise<T> {
  return writingIn(tmpdir(), "set TMPDIR (on Windows, TEMP) to a folder on another disk", () => {
    const scratch = mkdtempSync(join(tmpdir(), "rorqual-"));
    return owningFolder(scratch, () => task(scratch));
  });
}
