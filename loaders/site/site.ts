import {cp, mkdir, mkdtemp, readdir, readFile, writeFile} from "node:fs/promises";
import {tmpdir} from "node:os";
import {basename, dirname, join, relative, resolve, sep} from "node:path";
import {existsSync} from "node:fs";
import {pathSegment} from "../../src/components/paths.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {compareWithPrevious} from "../changes/index.js";
import type {Log} from "../cli/log.js";

import {allOrFaults} from "../errors.js";
import {fitAssessments} from "../fit/assessments.js";
import type {AssessmentResult} from "../fit/results.js";
import {packageRoot} from "../package.js";
import {readDataFolder} from "../read/index.js";
import {type Files, textOf} from "./archive.js";
import {browserBundles, SCRIPTS_FOLDER} from "./bundles.js";
import {owningFolder} from "./cleanup.js";
import {type Framework, mendPage, openFramework} from "./framework.js";
import {PAGE, REPORT_DATA, type ReportPage} from "./members.js";
import {searchEntries, type SiteReport} from "./navigation.js";
import {NOTEBOOK_FILE} from "./notebook/notebook.js";
import {parseNotebook} from "./notebook/parse.js";
import {loaderRunner} from "./outputs.js";
import {assessmentPage, indexPage, type Page, reportContent} from "./pages.js";
import {sidePagesOf} from "./side-pages.js";
import {openStore} from "./store.js";

export interface SiteOptions {
  cache: string;
  log: Log;
  /** An earlier copy of the data. */
  previous?: string;
  workers?: number;
}

/** Every file of the site. It is built in a scratch folder, so nothing is touched until it is whole. */
export async function buildSite(data: string, options: SiteOptions): Promise<Files> {
  const {cache, log, previous, workers} = options;
  const assessments = await readDataFolder(data);
  const scratch = await mkdtemp(join(tmpdir(), "rorqual-"));
  return owningFolder(scratch, async () => {
    const root = join(scratch, "src");
    const output = join(scratch, "site");
    const store = openStore(cache);
    const folders = assessments.map((assessment) => folderOf(data, assessment));
    // The fits run in other threads, while this one loads Framework.
    const [results, framework, bundles, ...notebooks] = await allOrFaults([
      fitAssessments(assessments, {data, cache, log, workers}),
      openFramework(root, output),
      browserBundles(store),
      ...assessments.map(({notebook = ""}, i) => parseNotebook(notebook, folders[i]))
    ] as const);
    const changes =
      previous === undefined ? [] : await compareWithPrevious(previous, data, results, {cache, log, workers});
    await cp(join(packageRoot, "src", "[assessment]"), join(root, "[assessment]"), {recursive: true});
    const [style] = bundles.entries.style;
    await writeFile(join(root, "style.css"), bundles.files.get(style)!);

    const files: Files = new Map([[".nojekyll", ""]]);
    const runLoader = loaderRunner({framework, store, root, workers});
    let written = 0;
    log.progress("Writing the reports");
    const reports = await allOrFaults(
      results.map(async (result, i): Promise<SiteReport> => {
        const segment = pathSegment(result.assessment.id);
        const folder = folders[i];
        const sidePages = await sidePagesOf({result, folder, results, changes, bundles});
        const links = sidePages.map(({name, label, invitation}) => ({name, label, invitation}));
        const archives = await allOrFaults([
          runLoader({loader: "documents", result, folder, extras: {notebook: notebooks[i], sidePages: links}}),
          runLoader({loader: "results", result: withoutProse(result), folder})
        ]);
        for (const [name, contents] of archives.flatMap((archive) => [...archive])) {
          if (name !== PAGE && name !== REPORT_DATA) files.set(`${segment}/${name}`, contents);
        }
        log.progress(`Writing the reports: ${++written} of ${results.length}`);
        const page: ReportPage = JSON.parse(textOf(archives[0].get(PAGE)!));
        return {segment, result, page, sidePages};
      })
    );
    reports.forEach(({page}, i) => page.warnings.forEach((warning) => log.warn(join(folders[i], sep) + warning)));

    log.progress("Building the pages");
    const removed = changes.filter(({status}) => status === "removed").map(({title}) => title);
    const pages = [
      indexPage(reports, removed),
      ...reports.flatMap((report) =>
        [reportContent(report, bundles), ...report.sidePages].map((page) =>
          assessmentPage(reports, report, bundles, page)
        )
      )
    ];
    for (const [path, contents] of await buildPages(framework, {root, output}, pages, reports))
      files.set(path, contents);
    for (const [name, contents] of bundles.files) if (name !== style) files.set(`${SCRIPTS_FOLDER}/${name}`, contents);
    await store.prune();
    return files;
  });
}

async function buildPages(
  framework: Framework,
  {root, output}: {root: string; output: string},
  pages: Page[],
  reports: SiteReport[]
): Promise<Files> {
  for (const {path, markdown, data} of pages) {
    await mkdir(dirname(join(root, path)), {recursive: true});
    await writeFile(join(root, `${path}.md`), markdown);
    if (data !== undefined) await writeFile(join(root, `${path}.json`), JSON.stringify(data));
  }
  await framework.build(searchEntries(reports));
  const files: Files = new Map();
  for (const entry of await readdir(output, {recursive: true, withFileTypes: true})) {
    const path = join(entry.parentPath, entry.name);
    if (entry.isFile()) files.set(relative(output, path).replaceAll(sep, "/"), await readFile(path));
  }
  for (const page of pages) files.set(`${page.path}.html`, mendPage(textOf(files.get(`${page.path}.html`)!), page));
  return files;
}

/** `data` may be one assessment's folder, which brings its siblings with it. */
export function folderOf(data: string, {id}: Pick<Assessment, "id">): string {
  if (!existsSync(join(data, "assessment.yaml"))) return join(data, id);
  return basename(resolve(data)) === id ? data : join(data, "..", id);
}

/** So that an edit of the prose leaves the result files in the cache. */
function withoutProse(result: AssessmentResult): AssessmentResult {
  const files = result.assessment.files.filter(({name}) => name !== NOTEBOOK_FILE);
  return {...result, assessment: {...result.assessment, notebook: undefined, files}};
}
