// Framework runs its data loaders one at a time, and at every build. This fills the caches for it, and changes no byte.
import {posix} from "node:path";
import pLimit from "p-limit";
import {pathSegment} from "../../src/components/paths.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {posteriorPriors} from "../../src/engine/posterior-priors.js";
import {allOrFaults, Failure} from "../errors.js";
import {writeFiles} from "../files.js";
import {tablePaths} from "../write/result-tables.js";
import {unzipFiles} from "../write/zip.js";
import {frameworkLoader} from "./loaders.js";
import {loaderCache} from "./places.js";
import {reportOf, sidePagesOf, type SiteReport, wordOf} from "./reports.js";
import type {Site} from "./site.js";

export interface WarmUp {
  /** Settles when the output for a path is in Framework's cache. There is none for a loader of the project's own. */
  ready(path: string): Promise<void> | undefined;
  /** It rejects with the faults of all the reports. */
  done: Promise<{reports: SiteReport[]; warnings: string[]}>;
}

/** Starts the reports and the data loaders of a site that has been fitted, several at once, unless they are cached. */
export async function warmUp(site: Site, atOnce: number): Promise<WarmUp> {
  const inTurn = pLimit(atOnce);
  const run = frameworkLoader(site.places);
  const outputs = new Map<string, Promise<void>>();
  const [changes, sidePages] = await Promise.all([
    site.changes(),
    Promise.all(site.assessments.map((assessment) => sidePagesOf(site, assessment)))
  ]);

  /** `inputs` is all that the output depends on. */
  function start(path: string, inputs: unknown): Promise<void> {
    const load = (): Promise<Uint8Array> =>
      run(path).catch((error: Error) => {
        throw new Failure(`${path} could not be written: ${error.message}.`);
      });
    const output = Promise.resolve(inputs)
      .then((known) => site.store.remember(["output", path, known], () => inTurn(load)))
      .then((bytes) => writeFiles(loaderCache(site.places.root), filesOf(path, bytes)));
    outputs.set(path, output);
    return output;
  }

  function startOutputs(assessment: Assessment, i: number): void {
    const at = (name: string): string => `/${pathSegment(assessment.id)}/${name}`;
    const inputs = site.inputsOf(assessment);
    const identity = reports[i].then((report) => report.identity);
    const ofChanges = changes.find(({id}) => id === assessment.id);
    for (const name of ["index.md", "report.html", "report.docx"]) start(at(name), identity);
    for (const name of ["_report.zip", ...tablePaths(assessment)]) start(at(name), inputs);
    for (const {name} of sidePages[i])
      start(at(`_${name}.json`), name === "changes" ? identity.then((known) => [known, ofChanges]) : inputs);
    for (const {name, input, sampling} of assessment.scenarios) {
      start(at(`${pathSegment(name)}.zip`), posteriorPriors(input).length > 0 ? inputs : [input, sampling]);
    }
  }

  async function finish(): WarmUp["done"] {
    const [finished] = await allOrFaults([allOrFaults(reports), allOrFaults([...outputs.values()])]);
    // The loaders have made the Word files, in processes of their own.
    const ofWord = site.assessments.map(async ({id}, i) =>
      (await wordOf(site, finished[i])).warnings.map((warning) => `${pathSegment(id)}/report.docx: ${warning}`)
    );
    return {
      reports: finished,
      warnings: [...finished.map(({warnings}) => warnings), ...(await Promise.all(ofWord))].flat()
    };
  }

  const reports = site.assessments.map((assessment) => inTurn(() => reportOf(site, assessment)));
  site.assessments.forEach(startOutputs);
  start(
    "/reports.json",
    Promise.all(reports).then((all) => [all.map(({identity}) => identity), changes])
  );
  if (sidePages.flat().length > 0) start("/what-if/worker.js", null);
  return {ready: (path) => outputs.get(path) ?? outputs.get(`${posix.dirname(path)}.zip`), done: finish()};
}

/** Framework would open a scenario's archive again for each file in it. */
function filesOf(path: string, bytes: Uint8Array): [string, Uint8Array][] {
  const members = path.endsWith(".zip") && !path.includes("/_") ? [...unzipFiles(bytes)] : [];
  return [
    [path, bytes],
    ...members.map(([name, member]): [string, Uint8Array] => [`${path.slice(0, -".zip".length)}/${name}`, member])
  ];
}
