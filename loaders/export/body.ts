import {builder} from "../../src/components/page/dom.js";
import {liftFromParagraph} from "../manuscript/arrange.js";
import {noteClaims} from "../manuscript/claims.js";
import {foldCode, tagCode} from "../manuscript/code.js";
import {isElement, parseNodes} from "../markup.js";
import {type Outcome, withDependents} from "../notebook/live.js";
import type {Cell} from "../notebook/notebook.js";

const BLOCKS = "figure, div, form, table, pre";

export interface RunCells {
  cells: Cell[];
  outcomes: Outcome[];
  live: Set<Cell>;
}

/** A report's text with what each cell showed. A live cell keeps its marker, around what it showed. */
export function fillCells(
  document: Document,
  html: string,
  {cells, outcomes, live}: RunCells,
  showCode = false
): HTMLElement {
  const body = builder(document)("div", {}, parseNodes(document, html));
  const goingOn = withDependents(
    cells,
    cells.filter((_, i) => outcomes[i].generates === "going on")
  );
  for (const marker of body.querySelectorAll("[data-cell]")) {
    const index = Number(marker.getAttribute("data-cell"));
    const cell = cells[index];
    const {markup} = outcomes[index];
    // Plot numbers its ids from one, here and again in the browser.
    marker.append(...parseNodes(document, (markup ?? "").replace(/\bplot-(?=(clip|marker)-\d)/g, "built-")));
    noteClaims(marker, index);
    for (const element of marker.querySelectorAll(
      "[data-placement], [data-ref], [data-absent], [data-claim], .equation, [src], [href]"
    )) {
      element.setAttribute("data-line", String(cell.line));
    }
    for (const group of marker.querySelectorAll("g[aria-label]:not([role])")) group.setAttribute("role", "group");
    if (markup === null) marker.setAttribute("data-needs-browser", "");
    if (markup && goingOn.has(cell)) marker.setAttribute("data-goes-on", "");
    const isBlock = cell.mode !== "inline" || marker.querySelector(BLOCKS);
    if (isBlock) liftFromParagraph(marker);
    if (showCode && cell.written && !marker.querySelector("[data-rest], [data-finding]")) {
      if (isBlock) foldCode(marker, cell.written);
      else if (marker.textContent) tagCode(marker, cell.written, live.has(cell) ? undefined : marker.textContent);
    }
    if (!live.has(cell)) marker.replaceWith(...marker.childNodes);
  }
  for (const paragraph of body.querySelectorAll("p")) {
    if (![...paragraph.childNodes].some((node) => isElement(node) || node.textContent?.trim())) paragraph.remove();
  }
  return body;
}
