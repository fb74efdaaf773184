import {allOrFaults} from "../errors.js";
import {defaultWorkers, fitThreads} from "../fit/threads.js";
import {terminalLog} from "../log.js";
import {inScratchFolder} from "../scratch.js";
import {lastBuild} from "../site/last-build.js";
import {openProject} from "../site/project.js";
import {checkOutput, publish} from "../site/publish.js";
import {openSite} from "../site/site.js";

export interface BuildOptions {
  out: string;
  cache: string;
  previous?: string;
  workers?: number;
}

export async function build(data: string, {out, workers = defaultWorkers(), ...places}: BuildOptions): Promise<void> {
  const log = terminalLog();
  checkOutput(out);
  const outcome = await inScratchFolder(async (scratch) => {
    const project = await openProject(scratch, {data, ...places}, log);
    const threads = fitThreads(workers);
    const site = await openSite(project.places, {log, workers: threads});
    const last = await lastBuild(site, project.settings);
    const standing = await last.standing(out);
    const fitting = site
      .fit(site.assessments)
      .then(() => site.changes(true))
      .finally(threads.stop);
    if (standing) {
      // The fits are read for their warnings.
      await fitting;
      standing.forEach(log.warn);
      return `Nothing has changed, so the site in ${out} stands`;
    }
    // Framework loads while the fits run.
    const [{warmUp}, {buildPages}, {checkOwnPages}] = await Promise.all([
      import("../site/warm-up.js"),
      import("../site/build.js"),
      import("../site/privacy.js"),
      fitting
    ]);
    const warming = await warmUp(site, workers);
    const told = warming.done.then((done) => (done.warnings.forEach(log.warn), done));
    const [{reports, warnings}, files] = await allOrFaults([told, buildPages(site, project.settings, warming, log)]);
    await checkOwnPages(site, files);
    await publish(files, out);
    await last.record(files, reports, warnings);
    await site.store.prune();
    return `Wrote the site to ${out}`;
  });
  log.info(`${outcome}. Read it through "rorqual preview" or any web server; each report.html also opens from disk.`);
}
