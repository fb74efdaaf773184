// A caption is a string, yet an author may put `ref(…)`, `tex` or a claim in it. Each is written there as a mark,
// between two characters of Unicode's private area, and becomes an element again once the string is in the document.
import {builder} from "./dom.js";
import {mathsElement} from "./maths.js";

export const MARK = /\uE000(ref|tex|claim) ([^\uE001]*)\uE001/;
const OUTGROWN = " [no longer borne out by the data]";
const TEXT_NODE = 3;

export function markOf(kind: "ref" | "tex" | "claim", value: string): string {
  return `\uE000${kind} ${value}\uE001`;
}

/** What follows the words of a claim whose test fails. */
export function outgrownNote(document: Document, words: string, isInSvg = false): Element {
  const tag = (isInSvg ? "tspan" : "strong") as "strong";
  return builder(document)(tag, {class: "outgrown-note", "data-outgrown": words}, OUTGROWN);
}

/** Lets an element be part of a string. */
export function withMark<T extends Element>(element: T, kind: "ref" | "tex", value: string): T {
  return Object.assign(element, {toString: () => markOf(kind, value)});
}

/** Text with its marks put into words, for an attribute or a download. */
export function withoutMarks(text: string, labelOf = (id: string): string => id): string {
  return text.replace(new RegExp(MARK, "g"), (_, kind, value) =>
    kind === "ref" ? labelOf(value) : kind === "claim" ? OUTGROWN : value
  );
}

export function textNodesIn(parent: Node): Text[] {
  return [...parent.childNodes].flatMap((node) => (node.nodeType === TEXT_NODE ? [node as Text] : textNodesIn(node)));
}

/** Turns the marks in an element's text into maths, and into references that are still to be completed. */
export function expandMarks(root: Element): void {
  const document = root.ownerDocument;
  for (const node of textNodesIn(root).filter(({data}) => MARK.test(data))) {
    const parts = node.data.split(MARK).flatMap((part, i, all): (string | Node)[] => {
      if (i % 3 !== 2) return i % 3 === 0 && part ? [part] : [];
      if (all[i - 1] === "ref") return [builder(document)("a", {"data-ref": part})];
      const isInSvg = Boolean(node.parentElement!.closest("svg"));
      if (all[i - 1] === "claim") return [outgrownNote(document, part, isInSvg)];
      // An SVG cannot hold MathML.
      return [isInSvg ? part : mathsElement(document, part)];
    });
    node.replaceWith(...parts);
  }
}
