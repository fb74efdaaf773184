import {builder} from "../../src/components/page/dom.js";
import {lineOfElement, type Remarks} from "./remarks.js";

/** Numbers the footnotes in the order of their first marks, and gathers them in a section at the end. */
export function gatherNotes(body: Element, {faults, warnings}: Remarks): void {
  const h = builder(body.ownerDocument);
  for (const inner of body.querySelectorAll("[data-note] :is([data-note-ref], [data-note])")) {
    faults.push({line: lineOfElement(inner), problem: "A footnote cannot have a footnote.", mend: "Join the two."});
  }
  const notes = new Map<string, Element>();
  for (const [i, note] of [...body.querySelectorAll("[data-note]")].entries()) {
    // An author's label has no spaces.
    const label = note.getAttribute("data-note") || `inline ${i}`;
    if (notes.has(label)) {
      faults.push({line: lineOfElement(note), problem: `Two footnotes are called [^${label}].`, mend: "Rename one."});
    }
    notes.set(label, note);
    if (note.localName === "span") note.replaceWith(h("sup", {"data-note-ref": label}));
    else note.remove();
  }

  const numbers = new Map<string, number>();
  const list = h("ol");
  for (const mark of body.querySelectorAll("[data-note-ref]")) {
    const label = mark.getAttribute("data-note-ref")!;
    const note = notes.get(label);
    if (!note) {
      const problem = `There is no footnote [^${label}], so its mark is shown as text.`;
      warnings.push({line: lineOfElement(mark), problem, mend: `Write it in a paragraph that starts "[^${label}]:".`});
      mark.replaceWith(`[^${label}]`);
      continue;
    }
    const isFirst = !numbers.has(label);
    if (isFirst) numbers.set(label, numbers.size + 1);
    const number = numbers.get(label)!;
    const link = h("a", {href: `#fn-${number}`, id: isFirst && `fnref-${number}`, role: "doc-noteref"}, String(number));
    mark.replaceWith(h("sup", {class: "footnote-ref"}, link));
    if (!isFirst) continue;
    const content = [...note.childNodes];
    const item = h(
      "li",
      {id: `fn-${number}`, "data-line": lineOfElement(note)},
      note.localName === "span" ? h("p", {}, content) : content
    );
    const back = h("a", {
      href: `#fnref-${number}`,
      class: "footnote-back",
      role: "doc-backlink",
      "aria-label": "Back to the text"
    });
    (item.lastElementChild?.localName === "p" ? item.lastElementChild : item).append(back);
    list.append(item);
  }
  for (const [label, note] of notes) {
    if (numbers.has(label)) continue;
    const problem = `Nothing refers to the footnote [^${label}], so it is left out.`;
    warnings.push({line: lineOfElement(note), problem, mend: `Put [^${label}] in the text, or remove the note.`});
  }
  if (numbers.size > 0)
    body.append(
      h("section", {class: "footnotes", role: "doc-endnotes"}, h("h2", {class: "unnumbered"}, "Notes"), list)
    );
}
