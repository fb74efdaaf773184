import {reportThread, type ReportThread} from "../export/thread.js";
import type {AssessmentResult} from "../fit/results.js";
import type {SiteReader} from "../site/loaders.js";
import {placeRun, type ReportInputs, type Run, runOf, type SiteReport, stillHolds} from "../site/reports.js";
import type {Site} from "../site/site.js";
import {sha256} from "../write/zip.js";
import {unlessAborted} from "./abort.js";
import {resultsKey} from "./fits.js";
import {openLoaderRuns} from "./loader-runs.js";

/** Each holds a report's results and drawings, in a hundred megabytes or two. */
const MOST_THREADS = 3;

/** A run that is outdated is given this long to end, since its thread takes seconds to start again. */
const GRACE_MS = 2000;

/** A report as the preview last made it. */
export interface Page {
  inputs: ReportInputs;
  result: AssessmentResult;
  report: SiteReport;
}

export interface Pages {
  /** By the assessment's id. */
  made: Map<string, Page>;
  isCurrent(site: Site, inputs: ReportInputs): boolean;
  /** Runs the report, unless its page has these inputs and results. One that is `inUse` keeps its thread. */
  make(
    site: Site,
    inputs: ReportInputs,
    result: AssessmentResult,
    options: {inUse: boolean; signal: AbortSignal}
  ): Promise<Page | undefined>;
  close(): void;
}

/** Changes with anything but `report.md` that a number on the page can come from. */
export function dataKey(inputs: ReportInputs): string {
  return sha256(JSON.stringify([resultsKey(inputs), inputs.around]));
}

/** `ofSite` reads the site's own files, for the reports that attach them. */
export function openPages(ofSite: SiteReader): Pages {
  const made = new Map<string, Page>();
  const threads = new Map<string, ReportThread>();
  const loaderRuns = openLoaderRuns();

  function isCurrent(site: Site, inputs: ReportInputs): boolean {
    const page = made.get(inputs.assessment.id);
    return (
      page !== undefined &&
      dataKey(page.inputs) === dataKey(inputs) &&
      page.inputs.assessment.notebook === inputs.assessment.notebook &&
      stillHolds(site, inputs.assessment, page.report.reads)
    );
  }

  /** Those that were used longest ago make room. */
  function keptThread(id: string): ReportThread {
    const thread = threads.get(id) ?? reportThread(id);
    threads.delete(id);
    threads.set(id, thread);
    for (const other of [...threads.keys()].slice(0, -MOST_THREADS)) {
      void threads.get(other)!.stop();
      threads.delete(other);
    }
    return thread;
  }

  /** A kept thread may hold what earlier cells left behind, so nothing that it writes goes into the builds' cache. */
  async function runKept(
    site: Site,
    inputs: ReportInputs,
    result: AssessmentResult,
    signal: AbortSignal
  ): Promise<Run> {
    const thread = keptThread(inputs.assessment.id);
    const read: SiteReader = result.waiting ? () => Promise.reject(new Error("It waits for the fits.")) : ofSite;
    const run = runOf(site, inputs, result, {
      thread,
      pageOnly: true,
      ofSite: read,
      runLoader: loaderRuns(signal),
      signal
    });
    return unlessAborted(run, signal, GRACE_MS).catch(async (error) => {
      if (error === signal.reason) await thread.stop();
      throw error;
    });
  }

  return {
    made,
    isCurrent,
    async make(site, inputs, fitted, {inUse, signal}) {
      const {assessment} = inputs;
      const last = made.get(assessment.id);
      const isWarm = !inUse || threads.has(assessment.id);
      if (isWarm && isCurrent(site, inputs) && last!.result.fits === fitted.fits) return undefined;
      const result = {
        ...fitted,
        assessment: {...assessment, warnings: fitted.assessment.warnings},
        waiting: fitted.waiting && {
          ...fitted.waiting,
          exhibits: last?.result.waiting?.exhibits ?? last?.report.applying
        }
      };
      const run = inUse
        ? await runKept(site, inputs, result, signal)
        : await unlessAborted(
            site.store.remember(
              ["report", inputs],
              () => runOf(site, inputs, result, {ofSite, runLoader: loaderRuns(signal), signal}),
              (kept) => stillHolds(site, assessment, kept.reads)
            ),
            signal
          );
      signal.throwIfAborted();
      const page = {inputs, result, report: await placeRun(site, inputs, run)};
      made.set(assessment.id, page);
      return page;
    },
    close: () => threads.forEach((thread) => void thread.stop())
  };
}
