// Framework builds every page each time. If all that it would be given is as it was, the site that it built still stands.
import {readFileSync} from "node:fs";
import {join} from "node:path";
import {isAsRead, openFolder, type Reads} from "../folder.js";
import {type Files, sha256} from "../write/zip.js";
import {MANIFEST, manifestText} from "./ownership.js";
import {isRorqualsLoader} from "./places.js";
import {reportInputs, type SiteReport, stillHolds} from "./reports.js";
import {sourceFilesIn} from "./root.js";
import type {Settings} from "./settings.js";
import type {Site} from "./site.js";

/** A data loader's name ends as its output's does, and then as its language's. */
const LOADER = /\.\w+(\.\w+)(?<!\.d\.ts)$/;

/** Framework's. They are listed here since its code is slow to load. */
const LANGUAGES = [".js", ".ts", ".py", ".r", ".R", ".rs", ".go", ".java", ".jl", ".php", ".sh", ".exe"];

interface Built {
  /** For each assessment. */
  reads: Reads[];
  warnings: string[];
  /** The hash of each file of the site. */
  files: Reads;
}

export interface LastBuild {
  /** Its warnings, if `out` holds just the site that this build would make. */
  standing(out: string): Promise<string[] | undefined>;
  record(files: Files, reports: SiteReport[], warnings: string[]): Promise<void>;
}

export async function lastBuild(site: Site, settings: Settings): Promise<LastBuild> {
  const {data, root, interpreters} = site.places;
  const sources = sourceFilesIn(root).map((path) => ({path, bytes: readFileSync(join(root, path))}));
  const mayReadElsewhere = ({path, bytes}: (typeof sources)[number]): boolean =>
    [...LANGUAGES, ...Object.keys(interpreters)].includes(LOADER.exec(path)?.[1] ?? "")
      ? !isRorqualsLoader(join(root, path))
      : path.endsWith(".css") && bytes.includes("../");
  // A project's own loader or function may give something new at any time.
  if (sources.some(mayReadElsewhere) || !isPlainData(settings)) {
    return {standing: async () => undefined, record: async () => {}};
  }
  const identity = [
    "site",
    [settings, sources.map(({path, bytes}) => [path, sha256(bytes)])],
    [data, site.inputHash, await Promise.all(site.assessments.map((each) => reportInputs(site, each)))]
  ];
  return {
    async standing(out) {
      const built = await site.store.recall<Built>(identity);
      const holds =
        built?.reads.every((reads, i) => stillHolds(site, site.assessments[i], reads)) &&
        isAsRead(openFolder(out), built.files);
      return holds ? built!.warnings : undefined;
    },
    async record(files, reports, warnings) {
      const hashes = [...files].map(([path, contents]): [string, string] => [path, sha256(contents)]);
      hashes.push([MANIFEST, sha256(manifestText(hashes))]);
      const reads = reports.map((report) => report.reads);
      await site.store.keep(identity, {reads, warnings, files: new Map(hashes)} satisfies Built);
    }
  };
}

function isPlainData(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function";
  return (
    (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) &&
    Object.values(value).every(isPlainData)
  );
}
