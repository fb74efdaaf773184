import {readFileSync} from "node:fs";
import {join} from "node:path";
import {Worker} from "node:worker_threads";
import type {SidePage} from "../../src/components/page/sidebar.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {Failure, InputError} from "../errors.js";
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
import {compiledUrl} from "../package.js";
import type {Notebooks} from "./compose.js";
import type {DocumentJob, Documents} from "./documents.js";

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

/** Runs an assessment's report. If Word is to have another text, that is run too, with numbers and sources of its own. */
export async function runReport(
  result: AssessmentResult,
  sidePages: SidePage[],
  options: HostOptions
): Promise<Documents> {
  const documents = await runEdition(result, sidePages, options, "html");
  if (!documents.variesByFormat) return documents;
  const {title, html, warnings} = await runEdition(result, sidePages, options, "docx");
  return {...documents, forWord: {title, html}, warnings: [...new Set([...documents.warnings, ...warnings])]};
}

/** In a thread of its own. */
async function runEdition(
  result: AssessmentResult,
  sidePages: SidePage[],
  options: HostOptions,
  format: Format
): Promise<Documents> {
  const folder = options.reach.folder.path;
  const faults: NotebookFault[] = [];
  const notebooks = readNotebooks(result.assessment, options.reach, options.root, faults, format);
  const {origins} = notebooks.manuscript;
  throwFaults(faults, folder, origins);
  const host = await openHost(
    [...notebooks.own.cells, ...notebooks.defaults.cells],
    notebooks.own.text,
    options,
    faults
  );
  throwFaults(faults, folder, origins);
  // A date that a cell makes must not depend on where the site is built. A thread has no time zone of its own.
  process.env.TZ = "UTC";
  const worker = new Worker(new URL(compiledUrl("documents")), {
    workerData: {result, notebooks, sidePages, host} satisfies DocumentJob,
    transferList: [host.port, host.importsPort],
    execArgv: [],
    stdout: true
  });
  // A data loader's standard output is its file, so what a cell prints goes the other way.
  worker.stdout.pipe(process.stderr, {end: false});
  try {
    const outcome = await new Promise<Documents & {faults?: NotebookFault[]}>((resolve, reject) => {
      const stop = (reason?: string): void =>
        reject(new Failure(`The report of ${folder} could not be written: ${reason}`));
      worker.on("message", resolve);
      worker.on("error", (error) => stop(error.stack));
      worker.on("exit", () => stop("its code ended the process."));
    });
    throwFaults(outcome.faults ?? [], folder, origins);
    return outcome;
  } finally {
    await worker.terminate();
  }
}
