import {withoutMarks} from "../../src/components/page/marks.js";
import {suggestNames} from "../../src/components/page/names.js";
import {ABSENT, placementOf} from "../../src/components/page/placement.js";
import {fragmentOf} from "../markup.js";
import {headingsIn, wordsOf} from "./arrange.js";
import {parseLabel} from "./labels.js";
import {slug, type Target} from "./numbering.js";
import {lineOfElement, type Remarks} from "./remarks.js";

export interface Unplaced {
  /**
   * The standard exhibits that have nothing to show. To refer to one is no error, since a report must still build
   * when, say, the assessment that it is compared with is not there.
   */
  absent?: string[];
  /** Names to suggest besides those of the targets, when the cells have not been run. */
  mayBePlaced?: string[];
}

/** `fig-map` finds the figure "map" too, and "map" finds `fig-map`, so that either syntax reaches every target. */
function finderOf(targets: Target[]): (id: string) => Target | undefined {
  const ranked = targets.toSorted((a, b) => Number(a.kind === "section") - Number(b.kind === "section"));
  const byId = new Map<string, Target>();
  const byName = new Map<string, Target>();
  // The first must win.
  for (const target of ranked.reverse()) {
    const {name} = parseLabel(target.id);
    byId.set(target.id, target);
    byName.set(`${target.kind} ${name}`, target).set(`any ${name}`, target);
    if (target.kind === "section") byName.set(`section ${target.anchor}`, target);
  }
  return (id) => {
    const {kind = "any", name} = parseLabel(id);
    return id ? (byId.get(id) ?? byName.get(`${kind} ${name}`)) : undefined;
  };
}

/** Completes every reference, and returns the targets that were called by another name than their own. */
export function writeReferences(
  body: Element,
  targets: Target[],
  {absent = [], mayBePlaced = []}: Unplaced,
  {faults, warnings}: Remarks
): Target[] {
  const targetOf = finderOf(targets);
  const aliases = new Map<string, Target>();
  const empty = [...body.querySelectorAll("[data-absent]")];
  const unshown = new Set([...absent, ...empty.map((element) => element.getAttribute("data-absent"))]);
  const warn = (element: Element, id: string | null): unknown =>
    warnings.push({line: lineOfElement(element), problem: `"${id}" has nothing to show for these data.`, mend: ""});
  for (const element of empty) warn(element, element.getAttribute("data-absent"));

  for (const link of body.querySelectorAll("[data-ref]")) {
    const id = link.getAttribute("data-ref")!;
    const target = targetOf(id);
    if (target) {
      if (target.id !== id) aliases.set(id, {...target, id});
      const form = link.getAttribute("data-form");
      if (link.localName === "a") link.setAttribute("href", `#${target.anchor}`);
      link.textContent = form === "number" ? target.number : form === "bracketed" ? `(${target.number})` : target.label;
    } else if (unshown.has(id) || unshown.has(parseLabel(id).name)) {
      warn(link, id);
      link.replaceWith(ABSENT);
    } else {
      const {kind = "table or figure"} = parseLabel(id);
      const placed = targets.flatMap((target) => (target.id && kind.includes(target.kind) ? [target.id] : []));
      const known = [...placed, ...mayBePlaced];
      faults.push({
        line: lineOfElement(link),
        problem: `No ${kind} with the id "${id}" is placed.`,
        mend: suggestNames(id, known)
      });
    }
  }
  return [...aliases.values()];
}

/** Gives each picture and table the words of its finished caption, where a screen reader needs them. */
export function describeExhibits(body: Element, targets: Target[]): void {
  const targetOf = finderOf(targets);
  for (const figure of body.querySelectorAll("figure.exhibit, figure.unnumbered")) {
    const caption = wordsOf(figure.querySelector(":scope > figcaption > .exhibit-caption")!);
    const {alt, caption: written} = figure.hasAttribute("data-placement")
      ? placementOf(figure)
      : {alt: undefined, caption: undefined};
    for (const image of figure.querySelectorAll("img[alt='']"))
      if (image.closest("figure") === figure) image.setAttribute("alt", caption);
    for (const element of figure.querySelectorAll("[aria-label]")) {
      const label = element.getAttribute("aria-label")!;
      if (label === written || (label === "Table" && caption)) element.setAttribute("aria-label", caption);
      else if (label === alt)
        element.setAttribute(
          "aria-label",
          withoutMarks(label, (id) => targetOf(id)?.label ?? id)
        );
    }
  }
}

/** Points a link such as `#méthodes` at its heading, whichever tool's anchor it uses, and warns of those that are dead. */
export function mendLinks(body: Element, targets: Target[], {warnings}: Remarks): void {
  const ids = new Set(
    [...body.querySelectorAll("[id], a[name]")].map((element) => element.id || element.getAttribute("name"))
  );
  const plain = (text: string): string => slug(text).replaceAll("-", "");
  const targetOf = finderOf(targets);
  const headings = new Map<string, {anchor: string}>();
  for (const heading of headingsIn(body).reverse()) {
    const words = wordsOf(heading);
    // Pandoc drops what comes before the first letter.
    for (const name of [words, words.replace(/^(Appendix \w+\. |\P{L}+)/u, "")])
      headings.set(plain(name), {anchor: heading.id});
  }
  for (const link of body.querySelectorAll("a[href^='#']")) {
    const id = fragmentOf(link.getAttribute("href")!);
    if (id === "" || id === "top") continue;
    const found = ids.has(id) ? {anchor: id} : (headings.get(plain(id)) ?? targetOf(id));
    if (found) link.setAttribute("href", `#${found.anchor}`);
    else
      warnings.push({
        line: lineOfElement(link),
        problem: `The link to "#${id}" leads nowhere.`,
        mend: `Put {#${id}} after a heading, or mend the link.`
      });
  }
}
