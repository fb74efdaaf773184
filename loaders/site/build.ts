import {join} from "node:path";
import {build, FileBuildEffects} from "@observablehq/framework/dist/build.js";
import {normalizeConfig, setCurrentDate} from "@observablehq/framework/dist/config.js";
import {Failure} from "../errors.js";
import type {Log} from "../log.js";
import {once} from "../once.js";
import type {Files} from "../write/zip.js";
import {ManagedLoaders} from "./loaders.js";
import {workOffline} from "./offline.js";
import {readSite} from "./ownership.js";
import {loaderCache} from "./places.js";
import {silenceFramework, SILENT_EFFECTS} from "./quiet.js";
import {type Settings, siteSettings} from "./settings.js";
import type {Site} from "./site.js";
import type {WarmUp} from "./warm-up.js";

/** The sources stay as they are during a build, but Framework would hash a module anew for each file that imports it. */
const HASHES = ["getModuleHash", "getLocalModuleHash", "resolveImportPath", "getSourceFileHash"];

/** Has Framework build the site beside its source folder, as the warm-up supplies it, and returns every file. */
export async function buildPages(site: Site, own: Settings, {ready}: WarmUp, log: Log): Promise<Files> {
  const {root} = site.places;
  const output = join(root, "..", ".site");
  const speak = silenceFramework();
  try {
    log.progress("Building the pages");
    await workOffline(root, site.store);
    // Pages embed their files' times.
    setCurrentDate(new Date(0));
    const config = normalizeConfig({...siteSettings(site, own), output});
    config.loaders = new ManagedLoaders(site.places, async (path, run) => (await ready(path), run()));
    for (const method of HASHES) config.loaders[method] = once(config.loaders[method].bind(config.loaders));
    const added = [...config.loaders.findPagePaths()].filter((path) => path !== "/index");
    if (added.length > 0) log.info(`Adding the project's own pages: ${added.join(", ")}`);
    await build({config}, new FileBuildEffects(output, loaderCache(root), SILENT_EFFECTS));
  } catch (error) {
    // Such as a file that a page of the project's attaches, and that is not there.
    throw error instanceof Failure
      ? error
      : new Failure(`Framework could not build the site: ${(error as Error).message}`);
  } finally {
    speak();
  }
  return readSite(output);
}
