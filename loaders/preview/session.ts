import {randomUUID} from "node:crypto";
import {EventEmitter, once} from "node:events";
import {resolve} from "node:path";
import {setImmediate} from "node:timers/promises";
import {normalizeConfig} from "@observablehq/framework/dist/config.js";
import {pathSegment} from "../../src/components/paths.js";
import type {PreviewStatus} from "../../src/components/preview/status.js";
import {describeFailure, Failure, InputError} from "../errors.js";
import type {AssessmentResult} from "../fit/results.js";
import type {Log} from "../log.js";
import {frameworkLoader} from "../site/loaders.js";
import {workOffline} from "../site/offline.js";
import {folderOf} from "../site/places.js";
import type {Project} from "../site/project.js";
import {reportInputs, type ReportInputs} from "../site/reports.js";
import {siteSettings} from "../site/settings.js";
import {openSite, type Site} from "../site/site.js";
import {sha256} from "../write/zip.js";
import {unlessAborted} from "./abort.js";
import type {Fits} from "./fits.js";
import {givenOutput, listingOf, outputVersion, segmentOf, type Shown} from "./given.js";
import {PreviewLoaders} from "./outputs.js";
import {dataKey, openPages, type Page} from "./pages.js";

export const SEARCH_INDEX = "/_observablehq/minisearch.json";

const headOf = (edition: string): string =>
  `<meta name="preview-edition" content="${edition}"><script type="module" src="/components/preview/main.js"></script>`;

/** The preview of one project, for as long as its pages and settings stay the same. */
export interface Session {
  /** Takes in the data as they now are, and shows each report as soon as it can. It tells of any fault itself. */
  update(signal: AbortSignal): Promise<void>;
  /** For the page at a path. */
  status(path: string): Omit<PreviewStatus, "progress">;
  /** Notes that a page is being read. It says when the preview should turn to it, if at all. */
  visit(path: string): "now" | "when idle" | undefined;
  /** Settles when a page is as new as it can soon be, or when the fits that a file needs are done. */
  caughtUp(path: string): Promise<void>;
  /** Framework's config. */
  config(): unknown;
  close(): void;
}

