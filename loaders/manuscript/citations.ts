import {builder} from "../../src/components/page/dom.js";
import {textNodesIn} from "../../src/components/page/marks.js";
import {suggestNames} from "../../src/components/page/names.js";
import {escapeText, fragmentOf, isText, parseNodes} from "../markup.js";
import {type Bibliography, itemOf} from "./bibliography.js";
import type {FrontMatter} from "./front-matter.js";
import {type CitedItem, type Cluster, formatCitations, type Item} from "./libraries.js";
import {unprintedFields} from "./printing.js";
import type {Remarks} from "./remarks.js";
import {KEY} from "./syntax/citations.js";

const LOCATORS = Object.entries({
  page: "pp?|pages?",
  chapter: "chaps?|chapters?",
  section: "secs?|sections?",
  volume: "vols?|volumes?"
});

/** A number with no name is a page, unless more than punctuation follows it. */
const LOCATOR = /^\s*,?\s*(?:([a-z]+)\.?\s*)?(\d+(?:(?:[-–]+|,\s?)\d+)*)(?=\s*$|,\s)/i;

/** The author's words around a key may hold maths and links, so the processor is given this with a number instead. */
const WORDS = /\uE002(\d+)\uE003/;

export function isNoteStyle({style}: Bibliography): boolean {
  return /<style\b[^>]*\bclass="note"/.test(style);
}

/** The keys of `nocite`, which are listed though the text does not cite them. */
export function uncitedKeys(
  {nocite = "", lines}: FrontMatter,
  {sources, isWhole}: Bibliography,
  {faults}: Remarks
): string[] {
  if (nocite.includes("@*")) return [...sources.keys()];
  return [...nocite.matchAll(new RegExp(KEY, "gu"))].flatMap(([, , braced, key = braced]) => {
    if (sources.has(key)) return [key];
    if (isWhole)
      faults.push({
        line: lines.nocite,
        problem: `The bibliography has no key "${key}".`,
        mend: suggestNames(key, [...sources.keys()])
      });
    return [];
  });
}

