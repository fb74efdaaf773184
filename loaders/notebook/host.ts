import {readFile} from "node:fs/promises";
import {join, posix} from "node:path";
import {getClientPath} from "@observablehq/framework/dist/files.js";
import {findModule, readJavaScript} from "@observablehq/framework/dist/javascript/module.js";
import {transpileModule} from "@observablehq/framework/dist/javascript/transpile.js";
import {builtins} from "@observablehq/framework/dist/resolvers.js";
import mime from "mime";
import {libraryFile} from "../libraries/bundle.js";
import {parseSpecifier} from "../libraries/installed.js";
import type {Store} from "../store.js";
import {bytesOf, textOf} from "../write/zip.js";
import {ORIGIN, type Reach} from "./attachments.js";
import type {Host} from "./guest.js";
import {type Cell, cellFault, lineOf, type NotebookFault} from "./notebook.js";
import type {Answers} from "./questions.js";
import {elementPath} from "./references.js";

export interface HostOptions {
  reach: Reach;
  store: Store;
  /** Framework's source folder. */
  root: string;
  /** A file of the site, from its data loader if it has one. */
  read(path: string): Promise<Uint8Array>;
}

/** Serves the thread that runs a report's cells. It loads their attachments first, and adds any failure to `faults`. */
export async function openHost(
  cells: Cell[],
  text: string,
  options: HostOptions,
  faults: NotebookFault[]
): Promise<Omit<Host, "port"> & {answers: Answers}> {
  const {reach, store, root, read} = options;
  const mimeType = (path: string): string | undefined => mime.getType(path) ?? undefined;
  const files: Host["files"] = [];
  for (const cell of cells) {
    for (const path of cell.files.filter((each) => !files.some((file) => file.path === each))) {
      const size = await read(path).then(
        ({length}) => length,
        (error: Error) => void faults.push(cellFault(cell, loaderFault(path, error)))
      );
      files.push({path, mimeType: mimeType(path), size: size ?? 0, lastModified: 0});
    }
  }

  for (const {path, name} of [...reach.attachments.values()].filter(
    ({path}) => !files.some((file) => file.path === path)
  )) {
    await read(path).catch((error: Error) => {
      const {problem, mend} = loaderFault(path, error);
      faults.push({line: lineOf(text, name), problem, mend});
    });
  }

  const answers: Answers = {
    resolve(specifier, importer) {
      // Framework's wrapper of the inputs only adds uploads, and would import the package under its own name.
      const builtin = specifier.endsWith("@observablehq/inputs") ? undefined : builtins.get(specifier);
      if (builtin?.startsWith("/_observablehq/")) return ORIGIN + builtin;
      if (specifier.startsWith("observablehq:")) return `${ORIGIN}/_observablehq/${specifier.split(":")[1]}.js`;
      if (/^(\.|\/(?!npm\/)|https:)/.test(specifier)) return new URL(specifier, importer || ORIGIN).href;
      // With no version in its address, a library is loaded once however it is named.
      const {name, path = "+esm"} = parseSpecifier(specifier.replace(/^(npm:|\/npm\/)/, ""));
      return `${ORIGIN}/npm/${name}/${/\+esm$|\.\w+$|\/$/.test(path) ? path : `${path}/+esm`}`;
    },
    async module(url) {
      const path = decodeURI(new URL(url).pathname);
      if (path.startsWith("/npm/")) return textOf(await libraryFile(path.slice("/npm/".length), store));
      if (path.startsWith("/_observablehq/"))
        return readFile(getClientPath(path.slice("/_observablehq/".length)), "utf8");
      const own = reach.attachments.get(path)?.code?.source;
      return transpileModule(own ?? (await readJavaScript(join(root, findModule(root, path).path))), {
        root,
        path,
        servePath: path,
        resolveImport: async (specifier: string) => specifier
      });
    },
    locate: (name, tag) => elementPath(name, tag, reach),
    read: async (path) => ({
      bytes: path.startsWith("/npm/")
        ? bytesOf(await libraryFile(path.slice("/npm/".length), store))
        : await read(path),
      mimeType: mimeType(path)
    })
  };
  return {page: `${ORIGIN}/${reach.segment}/`, files, answers};
}

function loaderFault(path: string, error: NodeJS.ErrnoException): {problem: string; mend: string; quoted: string} {
  const quoted = posix.basename(path);
  return error.syscall?.startsWith("spawn")
    ? {problem: `The data loader of "${quoted}" needs the program ${error.path}.`, mend: "Install it.", quoted}
    : {problem: `"${quoted}" could not be loaded: ${error.message}.`, mend: "Mend its data loader.", quoted};
}
