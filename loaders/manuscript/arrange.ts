import {builder} from "../../src/components/page/dom.js";
import {placementElement} from "../../src/components/page/placement.js";
import {isElement} from "../markup.js";
import {type FrontMatter, isTitleHeading} from "./front-matter.js";
import {parseLabel} from "./labels.js";

const HEADINGS = "h1, h2, h3, h4, h5, h6";
const REFERENCES = /^[\d.\s]*(references?( cited)?|bibliography|(literature|works) cited)$/i;

/** The headings of the text, and not those of a chart. */
export function headingsIn(body: Element): Element[] {
  return [...body.querySelectorAll(HEADINGS)].filter((heading) => !heading.closest("figure, .masthead"));
}

/** An element's words, without its footnotes. */
export function wordsOf(element: Element): string {
  const copy = element.cloneNode(true) as Element;
  for (const note of copy.querySelectorAll("[data-note], .footnote-ref")) note.remove();
  return copy.textContent.replace(/\s+/g, " ").trim();
}

/**
 * Gives the author's text the shape of a paper: one title, sections from `h2` down, and exhibits of the author's own
 * pictures and tables. The standard sections can then be added, before `backMatter`.
 */
export function arrangeManuscript(body: Element, frontMatter: FrontMatter, title: string): {backMatter?: Element} {
  arrangeExhibits(body);
  // As in Quarto, a heading that opens a call-out is its label.
  // The selector :first-child would list the siblings of every heading.
  for (const callout of body.querySelectorAll(":is(.note, .tip, .warning, .caution)[data-line]")) {
    const heading = callout.firstElementChild;
    if (!heading?.matches(HEADINGS) || heading.children.length > 0) continue;
    callout.setAttribute("label", wordsOf(heading));
    heading.remove();
  }
  arrangeHeadings(body, frontMatter, title);
  const headings = headingsIn(body).filter(({localName}) => localName === "h2");
  const start = body.querySelector("[data-appendices]");
  const order = [...body.querySelectorAll("h2, [data-appendices]")];
  const later = new Set(start ? order.slice(order.indexOf(start)) : []);
  const last = [...body.children].findLast((element) => !element.matches("[data-note], .page-break, .cell-code"));
  // As in R Markdown, a heading with nothing under it ends the text, whatever its language.
  const references =
    headings.findLast((heading) => REFERENCES.test(wordsOf(heading))) ??
    (frontMatter.bibliography.length > 0 && !body.querySelector("#refs")
      ? headings.find((heading) => heading === last && !heading.matches(".appendix"))
      : undefined);
  references?.setAttribute("data-references", "");
  for (const heading of headings) {
    const isAfter = later.has(heading) && !heading.matches(".unnumbered");
    if ((isAfter || heading.closest("div.appendix")) && heading !== references) heading.classList.add("appendix");
  }
  start?.remove();
  const back = [...body.children].find((element) => element.matches("[data-references], #refs, .appendix"));
  const before = back?.previousElementSibling;
  return {backMatter: before?.matches(back!.id === "refs" ? "h2, .page-break" : ".page-break") ? before : back};
}

function arrangeHeadings(body: Element, frontMatter: FrontMatter, title: string): void {
  const h = builder(body.ownerDocument);
  if (!body.firstElementChild?.matches(".masthead")) body.prepend(h("header", {class: "masthead"}));
  const masthead = body.firstElementChild!;
  const given = masthead.querySelector("h1");
  const first = [...body.children].find((element) => !element.matches(".masthead, .abstract, .cell-code"));
  const tops = headingsIn(body).filter(({localName}) => localName === "h1");
  const isTitle =
    first?.localName === "h1" &&
    (isTitleHeading(frontMatter, tops.length) || (given && wordsOf(given) === wordsOf(first)));
  if (isTitle || !given) {
    const heading = h("h1", {}, isTitle ? [...first.childNodes] : title);
    if (isTitle) first.remove();
    given?.remove();
    const number = masthead.querySelector(".document-number");
    if (number) number.after(heading);
    else masthead.prepend(heading);
  }
  const headings = headingsIn(body);
  const shift = headings[0]?.localName === "h1" ? 1 : 0;
  for (const heading of headings) {
    const level = Math.max(2, Number(heading.localName[1]) + shift);
    if (heading.localName !== `h${level}`) heading.replaceWith(withLevel(heading, level));
  }
}

/** A heading of another level, which takes this one's content. */
export function withLevel(heading: Element, level: number): Element {
  const attributes = Object.fromEntries([...heading.attributes].map(({name, value}) => [name, value]));
  return builder(heading.ownerDocument)(`h${Math.min(6, level)}` as "h2", attributes, [...heading.childNodes]);
}

function arrangeExhibits(body: Element): void {
  const document = body.ownerDocument;
  const h = builder(document);
  for (const element of body.querySelectorAll("table[id], figure[id]")) {
    const {kind} = parseLabel(element.id);
    if (kind !== "figure" && kind !== "table") continue;
    const caption = element.querySelector(":scope > :is(caption, figcaption)");
    const holder = h("div", {"data-exhibit": kind, "data-label": element.id});
    element.replaceWith(holder);
    element.removeAttribute("id");
    caption?.remove();
    holder.append(
      ...(element.localName === "table" ? [element] : element.childNodes),
      h("div", {"data-caption": true}, [...(caption?.childNodes ?? [])])
    );
  }
  // The parts of a figure come before the whole.
  for (const marker of [...body.querySelectorAll("[data-exhibit]")].reverse()) {
    const [kind, id, alt, line] = ["exhibit", "label", "alt", "line"].map(
      (name) => marker.getAttribute(`data-${name}`) ?? undefined
    );
    marker.after(...marker.querySelectorAll(":scope > .cell-code"));
    const last = marker.lastElementChild;
    const isCaption =
      last?.matches("[data-caption]") ||
      (last?.matches("p") && marker.children.length > 1 && !last.querySelector("img"));
    const caption = isCaption ? last! : h("p");
    caption.remove();
    const content = [...marker.childNodes].map((node) =>
      isElement(node) && node.localName === "table"
        ? h("div", {class: "table-scroll", tabindex: 0, role: "group", "aria-label": "Table"}, node)
        : node
    );
    const figure = placementElement(document, {kind: kind as "figure" | "table", id, alt}, content);
    figure.querySelector(":scope > figcaption > .exhibit-caption")!.append(...caption.childNodes);
    const code = caption.getAttribute("data-code");
    if (code) figure.querySelector(":scope > figcaption")!.setAttribute("data-code", code);
    if (line) figure.setAttribute("data-line", line);
    if (id) figure.setAttribute("data-label", id);
    if (alt) figure.querySelector("img")?.setAttribute("alt", alt);
    if (marker.classList.contains("unnumbered")) {
      figure.removeAttribute("data-placement");
      figure.classList.replace("exhibit", "unnumbered");
      if (id) figure.id = id;
    }
    marker.replaceWith(figure);
    liftFromParagraph(figure);
  }
}

/** A paragraph cannot hold a figure, so it is cut in two around it. */
export function liftFromParagraph(element: Element): void {
  const paragraph = element.parentElement;
  if (paragraph?.localName !== "p") return;
  const siblings = [...paragraph.childNodes];
  const after = builder(element.ownerDocument)("p", {}, siblings.slice(siblings.indexOf(element) + 1));
  paragraph.after(element, after);
  for (const part of [paragraph, after]) if (part.children.length === 0 && !part.textContent.trim()) part.remove();
}
