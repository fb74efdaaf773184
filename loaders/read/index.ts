import {readdir} from "node:fs/promises";
import {basename, dirname, join, resolve} from "node:path";
import type {Assessment} from "../../src/engine/assessment.js";
import {describeFault, type Fault, InputError} from "../errors.js";
import {type Resolution, resolveAssessment} from "./assessment.js";
import {tidy} from "./faults.js";
import {exists, type FolderContents, readFolder} from "./files/folder.js";
import {checkComparisons, checkPosteriors} from "./siblings.js";
import {type AssessmentSource, DESCRIPTION_FILE} from "./source.js";
import {type Account, accountsOf} from "./tables/account.js";
import {nearest, quote} from "./wording.js";

export type {AssessmentSource} from "./source.js";

/** A checked assessment, with the parsed files that it came from. */
export interface Sourced {
  assessment: Assessment;
  source: AssessmentSource;
  /** What became of the rows of each table. */
  accounts: Account[];
}

/** Stands for `resolveAssessment`, where what it gave for the same files may have been kept. */
export type Resolver = (source: AssessmentSource, files: Assessment["files"]) => Resolution | Promise<Resolution>;

/** Like all that follow, it throws one InputError with every fault. */
export async function readAssessment(folder: string): Promise<Assessment> {
  return (await readOne(folder))[0].assessment;
}

/** The assessment, and then the siblings whose posteriors it needs. */
export async function readWithDependencies(folder: string): Promise<Assessment[]> {
  return (await readOne(folder)).map(({assessment}) => assessment);
}

/** The description and parsed tables of a sound assessment, for `variant.ts`. */
export async function readSource(folder: string): Promise<AssessmentSource> {
  return (await readOne(folder))[0].source;
}

/** In order of id. A single assessment's folder brings only itself and the siblings whose posteriors it needs. */
export async function readDataFolder(data: string, resolver?: Resolver): Promise<Assessment[]> {
  return (await readSourcedFolder(data, resolver)).map(({assessment}) => assessment);
}

export async function readSourcedFolder(data: string, resolver?: Resolver): Promise<Sourced[]> {
  const isSingle = await exists(join(data, DESCRIPTION_FILE));
  const ids = isSingle ? [] : await assessmentsIn(data);
  const misnamed = isSingle ? [] : await misnamedIn(data, ids);
  if (misnamed.length) throw new InputError(misnamed);
  if (!isSingle && !ids.length) throw await noAssessment(data);
  const all = isSingle ? await readOne(data, resolver) : await readFamily(data, ids, ids, resolver);
  return all.sort((a, b) => (a.assessment.id < b.assessment.id ? -1 : 1));
}

async function readOne(folder: string, resolver?: Resolver): Promise<Sourced[]> {
  if (!(await exists(join(folder, DESCRIPTION_FILE)))) throw await noAssessment(folder);
  const id = basename(resolve(folder));
  const parent = basename(folder) === id ? dirname(folder) : join(folder, "..");
  return readFamily(parent, [id], await assessmentsIn(parent), resolver, new Map([[id, folder]]));
}

async function assessmentsIn(data: string): Promise<string[]> {
  const names = await namesIn(data);
  const found = await Promise.all(names.map((name) => exists(join(data, name, DESCRIPTION_FILE))));
  return names.filter((_, i) => found[i]);
}

/** A folder whose description has almost the right name would otherwise drop out of the site unnoticed. */
async function misnamedIn(data: string, ids: string[]): Promise<Fault[]> {
  const faults: Fault[] = [];
  for (const id of (await namesIn(data)).filter((name) => !ids.includes(name))) {
    const name = (await namesIn(join(data, id))).find((name) => /^assess?ment\.ya?ml(\.txt)?$/i.test(name));
    const problem = `This file is not read, because its name is not ${DESCRIPTION_FILE}.`;
    if (name) faults.push({file: join(data, id, name), problem, mend: "Rename it."});
  }
  return faults;
}

async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(() => [])).filter((name) => !name.startsWith(".")).sort();
}

async function noAssessment(folder: string): Promise<InputError> {
  const names = await readdir(folder).catch(() => undefined);
  const near = nearest(DESCRIPTION_FILE, names ?? []);
  const inside = await assessmentsIn(folder);
  const problem = names
    ? `The folder has no ${DESCRIPTION_FILE}.`
    : (await exists(folder))
      ? "This is not a folder that can be read."
      : "There is no such folder.";
  const mend = near
    ? `If ${quote(near)} is meant, rename it.`
    : inside.length
      ? `Name one assessment in it, such as ${join(folder, inside[0])}.`
      : 'Name an assessment\'s folder, or start one with "rorqual init FOLDER".';
  return new InputError([{file: folder, problem, mend}]);
}

/** Reads the `wanted` assessments, and any others among `ids` whose posteriors they need. */
async function readFamily(
  data: string,
  wanted: string[],
  ids: string[],
  resolver: Resolver = resolveAssessment,
  folders = new Map<string, string>()
) {
  const folderOf = (id: string) => folders.get(id) ?? join(data, id);
  const members = new Map<string, Resolution & {contents: FolderContents}>();
  const queue = new Set(wanted);
  for (const id of queue) {
    const contents = await readFolder(folderOf(id));
    const resolution: Resolution = contents.source
      ? await resolver(contents.source, contents.files)
      : {faults: [], warnings: [], posteriors: [], comparisonOrigins: [], tables: []};
    members.set(id, {...resolution, contents});
    for (const {reference} of resolution.posteriors)
      if (ids.includes(reference.assessment)) queue.add(reference.assessment);
  }
  const family = {members, ids};
  const faults = [...members].flatMap(([id, {faults, contents}]): Fault[] =>
    [...contents.faults, ...faults, ...checkPosteriors(id, family)].map((fault) => ({
      ...fault,
      file: join(folderOf(id), fault.file)
    }))
  );
  if (faults.length) throw new InputError(tidy(faults));
  return [...members].map(([id, {assessment, warnings, contents, tables}]): Sourced => {
    const {source, notebook, files} = contents;
    // Warnings reach the site, so they name no path beyond the data folder.
    const told = tidy(
      [...contents.warnings, ...warnings, ...checkComparisons(id, family)].map((warning) => ({
        ...warning,
        file: `${id}/${warning.file}`
      }))
    ).map(describeFault);
    return {
      source: source!,
      accounts: accountsOf(tables),
      assessment: {...assessment!, ...(notebook !== undefined && {notebook}), files, warnings: told}
    };
  });
}
