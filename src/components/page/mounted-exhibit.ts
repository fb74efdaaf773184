import type {ColumnTable} from "arquero";
import type {Presentation, Selection, TableModel, View} from "../exhibit.js";
import type {Report} from "../report.js";
import {builder} from "./dom.js";
import {downloadButton} from "./download.js";
import {draw, drawingElement} from "./draw.js";
import {type Choice, exhibitNamed, type Numbered, placementOf, viewOf} from "./placement.js";
import {nearViewport} from "./scrolling.js";

export interface PageContext {
  report: Report;
  presentation: Presentation;
  numbers: Numbered[];
  fetchDraws(scenario: string): Promise<ColumnTable>;
}

export interface MountedExhibit {
  element: HTMLElement;
  /** Draws it again only if the choice or the width has changed what it shows. */
  update(choice: Choice): void;
}

const NARROWEST = 280;

/** Gives a placed exhibit its download, and draws it if it is a standard one. */
export function mountExhibit(element: HTMLElement, context: PageContext): MountedExhibit {
  const {report, presentation, numbers, fetchDraws} = context;
  const h = builder(document);
  const placement = placementOf(element);
  const exhibit = exhibitNamed(presentation, placement.name);
  const body = element.querySelector<HTMLElement>(".exhibit-body")!;
  const {id = placement.kind, label = placement.kind} = numbers.find(({anchor}) => anchor === element.id) ?? {};
  let table: TableModel | undefined = JSON.parse(
    body.querySelector("[data-table]")?.getAttribute("data-table") ?? "null"
  );
  let shown: string | undefined;

  const button = downloadButton(element, {label, fileName: `${report.assessment.id}-${id}`, table: () => table});
  button.hidden = !table && !body.querySelector("svg");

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
    body.replaceChildren(exhibit.explore(report, view, draws, selections.get(scenario)!));
  }

  function update(choice: Choice): void {
    if (!exhibit) return;
    const width = exhibit.kind === "table" ? NARROWEST : Math.max(NARROWEST, Math.floor(element.clientWidth));
    const view = {...viewOf(report, exhibit, placement, choice), width};
    if (shown === JSON.stringify(view)) return;
    shown = JSON.stringify(view);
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
    body.style.minHeight = "";
    element.removeAttribute("data-outdated");
  }

  return {element, update};
}
