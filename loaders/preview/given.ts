// The outputs that a preview writes for itself, and what each of the others depends on.
import type {AssessmentResult} from "../fit/results.js";
import {listedReports, pageSource} from "../site/page-source.js";
import {reportArchive} from "../write/report-archive.js";
import {resultsKey} from "./fits.js";
import {dataKey, type Page} from "./pages.js";

/** The page that has been made for each of the site's folders, if any. */
export type Shown = Map<string, Page | undefined>;

const archives = new WeakMap<AssessmentResult["fits"], Uint8Array>();

export function segmentOf(path: string): string {
  return path.split("/")[1] ?? "";
}

export function listingOf(shown: Shown): string {
  return JSON.stringify(listedReports([...shown.values()].flatMap((page) => page?.report ?? [])));
}

export function givenOutput(path: string, shown: Shown): string | Uint8Array | undefined {
  if (path === "/reports.json") return listingOf(shown);
  const segment = segmentOf(path);
  const page = shown.get(segment);
  if (page && path === `/${segment}/index.md`) {
    // By this the open page knows whether it is the latest.
    return `${pageSource(page.report)}\n<div hidden data-preview="${dataKey(page.inputs)}"></div>\n`;
  }
  if (!page || path !== `/${segment}/_report.zip`) return undefined;
  const {result} = page;
  if (!archives.has(result.fits)) archives.set(result.fits, reportArchive(result));
  return archives.get(result.fits);
}

export function outputVersion(path: string, shown: Shown): string {
  if (path === "/reports.json") return listingOf(shown);
  if (path === "/what-if/worker.js") return "";
  const page = shown.get(segmentOf(path));
  // A data loader of the project's own may read any of the data.
  if (!page) return [...shown.values()].map((each) => each && dataKey(each.inputs)).join();
  return resultsKey(page.inputs) + (path.endsWith("/_report.zip") ? JSON.stringify(page.result.waiting) : "");
}
