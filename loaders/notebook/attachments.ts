import {realpathSync, statSync} from "node:fs";
import {isAbsolute, join, posix, relative, sep} from "node:path";
import {CallError} from "../../src/components/page/names.js";
import type {Folder} from "../folder.js";

/** Where the site has the files that a report takes from its assessment's folder. */
export const ATTACHMENTS = "/_attachments";

/** A module is apart from the file of its name, which a link must give as it was written. */
export const MODULES = `${ATTACHMENTS}/_modules`;

/** What Framework would take for part of an address or for a parameter, and what would pass for its escape. */
const UNSAFE = /[#?%[\]\\]|~(?=[0-9a-f]{2})/g;

/** The site's address while its cells run without a browser. Nothing is sent to it. */
export const ORIGIN = "https://site.invalid";

const LARGEST_ATTACHMENT_MB = 50;

/** The attributes that can name a file. The files of `needed` ones must exist; a link may lead to another page. */
export const FILE_ATTRIBUTES = [
  {selector: "img[src], video[src], audio[src], source[src], link[href], script[src]", needed: true},
  {selector: "track[src], embed[src], object[data], image[href], video[poster]", needed: true},
  {selector: "a[href], iframe[src]", needed: false}
].flatMap(({selector, needed}) =>
  selector.split(", ").map((each) => ({selector: each, attribute: /\[(\w+)\]/.exec(each)![1], needed}))
);

export type Use = "file" | "module";

/** What code needs: attachments and local modules by their paths in the site, and libraries. */
export interface Needs {
  files: string[];
  modules: string[];
  libraries: string[];
}

/** A file of the assessment's folder that a report names. */
export interface Attachment {
  /** In the site. */
  path: string;
  /** In the folder, like the next two. */
  name: string;
  /** The file that gives it: itself, a data loader, an archive or a module in TypeScript. */
  source: string;
  /** The same, with any symbolic links followed. */
  realSource: string;
  /** For a module: its JavaScript, pointed at the site. */
  code?: Needs & {source: string};
}

/** What a report can reach. */
export interface Reach {
  /** The assessment's folder on disk, and in the site. */
  folder: Folder;
  segment: string;
  /** All that has been found in the folder so far, by its path in the site. */
  attachments: Map<string, Attachment>;
  /** The file, data loader or module in the folder that gives a name. */
  sourceOf(name: string, use: Use): string | undefined;
  /** Whether the site itself has a file or module at a path. */
  siteHas(path: string, use: Use): boolean;
}

/** The path in the site of what a report calls `name`. The folder's own files come before the site's. */
export function sitePath(name: string, reach: Reach, use: Use = "file"): string | undefined {
  const {folder, segment, attachments} = reach;
  const local = posix.normalize(name);
  const mayBeOwn = !/^[./]|\/\.|^\w+:\//.test(local);
  const source = mayBeOwn ? reach.sourceOf(local, use) : undefined;
  const found = source === undefined ? undefined : fileInside(folder.path, source);
  if (found && found.size > LARGEST_ATTACHMENT_MB * 1e6) {
    throw new CallError(`"${local}" is larger than ${LARGEST_ATTACHMENT_MB} MB.`, "Link to a copy elsewhere.", local);
  }
  // It matters to the report, too, that a file is not there.
  if (mayBeOwn && source !== local) folder.read(local);
  if (!found) {
    const path = posix.resolve("/", segment, name);
    return reach.siteHas(path, use) ? path : undefined;
  }
  const safe = local.replace(UNSAFE, (character) => `~${character.charCodeAt(0).toString(16)}`);
  const path = `${use === "module" ? MODULES : ATTACHMENTS}/${segment}/${safe}`;
  if (!attachments.has(path)) attachments.set(path, {path, name: local, source: source!, realSource: found.name});
  return path;
}

export function missingFile(name: string): CallError {
  const shown = name.replace(/^\.\//, "");
  return new CallError(`"${shown}" is not a file in the assessment's folder.`, "Copy it there.", shown);
}

/** A link's or picture's address as the name of a file, and what follows that name. */
export function splitUrl(url: string): {name: string; suffix: string} {
  const [, path, suffix] = /^([^?#]*)(.*)$/s.exec(url)!;
  try {
    return {name: decodeURIComponent(path), suffix};
  } catch {
    return {name: path, suffix};
  }
}

/** None may lie outside the folder, since they are published. */
function fileInside(folder: string, name: string): {name: string; size: number} | undefined {
  try {
    const path = realpathSync(join(folder, name));
    const fromFolder = relative(realpathSync(folder), path);
    const stats = statSync(path);
    if (!stats.isFile() || fromFolder.startsWith("..") || isAbsolute(fromFolder)) return undefined;
    return {name: fromFolder.replaceAll(sep, "/"), size: stats.size};
  } catch {
    return undefined;
  }
}
