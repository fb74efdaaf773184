import {builder} from "../../src/components/page/dom.js";
import {draw, type Drawing, drawingElement} from "../../src/components/page/draw.js";
import {defaultChoice, exhibitNamed, placementOf, viewOf} from "../../src/components/page/placement.js";
import {CODE_FOLDS} from "../manuscript/code.js";
import {PRINT_WIDTH} from "../notebook/notebook.js";
import type {Subject} from "../notebook/scope.js";
import type {ComposedReport} from "./compose.js";
import {MEDIA} from "./files.js";
import {splitWideTable} from "./table-layout.js";

/** Every standard exhibit as it is for the default scenarios, by anchor. `kept` holds those drawn of the same results. */
export function drawExhibits(
  {body}: ComposedReport,
  {report, presentation}: Subject,
  kept: Map<string, Drawing>
): Map<string, Drawing> {
  const choice = defaultChoice(report, presentation);
  const drawings = new Map<string, Drawing>();
  for (const element of body.querySelectorAll("[data-placement]")) {
    const placement = placementOf(element);
    const exhibit = exhibitNamed(presentation, placement.name);
    if (!exhibit) continue;
    const view = {...viewOf(report, exhibit, placement, choice), width: PRINT_WIDTH, interactive: false};
    const key = JSON.stringify([element.id, exhibit.name, view]);
    if (!kept.has(key)) kept.set(key, draw(report, exhibit, {...view, document: body.ownerDocument}));
    drawings.set(element.id, kept.get(key)!);
  }
  return drawings;
}

/** The report as it goes on paper: with its drawings, and nothing that needs a script. */
export function onPaper(composed: ComposedReport, drawings: Map<string, Drawing>): HTMLElement {
  const body = composed.body.cloneNode(true) as HTMLElement;
  for (const element of body.querySelectorAll("[data-placement]")) {
    const {caption} = placementOf(element);
    element.removeAttribute("data-placement");
    const drawing = drawings.get(element.id);
    if (!drawing) continue;
    const {label} = composed.numbers.find(({anchor}) => anchor === element.id)!;
    if (caption === undefined) element.querySelector(".exhibit-caption")!.textContent = drawing.caption;
    element
      .querySelector(".exhibit-body")!
      .append(drawingElement(body.ownerDocument, drawing, composed.numbers, label));
  }
  for (const element of body.querySelectorAll("[data-site-only], script")) element.remove();
  for (const fold of body.querySelectorAll(`details:not(${CODE_FOLDS})`)) fold.setAttribute("open", "");
  for (const cell of body.querySelectorAll("[data-cell]")) freeze(cell);
  for (const media of body.querySelectorAll(MEDIA)) media.replaceWith(note(media, "span", NEEDS_BROWSER));
  for (const element of body.querySelectorAll("*")) {
    for (const name of element.getAttributeNames()) if (/^on|^data-table$/.test(name)) element.removeAttribute(name);
  }
  for (const table of body.querySelectorAll("table")) splitWideTable(table);
  return body;
}

const NEEDS_BROWSER = "[This part needs a browser. See it on the site.]";

function note(near: Element, tag: "span" | "p", text: string): HTMLElement {
  return builder(near.ownerDocument)(tag, {class: "cell-note"}, text);
}

/** Says plainly what an interactive cell loses on paper. */
function freeze(cell: Element): void {
  const say = (text: string): HTMLElement => note(cell, cell.localName === "span" ? "span" : "p", text);
  if (cell.hasAttribute("data-needs-browser")) cell.append(say(NEEDS_BROWSER));
  if (cell.hasAttribute("data-goes-on")) cell.append(say(" [This goes on changing on the site.]"));
  for (const control of cell.querySelectorAll("form")) {
    const table = control.querySelector("table");
    for (const box of table?.querySelectorAll("input") ?? []) box.remove();
    const label = control.querySelector("label")?.textContent.trim() || "A control";
    const value = control.getAttribute("data-value");
    if (table) control.replaceWith(table, say("[The table may go on. See the whole of it on the site.]"));
    else
      control.replaceWith(say(`[${label}${value ? ` is set to ${value} here, and` : ""} can be changed on the site.]`));
  }
  cell.replaceWith(...cell.childNodes);
}
