import {mkdtempSync, rmSync} from "node:fs";
import {tmpdir} from "node:os";
import {join} from "node:path";
import {writingIn} from "./errors.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const pending = new Set<() => void>();

function release(cleanUp: () => void): void {
  cleanUp();
  if (pending.delete(cleanUp) && pending.size === 0) listen("off");
}

function releaseAll(): void {
  [...pending].reverse().forEach(release);
}

function stop(signal: NodeJS.Signals): void {
  releaseAll();
  process.kill(process.pid, signal);
}

function listen(change: "on" | "off"): void {
  for (const signal of SIGNALS) process[change](signal, stop);
  process[change]("exit", releaseAll);
}

/** Runs a task, and cleans up when the task or the process ends, or is told to stop. */
export async function withCleanUp<T>(cleanUp: () => void, task: () => Promise<T>): Promise<T> {
  if (pending.size === 0) listen("on");
  pending.add(cleanUp);
  try {
    return await task();
  } finally {
    release(cleanUp);
  }
}

export function owningFolder<T>(folder: string, task: () => Promise<T>): Promise<T> {
  return withCleanUp(() => rmSync(folder, {recursive: true, force: true, maxRetries: 3}), task);
}

export function inScratchFolder<T>(task: (scratch: string) => Promise<T>): Promise<T> {
  return writingIn(tmpdir(), "set TMPDIR (on Windows, TEMP) to a folder on another disk", () => {
    const scratch = mkdtempSync(join(tmpdir(), "rorqual-"));
    return owningFolder(scratch, () => task(scratch));
  });
}
