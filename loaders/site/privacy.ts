// Keeps the parts of tables that an assessment does not use out of its site. It goes by what files hold, not by names.
import {join, posix} from "node:path";
import {gunzipSync, unzipSync} from "fflate";
import type {Assessment} from "../../src/engine/assessment.js";
import {type Fault, InputError} from "../errors.js";
import {ATTACHMENTS, type Reach} from "../notebook/attachments.js";
import {lineOf} from "../notebook/notebook.js";
import {pathOf} from "../read/files/folder.js";
import {oneLine} from "../read/merge.js";
import {withoutProse} from "../read/prose.js";
import {type AssessmentSource, DESCRIPTION_FILE, NOTEBOOK_FILE} from "../read/source.js";
import {quote} from "../read/wording.js";
import {bytesOf, type Files, sha256, textOf} from "../write/zip.js";
import type {AttachedFile} from "./attachments.js";
import type {SiteReader} from "./loaders.js";
import {folderOf} from "./places.js";
import type {Site} from "./site.js";

/** An archive's members are not looked at beyond this. */
const MOST_UNPACKED_BYTES = 200e6;

/** A file that would be published, or whose contents a report could print. */
interface Candidate {
  name: string;
  /** Its own contents, and those of its members if it is an archive. */
  parts: Uint8Array[];
  /** By a data loader. */
  isMade: boolean;
}

interface Leak extends Omit<Fault, "file" | "line"> {
  name: string;
}

/** Throws if a report that has run has taken in what its assessment withholds. */
export async function checkRun(
  site: Site,
  assessment: Assessment,
  reach: Reach,
  read: SiteReader,
  attached: AttachedFile[]
): Promise<void> {
  const made = [...reach.attachments.values()].filter(({name, source, code}) => name !== source && !code);
  // A loader that fails is told of by the report.
  const outputOf = (path: string) => read(path).catch(() => new Uint8Array());
  const outputs = await Promise.all(made.map(async ({name, path}) => candidate(name, await outputOf(path), true)));
  const candidates = [...filesTakenIn(reach), ...outputs];
  if (!mayLeak(candidates, assessment)) return;
  // The tables would otherwise be read again at each edit of the prose.
  const identity = [withoutProse(assessment).files, candidates.map(({name, parts}) => [name, sha256(parts[0])])];
  const leaks = await site.store.remember(["leaks", identity], async () =>
    leaksIn(candidates, assessment, await site.sourceOf(assessment), reach.folder.path)
  );
  throwLeaks(leaks, assessment, reach, attached);
}

/** The same for a report that has only been parsed, whose data loaders have not run. */
export async function checkParsed(assessment: Assessment, source: AssessmentSource, reach: Reach): Promise<void> {
  throwLeaks(await leaksIn(filesTakenIn(reach), assessment, source, reach.folder.path), assessment, reach, []);
}

/** Throws if a page of the project's own attaches a table that no assessment lets out whole. */
export async function checkOwnPages(site: Site, files: Files): Promise<void> {
  const own = [...files].filter(([path]) => path.startsWith("_file/") && !path.startsWith(`_file${ATTACHMENTS}/`));
  const faults: Fault[] = [];
  for (const [path, contents] of own) {
    const name = path.slice("_file/".length).replace(/\.[0-9a-f]{8}(?=\.|$)/, "");
    const candidates = [{name, parts: [bytesOf(contents)], isMade: false}];
    const users = site.assessments.filter((assessment) => mayLeak(candidates, assessment));
    const verdicts = users.map(async (assessment) => {
      const folder = folderOf(site.places.data, assessment.id);
      const leaks = await leaksIn(candidates, assessment, await site.sourceOf(assessment), folder);
      return leaks.map(({problem, mend}) => ({file: join(folder, DESCRIPTION_FILE), problem, mend}));
    });
    const found = await Promise.all(verdicts);
    if (found.every(({length}) => length > 0)) faults.push(...found.flat());
  }
  if (faults.length > 0) throw new InputError(faults);
}

/** Whatever a report links to, attaches or includes. A cell that only reads a table could still print it. */
function filesTakenIn({folder, attachments}: Reach): Candidate[] {
  const all = [...attachments.values()];
  // The rest of a loader's script or of an archive is not published with what it gives.
  const isOnlySource = (name: string) =>
    all.some(({source}) => source === name) && !all.some((each) => each.name === name);
  const names = new Set([...all.map(({source}) => source), ...folder.reads.keys()]);
  return [...names].flatMap((name) => {
    const contents = isOnlySource(name) ? undefined : folder.read(name);
    return contents ? candidate(name, contents, false) : [];
  });
}

function candidate(name: string, contents: Uint8Array, isMade: boolean): Candidate {
  return {name, parts: [contents, ...membersOf(contents)], isMade};
}

function membersOf(archive: Uint8Array): Uint8Array[] {
  let room = MOST_UNPACKED_BYTES;
  try {
    if (archive[0] === 0x1f && archive[1] === 0x8b)
      return Buffer.from(archive).readUInt32LE(archive.length - 4) > room ? [] : [gunzipSync(archive)];
    if (archive[0] !== 0x50 || archive[1] !== 0x4b) return [];
    return Object.values(unzipSync(archive, {filter: ({originalSize}) => (room -= originalSize) >= 0}));
  } catch {
    // It only starts as an archive does.
    return [];
  }
}

function mayLeak(candidates: Candidate[], {files}: Assessment): boolean {
  const hashes = new Set(files.map((file) => file.sha256));
  return candidates.some(({parts, isMade}) => isMade || parts.some((part) => hashes.has(sha256(part))));
}

async function leaksIn(
  candidates: Candidate[],
  assessment: Assessment,
  source: AssessmentSource,
  folder: string
): Promise<Leak[]> {
  if (!mayLeak(candidates, assessment)) return [];
  const [{describeWithheld, withheldTables}, {holdsWithheldRows}] = await Promise.all([
    import("../read/withheld.js"),
    import("../read/traces.js")
  ]);
  const listed = (source.description.may_publish ?? []) as string[];
  const isAllowed = (name: string): boolean => listed.some((file) => pathOf({file}) === name);
  const tables = (await withheldTables(source, folder, assessment.files)).filter(({file}) => !isAllowed(file));
  return candidates
    .filter(({name}) => !isAllowed(name))
    .flatMap(({name, parts, isMade}) => {
      const hashes = parts.map(sha256);
      const text = isMade && tables.length > 0 ? parts.map(textOf).join("\n") : "";
      const table = tables.find((each) => hashes.includes(each.sha256) || (isMade && holdsWithheldRows(text, each)));
      if (!table) return [];
      const route = name === table.file ? "" : `, through ${quote(name)},`;
      const otherwise = isMade ? "Have its data loader leave them out" : "Use a copy without them";
      return {
        name,
        problem: `The site would publish${route} the parts of ${describeWithheld(table)}.`,
        mend: `${otherwise}. Or, if they may be public, put this line in ${DESCRIPTION_FILE}: may_publish: ${oneLine([...listed, name])}`
      };
    });
}

function throwLeaks(leaks: Leak[], {notebook = ""}: Assessment, {folder}: Reach, attached: AttachedFile[]): void {
  const faults = leaks.map(({name, ...fault}): Fault => {
    const written = {file: NOTEBOOK_FILE, line: lineOf(notebook, posix.basename(name), 0) || undefined};
    const {file, line} = attached.find((each) => each.name === name) ?? written;
    return {file: join(folder.path, file), line, ...fault};
  });
  if (faults.length > 0) throw new InputError(faults);
}
