import * as fs from "node:fs";
import {basename, dirname, join, resolve} from "node:path";
import {updateFiles} from "../files.js";
import {ATTACHMENTS} from "../notebook/attachments.js";
import {packageRoot} from "../package.js";
import {type Files, zipFiles} from "../write/zip.js";
import {loaderCache, PACKAGE_SOURCES} from "./places.js";

/** A clone may still have the second, in which an earlier release linked each assessment's folder. */
const STAGED = [basename(ATTACHMENTS), "_[attachments]"];

/** Framework would make a page or a module of such a file, but takes it from an archive as it is. */
const NOT_PLAIN = /\.(md|[jt]sx?)(\.[^/]*)?$/;

/** Whether a project's source folder is Rorqual's own, as in a clone. */
export function isPackageSources(sources: string): boolean {
  return fs.existsSync(sources) && fs.realpathSync(sources) === fs.realpathSync(PACKAGE_SOURCES);
}

/**
 * Makes a source folder for Framework in `scratch`: Rorqual's pages, with the project's own laid over them. The
 * project's other folders are linked beside it, so that its loaders find their data and their packages.
 */
export function stageRoot(scratch: string, sources: string): string {
  const root = join(scratch, "src");
  for (const from of isPackageSources(sources) ? [PACKAGE_SOURCES] : [PACKAGE_SOURCES, sources]) {
    if (!fs.statSync(from, {throwIfNoEntry: false})?.isDirectory()) continue;
    // File by file, since a copy of a read-only folder would be read-only.
    for (const path of sourceFilesIn(from)) {
      fs.mkdirSync(dirname(join(root, path)), {recursive: true});
      fs.writeFileSync(join(root, path), fs.readFileSync(join(from, path)));
    }
  }
  const neighbours = fs.readdirSync(".").filter((name) => !name.startsWith(".") && name !== "src");
  for (const folder of [...neighbours, join(packageRoot, "loaders")]) {
    if (fs.statSync(folder, {throwIfNoEntry: false})?.isDirectory()) link(folder, join(scratch, basename(folder)));
  }
  fs.writeFileSync(join(scratch, "package.json"), `{"type": "module"}`);
  return root;
}

/** The paths under a source folder, less what Framework and Rorqual write there. */
export function sourceFilesIn(folder: string): string[] {
  return fs
    .readdirSync(folder)
    .filter((name) => ![".observablehq", ...STAGED].includes(name))
    .flatMap((name) => {
      const stats = fs.statSync(join(folder, name), {throwIfNoEntry: false});
      if (stats?.isDirectory()) return sourceFilesIn(join(folder, name)).map((path) => join(name, path));
      return stats?.isFile() ? [name] : [];
    });
}

/** Puts the files that an assessment's report attaches where Framework finds them. */
export async function stageAttachments(root: string, segment: string, files: Files): Promise<void> {
  const own = `${ATTACHMENTS}/${segment}`;
  const isZipped = (path: string): boolean => path.startsWith(`${own}/`) && NOT_PLAIN.test(path.slice(own.length));
  const staged: Files = new Map([...files].filter(([path]) => !isZipped(path)));
  const members = [...files.keys()]
    .filter(isZipped)
    .map((path) => [path.slice(own.length + 1), files.get(path)!] as const);
  if (members.length > 0) staged.set(`${own}.zip`, zipFiles(new Map(members), 0));
  await updateFiles(root, staged);
}

function link(folder: string, path: string): void {
  try {
    // Windows lets anyone make a junction.
    fs.symlinkSync(resolve(folder), path, "junction");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
  }
}

/** Framework would reuse a loader's output however old it is. Libraries follow from their versions, and may stay. */
export function forgetLoaded(root: string, {keepLibraries}: {keepLibraries: boolean}): void {
  const cache = loaderCache(root);
  const names = fs.existsSync(cache) ? fs.readdirSync(cache) : [];
  for (const name of names.filter((name) => !(keepLibraries && ["_npm", "_node"].includes(name)))) {
    fs.rmSync(join(cache, name), {recursive: true, force: true});
  }
}

/** That, and the copies of what the reports attached. */
export function forgetOutputs(root: string, options: {keepLibraries: boolean}): void {
  forgetLoaded(root, options);
  for (const name of STAGED) fs.rmSync(join(root, name), {recursive: true, force: true});
}
