import {readFileSync} from "node:fs";
import {join} from "node:path";
import type {SidePage} from "../../src/components/page/sidebar.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {InputError} from "../errors.js";
import type {AssessmentResult} from "../fit/results.js";
import {readManuscript} from "../manuscript/manuscript.js";
import {describeLines, type Origin, originOf} from "../manuscript/origins.js";
import {faultOf, type Remarks} from "../manuscript/remarks.js";
import {manuscriptSyntax} from "../manuscript/syntax/index.js";
import type {Format} from "../manuscript/text/conditions.js";
import {plainLines} from "../manuscript/text/files.js";
import type {Reach} from "../notebook/attachments.js";
import {type HostOptions, openHost} from "../notebook/host.js";
import {nameFaults} from "../notebook/names.js";
import type {NotebookFault} from "../notebook/notebook.js";
import {parseNotebook} from "../notebook/parse.js";
import type {Notebooks} from "./compose.js";
import type {Documents} from "./documents.js";
import {reportThread, type ReportThread} from "./thread.js";

/** Parses an assessment's report and the default one in `root`, and adds to `faults` what is wrong in either. */
export function readNotebooks(
  assessment: Assessment,
  reach: Reach,
  root: string,
  faults: NotebookFault[],
  format?: Format
): Notebooks {
  const remarks: Remarks = {faults: [], warnings: []};
  const {manuscript, markdown, text: source} = readManuscript(assessment.notebook ?? "", reach.folder, remarks, format);
  const own = parseNotebook(source, {reach, markdown, plugin: manuscriptSyntax(manuscript, remarks)}, faults);
  faults.push(...remarks.faults.map(faultOf));
  const path = join("[id]", "default-reports", `${assessment.model}.md`);
  const [file, ofDefaults] = [join("src", path), [] as NotebookFault[]];
  const text = plainLines(readFileSync(join(root, path), "utf8"));
  const syntax = manuscriptSyntax(readManuscript("", reach.folder, remarks).manuscript, {
    faults: ofDefaults,
    warnings: []
  });
  // Its sentences stand among those that the components write, whose quotation marks are straight.
  const plugin: typeof syntax = (md) => syntax(md).disable(["smartquotes", "lone_quotes"]);
  const defaults = parseNotebook(text, {reach, plugin, file, firstCell: own.cells.length}, ofDefaults);
  faults.push(...ofDefaults.map((fault) => ({...fault, file})));
  // A cell that could not be read defines nothing, and those that use its names are not at fault.
  if (own.whole && defaults.whole) {
    faults.push(...nameFaults([...own.cells, ...defaults.cells], (lines) => describeLines(lines, manuscript.origins)));
  }
  return {own, defaults, manuscript, warnings: remarks.warnings};
}

export function throwFaults(faults: NotebookFault[], folder: string, origins: Origin[]): void {
  if (faults.length === 0) return;
  const located = faults.map(({beside, file, ...fault}) => {
    const origin = beside ? {file: beside, line: fault.line} : originOf(fault.line, origins);
    return file ? {...fault, file} : {...fault, line: origin.line, file: join(folder, origin.file)};
  });
  throw new InputError(located.sort((a, b) => a.line! - b.line!));
}

/** What a preview adds. */
export interface RunOptions {
  /** One to use, and to leave running. */
  thread?: ReportThread;
  /** Leaves out the exports and the text for the search. */
  pageOnly?: boolean;
  signal?: AbortSignal;
}

/** Runs an assessment's report. If Word is to have another text, that is run too, with numbers and sources of its own. */
export async function runReport(
  result: AssessmentResult,
  sidePages: SidePage[],
  options: HostOptions & RunOptions
): Promise<Documents> {
  const documents = await runEdition(result, sidePages, options, "html");
  if (!documents.variesByFormat || options.pageOnly) return documents;
  const {title, html, warnings} = await runEdition(result, sidePages, options, "docx");
  return {...documents, forWord: {title, html}, warnings: [...new Set([...documents.warnings, ...warnings])]};
}

/** In a thread of its own. */
async function runEdition(
  result: AssessmentResult,
  sidePages: SidePage[],
  options: HostOptions & RunOptions,
  format: Format
): Promise<Documents> {
  const {reach, pageOnly, signal} = options;
  const folder = reach.folder.path;
  const faults: NotebookFault[] = [];
  const notebooks = readNotebooks(result.assessment, reach, options.root, faults, format);
  const {origins} = notebooks.manuscript;
  throwFaults(faults, folder, origins);
  const cells = [...notebooks.own.cells, ...notebooks.defaults.cells];
  // A file of results cannot be loaded until they have all come.
  const {answers, ...host} = await openHost(cells, notebooks.own.text, options, result.waiting ? [] : faults);
  throwFaults(faults, folder, origins);
  signal?.throwIfAborted();
  const thread = options.thread ?? reportThread(folder);
  const modules = JSON.stringify(
    [...reach.attachments.values()].flatMap(({path, code}) => (code ? [path, code.source] : []))
  );
  try {
    const outcome = await thread.run({result, notebooks, sidePages, host, pageOnly}, answers, modules);
    if ("faults" in outcome) throwFaults(outcome.faults, folder, origins);
    return outcome as Documents;
  } finally {
    if (!options.thread) await thread.stop();
  }
}
