// Framework finds only what is in its source folder. It is given a copy of each file that a report attaches and of no
// other, so the list that `attachedFiles` makes is all that a site can hold of an assessment's folder.
import {realpath} from "node:fs/promises";
import {join} from "node:path";
import {LoaderResolver} from "@observablehq/framework/dist/loader.js";
import type {Documents} from "../export/documents.js";
import {writeFiles} from "../files.js";
import type {Attachment, Reach} from "../notebook/attachments.js";
import {allNeeds} from "../notebook/references.js";
import {once} from "../once.js";
import {inScratchFolder} from "../scratch.js";
import type {Store} from "../store.js";
import {bytesOf} from "../write/zip.js";
import {outputOf} from "./loader-process.js";
import {frameworkLoader, type SiteReader} from "./loaders.js";
import type {Places} from "./places.js";

/** A file of an assessment's folder that goes into the site: by a link, a picture, a cell, a module or a loader. */
export interface AttachedFile extends Omit<Attachment, "code"> {
  /** Where the report first brings it in: in `report.md`, or in a file that it includes. */
  file: string;
  line?: number;
  /** As published. For a data loader, that is its output. */
  contents: Uint8Array;
}

/** In order of line. The site's own files are left out. */
export async function attachedFiles(used: Documents["used"], reach: Reach, read: SiteReader): Promise<AttachedFile[]> {
  const attached = new Map<string, AttachedFile>();
  for (const [direct, origin] of used) {
    const {files, modules} = allNeeds({files: [], modules: [direct], libraries: []}, reach);
    for (const path of [...modules, ...files].filter((path) => reach.attachments.has(path) && !attached.has(path))) {
      const {name, source, realSource} = reach.attachments.get(path)!;
      attached.set(path, {path, name, source, realSource, ...origin, contents: await read(path)});
    }
  }
  return [...attached.values()];
}

/** Gives the output of the author's data loader for a path. `identity` is all that the output depends on. */
export type RunLoader = (
  path: string,
  identity: unknown,
  start: (signal?: AbortSignal) => Promise<Uint8Array>
) => Promise<Uint8Array>;

/** What a preview does in its own way. */
export interface ReaderOptions {
  ofSite?: SiteReader;
  runLoader?: RunLoader;
}

/**
 * Each file is loaded once, since the page must attach what the exports were made from and a loader need not give the
 * same twice. `inputs` says, for one of the author's loaders, what its output depends on.
 */
export function siteReader(
  reach: Reach,
  {root, interpreters}: Pick<Places, "root" | "interpreters">,
  store: Store,
  inputs: (loader: string) => unknown,
  {ofSite = frameworkLoader({root, interpreters}), runLoader = (_, __, start) => start()}: ReaderOptions = {}
): SiteReader {
  const {folder, attachments} = reach;

  /** Framework would run a loader from a path of its own, or keep its output in the author's folder. */
  async function fromFolder(name: string, source: string): Promise<Uint8Array> {
    const bytes = folder.read(source);
    if (!bytes) throw new Error("it cannot be read");
    if (source === name) return bytes;
    const loader = new LoaderResolver({root: await realpath(folder.path), interpreters}).find(`/${name}`);
    if (!loader.targetPath) return bytes;
    const identity = ["loader", reach.segment, name, folder.reads.get(source), await inputs(source)];
    if (loader.inflatePath) {
      const archive = name.slice(0, -loader.inflatePath.length - 1) + ARCHIVE_ENDING.exec(source)![1];
      return store.remember(identity, () =>
        inScratchFolder(async (scratch) => {
          await writeFiles(scratch, [[archive, await fromFolder(archive, source)]]);
          return frameworkLoader({root: scratch})(`/${name}`);
        })
      );
    }
    const start = (signal?: AbortSignal) =>
      inScratchFolder((scratch) => outputOf(loader, join(scratch, "output"), signal));
    return store.remember(identity, () => runLoader(`${reach.segment}/${name}`, identity, start));
  }

  async function load(path: string): Promise<Uint8Array> {
    const attachment = attachments.get(path);
    if (!attachment) return ofSite(path);
    return attachment.code ? bytesOf(attachment.code.source) : fromFolder(attachment.name, attachment.source);
  }

  return once(load);
}

const ARCHIVE_ENDING = /(\.zip|\.tgz|\.tar\.gz|\.tar)(\.\w+)?$/;
