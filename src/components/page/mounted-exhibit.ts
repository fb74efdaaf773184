import type {ColumnTable} from "arquero";
import type {Presentation, Selection, TableModel, View} from "../exhibit.js";
import type {Report} from "../report.js";
import {builder} from "./dom.js";
import {downloadButton} from "./download.js";
import {draw, drawingElement} from "./draw.js";
import {type Choice, defaultChoice, exhibitNamed, type Numbered, placementOf, viewOf} from "./placement.js";
import {keepingPlace, nearViewport} from "./scrolling.js";

export interface PageContext {
  report: Report;
  presentation: Presentation;
  numbers: Numbered[];
  fetchDraws(scenario: string): Promise<ColumnTable>;
}

export interface MountedExhibit {
  element: HTMLElement;
  /** Whether it, or its stand-in, tells of other scenarios than those chosen, or of none yet. */
  isOutdated(): boolean;
  /** Whether it is drawn for the chosen scenarios, at the page's width. */
  isCurrent(): boolean;
  /** Draws it again only if the choice or the width has changed what it shows. */
  update(): void;
}

const NARROWEST = 280;

/** Gives a placed exhibit its download, and draws it if it is a standard one. */
export function mountExhibit(element: HTMLElement, context: PageContext, choice: () => Choice): MountedExhibit {
  const {report, presentation, numbers, fetchDraws} = context;
  const h = builder(document);
  const placement = placementOf(element);
  const exhibit = exhibitNamed(presentation, placement.name);
  const body = element.querySelector<HTMLElement>(".exhibit-body")!;
  const {id = placement.kind, label = placement.kind} = numbers.find(({anchor}) => anchor === element.id) ?? {};
  let table: TableModel | undefined = JSON.parse(
    body.querySelector("[data-table]")?.getAttribute("data-table") ?? "null"
  );
  const standIn = body.querySelector(".stand-in");
  const scenariosFor = (chosen: Choice): string =>
    JSON.stringify(exhibit && viewOf(report, exhibit, placement, chosen).scenarios);
  let shown: {scenarios?: string; width?: number} = {};
  if (standIn) shown = {scenarios: scenariosFor(defaultChoice(report, presentation))};

  const widthNow = (): number =>
    exhibit?.kind === "table" ? NARROWEST : Math.max(NARROWEST, Math.floor(element.clientWidth));
  const isOutdated = (): boolean => shown.scenarios !== scenariosFor(choice());
  const isCurrent = (): boolean => !exhibit || (!isOutdated() && shown.width === widthNow());

  const button = downloadButton(element, {label, fileName: `${report.assessment.id}-${id}`, table: () => table});
  button.hidden = !table && !standIn && !body.querySelector("svg");
  // A screen reader can press it from afar.
  button.addEventListener("click", update, {capture: true});

  const selections = new Map<string, Selection>();

  /** Draws it again from the draws themselves, once the reader is near. */
  async function explore(view: View): Promise<void> {
    if (exhibit?.kind !== "figure" || !exhibit.explore) return;
    const asked = shown;
    const [scenario] = view.scenarios;
    await nearViewport([element], 1);
    const draws = asked === shown && (await fetchDraws(scenario));
    if (!draws || asked !== shown) return;
    if (!selections.has(scenario)) selections.set(scenario, new Map());
    const explorer = exhibit.explore(report, view, draws, selections.get(scenario)!);
    keepingPlace(() => body.replaceChildren(explorer));
  }

  function update(): void {
    if (!exhibit || isCurrent()) return;
    const view = {...viewOf(report, exhibit, placement, choice()), width: widthNow()};
    shown = {scenarios: scenariosFor(choice()), width: view.width};
    try {
      const drawing = draw(report, exhibit, {...view, document, interactive: true});
      table = "table" in drawing ? drawing.table : undefined;
      button.hidden = "nothing" in drawing;
      if (placement.caption === undefined) element.querySelector(".exhibit-caption")!.textContent = drawing.caption;
      body.replaceChildren(drawingElement(document, drawing, numbers, label));
      if ("svg" in drawing) {
        explore({...view, document, interactive: true}).catch((error) =>
          body.append(h("p", {class: "observablehq--error"}, `The draws could not be loaded: ${String(error)}`))
        );
      }
    } catch (error) {
      // The last drawing must not stay, as it shows other scenarios than those now chosen.
      console.error(error);
      button.hidden = true;
      body.replaceChildren(h("p", {class: "observablehq--error"}, `This could not be drawn: ${String(error)}`));
    }
    element.removeAttribute("data-outdated");
  }

  return {element, isOutdated, isCurrent, update};
}
