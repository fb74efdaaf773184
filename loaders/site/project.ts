import {accessSync, constants, existsSync, mkdirSync, readFileSync, statSync} from "node:fs";
import {join, resolve} from "node:path";
import {pathToFileURL} from "node:url";
import {InputError} from "../errors.js";
import type {Log} from "../log.js";
import {bundlePageModules} from "./page-bundles.js";
import {interpretersWith, type Places, putInEnvironment} from "./places.js";
import {stageRoot} from "./root.js";
import type {Settings} from "./settings.js";

export const CONFIG_FILES = ["observablehq.config.js", "observablehq.config.ts"];

/** The project in the working folder, laid out for Framework in a scratch folder of the command's own. */
export interface Project {
  settings: Settings;
  /** The project's own pages, which need not exist. */
  sources: string;
  places: Places;
}

export async function openProject(
  scratch: string,
  {data, previous, cache, showsDrafts}: Omit<Places, "root" | "interpreters">,
  log: Log
): Promise<Project> {
  process.env.RORQUAL_COMMAND = "true";
  const settings = await readSettings();
  const sources = settings.root ?? "src";
  const places = {
    data,
    previous,
    showsDrafts,
    cache: usableCache(cache, log) ?? join(scratch, ".cache"),
    root: stageRoot(scratch, sources),
    interpreters: interpretersWith(settings.interpreters)
  };
  await bundlePageModules(places.root);
  putInEnvironment(places);
  return {settings, sources, places};
}

async function readSettings(): Promise<Settings> {
  const file = CONFIG_FILES.find(existsSync);
  if (!file) return {};
  const url = `${pathToFileURL(resolve(file))}?${statSync(file).mtimeMs}`;
  // `npm init` makes a CommonJS package, in which Node alone would refuse the usual `export default`.
  const isModule = existsSync("package.json") && /"type":\s*"module"/.test(readFileSync("package.json", "utf8"));
  try {
    const module =
      file.endsWith(".ts") || !isModule ? await (await import("tsx/esm/api")).tsImport(url, url) : await import(url);
    // In a CommonJS package, the default export arrives inside another.
    return module.default?.default ?? module.default ?? {};
  } catch (error) {
    const mend = isModule ? "Mend or remove it." : 'Mend it, or run "npm pkg set type=module" if it uses await.';
    throw new InputError([{file, problem: `It failed with "${String(error)}".`, mend}]);
  }
}

/** The data loaders must find the fits somewhere, or each would make them again. */
function usableCache(cache: string, log: Log): string | undefined {
  try {
    for (const folder of ["fits", "site"].map((name) => join(cache, name))) {
      mkdirSync(folder, {recursive: true});
      accessSync(folder, constants.W_OK);
    }
    return cache;
  } catch (error) {
    log.warn(
      `Reports cannot be cached, nor can fits, so all will be made again next time: ${(error as Error).message}`
    );
    return undefined;
  }
}
