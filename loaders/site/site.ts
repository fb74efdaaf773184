import {existsSync} from "node:fs";
import {mkdtemp} from "node:fs/promises";
import {tmpdir} from "node:os";
import {basename, join, resolve, sep} from "node:path";
import type {Assessment} from "../../src/engine/assessment.js";
import {compareWithPrevious} from "../changes/index.js";
import type {Log} from "../cli/log.js";
import {allOrFaults} from "../errors.js";
import {fitAssessments} from "../fit/assessments.js";
import type {Threads} from "../fit/threads.js";
import {readSourcedFolder} from "../read/index.js";
import {DESCRIPTION_FILE} from "../read/source.js";
import type {Files} from "./archive.js";
import {buildPages} from "./build-pages.js";
import {browserBundles} from "./bundles.js";
import {owningFolder} from "./cleanup.js";
import {openFramework} from "./framework.js";
import {PAGE, REPORT_DATA} from "./members.js";
import {parseNotebook} from "./notebook/parse.js";
import {loaderRunner} from "./outputs.js";
import {addWordFiles, writeReports} from "./reports.js";
import {openStore} from "./store.js";

export interface SiteOptions {
  cache: string;
  log: Log;
  /** An earlier copy of the data. */
  previous?: string;
  threads: Threads;
  /** Called once the threads have done their work. */
  onFitted?: () => void;
  loadersAtOnce?: number;
}

/** Every file of the site. It is built in a scratch folder, so nothing is touched until it is whole. */
export async function buildSite(data: string, options: SiteOptions): Promise<Files> {
  const {cache, log, previous, threads: workers, onFitted, loadersAtOnce} = options;
  const sourced = await readSourcedFolder(data);
  const assessments = sourced.map(({assessment}) => assessment);
  const folders = assessments.map((assessment) => folderOf(data, assessment));
  const scratch = await mkdtemp(join(tmpdir(), "rorqual-"));
  return owningFolder(scratch, async () => {
    const [results, framework, bundles, ...notebooks] = await allOrFaults([
      fitAssessments(assessments, {data, cache, log, workers}),
      openFramework(scratch),
      browserBundles(),
      ...assessments.map(({notebook = ""}, i) => parseNotebook(notebook, folders[i]))
    ] as const);
    const changes = previous ? await compareWithPrevious(previous, data, results, {cache, log, workers}) : [];
    onFitted?.();

    log.progress("Writing the reports");
    const store = openStore(cache, log);
    const loaders = loaderRunner(framework, store, loadersAtOnce);
    const contexts = results.map((result, i) => ({
      result,
      folder: folders[i],
      source: sourced[i].source,
      results,
      changes,
      bundles
    }));
    try {
      const reports = await writeReports(contexts, notebooks, loaders);
      for (const {folder, page} of reports) for (const warning of page.warnings) log.warn(join(folder, sep) + warning);

      log.progress("Building the pages and the Word files");
      const removed = changes.filter(({status}) => status === "removed").map(({title}) => title);
      const [, files] = await allOrFaults([
        addWordFiles(reports, loaders),
        buildPages(reports, removed, {framework, store, bundles})
      ] as const);
      for (const {segment, members} of reports) {
        for (const [name, contents] of members)
          if (name !== PAGE && name !== REPORT_DATA) files.set(`${segment}/${name}`, contents);
      }
      await store.prune();
      // Without this file, GitHub Pages drops the folders that start with an underscore.
      return files.set(".nojekyll", "");
    } finally {
      await loaders.close();
    }
  });
}

/** `data` may be one assessment's folder, which brings its siblings with it. */
export function folderOf(data: string, {id}: Pick<Assessment, "id">): string {
  if (!existsSync(join(data, DESCRIPTION_FILE))) return join(data, id);
  return basename(resolve(data)) === id ? data : join(data, "..", id);
}
