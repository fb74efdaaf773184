import {readFile} from "node:fs/promises";
import {extname, join} from "node:path";
import {LoaderResolver} from "@observablehq/framework/dist/loader.js";
import {ATTACHMENTS} from "../notebook/attachments.js";
import {once} from "../once.js";
import type {Places} from "./places.js";
import {SILENT_EFFECTS} from "./quiet.js";

/** Gives the contents of a path in the site. */
export type SiteReader = (path: string) => Promise<Uint8Array>;

/** What Framework finds for a path: a file, or a data loader, which has a `targetPath`. */
export interface Loader {
  path: string;
  targetPath?: string;
  /** The file that holds the output, by its path from the source folder. */
  load(options?: object, effects?: object): Promise<string>;
}

/** Reads a file of Framework's source folder, or the output of its data loader. */
export function frameworkLoader(
  places: Pick<Places, "root"> & Partial<Places>,
  loaders = new LoaderResolver(places)
): SiteReader {
  return async (path) => {
    const loader: Loader | undefined = loaders.find(path);
    if (!loader) throw new Error(`There is no file ${path}`);
    return readFile(join(places.root, await loader.load({}, SILENT_EFFECTS)));
  };
}

/** Framework's resolver, with each data loader's run handed to `load`, which may wait, or do without it. */
export class ManagedLoaders extends LoaderResolver {
  private readonly found = once((path: string): Loader | undefined =>
    // Framework first seeks each page as a file, in every kind of archive.
    !extname(path) && this.findPage(path) ? undefined : super.find(path)
  );

  constructor(
    places: Places,
    private readonly load: (path: string, run: () => Promise<string>) => Promise<string>
  ) {
    super(places);
  }

  find(path: string): Loader | undefined {
    // A search of the parameterised folders is slow, and only the attachments come and go.
    const loader: Loader | undefined = path.startsWith(ATTACHMENTS) ? super.find(path) : this.found(path);
    if (!loader?.targetPath) return loader;
    return {...loader, load: (options) => this.load(path, () => loader.load(options, SILENT_EFFECTS))};
  }
}
