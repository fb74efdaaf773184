import {statSync} from "node:fs";
import {join} from "node:path";
import {findModule} from "@observablehq/framework/dist/javascript/module.js";
import {LoaderResolver} from "@observablehq/framework/dist/loader.js";
import {pathSegment} from "../../src/components/paths.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {openFolder} from "../folder.js";
import {resultPaths} from "../write/result-tables.js";
import {ATTACHMENTS, type Reach, type Use} from "./attachments.js";

/** What one run of a report can use: its folder, its results, and the files of Framework's source folders. */
export function reachOf(assessment: Assessment, folder: string, roots: string[], interpreters?: object): Reach {
  const segment = pathSegment(assessment.id);
  const results = resultPaths(assessment).map((path) => `/${segment}/${path}`);
  function find(root: string, path: string, use: Use): string | undefined {
    if (isFile(join(root, path))) return path.slice(1);
    const found =
      use === "module"
        ? path.endsWith(".js") && findModule(root, path)
        : new LoaderResolver({root, interpreters}).find(path);
    // Of the site's parameterised loaders, each claims any path of its shape, whether or not it can make it.
    return found && (root === folder || !found.params) ? found.path : undefined;
  }
  return {
    folder: openFolder(folder),
    segment,
    attachments: new Map(),
    sourceOf: (name, use) => find(folder, `/${name}`, use),
    siteHas: (path, use) =>
      results.includes(path) || (!path.startsWith(`${ATTACHMENTS}/`) && roots.some((root) => find(root, path, use)))
  };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
