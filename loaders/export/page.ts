import {CALL_NAMES} from "../../src/components/page/calls.js";
import {builder} from "../../src/components/page/dom.js";
import type {Drawing} from "../../src/components/page/draw.js";
import {exhibitNamed, foldTable, placementOf} from "../../src/components/page/placement.js";
import type {SidePage} from "../../src/components/page/sidebar.js";
import {escapeText, markupOf} from "../markup.js";
import {withDependents} from "../notebook/live.js";
import type {Cell} from "../notebook/notebook.js";
import type {Subject} from "../notebook/scope.js";
import type {ComposedReport} from "./compose.js";
import {standIn} from "./stand-in.js";

/** After a code block, this makes Markdown take the rest of the line as HTML again. */
const RESUME_HTML = "<div hidden></div>";

export interface PageParts {
  /** By anchor. They give the captions and the stand-ins that the page has until the browser draws. */
  drawings: Map<string, Drawing>;
  sidePages: SidePage[];
}

/** The report as Framework Markdown: its numbered text, around the cells that run in the browser. */
export function pageMarkdown(composed: ComposedReport, {report, presentation}: Subject, parts: PageParts): string {
  const body = composed.body.cloneNode(true) as HTMLElement;
  const h = builder(body.ownerDocument);
  for (const element of body.querySelectorAll("[data-placement]")) {
    const drawing = parts.drawings.get(element.id);
    if (!drawing) continue;
    const {name, caption} = placementOf(element);
    const exhibit = exhibitNamed(presentation, name);
    const holder = element.querySelector(".exhibit-body")!;
    if (caption === undefined) element.querySelector(".exhibit-caption")!.textContent = drawing.caption;
    if (exhibit?.kind === "table" && exhibit.folded) foldTable(element);
    else holder.append(standIn(body.ownerDocument, drawing));
  }

  keepAddresses(body);
  const link = (href: string, text: string, style?: string) => h("a", {href, rel: "external", class: style}, text);
  const masthead = body.querySelector(".masthead")!;
  masthead.append(
    h(
      "p",
      {class: "actions", "data-numbers": JSON.stringify(composed.numbers)},
      parts.sidePages.map(({name, invitation}) => link(`${name}.html`, invitation, "prominent")),
      link("report.html", "One file, to print"),
      link("report.docx", "Word"),
      link("summary.csv", "Summary as CSV")
    ),
    h(
      "noscript",
      {},
      "This page draws its tables and figures with a script. ",
      link("report.html", "This one needs none.")
    )
  );
  if (report.assessment.scenarios.length > 1) masthead.after(h("div", {class: "scenario-bar"}));

  const {cells, files} = composed;
  const onDraws = withDependents(
    cells,
    cells.filter(({inputs}) => inputs.includes("draws"))
  );
  function liveCell(element: Element): string | undefined {
    if (!element.hasAttribute("data-cell")) return undefined;
    const cell = cells[Number(element.getAttribute("data-cell"))];
    const anchors = [...element.querySelectorAll("[data-placement]")].map(({id}) => id).join(" ");
    const waits = onDraws.has(cell) && (element.hasChildNodes() || element.hasAttribute("data-needs-browser"));
    const code = cellMarkdown(cell, files.addresses);
    const isHeld = anchors || waits || element.querySelector("[data-claim]");
    // Framework patches a page by counting the children of `main`, so no cell may add to them.
    if (cell.mode === "inline" && !isHeld && element.parentNode !== body) return code;
    // What the cell showed when the site was built holds its place, and its anchors, until it has run again.
    const tag = element.localName;
    const built = isHeld ? markupOf(h(tag as "div", {class: "built"}, [...element.childNodes])) : "";
    return `<${tag} data-anchors="${escapeText(anchors)}"${waits ? " data-uses-draws" : ""}>${built}${code}</${tag}>`;
  }
  return RESUME_HTML + [...body.childNodes].map((node) => markupOf(node, liveCell)).join("");
}

/** Framework decodes and encodes each address that is not marked as external, which turns %26 into %2526. */
function keepAddresses(body: Element): void {
  for (const element of body.querySelectorAll("a[href], img[src], audio[src], video[src], source[src], link[href]")) {
    const address = element.getAttribute("href") ?? element.getAttribute("src")!;
    const isOnWeb = /^(\w+:|\/\/)/.test(address);
    if (!isOnWeb && !/^#.*%/.test(address)) continue;
    const opens = isOnWeb && element.localName === "a";
    const rel = element.getAttribute("rel") ?? (opens ? "noopener noreferrer" : "");
    if (!/\bexternal\b/.test(rel)) element.setAttribute("rel", `external ${rel}`.trim());
    if (opens && !element.hasAttribute("target")) element.setAttribute("target", "_blank");
  }
}

/** The calls that the page defines, used or not, so that an edit in a preview need not run their cell again. */
export function callsNeeded({cells}: ComposedReport): string[] {
  return CALL_NAMES.filter((name) => !cells.some(({outputs}) => outputs.includes(name)));
}

function cellMarkdown({source, mode}: Cell, addresses: Map<string, string>): string {
  // Framework writes cells into a script element, which this would end.
  let code = source.replace(/<\/(script)/gi, "<\\/$1");
  for (const [name, address] of addresses) {
    for (const quote of `"'`) code = code.replaceAll(quote + name + quote, () => quote + address + quote);
    code = code.replaceAll(`src=${name}`, () => `src=${address}`);
  }
  if (mode === "inline") return `\${${code}}`;
  const fence = "`".repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `\n\n${fence}${mode === "jsx" ? "jsx" : "js"}\n${code}\n${fence}\n\n${RESUME_HTML}`;
}
