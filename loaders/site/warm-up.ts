// Framework runs its data loaders one at a time, and at every build. This fills the caches first, and changes no byte.
import {readFile} from "node:fs/promises";
import {join} from "node:path";
import {LoaderResolver} from "@observablehq/framework/dist/loader.js";
import pLimit from "p-limit";
import {pathSegment} from "../../src/components/paths.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {posteriorPriors} from "../../src/engine/posterior-priors.js";
import {allOrFaults, Failure} from "../errors.js";
import type {Log} from "../log.js";
import {writeFiles} from "../files.js";
import {tablePaths} from "../write/result-tables.js";
import {loaderCache} from "./places.js";
import {SILENT_EFFECTS} from "./quiet.js";
import {reportOf, type SiteReport, wordOf} from "./reports.js";
import type {Site} from "./site.js";

/** A data loader's path, and all that its output depends on. */
type Output = [path: string, inputs: unknown];

export interface WarmUpOptions {
  log: Log;
  atOnce: number;
  /** Whether to make the files that only a download needs. A preview waits until it is asked. */
  downloads: boolean;
}

/** Runs the reports and the data loaders of a site that has been fitted, several at once, unless they are cached. */
export async function warmUp(site: Site, {log, atOnce, downloads}: WarmUpOptions): Promise<void> {
  const {root, interpreters} = site.places;
  const inTurn = pLimit(atOnce);
  const loaders = new LoaderResolver({root, interpreters});

  async function load([path, inputs]: Output): Promise<void> {
    const bytes = await site.store.remember(["output", path, inputs], () =>
      inTurn(async () => {
        const output = await loaders
          .find(path)
          .load({}, SILENT_EFFECTS)
          .catch((error: Error) => {
            throw new Failure(`${path} could not be written: ${error.message}.`);
          });
        return readFile(join(root, output));
      })
    );
    await writeFiles(loaderCache(root), [[path, bytes]]);
  }

  log.progress("Writing the reports");
  const reports = await allOrFaults(site.assessments.map((assessment) => inTurn(() => reportOf(site, assessment))));
  for (const warning of reports.flatMap(({warnings}) => warnings)) log.warn(warning);

  log.progress("Running the data loaders");
  const changes = await site.changes();
  const pages = site.assessments.flatMap((assessment, i) => pageOutputs(site, assessment, reports[i], changes));
  const front: Output = ["/reports.json", [reports.map(({identity}) => identity), changes]];
  const worker: Output[] = reports.some(({sidePages}) => sidePages.length > 0) ? [["/what-if/worker.js", null]] : [];
  const exports = async (assessment: Assessment, i: number): Promise<string[]> => {
    const {warnings} = await inTurn(() => wordOf(site, reports[i]));
    await allOrFaults(downloadOutputs(site, assessment, reports[i]).map(load));
    return warnings.map((warning) => `${pathSegment(assessment.id)}/report.docx: ${warning}`);
  };
  const [ofWord] = await allOrFaults([
    allOrFaults(downloads ? site.assessments.map(exports) : []),
    allOrFaults([...pages, front, ...worker].map(load))
  ]);
  for (const warning of ofWord.flat()) log.warn(warning);
}

function pageOutputs(site: Site, assessment: Assessment, report: SiteReport, changes: {id: string}[]): Output[] {
  const inputs = [site.inputsOf(assessment), changes.find(({id}) => id === assessment.id), report.outgrown];
  const outputs: Output[] = [
    ["index.md", report.identity],
    ["_report.zip", inputs[0]],
    ...report.sidePages.map(({name}): Output => [`_${name}.json`, inputs])
  ];
  return outputs.map(([name, from]) => [`/${pathSegment(assessment.id)}/${name}`, from]);
}

function downloadOutputs(site: Site, assessment: Assessment, report: SiteReport): Output[] {
  const inputs = site.inputsOf(assessment);
  const outputs: Output[] = [
    ["report.html", report.identity],
    ["report.docx", report.identity],
    ...tablePaths(assessment).map((name): Output => [name, inputs]),
    ...assessment.scenarios.map(({name, input, sampling}): Output => {
      return [`${pathSegment(name)}.zip`, posteriorPriors(input).length > 0 ? inputs : [input, sampling]];
    })
  ];
  return outputs.map(([name, from]) => [`/${pathSegment(assessment.id)}/${name}`, from]);
}
