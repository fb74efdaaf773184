// Framework runs its data loaders one at a time, and at every build. This makes their outputs for it, and changes no byte.
import {join, posix} from "node:path";
import {LoaderResolver} from "@observablehq/framework/dist/loader.js";
import pLimit from "p-limit";
import {pathSegment} from "../../src/components/paths.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {posteriorPriors} from "../../src/engine/posterior-priors.js";
import {allOrFaults, Failure} from "../errors.js";
import {once} from "../once.js";
import {reportArchive} from "../write/report-archive.js";
import {RESULT_TABLES, resultPaths, tablePaths} from "../write/result-tables.js";
import {scenarioFiles} from "../write/results.js";
import {whatIfSetup} from "../write/what-if.js";
import {bytesOf, sha256, unzipFiles, zipFiles} from "../write/zip.js";
import {frameworkLoader} from "./loaders.js";
import {listedReports, pageSource} from "./page-source.js";
import {isRorqualsLoader} from "./places.js";
import {reportOf, type SiteReport, wordOf} from "./reports.js";
import type {Site} from "./site.js";

export interface WarmUp {
  /** What the data loader for a path writes. There is none for a path that the project has added. */
  output(path: string): Promise<Uint8Array> | undefined;
  /** It rejects with the faults of all the reports. */
  done: Promise<{reports: SiteReport[]; warnings: string[]}>;
}

type Contents = string | Uint8Array;

const hashOf = (inputs: unknown): string => sha256(JSON.stringify(inputs));

/** Starts the reports and the data loaders of a site that has been fitted, several at once, unless they are cached. */
export async function warmUp(site: Site, atOnce: number): Promise<WarmUp> {
  const inTurn = pLimit(atOnce);
  const loaders = new LoaderResolver(site.places);
  const run = frameworkLoader(site.places, loaders);
  const outputs = new Map<string, Promise<Uint8Array>>();
  const membersOf = once(async (archive: string) => unzipFiles(await outputs.get(archive)!));
  const changes = await site.changes();
  const results = await Promise.all(site.assessments.map((assessment) => site.fit([assessment])));

  /**
   * `inputs` is all that the output depends on. Most of Rorqual's loaders take longer to start than to run, so
   * `write` stands in for one, unless the project has its own.
   */
  function start(path: string, inputs: unknown, write?: () => Contents | Promise<Contents>): void {
    async function load(): Promise<Uint8Array> {
      if (write && isRorqualsLoader(join(site.places.root, loaders.find(path).path))) return bytesOf(await write());
      return run(path).catch((error: Error) => {
        throw new Failure(`${path} could not be written: ${error.message}.`);
      });
    }
    const output = Promise.resolve(inputs).then((known) =>
      site.store.remember(["output", path, known], () => inTurn(load))
    );
    outputs.set(path, output);
  }

  function startOutputs(assessment: Assessment, i: number): void {
    const at = (name: string): string => `/${pathSegment(assessment.id)}/${name}`;
    const [inputs, identity, [result]] = [hashOf(site.inputsOf(assessment)), identities[i], results[i]];
    start(at("index.md"), identity, async () => pageSource(await reports[i]));
    start(at("report.html"), identity, async () => (await reports[i]).html);
    start(at("report.docx"), identity);
    start(at("_report.zip"), inputs, () => reportArchive(result));
    start(at("_what-if.json"), inputs, async () =>
      JSON.stringify(whatIfSetup(await site.sourceOf(assessment), result, results[i]))
    );
    const ofChanges = changes.find(({id}) => id === assessment.id);
    if (ofChanges) start(at("_changes.json"), Promise.all([identity, ofChanges]));
    for (const name of tablePaths(assessment)) start(at(name), inputs, () => RESULT_TABLES[name].write(result));
    assessment.scenarios.forEach(({name, input, sampling}, j) =>
      start(at(`${pathSegment(name)}.zip`), posteriorPriors(input).length > 0 ? inputs : [input, sampling], () =>
        zipFiles(scenarioFiles(assessment, result.fits[j]), 0)
      )
    );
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
  const identities = reports.map(async (report) => hashOf((await report).identity));
  site.assessments.forEach(startOutputs);
  const removed = changes.filter(({status}) => status === "removed").map(({title}) => title);
  start("/reports.json", Promise.all([changes, ...identities]), async () =>
    JSON.stringify(listedReports(await Promise.all(reports), removed))
  );
  if (site.assessments.length > 0) start("/what-if/worker.js", null);
  const ofResults = site.assessments.flatMap((each) =>
    resultPaths(each).map((path) => `/${pathSegment(each.id)}/${path}`)
  );
  const member = async (path: string) => (await membersOf(`${posix.dirname(path)}.zip`)).get(posix.basename(path))!;
  return {
    output: (path) => outputs.get(path) ?? (ofResults.includes(path) ? member(path) : undefined),
    done: finish()
  };
}
