import type {Assessment} from "../../src/engine/assessment.js";
import {Failure} from "../errors.js";
import type {Resolver} from "../read/index.js";
import {type AssessmentSource, NOTEBOOK_FILE} from "../read/source.js";
import type {Store} from "../store.js";
import {sha256} from "../write/zip.js";
import {folderOf, type Places} from "./places.js";

const CHANGED = "The data changed during the build. Build again.";

export interface CheckedInput {
  assessments: Assessment[];
  /** Those of the previous data. */
  earlier: Assessment[];
  /** The ids of those whose report says `draft: true`, or said so before it was removed. */
  drafts: string[];
  /** Of both. */
  hash: string;
  /** An assessment's parsed files. They can be large, so they are not cached. */
  sourceOf(assessment: Assessment): Promise<AssessmentSource>;
}

/**
 * Reads and checks the data, and leaves their hash in the environment. A data loader that is given that hash takes
 * them from the cache, so every file of a build comes from the same input, even if a table is saved meanwhile.
 */
export async function checkedInput({data, previous}: Places, store: Store, expected?: string): Promise<CheckedInput> {
  async function read() {
    const {readDataFolder} = await import("../read/index.js");
    const {isDraft} = await import("../manuscript/manuscript.js");
    const {resolveAssessment} = await import("../read/assessment.js");
    // Checking every scenario is most of the reading, and an edit to the prose changes none of it.
    const resolver: Resolver = (source, files) =>
      store.remember(
        ["checked", source.id, files.filter(({name}) => name !== NOTEBOOK_FILE)],
        async () => ({...resolveAssessment(source), tables: []}),
        ({faults}) => faults.length === 0
      );
    const assessments = await readDataFolder(data, resolver);
    const earlier = previous ? await readDataFolder(previous, resolver) : [];
    const latest = new Map([...earlier, ...assessments].map(({id, notebook = ""}) => [id, notebook]));
    const input = {assessments, earlier, drafts: [...latest.keys()].filter((id) => isDraft(latest.get(id)!))};
    const hash = sha256(JSON.stringify(input));
    if (expected && hash !== expected) throw new Failure(CHANGED);
    return {input, hash};
  }

  const fresh = expected ? undefined : await read();
  const hash = (process.env.RORQUAL_INPUT = expected ?? fresh!.hash);
  const input = await store.remember(["input", hash], async () => (fresh ?? (await read())).input);
  async function sourceOf({id, files}: Assessment): Promise<AssessmentSource> {
    const {readSourcedFolder} = await import("../read/index.js");
    const again = (await readSourcedFolder(folderOf(data, id))).find(({assessment}) => assessment.id === id);
    if (JSON.stringify(again?.assessment.files) !== JSON.stringify(files)) throw new Failure(CHANGED);
    return again!.source;
  }
  return {...input, hash, sourceOf};
}
