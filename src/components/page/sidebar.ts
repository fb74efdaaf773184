import type {Headline} from "../headline.js";
import {pathSegment} from "../paths.js";
import {builder} from "./dom.js";

/** A page of an assessment besides its report. */
export interface SidePage {
  /** The file's name, less `.html`. */
  name: string;
  /** In the sidebar. */
  label: string;
  /** The link's text on the report. */
  invitation: string;
}

export interface ListedReport {
  headline: Headline;
  contents: {anchor: string; title: string}[];
  sidePages: SidePage[];
}

/** Opens the sidebar's list of reports at the one being read. */
export function showContents(reports: ListedReport[]): void {
  const h = builder(document);
  const [segment, file] = location.pathname.split("/").slice(-2);
  const report = reports.find(({headline}) => encodeURI(pathSegment(headline.id)) === segment);
  const links = [...document.querySelectorAll<HTMLAnchorElement>("#observablehq-sidebar > ol:not(:first-of-type) a")];
  const entry = links.find(({href}) => href === new URL(".", location.href).href);
  if (!report || !entry) return;
  entry.parentElement!.querySelector(".contents")?.remove();
  const page = file.replace(/\.html$/, "") || "index";
  const sections = report.contents.map(({anchor, title}) =>
    h("a", {href: `${page === "index" ? "" : "./"}#${encodeURI(anchor)}`}, title)
  );
  const sidePages = report.sidePages.map(({name, label}) =>
    h("a", {href: `./${name}.html`, class: "side-page", "aria-current": name === page && "page"}, label)
  );
  entry.parentElement!.classList.add("observablehq-link-active");
  entry.after(
    h(
      "ol",
      {class: "contents"},
      [...sections, ...sidePages].map((link) => h("li", {}, link))
    )
  );
  if (page !== "index") return;
  entry.setAttribute("aria-current", "page");
  const isAbove = (heading: Element | null) => heading && heading.getBoundingClientRect().top < innerHeight / 3;
  onscroll = () => {
    const current = report.contents.findLastIndex(({anchor}) => isAbove(document.getElementById(anchor)));
    sections.forEach((link, i) => link.classList.toggle("current", i === current));
  };
}

/** For a preview, in which Framework patches only the text: brings the titles and the contents up to date. */
export function refreshContents(reports: ListedReport[]): void {
  for (const {headline} of reports) {
    const path = `/${encodeURI(pathSegment(headline.id))}/`;
    const links = document.querySelectorAll<HTMLAnchorElement>("#observablehq-sidebar > ol > li > a");
    const entry = [...links].find(({pathname}) => pathname === path);
    if (!entry) continue;
    if (entry.hasAttribute("aria-current"))
      document.title = document.title.replace(entry.textContent, () => headline.title);
    entry.textContent = headline.title;
  }
  showContents(reports);
}

/** For a side page, whose Markdown serves every assessment: names this one in the window's title, and links to it. */
export function linkToReport(title: string): HTMLElement {
  document.title = document.title.replace(/^([^|:]*?)( \||$)/, (_, page, rest) => `${page}: ${title}${rest}`);
  return builder(document)("a", {href: "./"}, title);
}
