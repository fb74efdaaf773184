import {join, resolve, sep} from "node:path";
import type {SidePage} from "../../src/components/page/sidebar.js";
import {pathSegment} from "../../src/components/paths.js";
import type {Assessment} from "../../src/engine/assessment.js";
import type {Documents} from "../export/documents.js";
import type {RunOptions} from "../export/run-report.js";
import type {AssessmentResult} from "../fit/results.js";
import {isAsRead, openFolder, type Reads} from "../folder.js";
import {installedState} from "../libraries/bundle.js";
import {NOTEBOOK_FILE} from "../read/source.js";
import type {AttachedFile, ReaderOptions} from "./attachments.js";
import {folderOf} from "./places.js";
import {stageAttachments} from "./root.js";
import type {Site} from "./site.js";
import {contentsOf} from "./watch.js";

/** A report once it has run. Its warnings name their files in full. */
export interface SiteReport extends Documents {
  sidePages: SidePage[];
  reads: Reads;
  /** Changes with anything that the report depends on. */
  identity: unknown;
}

/** The pages that an assessment has besides its report. */
export async function sidePagesOf(site: Site, assessment: Assessment): Promise<SidePage[]> {
  const status = (await site.changes()).find(({id}) => id === assessment.id)?.status;
  const invitation = status === "unchanged" ? "Unchanged since the previous data" : "What changed";
  return [
    {name: "what-if", label: "What if", invitation: "What if? Change a setting and refit"},
    ...(status ? [{name: "changes", label: "What changed", invitation}] : [])
  ];
}

/** All that a report depends on, but for the files that it reads outside its folder. */
export interface ReportInputs {
  assessment: Assessment;
  ofResults: Assessment[];
  sidePages: SidePage[];
  /** The hashes of what an author's data loader may read. */
  around: unknown;
}

/** What is kept of a report's run. */
export interface Run {
  documents: Documents;
  attached: AttachedFile[];
  reads: Reads;
}

export async function reportInputs(site: Site, assessment: Assessment): Promise<ReportInputs> {
  const folder = folderOf(site.places.data, assessment.id);
  const around = [
    installedState(),
    await site.sourcesHash(),
    assessment.notebook && (await contentsOf(folder, (name) => name === NOTEBOOK_FILE))
  ];
  return {assessment, ofResults: site.inputsOf(assessment), sidePages: await sidePagesOf(site, assessment), around};
}

const reports = new WeakMap<Assessment, Promise<SiteReport>>();

/** Runs an assessment's report, and its author's data loaders, unless nothing that they could read has changed. */
export function reportOf(site: Site, assessment: Assessment): Promise<SiteReport> {
  async function make(): Promise<SiteReport> {
    const inputs = await reportInputs(site, assessment);
    const run = await site.store.remember(
      ["report", inputs],
      async () => runOf(site, inputs, (await site.fit([assessment]))[0]),
      (kept) => stillHolds(site, assessment, kept.reads)
    );
    return placeRun(site, inputs, run);
  }
  if (!reports.has(assessment)) reports.set(assessment, make());
  return reports.get(assessment)!;
}

export function stillHolds(site: Site, {id}: Assessment, reads: Reads): boolean {
  return isAsRead(openFolder(folderOf(site.places.data, id)), reads);
}

function watch(site: Site, {id}: Assessment, reads: Reads): void {
  for (const name of reads.keys()) site.reads.add(resolve(folderOf(site.places.data, id), name));
}

export async function runOf(
  site: Site,
  {assessment, sidePages, around}: ReportInputs,
  result: AssessmentResult,
  options: RunOptions & ReaderOptions = {}
): Promise<Run> {
  const {root, data, interpreters} = site.places;
  const [{runReport}, {reachOf}, {attachedFiles, siteReader}, {checkRun}] = await Promise.all([
    import("../export/run-report.js"),
    import("../notebook/reach.js"),
    import("./attachments.js"),
    import("./privacy.js")
  ]);
  const reach = reachOf(assessment, folderOf(data, assessment.id), [root], interpreters);
  // An edit to the prose should not wait for a slow loader, unless the loader names that file.
  const inputs = (loader: string) => [
    around,
    reach.folder.read(loader)?.includes(NOTEBOOK_FILE) && assessment.notebook
  ];
  const read = siteReader(reach, site.places, site.store, inputs, options);
  try {
    const documents = await runReport(result, sidePages, {...options, reach, store: site.store, root, read});
    const attached = await attachedFiles(documents.used, reach, read);
    await checkRun(site, assessment, reach, read, attached);
    return {documents, attached, reads: reach.folder.reads};
  } finally {
    watch(site, assessment, reach.folder.reads);
  }
}

/** Gives Framework the files that a run attached. */
export async function placeRun(
  site: Site,
  inputs: ReportInputs,
  {documents, attached, reads}: Run
): Promise<SiteReport> {
  const {assessment, sidePages} = inputs;
  const {root, data} = site.places;
  watch(site, assessment, reads);
  await stageAttachments(
    root,
    pathSegment(assessment.id),
    new Map(attached.map(({path, contents}) => [path, contents]))
  );
  return {
    ...documents,
    warnings: documents.warnings.map((warning) => join(folderOf(data, assessment.id), sep) + warning),
    sidePages,
    reads,
    identity: [inputs, [...reads]]
  };
}

/** It is made from `report.html`, so that the two exports cannot differ in what they say. */
export function wordOf(site: Site, documents: Documents): Promise<{docx: Uint8Array; warnings: string[]}> {
  const {title, html} = documents.forWord ?? documents;
  return site.store.remember(["word", title, html], async () => {
    const [{parseHTML}, {reportDocx}] = await Promise.all([import("linkedom"), import("../export/word/document.js")]);
    return reportDocx(title, parseHTML(html).document.querySelector("main")!, site.store);
  });
}
