import {existsSync} from "node:fs";
import {basename, join, resolve} from "node:path";
import {compiledLoaderName} from "../bin/sources.js";
import {defaultCacheFolder} from "../fit/cache.js";
import {compiledPath, packageRoot} from "../package.js";
import {DESCRIPTION_FILE} from "../read/source.js";

/** Where a site's parts are. Data loaders are processes of their own, and learn it from the environment. */
export interface Places {
  data: string;
  /** An earlier copy of the data. */
  previous?: string;
  cache: string;
  /** Whether reports that say `draft: true` are shown, as in a preview. */
  showsDrafts?: boolean;
  /** Framework's source folder. */
  root: string;
  /** Framework's setting: the command for each kind of data loader. */
  interpreters: Record<string, string[]>;
}

export const PACKAGE_SOURCES = join(packageRoot, "src");

export function placesFromEnvironment(): Places {
  const {env} = process;
  return {
    data: env.RORQUAL_DATA || "data",
    previous: env.RORQUAL_PREVIOUS || undefined,
    cache: env.RORQUAL_CACHE || defaultCacheFolder(),
    showsDrafts: Boolean(env.RORQUAL_DRAFTS),
    root: env.RORQUAL_ROOT || PACKAGE_SOURCES,
    interpreters: interpretersWith(JSON.parse(env.RORQUAL_INTERPRETERS || "{}"))
  };
}

export function putInEnvironment({data, previous = "", cache, showsDrafts, root, interpreters}: Places): void {
  Object.assign(process.env, {
    RORQUAL_DATA: data,
    RORQUAL_PREVIOUS: previous,
    RORQUAL_CACHE: cache,
    RORQUAL_DRAFTS: showsDrafts ? "true" : "",
    RORQUAL_ROOT: root,
    RORQUAL_INTERPRETERS: JSON.stringify(interpreters)
  });
}

export function interpretersWith(own: Places["interpreters"] = {}): Places["interpreters"] {
  return {...own, ".ts": [process.execPath, join(packageRoot, "loaders", "bin", "run-loader.js")]};
}

/** Whether a data loader is one of Rorqual's, as it was written. */
export function isRorqualsLoader(path: string): boolean {
  return existsSync(compiledPath(`${compiledLoaderName(path)}.js`));
}

/** `data` may be one assessment's folder, which brings its siblings with it. */
export function folderOf(data: string, id: string): string {
  if (!existsSync(join(data, DESCRIPTION_FILE))) return join(data, id);
  return basename(resolve(data)) === id ? data : join(data, "..", id);
}

/** Where Framework keeps the output of the data loader for a path. */
export function loaderCache(root: string, path = ""): string {
  return join(root, ".observablehq", "cache", path);
}
