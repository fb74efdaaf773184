import {readFileSync} from "node:fs";
import {join} from "node:path";
import {Worker} from "node:worker_threads";
import type {SidePage} from "../../src/components/page/sidebar.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {Failure, InputError} from "../errors.js";
import type {AssessmentResult} from "../fit/results.js";
import {plainLines, readManuscript} from "../manuscript/manuscript.js";
import {faultOf, type Remarks} from "../manuscript/remarks.js";
import {manuscriptSyntax} from "../manuscript/syntax/index.js";
import type {Reach} from "../notebook/attachments.js";
import {type HostOptions, openHost} from "../notebook/host.js";
import {nameFaults} from "../notebook/names.js";
import type {NotebookFault} from "../notebook/notebook.js";
import {parseNotebook} from "../notebook/parse.js";
import {compiledUrl} from "../package.js";
import {NOTEBOOK_FILE} from "../read/source.js";
import type {Notebooks} from "./compose.js";
import type {DocumentJob, Documents} from "./documents.js";

/** Parses an assessment's report and the default one in `root`, and adds to `faults` what is wrong in either. */
export function readNotebooks(assessment: Assessment, reach: Reach, root: string, faults: NotebookFault[]): Notebooks {
  const remarks: Remarks = {faults: [], warnings: []};
  const source = plainLines(assessment.notebook ?? "");
  const {manuscript, markdown} = readManuscript(source, reach.folder, remarks);
  const own = parseNotebook(source, {reach, markdown, plugin: manuscriptSyntax(manuscript, remarks)}, faults);
  faults.push(...remarks.faults.map(faultOf));
  const path = join("[id]", "default-reports", `${assessment.model}.md`);
  const [file, ofDefaults] = [join("src", path), [] as NotebookFault[]];
  const text = plainLines(readFileSync(join(root, path), "utf8"));
  const plugin = manuscriptSyntax(readManuscript("", reach.folder, remarks).manuscript, {
    faults: ofDefaults,
    warnings: []
  });
  const defaults = parseNotebook(text, {reach, plugin, file, firstCell: own.cells.length}, ofDefaults);
  faults.push(...ofDefaults.map((fault) => ({...fault, file})));
  // A cell that could not be read defines nothing, and those that use its names are not at fault.
  if (own.whole && defaults.whole) {
    faults.push(...nameFaults([...own.cells, ...defaults.cells]));
  }
  return {own, defaults, manuscript, warnings: remarks.warnings};
}

export function throwFaults(faults: NotebookFault[], folder: string): void {
  if (faults.length === 0) return;
  const located = faults.map(({beside = NOTEBOOK_FILE, ...fault}) => ({
    ...fault,
    file: fault.file ?? join(folder, beside)
  }));
  throw new InputError(located.sort((a, b) => a.line! - b.line!));
}

/** Runs an assessment's report in a thread of its own. */
export async function runReport(
  result: AssessmentResult,
  sidePages: SidePage[],
  options: HostOptions
): Promise<Documents> {
  const folder = options.reach.folder.path;
  const faults: NotebookFault[] = [];
  const notebooks = readNotebooks(result.assessment, options.reach, options.root, faults);
  throwFaults(faults, folder);
  const host = await openHost(
    [...notebooks.own.cells, ...notebooks.defaults.cells],
    notebooks.own.text,
    options,
    faults
  );
  throwFaults(faults, folder);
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
    throwFaults(outcome.faults ?? [], folder);
    return outcome;
  } finally {
    await worker.terminate();
  }
}
