import {builder} from "../../src/components/page/dom.js";
import {KIND_NAMES, type Numbered, placementOf, showNumber} from "../../src/components/page/placement.js";
import {headingsIn, wordsOf} from "./arrange.js";
import type {LabelKind} from "./labels.js";
import {lineOfElement, type Remarks} from "./remarks.js";

/** Something that the text can refer to. */
export interface Target extends Numbered {
  kind: LabelKind;
  /** The label without its word: "A.1". */
  number: string;
}

const NAMED_APPENDIX = /^(Appendix|Annex)(?:\s+([A-Z]|\d+)\b)?/;

function unique(name: string, taken: (candidate: string) => boolean): string {
  let candidate = name;
  for (let n = 2; taken(candidate); ++n) candidate = `${name}-${n}`;
  return candidate;
}

export function slug(text: string): string {
  return (text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ["section"]).join("-");
}

const letter = (count: number): string =>
  (count > 26 ? letter(Math.floor((count - 1) / 26)) : "") + String.fromCharCode(65 + ((count - 1) % 26));

/** Numbers the sections, tables, figures and equations, and gives each an anchor. An appendix counts afresh. */
export function numberTargets(body: Element, numberSections: boolean, {faults, warnings}: Remarks): Target[] {
  const h = builder(body.ownerDocument);
  const headings = new Set(headingsIn(body));
  const targets: Target[] = [];
  const anchors = new Set(
    [...body.querySelectorAll("[id]")].flatMap((element) => (headings.has(element) ? [] : [element.id]))
  );
  const written = new Set(
    [...body.querySelectorAll("[data-label]")].map((element) => element.getAttribute("data-label"))
  );
  const chosenIds = new Set([...body.querySelectorAll("[data-placement]")].map((element) => placementOf(element).id));
  const main = {prefix: "", table: 0, figure: 0, equation: 0, sections: [0, 0, 0, 0, 0]};
  let counts = main;
  let appendices = 0;

  const [sectionIds, otherIds, equationNumbers] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const idsOf = (kind: LabelKind): Set<string> => (kind === "section" ? sectionIds : otherIds);

  /** `anchor` is for an element to which the author gave no label. */
  function add(element: Element, target: Omit<Target, "anchor">, anchor: string): Target {
    const {id, kind} = target;
    if (id && idsOf(kind).has(id)) {
      const what = kind === "table" || kind === "figure" ? "tables or figures" : `${kind}s`;
      faults.push({
        line: lineOfElement(element),
        problem: `Two ${what} have the id "${id}".`,
        mend: "Change one of them."
      });
    }
    const label = element.getAttribute("data-label");
    element.id = unique(label ?? anchor, (name) => anchors.has(name) || (name !== label && written.has(name)));
    anchors.add(element.id);
    idsOf(kind).add(id);
    targets.push({...target, anchor: element.id});
    return targets.at(-1)!;
  }

  function numberHeading(heading: Element): void {
    const words = wordsOf(heading);
    const level = Number(heading.localName[1]) - 2;
    let [number, label] = [words, words];
    if (level === 0 && heading.classList.contains("appendix")) {
      const [named, word = "Appendix", given] = NAMED_APPENDIX.exec(words) ?? [];
      appendices = given && /[A-Z]/.test(given) ? given.charCodeAt(0) - 64 : appendices + 1;
      number = given ?? letter(appendices);
      label = `${word} ${number}`;
      counts = {
        prefix: `${/\d/.test(number) ? "A" : ""}${number}.`,
        table: 0,
        figure: 0,
        equation: 0,
        sections: [0, 0, 0, 0, 0]
      };
      if (!named) heading.prepend(`${label}. `);
      else if (!given) heading.firstChild!.textContent = heading.firstChild!.textContent!.replace(word, label);
    } else {
      if (level === 0) counts = main;
      if (numberSections && !heading.matches(".unnumbered, [data-references]")) {
        counts.sections.fill(0, level + 1)[level] += 1;
        number = counts.prefix + counts.sections.slice(counts.prefix ? 1 : 0, level + 1).join(".");
        label = `Section ${number}`;
        heading.prepend(h("span", {class: "section-number"}, number), " ");
      }
    }
    // Framework's anchors keep only Latin letters, which may leave a number alone.
    const anchor = /^-?\d*$/.test(heading.id) ? slug(words) : heading.id;
    add(heading, {kind: "section", id: heading.getAttribute("data-label") ?? "", number, label}, anchor);
  }

  function numberExhibit(element: Element): void {
    const {kind, name, id: chosen} = placementOf(element);
    const whole = element.parentElement!.closest("[data-placement]");
    const part = whole && letter([...whole.querySelectorAll("[data-placement]")].indexOf(element) + 1).toLowerCase();
    const number = part
      ? targets.findLast(({anchor}) => anchor === whole.id)!.number + part
      : counts.prefix + ++counts[kind];
    const id = String(chosen ?? unique(name ?? `own-${number}`, (id) => idsOf(kind).has(id) || chosenIds.has(id)));
    const target = add(
      element,
      {kind, id, name, number, label: `${KIND_NAMES[kind]} ${number}`},
      slug(`${kind} ${id}`)
    );
    if (part)
      element
        .querySelector(":scope > figcaption")!
        .prepend(h("a", {class: "exhibit-label", href: `#${element.id}`}, `(${part})`), " ");
    else showNumber(element, target);
  }

  function numberEquation(tag: Element): void {
    const element = tag.closest("mtr, .equation")!;
    tag.textContent ||= `(${counts.prefix}${++counts.equation})`;
    const number = tag.textContent.replace(/^\((.*)\)$/, "$1");
    if (equationNumbers.has(number)) {
      warnings.push({
        line: lineOfElement(element),
        problem: `Two equations have the number ${number}.`,
        mend: "Replace each \\tag with a label."
      });
    }
    equationNumbers.add(number);
    const id = element.getAttribute("data-label") ?? "";
    add(element, {kind: "equation", id, number, label: `Equation ${number}`}, slug(`equation ${number}`));
  }

  for (const element of body.querySelectorAll("h2, h3, h4, h5, h6, [data-placement], .equation-number")) {
    if (headings.has(element)) numberHeading(element);
    else if (element.hasAttribute("data-placement")) numberExhibit(element);
    else if (element.classList.contains("equation-number")) numberEquation(element);
  }
  return targets;
}
