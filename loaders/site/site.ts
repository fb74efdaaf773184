import {existsSync} from "node:fs";
import {mkdtemp} from "node:fs/promises";
import {tmpdir} from "node:os";
import {basename, join, resolve, sep} from "node:path";
import {pathSegment} from "../../src/components/paths.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {compareWithPrevious} from "../changes/index.js";
import type {Log} from "../cli/log.js";
import {allOrFaults} from "../errors.js";
import {fitAssessments} from "../fit/assessments.js";
import type {AssessmentResult} from "../fit/results.js";
import type {Threads} from "../fit/threads.js";
import {readSourcedFolder} from "../read/index.js";
import {DESCRIPTION_FILE, NOTEBOOK_FILE} from "../read/source.js";
import {type Files, textOf} from "./archive.js";
import {buildPages} from "./build-pages.js";
import {browserBundles} from "./bundles.js";
import {owningFolder} from "./cleanup.js";
import {openFramework} from "./framework.js";
import {HTML_EXPORT, PAGE, REPORT_DATA, type ReportPage} from "./members.js";
import type {SiteReport} from "./navigation.js";
import type {Notebook} from "./notebook/notebook.js";
import {parseNotebook} from "./notebook/parse.js";
import {loaderRunner, type RunLoader} from "./outputs.js";
import {type SideContext, sidePagesOf} from "./side-pages.js";
import {openStore} from "./store.js";

export interface SiteOptions {
  cache: string;
  log: Log;
  /** An earlier copy of the data. */
  previous?: string;
  threads: Threads;
  /** Called once the threads have done their work. */
  onFitted?: () => void;
  /** How many data loaders may run at once. */
  loaders?: number;
}

/** Every file of the site. It is built in a scratch folder, so nothing is touched until it is whole. */
export async function buildSite(data: string, options: SiteOptions): Promise<Files> {
  const {cache, log, previous, threads: workers, onFitted, loaders} = options;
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
    const runLoader = loaderRunner(framework, store, loaders);
    const contexts = results.map((result, i) => ({
      result,
      folder: folders[i],
      source: sourced[i].source,
      results,
      changes,
      bundles
    }));
    const reports = await writeReports(contexts, notebooks, runLoader);
    for (const {folder, page} of reports) for (const warning of page.warnings) log.warn(join(folder, sep) + warning);

    log.progress("Building the pages and the Word files");
    const removed = changes.filter(({status}) => status === "removed").map(({title}) => title);
    const [, files] = await allOrFaults([
      addWordFiles(reports, runLoader),
      buildPages(reports, removed, {framework, store, bundles})
    ] as const);
    for (const {segment, members} of reports) {
      for (const [name, contents] of members)
        if (name !== PAGE && name !== REPORT_DATA) files.set(`${segment}/${name}`, contents);
    }
    await store.prune();
    // Without this file, GitHub Pages drops the folders that start with an underscore.
    return files.set(".nojekyll", "");
  });
}

async function writeReports(
  contexts: SideContext[],
  notebooks: Notebook[],
  runLoader: RunLoader
): Promise<SiteReport[]> {
  const sidePages = contexts.map(sidePagesOf);
  const links = sidePages.map((pages) => pages.map(({name, label, invitation}) => ({name, label, invitation})));
  const [results, documents] = await allOrFaults([
    runLoader(
      "results",
      contexts.map(({folder, result}) => ({folder, job: {result: withoutProse(result)}}))
    ),
    runLoader(
      "documents",
      contexts.map(({folder, result}, i) => ({folder, job: {result, notebook: notebooks[i], sidePages: links[i]}}))
    )
  ]);
  return contexts.map(({folder, result}, i) => {
    const page: ReportPage = JSON.parse(textOf(documents[i].get(PAGE)!));
    const members = new Map([...documents[i], ...results[i]]);
    return {segment: pathSegment(result.assessment.id), folder, result, page, sidePages: sidePages[i], members};
  });
}

async function addWordFiles(reports: SiteReport[], runLoader: RunLoader): Promise<void> {
  const orders = reports.map(({folder, page, members}) => ({
    folder,
    job: {title: page.title, html: textOf(members.get(HTML_EXPORT)!)}
  }));
  (await runLoader("word", orders)).forEach((files, i) => {
    for (const [name, contents] of files) reports[i].members.set(name, contents);
  });
}

/** `data` may be one assessment's folder, which brings its siblings with it. */
export function folderOf(data: string, {id}: Pick<Assessment, "id">): string {
  if (!existsSync(join(data, DESCRIPTION_FILE))) return join(data, id);
  return basename(resolve(data)) === id ? data : join(data, "..", id);
}

/** So that an edit of the prose leaves the result files in the cache. */
function withoutProse(result: AssessmentResult): AssessmentResult {
  const files = result.assessment.files.filter(({name}) => name !== NOTEBOOK_FILE);
  return {...result, assessment: {...result.assessment, notebook: undefined, files}};
}
