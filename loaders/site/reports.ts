import {join, resolve, sep} from "node:path";
import type {SidePage} from "../../src/components/page/sidebar.js";
import {pathSegment} from "../../src/components/paths.js";
import type {Assessment} from "../../src/engine/assessment.js";
import type {Documents} from "../export/documents.js";
import {isAsRead, openFolder, type Reads} from "../folder.js";
import {installedState} from "../libraries/bundle.js";
import {NOTEBOOK_FILE} from "../read/source.js";
import type {AttachedFile} from "./attachments.js";
import {folderOf} from "./places.js";
import {stageAttachments} from "./root.js";
import type {Site} from "./site.js";
import {contentsOf} from "./watch.js";

/** A report once it has run. Its warnings name their files in full. */
export interface SiteReport extends Documents {
  sidePages: SidePage[];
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

/** Runs an assessment's report, and its author's data loaders, unless nothing that they could read has changed. */
export async function reportOf(site: Site, assessment: Assessment): Promise<SiteReport> {
  const {root, data, interpreters} = site.places;
  const folder = folderOf(data, assessment.id);
  const sidePages = await sidePagesOf(site, assessment);
  const isOtherPage = (path: string): boolean => path.endsWith(".md") && !path.includes("default-reports");
  // An author's data loader may read any of these.
  const around = [
    installedState(),
    await contentsOf(root, isOtherPage),
    assessment.notebook && (await contentsOf(folder, (name) => name === NOTEBOOK_FILE))
  ];
  const identity = [assessment, site.inputsOf(assessment), sidePages, around];
  const watch = (reads: Reads): void => reads.forEach((_, name) => site.reads.add(resolve(folder, name)));

  async function run(): Promise<{documents: Documents; attached: AttachedFile[]; reads: Reads}> {
    const [[result], {runReport}, {reachOf}, {attachedFiles, siteReader}] = await Promise.all([
      site.fit([assessment]),
      import("../export/run-report.js"),
      import("../notebook/reach.js"),
      import("./attachments.js")
    ]);
    const reach = reachOf(assessment, folder, [root], interpreters);
    // An edit to the prose should not wait for a slow loader, unless the loader names that file.
    const inputs = (loader: string) => [
      around,
      reach.folder.read(loader)?.includes(NOTEBOOK_FILE) && assessment.notebook
    ];
    const read = siteReader(reach, site.places, site.store, inputs);
    try {
      const documents = await runReport(result, sidePages, {reach, store: site.store, root, read});
      return {documents, attached: await attachedFiles(documents.used, reach, read), reads: reach.folder.reads};
    } finally {
      watch(reach.folder.reads);
    }
  }

  const {documents, attached, reads} = await site.store.remember(["report", identity], run, (kept) =>
    isAsRead(openFolder(folder), kept.reads)
  );
  watch(reads);
  await stageAttachments(
    root,
    pathSegment(assessment.id),
    new Map(attached.map(({path, contents}) => [path, contents]))
  );
  return {
    ...documents,
    warnings: documents.warnings.map((warning) => join(folder, sep) + warning),
    sidePages,
    identity: [identity, [...reads]]
  };
}

/** It is made from `report.html`, so that the two exports cannot differ in what they say. */
export function wordOf(site: Site, documents: Documents): Promise<{docx: Uint8Array; warnings: string[]}> {
  const {title, html} = documents.forWord ?? documents;
  return site.store.remember(["word", title, html], async () => {
    const [{parseHTML}, {reportDocx}] = await Promise.all([import("linkedom"), import("../export/word/document.js")]);
    return reportDocx(title, parseHTML(html).document.querySelector("main")!);
  });
}
