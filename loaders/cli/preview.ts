import {existsSync, mkdtempSync} from "node:fs";
import {join, resolve} from "node:path";
import {setTimeout as sleep} from "node:timers/promises";
import {describeFailure} from "../errors.js";
import {type Log, terminalLog} from "../log.js";
import {type Fits, openFits} from "../preview/fits.js";
import {type Preview, servePreview} from "../preview/server.js";
import {openSession} from "../preview/session.js";
import {readDataFolder} from "../read/index.js";
import {inScratchFolder} from "../scratch.js";
import {CONFIG_FILES, openProject} from "../site/project.js";
import {silenceFramework} from "../site/quiet.js";
import {stateOf, watcher} from "../site/watch.js";

export interface PreviewOptions {
  cache: string;
  port?: number;
}

const POLL_MS = 80;

/** A clone's pages are hundreds of files, and are seldom edited. */
const POLLS_FOR_EACH_OF_THE_PAGES = 8;

/** Serves the site and brings it up to date whenever a file is saved, until the process is stopped. */
export async function preview(data: string, {cache, port}: PreviewOptions): Promise<never> {
  // A folder that is not there is a slip in the command, and not something to wait for.
  if (!existsSync(data)) await readDataFolder(data);
  const terminal = terminalLog();
  const state: Preview = {progress: ""};
  const log: Log = {...terminal, progress: (status) => terminal.progress((state.progress = status))};
  console.log(`Serving ${data} at ${await servePreview(state, port)}`);
  silenceFramework();
  // A single assessment may bring siblings, and a report may read a file anywhere.
  const watched = new Set([resolve(data)]);
  const lookAtData = watcher(watched, resolve(cache));
  let sources = "src";
  let fits: Fits | undefined;

  async function reopen(scratch: string): Promise<void> {
    state.session?.close();
    state.session = state.message = undefined;
    try {
      const project = await openProject(mkdtempSync(join(scratch, "project-")), {data, cache, showsDrafts: true}, log);
      sources = project.sources;
      state.session = openSession(project, (fits ??= openFits(project.places, log)), watched, log);
    } catch (error) {
      log.info((state.message = describeFailure(error)));
    }
  }

  async function update(signal: AbortSignal, isQuiet: boolean): Promise<void> {
    await state.session?.update(signal);
    const isSound = state.session && !state.session.status("/").message;
    if (isSound && !signal.aborted && !isQuiet) log.info("The preview is up to date. Press Ctrl+C to stop it.");
  }

  return inScratchFolder(async (scratch) => {
    let [pages, controller, running] = ["", new AbortController(), Promise.resolve()];
    let isIdle = true;
    for (let polls = 0; ; ++polls, await sleep(POLL_MS)) {
      const before = pages;
      if (polls % POLLS_FOR_EACH_OF_THE_PAGES === 0) pages = await stateOf([...CONFIG_FILES, sources]);
      const seen = await lookAtData();
      // A file that has only now come to be watched may have changed since it was read.
      if (seen === "more") state.wanted ??= "when idle";
      const isUrgent = pages !== before || seen === "changed" || state.wanted === "now";
      if (!isUrgent && !(isIdle && state.wanted)) continue;
      controller.abort();
      await running;
      if (pages !== before) await reopen(scratch);
      [state.wanted, controller, isIdle] = [undefined, new AbortController(), false];
      running = update(controller.signal, !isUrgent).finally(() => (isIdle = true));
    }
  });
}