/** Writes each citation, and the reference list, in the bibliography's style. */
export function writeCitations(
  body: Element,
  frontMatter: FrontMatter,
  bibliography: Bibliography,
  remarks: Remarks
): void {
  const items = new Map<string, Item>();
  // An item may have two keys, and the processor knows it by one.
  function idOf(key: string): string {
    const item = items.get(key) ?? itemOf(bibliography, key, remarks);
    items.set(key, item).set(item.id, item);
    return item.id;
  }
  const uncited = uncitedKeys(frontMatter, bibliography, remarks).map(idOf);
  const citations = citationsInOrder(body).filter(({children}) =>
    [...children].every((mention) => bibliography.sources.has(mention.getAttribute("data-cite")!))
  );
  if (citations.length + uncited.length === 0) return;

  const layout = /<citation\b[^]*<\/citation>/.exec(bibliography.style)![0];
  const hasLocators = bibliography.style.includes('variable="locator"');
  const isNumeric =
    /citation-format="numeric"/.test(bibliography.style) || /<(text|number)[^>]*"citation-number"/.test(layout);
  const words: Node[][] = [];
  const isInNotes = isNoteStyle(bibliography);
  const isNarrative = (citation: Element): boolean => citation.getAttribute("data-form") === "narrative";
  const clusters = citations.map((citation, i): Cluster => ({
    citationID: String(i),
    citationItems: [...citation.children].map((mention) =>
      citedItem(mention, idOf(mention.getAttribute("data-cite")!), hasLocators, words)
    ),
    properties: {
      noteIndex: isInNotes ? Number(citation.closest(".footnotes li[id]")?.id.slice(3) ?? 0) : 0,
      // A "see" must stay before the work that it was written before.
      unsorted: [...citation.children].some(({firstChild}) => firstChild!.textContent!.trim()),
      ...(isNarrative(citation) && !isNumeric && {mode: "composite"})
    }
  }));
  const citing = {style: bibliography.style, lang: frontMatter.lang, items: [...items], clusters, uncited};
  const {written, listed, entries} = formatCitations(citing);

  const document = body.ownerDocument;
  const h = builder(document);
  const nodesOf = (html: string): Node[] =>
    parseNodes(document, html.replace(/,? (?:and|&#38;) et al\.|, et al\.(?= \d)/g, " et al."));
  for (const [i, html] of written.entries()) {
    const citation = citations[i];
    const cited = clusters[i].citationItems.map(({id}) => items.get(id)!);
    // The processor repeats a suffix after the authors of a narrative citation.
    const text = html.replace("[NO_PRINTED_FORM]", "").replace(/,? ?(\uE002\d+\uE003)(?=.*\1)/, "");
    citation.replaceChildren(...nodesOf(listed.length > 0 ? withLinks(text, cited, isNumeric && listed) : text));
    if (isNumeric && isNarrative(citation)) citation.prepend(authorsOf(cited[0]) + (html.includes("<sup>") ? "" : " "));
    citation.normalize();
    for (const node of textNodesIn(citation)) {
      node.replaceWith(
        ...node.data.split(WORDS).flatMap((part, i): (Node | string)[] => (i % 2 ? words[Number(part)] : [part]))
      );
    }
  }
  const list = body.querySelector("#refs");
  list?.classList.add("references");
  const unprinted: {id: string; fields: string[]}[] = [];
  for (const [i, html] of entries.entries()) {
    const inline = html
      .replace(/<\/?div\b[^>]*>/g, " ")
      .replace(/[ \n]+/g, " ")
      .trim();
    const entry = h("p", {class: "reference", id: anchorOf(listed[i])}, nodesOf(inline));
    list?.append(entry);
    // A style that the author chose leaves out what it is meant to.
    const fields = frontMatter.csl ? [] : unprintedFields(items.get(listed[i])!, entry.textContent);
    if (fields.length > 0) unprinted.push({id: listed[i], fields});
  }
  if (unprinted.length > 0) {
    const {file, line} = bibliography.sources.get(unprinted[0].id)!;
    const parts = unprinted.map(({id, fields}) => `the ${fields.join(" and ")} of "${id}"`);
    const mend = "Move what matters to a field that is printed, or name a style with csl.";
    remarks.warnings.push({file, line, problem: `The list of references leaves out ${parts.join(", ")}.`, mend});
  }
  // An address in someone else's file of references must not run a script.
  for (const link of body.querySelectorAll(":is(.reference, .citation) a[href]")) {
    if (!/^(https?:|ftp:|#ref-)/i.test(link.getAttribute("href")!)) link.replaceWith(...link.childNodes);
  }
}

/** A citation in a footnote counts from where the note is marked. */
function citationsInOrder(body: Element): Element[] {
  const notes = new Map([...body.querySelectorAll(".footnotes li[id]")].map((note) => [note.id, note]));
  const found = [...body.querySelectorAll(".citation, .footnote-ref > a")].flatMap((element) =>
    element.localName === "a"
      ? [...(notes.get(fragmentOf(element.getAttribute("href")!))?.querySelectorAll(".citation") ?? [])]
      : [element]
  );
  return [...new Set(found)].filter((citation) => citation.firstElementChild?.hasAttribute("data-cite"));
}

const anchorOf = (id: string): string => `ref-${id.replace(/\s+/g, "-")}`;

/** Links each part of a citation to its entry. `numbered` lists the entries of a style that cites by number. */
function withLinks(html: string, cited: Item[], numbered: string[] | false): string {
  const link = (text: string, item?: Item): string =>
    item ? `<a href="#${escapeText(anchorOf(item.id))}" role="doc-biblioref">${text}</a>` : text;
  if (numbered)
    return html.replace(/(?<![#\d\uE002]|\. )\d+/g, (n) =>
      link(
        n,
        cited.find(({id}) => id === numbered[Number(n) - 1])
      )
    );
  if (html.includes("<a ")) return html;
  const left = new Set(cited);
  const parts = cited.length > 1 ? html.split(/(?<!&#?\w+); /) : [html];
  if (parts.some((part) => part.split("</").length !== part.split(/<\w/).length)) return link(html, cited[0]);
  return parts
    .map((part) => {
      // The style may have sorted them.
      const named = [...left].filter(
        (item) => cited.length === 1 || part.includes(authorsOf(item).split(/ and | et al/)[0])
      );
      const item =
        named.find(({issued}) => part.includes(/\d{4}/.exec(JSON.stringify(issued ?? ""))?.[0] ?? "")) ?? named[0];
      left.delete(item);
      return link(part, item);
    })
    .join("; ");
}

/** Adds the mention's prefix and suffix to `words`. */
function citedItem(mention: Element, id: string, hasLocators: boolean, words: Node[][]): CitedItem {
  const [before, after] = mention.children;
  function marked(element: Element): string {
    const nodes = textNodesIn(element);
    if (!element.textContent.trim()) return "";
    nodes[0].data = nodes[0].data.trimStart();
    nodes.at(-1)!.data = nodes.at(-1)!.data.trimEnd();
    return `\uE002${words.push([...element.childNodes]) - 1}\uE003`;
  }
  const first = after.firstChild && isText(after.firstChild) ? after.firstChild : {data: ""};
  const [whole, name = "p", pages] = LOCATOR.exec(first.data) ?? [];
  const label =
    whole && hasLocators ? LOCATORS.find(([, names]) => new RegExp(`^(${names})$`).test(name))?.[0] : undefined;
  if (label) first.data = first.data.slice(whole!.length);
  const hasComma =
    /^\s*,/.test(first.data) || (!label && mention.parentElement!.getAttribute("data-form") === "narrative");
  const gap = hasComma ? ", " : /^\s/.test(first.data) ? " " : "";
  first.data = first.data.replace(/^\s*,/, "");
  const [prefix, suffix] = [marked(before), marked(after)];
  return {
    id,
    prefix: prefix && `${prefix} `,
    suffix: suffix && gap + suffix,
    ...(label && {label, locator: pages.replace(/-{2,}/g, "-")}),
    "suppress-author": mention.getAttribute("data-form") === "year"
  };
}

/** For "@key found…" in a style whose citations name nobody. */
export function authorsOf({author, editor, title = ""}: Item): string {
  const people = (author ?? editor ?? []) as Record<string, string>[];
  const names = people.map((name) => name.literal ?? [name["non-dropping-particle"], name.family].join(" ").trim());
  return names.length > 2 || names[1] === "et al." ? `${names[0]} et al.` : names.join(" and ") || String(title);
}
