import type {OutgrownClaim} from "../../src/components/changes/changes.js";
import {expandMarks, MARK, markOf} from "../../src/components/page/marks.js";
import {parseNodes} from "../markup.js";
import {type Cell, lineOf} from "../notebook/notebook.js";
import {wordsOf} from "./arrange.js";
import {originOf} from "./origins.js";
import {lineOfElement, type Remark, type Remarks} from "./remarks.js";
import {inlineReader} from "./syntax/index.js";
import type {Manuscript} from "./type.js";

/** Reads the Markdown in the words of each claim. */
export function readClaims(body: Element, manuscript: Manuscript, remarks: Remarks): void {
  const claims = [...body.querySelectorAll("[data-claim]")];
  if (claims.length === 0) return;
  const read = inlineReader(manuscript, remarks);
  for (const claim of claims) {
    // What a mark holds is not Markdown.
    const words = claim
      .getAttribute("data-claim")!
      .replace(new RegExp(MARK, "g"), (mark) => mark.replace(/[!-/:-@[-`{-~]/g, (sign) => `&#${sign.charCodeAt(0)};`));
    const nodes = parseNodes(body.ownerDocument, read(words, lineOfElement(claim)));
    if (claim.closest("[data-cell]")) claim.replaceChildren(...nodes);
    else claim.replaceWith(...nodes);
  }
}

/** Has each failed claim in what a cell showed remember that cell. */
export function noteClaims(shown: Element, index: number): void {
  if (shown.textContent.includes(markOf("claim", "").slice(0, -1))) {
    // The parser cuts text at each entity.
    shown.normalize();
    expandMarks(shown);
  }
  for (const note of shown.querySelectorAll("[data-outgrown]")) note.setAttribute("data-of-cell", String(index));
}

/** The claims of a finished report whose tests fail. */
export function outgrownClaims(body: Element, cells: Cell[], {origins}: Manuscript): OutgrownClaim[] {
  return [...body.querySelectorAll("[data-of-cell]")].map((note) => {
    const [cell, written] = [cells[Number(note.getAttribute("data-of-cell"))], note.getAttribute("data-outgrown")!];
    for (const name of ["data-of-cell", "data-outgrown"]) note.removeAttribute(name);
    const line = cell.line + (cell.mode === "inline" ? 0 : lineOf(cell.source, written.slice(0, 20)) - 1);
    const said = note.previousElementSibling;
    const words = said?.matches(".outgrown") && note.previousSibling === said ? wordsOf(said) : written;
    return {words, ...(cell.file ? {file: cell.file, line} : originOf(line, origins))};
  });
}

export function claimWarning({words, file, line}: OutgrownClaim): Remark {
  const problem = `The data no longer bear out "${words}", so the report marks those words.`;
  return {file, line, problem, mend: "Reword the claim, and its test."};
}
