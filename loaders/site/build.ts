import {join} from "node:path";
import {setTimeout as sleep} from "node:timers/promises";
import {build, FileBuildEffects} from "@observablehq/framework/dist/build.js";
import {normalizeConfig, setCurrentDate} from "@observablehq/framework/dist/config.js";
import {getModuleHash} from "@observablehq/framework/dist/javascript/module.js";
import {builtins} from "@observablehq/framework/dist/resolvers.js";
import {Failure} from "../errors.js";
import {writeFiles} from "../files.js";
import {COMPONENT_LIBRARIES} from "../libraries/installed.js";
import type {Log} from "../log.js";
import {once} from "../once.js";
import type {Files} from "../write/zip.js";
import {frameworkLoader, ManagedLoaders} from "./loaders.js";
import {workOffline} from "./offline.js";
import {readSite} from "./ownership.js";
import {loaderCache} from "./places.js";
import {silenceFramework, SILENT_EFFECTS} from "./quiet.js";
import {LICENCES, type Settings, siteSettings} from "./settings.js";
import type {Site} from "./site.js";
import type {WarmUp} from "./warm-up.js";

/** Framework would hash a module anew for each file that imports it, and parse each page again for the search. */
const UNCHANGING = ["getModuleHash", "getLocalModuleHash", "resolveImportPath", "getSourceFileHash", "loadPage"];

/** Long enough to serve a report's thread its modules, for which it asks one at a time. */
const PAUSE_MS = 300;

/** Has Framework build the site beside its source folder, as the warm-up supplies it, and returns every file. */
export async function buildPages(site: Site, own: Settings, {output: outputOf}: WarmUp, log: Log): Promise<Files> {
  const {root} = site.places;
  const output = join(root, "..", ".site");
  const copies = new Map<string, Promise<Uint8Array>>();
  const speak = silenceFramework();
  try {
    log.progress("Building the pages");
    await workOffline(root, site.store);
    // Pages embed their files' times.
    setCurrentDate(new Date(0));
    const config = normalizeConfig({...siteSettings(site, own), output});
    config.loaders = new ManagedLoaders(site.places, async (path, run) => {
      const bytes = outputOf(path);
      if (bytes) await writeFiles(loaderCache(root), [[path, await hashingLibrariesUntil(bytes, root)]]);
      return run();
    });
    for (const method of UNCHANGING) config.loaders[method] = once(config.loaders[method].bind(config.loaders));
    const paths: AsyncIterable<string> = config.paths();
    config.paths = async function* () {
      for await (const path of paths) {
        // Framework would only copy these, but would wait for each, and the Word files are the last to be ready.
        const contents = path === LICENCES ? frameworkLoader(site.places)(path) : outputOf(path);
        if (!contents) yield path;
        else copies.set(path.slice(1), contents);
        contents?.catch(() => {});
      }
    };
    const added = [...config.loaders.findPagePaths()].filter((path) => path !== "/index");
    if (added.length > 0) log.info(`Adding the project's own pages: ${added.join(", ")}`);
    await build({config}, new FileBuildEffects(output, loaderCache(root), SILENT_EFFECTS));
    const files = readSite(output);
    for (const [path, contents] of copies) {
      if (files.has(path)) throw new Error(`file conflict: /${path}`);
      files.set(path, await contents);
    }
    return files;
  } catch (error) {
    // Such as a file that a page of the project's attaches, and that is not there.
    throw error instanceof Failure
      ? error
      : new Failure(`Framework could not build the site: ${(error as Error).message}`);
  } finally {
    speak();
  }
}

/** Fills a wait for a report with work that Framework remembers, and would otherwise come to only afterwards. */
async function hashingLibrariesUntil(output: Promise<Uint8Array>, root: string): Promise<Uint8Array> {
  for (const name of COMPONENT_LIBRARIES) {
    if (await Promise.race([output, sleep(PAUSE_MS)])) break;
    getModuleHash(loaderCache(root), builtins.get(name));
  }
  return output;
}
