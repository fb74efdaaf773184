import {once} from "node:events";
import {open, readFile} from "node:fs/promises";
import {spawn} from "cross-spawn";
import {withCleanUp} from "../scratch.js";

/** A data loader as Framework finds it. */
export interface Command {
  command: string;
  args: string[];
}

/** Runs a data loader as Framework would, into the file at `path`. Framework gives no means to stop one. */
export async function outputOf({command, args}: Command, path: string, signal?: AbortSignal): Promise<Uint8Array> {
  const output = await open(path, "w");
  try {
    signal?.throwIfAborted();
    // In a group of its own, a loader can be stopped along with the programs that it has started.
    const detached = signal !== undefined && process.platform !== "win32";
    const child = spawn(command, args, {
      detached,
      windowsHide: true,
      stdio: ["ignore", output.fd, "inherit"]
    });
    function stop(): void {
      try {
        if (child.pid && child.exitCode === null) process.kill(detached ? -child.pid : child.pid);
      } catch {
        // It has just ended.
      }
    }
    const [status] = await withCleanUp(stop, () => once(child, "close", {signal}));
    if (status !== 0) throw new Error(`loader exited with code ${status}`);
  } finally {
    await output.close();
  }
  return readFile(path);
}
