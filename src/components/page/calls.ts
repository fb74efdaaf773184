import {type ColumnTable, from} from "arquero";
import type {Presentation} from "../exhibit.js";
import {scenarioNames} from "../kit/scenario.js";
import {type Report, rowsOf} from "../report.js";
import {fitted} from "../waiting.js";
import {claimCall} from "./claim.js";
import {builder} from "./dom.js";
import {describeImage} from "./draw.js";
import {withMark, withoutMarks} from "./marks.js";
import {mathsElement} from "./maths.js";
import {CallError, checkOptions, knownName, listOf} from "./names.js";
import {ABSENT, type ExhibitOptions, place, placementElement} from "./placement.js";
import {quotingCalls} from "./quote.js";
import {tableElement} from "./table.js";
import {tableOfRows} from "./table-of-rows.js";

export const CALL_NAMES = [
  ...["estimate", "interval", "result", "printed", "check", "lookup", "claim"],
  ...["exhibit", "finding", "rest", "ref", "figure", "table", "draws", "trajectories", "tex"]
];

export interface CallContext {
  report: Report;
  presentation: Presentation;
  document: Document;
  loadDraws(scenario: string): Promise<ColumnTable>;
}

/**
 * What `report.md` can call, the same at build time and in the browser. Calls that place or refer to an exhibit return
 * a marker, which is filled in once the whole report is known.
 */
export function notebookCalls(context: CallContext): Record<string, unknown> {
  const {report, presentation, document} = context;
  const h = builder(document);
  const names = scenarioNames(report);
  const scenarioNamed = (name: unknown = names[0]): string => knownName(name, names, "scenario");

  const tex =
    (display: boolean) =>
    (strings: TemplateStringsArray, ...values: unknown[]): HTMLElement => {
      // In TeX, the sign of a quoted percentage would start a comment.
      const parts = values.map((value) => withoutMarks(String(value)).replace(/(?<=\d)%/g, "\\%"));
      const source = String.raw(strings, ...parts);
      return withMark(mathsElement(document, source, display), "tex", source);
    };

  return {
    ...quotingCalls(report),
    claim: claimCall(document),
    exhibit(name: string, options: ExhibitOptions = {}) {
      const placement = place(report, presentation, name, options);
      if (placement) return placementElement(document, placement);
      return h("span", {class: "exhibit-empty", "data-absent": options.id ?? name}, `${name} ${ABSENT}`);
    },
    finding: () => h("div", {"data-finding": true}),
    rest(options: {except?: string | string[]} = {}) {
      const known = presentation.exhibits.map(({name}) => name);
      const {except = []} = checkOptions(options, ["except"]);
      return h("div", {"data-rest": JSON.stringify(listOf(except).map((n) => knownName(n, known, "table or figure")))});
    },
    ref: (id: string) => withMark(h("a", {"data-ref": String(id)}), "ref", String(id)),
    figure(chart: Element, options: {caption?: string; alt?: string; id?: string} = {}) {
      const {id, caption, alt = caption} = checkOptions(options, ["caption", "alt", "id"]);
      if (!chart?.nodeType) throw new CallError("A figure needs a chart.", "Pass it the result of Plot.plot.");
      const image = h("div", {}, chart);
      describeImage(image, alt ?? "");
      return placementElement(document, {kind: "figure", id, caption: required(caption, "figure"), alt}, image);
    },
    table(rows: Iterable<Record<string, unknown>>, options: {caption?: string; id?: string} = {}) {
      const {id, caption} = checkOptions(options, ["caption", "id"]);
      const model = tableOfRows([...rows]);
      const element = tableElement(model, {document, label: caption});
      element.setAttribute("data-table", JSON.stringify({...model, rows: []}));
      return placementElement(document, {kind: "table", id, caption: required(caption, "table")}, element);
    },
    draws: (scenario?: string) => context.loadDraws(scenarioNamed(scenario)),
    trajectories: (scenario?: string) =>
      from(rowsOf(report, "trajectories", [fitted(report, scenarioNamed(scenario))])),
    tex: Object.assign(tex(false), {block: tex(true), options: ({displayMode = false} = {}) => tex(displayMode)})
  };
}

function required(caption: string | undefined, call: string): string {
  if (caption) return String(caption);
  throw new CallError(`This ${call} has no caption.`, `Write ${call}(…, {caption: "…"}).`, `${call}(`);
}
