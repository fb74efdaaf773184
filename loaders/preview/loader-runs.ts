import type {RunLoader} from "../site/attachments.js";
import {unlessAborted} from "./abort.js";

/** The time that the run of a newer save has to ask for the same output. */
const GRACE_MS = 3000;

interface Running {
  key: string;
  controller: AbortController;
  output: Promise<Uint8Array>;
  /** Of the last save to ask for it. */
  wantedBy?: AbortSignal;
}

/** The authors' data loaders in a preview. One goes on through an edit to the prose, and stops once it is outdated. */
export function openLoaderRuns(): (signal: AbortSignal) => RunLoader {
  const running = new Map<string, Running>();

  function stop(path: string): void {
    running.get(path)?.controller.abort();
    running.delete(path);
  }

  return (signal) => (path, identity, start) => {
    signal.throwIfAborted();
    const key = JSON.stringify(identity);
    if (running.get(path)?.key !== key) {
      stop(path);
      const controller = new AbortController();
      running.set(path, {key, controller, output: start(controller.signal)});
    }
    const run = Object.assign(running.get(path)!, {wantedBy: signal});
    const release = (): unknown => running.get(path)?.wantedBy === signal && stop(path);
    return unlessAborted(run.output, signal).finally(() =>
      signal.aborted ? void setTimeout(release, GRACE_MS) : release()
    );
  };
}