export function openSession({places, settings}: Project, fits: Fits, reads: Set<string>, log: Log): Session {
  const id = randomUUID();
  const events = new EventEmitter().setMaxListeners(0);
  const loaders = new PreviewLoaders(places, {
    given: (path) => givenOutput(path, shown()),
    versionOf: (path) => outputVersion(path, shown()),
    fitted,
    events
  });
  const pages = openPages(frameworkLoader(places, loaders));
  /** The folders of the site whose pages have been asked for, the latest first. */
  let visited: string[] = [];
  let site: Site | undefined;
  let config: unknown;
  /** By the assessment's folder in the site. */
  let current = new Map<string, ReportInputs>();
  /** The folders whose pages have yet to take in the last save. It is absent while the data are being read. */
  let behind: Set<string> | undefined;
  /** What has gone wrong in each folder, and under "" in the data as a whole. */
  const faults = new Map<string, string>();
  /** A lender's fault is also its borrowers', and is told once for each save. */
  const told = new Set<string>();
  let isBusy = true;

  const pageIn = (segment: string): Page | undefined => pages.made.get(current.get(segment)?.assessment.id ?? "");
  const shown = (): Shown => new Map([...current.keys()].map((segment) => [segment, pageIn(segment)]));
  const edition = (): string => sha256([id, ...current.keys()].join());

  async function until(isSo: () => unknown): Promise<void> {
    while (!isSo()) await once(events, "step");
  }

  function fail(segment: string, error: unknown, signal: AbortSignal): void {
    if (signal.aborted) return;
    const message = describeFailure(error);
    if (!told.has(message)) log.info(message);
    faults.set(segment, message);
    told.add(message);
  }

  async function show(segment: string, fit: Fits["soon"], signal: AbortSignal): Promise<void> {
    const inputs = current.get(segment)!;
    const isEdited = pages.made.has(inputs.assessment.id) && !pages.isCurrent(site!, inputs);
    const inUse = isEdited || pageIn(segment)?.result.waiting !== undefined || visited.slice(0, 2).includes(segment);
    // Nobody is waiting to see its base case.
    if (!inUse && fit === fits.soon) return;
    let result: AssessmentResult | undefined;
    try {
      result = await unlessAborted(fit(inputs), signal);
      events.emit("step");
      const before = pageIn(segment);
      const page = await pages.make(site!, inputs, result, {inUse, signal});
      faults.delete(segment);
      if (page) events.emit("change");
      const isSame = before && !isEdited && before.result.fits === page?.result.fits;
      if (page && !result.waiting && !isSame) page.report.warnings.forEach(log.warn);
    } catch (error) {
      // What cannot be written from a part of the results may yet be from the whole.
      if (result?.waiting && !(error instanceof InputError)) return;
      fail(segment, error, signal);
    }
    if (!signal.aborted) behind!.delete(segment);
    events.emit("step");
    // Framework patches the page on this thread, which should not take up the next fit first.
    await setImmediate();
  }

  async function update(signal: AbortSignal): Promise<void> {
    [behind, isBusy] = [undefined, true];
    told.clear();
    try {
      const isFirst = !site;
      const next = await openSite(places, {reads});
      if (isFirst) await workOffline(places.root, next.store);
      const inputs = await Promise.all(next.assessments.map((assessment) => reportInputs(next, assessment)));
      [site, config] = [next, undefined];
      current = new Map(inputs.map((each) => [pathSegment(each.assessment.id), each]));
      loaders.outdate();
      for (const {id} of next.assessments) reads.add(resolve(folderOf(places.data, id)));
      for (const segment of faults.keys()) if (!current.has(segment)) faults.delete(segment);
      behind = new Set(current.keys());
      const order = new Set([...visited.filter((segment) => current.has(segment)), ...current.keys()]);
      for (const fit of [fits.soon, fits.whole]) {
        for (const segment of order) {
          if (signal.aborted) return;
          await show(segment, fit, signal);
          if (!behind.has(segment) && (faults.has(segment) || !pageIn(segment)!.result.waiting)) order.delete(segment);
        }
      }
    } catch (error) {
      fail("", error, signal);
    }
    isBusy = signal.aborted;
    events.emit("step");
  }

  /** A data loader would otherwise start on the same fits. */
  async function fitted(path: string): Promise<void> {
    const segment = segmentOf(path);
    function has(inputs: ReportInputs): boolean {
      const result = fits.known(inputs);
      const scenario = inputs.assessment.scenarios.find(({name}) =>
        path.startsWith(`/${segment}/${pathSegment(name)}/`)
      );
      if (!result?.waiting) return result !== undefined;
      return scenario !== undefined && !result.waiting.scenarios.includes(scenario.name);
    }
    const isOfAll = path === "/reports.json" || path === SEARCH_INDEX;
    const needed = (): ReportInputs[] =>
      [...current].flatMap(([name, inputs]) => (isOfAll || name === segment ? inputs : []));
    const isReady = (): boolean => behind !== undefined && needed().every(has);
    await until(() => isReady() || !isBusy);
    if (!isReady()) throw Object.assign(new Failure(message()), {statusCode: 503});
  }

  function message(): string | undefined {
    return [...new Set(faults.values())].join("\n") || undefined;
  }

  return {
    update,
    status(path) {
      const inputs = current.get(segmentOf(path));
      const isFitted = (each: ReportInputs): boolean => {
        const page = pages.made.get(each.assessment.id);
        return page !== undefined && !page.result.waiting && dataKey(page.inputs) === dataKey(each);
      };
      return {
        edition: edition(),
        message: message(),
        isBusy,
        hasPage: site !== undefined && (!inputs || pages.made.has(inputs.assessment.id)),
        isFitted: (inputs ? [inputs] : [...current.values()]).every(isFitted),
        data: inputs && dataKey(inputs),
        listing: sha256(listingOf(shown()))
      };
    },
    visit(path) {
      const segment = segmentOf(path);
      if (site && !current.has(segment)) return undefined;
      const isNew = !visited.slice(0, 2).includes(segment);
      visited = [...new Set([segment, ...visited])];
      if (!isNew) return undefined;
      return isBusy && behind?.has(segment) ? "now" : "when idle";
    },
    async caughtUp(path) {
      if (path === SEARCH_INDEX) return fitted(path).catch(() => {});
      await until(() => !isBusy || (behind && !behind.has(segmentOf(path))));
    },
    config: () =>
      (config ??= Object.assign(normalizeConfig(siteSettings(site!, settings, headOf(edition()))), {loaders})),
    close: pages.close
  };
}
