import {randomUUID} from "node:crypto";
import {existsSync, mkdtempSync} from "node:fs";
import {dirname, join, resolve} from "node:path";
import {setTimeout as sleep} from "node:timers/promises";
import {describeFailure} from "../errors.js";
import {defaultWorkers, fitThreads} from "../fit/threads.js";
import {terminalLog} from "../log.js";
import {readDataFolder} from "../read/index.js";
import {inScratchFolder} from "../site/cleanup.js";
import {workOffline} from "../site/offline.js";
import {folderOf} from "../site/places.js";
import {CONFIG_FILES, openProject, type Project} from "../site/project.js";
import {silenceFramework} from "../site/quiet.js";
import {forgetOutputs} from "../site/root.js";
import {type PreviewState, refreshScript, servePreview} from "../site/server.js";
import {siteSettings} from "../site/settings.js";
import {openSite} from "../site/site.js";
import {warmUp} from "../site/warm-up.js";
import {stateOf} from "../site/watch.js";

export interface PreviewOptions {
  cache: string;
  port?: number;
}

const POLL_MS = 300;

/** Serves the site and brings it up to date whenever a file is saved, until the process is stopped. */
export async function preview(data: string, {cache, port}: PreviewOptions): Promise<never> {
  // A folder that is not there is a slip in the command, and not something to wait for.
  if (!existsSync(data)) await readDataFolder(data);
  const log = terminalLog();
  const state: PreviewState = {edition: randomUUID(), building: true};
  console.log(`Serving ${data} at ${await servePreview(state, port)}`);
  silenceFramework();
  const threads = fitThreads();
  // A single assessment may bring siblings, and a report may read a file anywhere.
  const folders = new Set([resolve(data)]);
  let project: Project | undefined;

  async function update(scratch: string, edition: string): Promise<void> {
    project ??= await openProject(mkdtempSync(join(scratch, "project-")), {data, cache, showsDrafts: true}, log);
    const {places, settings} = project;
    const site = await openSite(places, {log, workers: threads, reads: folders});
    for (const {id} of site.assessments) {
      const folder = resolve(folderOf(data, id));
      if (dirname(folder) !== resolve(data)) folders.add(folder);
    }
    await Promise.all([site.fit(site.assessments), workOffline(places.root, site.store)]);
    forgetOutputs(places.root, {keepLibraries: true});
    await warmUp(site, {log, atOnce: defaultWorkers(), downloads: false});
    Object.assign(state, {settings: siteSettings(site, settings, refreshScript(edition)), message: undefined});
  }

  return inScratchFolder(async (scratch) => {
    let built: string[] = [];
    for (; ; await sleep(POLL_MS)) {
      const pages = [...CONFIG_FILES, project?.sources ?? "src"];
      const seen = await Promise.all([stateOf([...folders], resolve(cache)), stateOf(pages)]);
      if (seen.every((each, i) => each === built[i])) continue;
      if (seen[1] !== built[1]) project = undefined;
      built = seen;
      const edition = randomUUID();
      state.building = true;
      state.update = update(scratch, edition).then(
        () => log.info("The preview is up to date. Press Ctrl+C to stop it."),
        (error) => log.info((state.message = describeFailure(error)))
      );
      await state.update;
      Object.assign(state, {edition, building: false});
    }
  });
}
