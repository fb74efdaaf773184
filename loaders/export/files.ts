import {posix} from "node:path";
import {FILE_ATTRIBUTES, missingFile, MODULES, ORIGIN, splitUrl} from "../notebook/attachments.js";
import type {Host} from "../notebook/guest.js";
import {lineOf, type NotebookFault} from "../notebook/notebook.js";
import {ask} from "../notebook/questions.js";

/** What paper cannot show. */
export const MEDIA = "video, audio, iframe, embed, object";

/** Framework publishes the files of these itself, under a hash. */
const ASSETS = "img, video[src], audio, source, link, script";

/** The files that a report shows or links to. */
export interface ReportFiles {
  /** The paths in the site that must be published as they are. */
  linked: Set<string>;
  /** Every path that it shows or links to, with the first line that names it. */
  used: Map<string, number>;
  /** For each plain name that a cell gave a file, its address from the page. */
  addresses: Map<string, string>;
}

/** Points every picture and link at its file's place in the site. */
export async function resolveFiles(
  body: HTMLElement,
  text: string,
  {port}: Host,
  faults: NotebookFault[]
): Promise<ReportFiles> {
  const files: ReportFiles = {linked: new Set(), used: new Map(), addresses: new Map()};

  async function addressOf(url: string, element: Element, needed: boolean): Promise<string> {
    const {name, suffix} = splitUrl(url);
    const attached = name.startsWith(`${ORIGIN}/`);
    if (!name || name.startsWith("data:") || (!attached && !needed && /^(\w+:|\/\/)/.test(name))) return url;
    const path = attached ? name.slice(ORIGIN.length) : await ask(port, "locate", name, element.localName);
    const line = element.getAttribute("data-line");
    if (path === undefined) {
      const {problem, mend, quoted} = missingFile(name);
      if (needed) faults.push({line: lineOf(text, quoted, Number(line ?? 1)), problem, mend});
      return url;
    }
    const address = `..${encodeURI(path)}${suffix}`;
    if (!files.used.has(path)) files.used.set(path, lineOf(text, posix.basename(name), Number(line ?? 1)));
    if (line && !attached) files.addresses.set(url, address);
    const isStable = !element.matches(ASSETS) || element.matches("video[poster]") || (line && !attached);
    if (isStable && !path.startsWith(MODULES)) files.linked.add(path);
    return address;
  }

  for (const {selector, attribute, needed} of FILE_ATTRIBUTES) {
    for (const element of body.querySelectorAll(selector)) {
      const address = await addressOf(element.getAttribute(attribute)!, element, needed);
      element.setAttribute(attribute, address);
      // Framework leaves alone what is marked as external.
      if (element.localName === "a" && !/^(\w+:|#)/.test(address)) element.setAttribute("rel", "external");
    }
  }
  for (const element of body.querySelectorAll("[srcset]")) {
    const candidates = element
      .getAttribute("srcset")!
      .split(",")
      .map(async (candidate) => {
        const [url, ...rest] = candidate.trim().split(/\s+/);
        return [await addressOf(url, element, true), ...rest].join(" ");
      });
    element.setAttribute("srcset", (await Promise.all(candidates)).join(", "));
  }
  return files;
}

/** Writes the pictures into a report, so that it needs no other file. */
export async function embedPictures(body: HTMLElement, {port, page}: Host): Promise<void> {
  for (const element of body.querySelectorAll("picture > source, link")) element.remove();
  for (const element of body.querySelectorAll("img[src^='../'], image[href^='../']")) {
    const attribute = element.localName === "img" ? "src" : "href";
    const {pathname} = new URL(element.getAttribute(attribute)!, page);
    const {bytes, mimeType} = await ask(port, "read", decodeURIComponent(pathname));
    element.setAttribute(attribute, `data:${mimeType};base64,${Buffer.from(bytes).toString("base64")}`);
    element.removeAttribute("srcset");
  }
}
