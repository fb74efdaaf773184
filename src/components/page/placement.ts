import type {Exhibit, Presentation, View} from "../exhibit.js";
import {scenarioNames} from "../kit/scenario.js";
import type {Report} from "../report.js";
import {builder, type Child} from "./dom.js";
import {CallError, checkOptions, knownName, listOf} from "./names.js";

/** A table or figure where the author put it. It travels in its element's `data-placement`. */
export interface Placement {
  kind: "table" | "figure";
  /** The standard exhibit that it shows. An author's own has none. */
  name?: string;
  id?: string;
  scenarios?: string[];
  only?: string[];
  caption?: string;
  alt?: string;
}

export interface ExhibitOptions {
  scenarios?: string | string[];
  only?: string | string[];
  caption?: string;
  id?: string;
}

/** Where a numbered exhibit is, and what it is called. */
export interface Numbered {
  id: string;
  anchor: string;
  label: string;
  name?: string;
}

/** The reader's choice: one scenario for exhibits that show one, and several for those that compare. */
export interface Choice {
  scenario: string;
  compare: string[];
}

export const KIND_NAMES = {table: "Table", figure: "Figure"};

/** What stands for an exhibit that has nothing to show, and for a reference to it. */
export const ABSENT = "[not shown for these data]";

export const WARNINGS_ANCHOR = "report-warnings";

export function defaultChoice(report: Report, presentation: Presentation): Choice {
  return {scenario: scenarioNames(report)[0], compare: presentation.defaultScenarios(report)};
}

export function exhibitNamed(presentation: Presentation, name: string | undefined): Exhibit | undefined {
  return presentation.exhibits.find((exhibit) => exhibit.name === name);
}

/** Checks every name in an author's call. It gives null for a standard exhibit that has nothing to show here. */
export function place(
  report: Report,
  presentation: Presentation,
  name: string,
  options: ExhibitOptions
): Placement | null {
  const {scenarios, only, caption, id} = checkOptions(options, ["scenarios", "only", "caption", "id"]);
  const usable = (): string[] => presentation.exhibits.filter((other) => other.applies(report)).map(({name}) => name);
  const exhibit =
    exhibitNamed(presentation, name) ?? exhibitNamed(presentation, knownName(name, usable(), "table or figure"))!;
  if (!exhibit.applies(report)) return null;
  const checked = (names: string | string[] | undefined, known: string[], what: string): string[] | undefined => {
    if (names === undefined) return undefined;
    if (listOf(names).length === 0) throw new CallError(`The list of each ${what} is empty.`, "Fill it or remove it.");
    return listOf(names).map((item) => knownName(item, known, what));
  };
  const fixed = checked(scenarios, scenarioNames(report), "scenario");
  if (exhibit.scope === "one" && fixed && fixed.length > 1) {
    throw new CallError(`"${name}" shows one scenario at a time.`, "Place it once for each scenario.", name);
  }
  const subjects = checked(only, exhibit.subjects?.(report) ?? [], `subject of "${name}" called`);
  return {kind: exhibit.kind, name, id, scenarios: fixed, only: subjects, caption};
}

export function viewOf(
  report: Report,
  exhibit: Exhibit,
  {scenarios, only}: Placement,
  choice: Choice
): Pick<View, "scenarios" | "only"> {
  const all = scenarioNames(report);
  const wanted = scenarios ?? {one: [choice.scenario], chosen: choice.compare, all}[exhibit.scope];
  return {scenarios: all.filter((name) => wanted.includes(name)), only};
}

/** The element of a placement, before it is numbered and drawn. */
export function placementElement(document: Document, placement: Placement, content?: Child): HTMLElement {
  const h = builder(document);
  const caption = h("figcaption", {}, h("span", {class: "exhibit-caption"}, placement.caption));
  const body = h("div", {class: "exhibit-body"}, content);
  return h(
    "figure",
    {class: `exhibit exhibit-${placement.kind}`, "data-placement": JSON.stringify(placement)},
    placement.kind === "table" ? [caption, body] : [body, caption]
  );
}

export function placementOf(element: Element): Placement {
  return JSON.parse(element.getAttribute("data-placement")!);
}

export function showNumber(element: Element, {anchor, label}: Numbered): void {
  element.id = anchor;
  const link = builder(element.ownerDocument)("a", {class: "exhibit-label", href: `#${anchor}`}, `${label}.`);
  element.querySelector(":scope > figcaption")!.prepend(link, " ");
}

export function foldTable(element: Element): void {
  const h = builder(element.ownerDocument);
  element.append(h("details", {}, h("summary", {}, "Show the table"), element.querySelector(".exhibit-body")));
}
