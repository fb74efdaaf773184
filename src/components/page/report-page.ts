import type {ColumnTable} from "arquero";
import {toCsv} from "../csv.js";
import {scenarioNames} from "../kit/scenario.js";
import {presentationOf} from "../presentation.js";
import {WAITING} from "../waiting.js";
import {notebookCalls} from "./calls.js";
import {choiceControl, readChoice, writeChoice} from "./choice.js";
import {unpackReport} from "./data.js";
import {saveCsv} from "./download.js";
import {drawingQueue} from "./drawing-queue.js";
import {expandMarks, withoutMarks} from "./marks.js";
import {mountExhibit, type MountedExhibit, type PageContext} from "./mounted-exhibit.js";
import {ABSENT, type Choice, defaultChoice, type Numbered, placementOf, showNumber} from "./placement.js";
import {keptDraws, publishedDraws} from "./samples.js";
import {followLinks, keepingPlace, nearViewport} from "./scrolling.js";

export interface ReportFiles {
  archive: Promise<ArrayBuffer>;
  /** Fetches `draws.arrow` for each scenario in order, in place of the files at the stable paths. */
  draws?: (() => Promise<ArrayBuffer>)[];
}

/** What the last results put on the page, and a patch leaves there. */
const OF_RESULTS =
  ".exhibit[data-placement*='\"name\":'], [data-uses-draws] > :not(.built, div), [data-uses-draws] > .observablehq > *";

let mounting: AbortController | undefined;
const captions = new Map<string | undefined, Element>();

/**
 * Brings a report's page to life, and returns the calls for the author's cells. A preview may replace any child of
 * `main` at any time, and calls this again when the results have changed.
 */
export async function mountReport(files: ReportFiles): Promise<Record<string, unknown>> {
  const main = document.querySelector("main")!;
  if (mounting) for (const shown of main.querySelectorAll(OF_RESULTS)) shown.setAttribute("data-outdated", "");
  else followLinks();
  mounting?.abort();
  const {signal} = (mounting = new AbortController());
  const report = unpackReport(await files.archive);
  signal.throwIfAborted();
  const fetchDraws = keptDraws(
    (scenario) => files.draws?.[scenarioNames(report).indexOf(scenario)]() ?? publishedDraws(report, scenario)
  );
  const presentation = presentationOf(report);
  const fallback = defaultChoice(report, presentation);
  let choice = readChoice(new URLSearchParams(location.search), scenarioNames(report), fallback);

  const control = choiceControl(report, choice, (next) => {
    choice = next;
    const url = new URL(location.href);
    writeChoice(url.searchParams, choice, fallback);
    history.replaceState(null, "", url);
    redraw();
  });
  const context: PageContext = {report, presentation, numbers: [], fetchDraws};
  function takeInText(): void {
    context.numbers = JSON.parse(main.querySelector<HTMLElement>("[data-numbers]")!.dataset.numbers!);
    const bar = main.querySelector(".scenario-bar");
    if (bar !== control.parentNode) bar?.replaceChildren(control);
  }
  takeInText();
  observe(new MutationObserver(takeInText), signal).observe(main, {childList: true});
  const redraw = drawExhibits(main, context, () => choice, signal);

  async function saveDraws({target}: Event): Promise<void> {
    const button = (target as Element).closest<HTMLElement>("button[data-draws-of]");
    if (!button) return;
    const scenario = button.dataset.drawsOf!;
    try {
      const draws = await fetchDraws(scenario);
      const rows = draws.objects() as Record<string, number>[];
      saveCsv(`${report.assessment.id}-${scenario}-draws`, toCsv(rows, draws.columnNames()));
    } catch (error) {
      button.after(` ${String(error)}`);
    }
  }
  main.addEventListener("click", saveDraws, {signal});

  // What those cells showed when the site was built stands in for them, so there is no need to fetch ahead.
  const reached = nearViewport([...main.querySelectorAll("[data-uses-draws]")], 0);
  const loadDraws = (scenario: string): Promise<ColumnTable> => reached.then(() => fetchDraws(scenario));
  return notebookCalls({report, presentation, document, loadDraws});
}

function observe<Observer extends {disconnect(): void}>(observer: Observer, until: AbortSignal): Observer {
  until.addEventListener("abort", () => observer.disconnect());
  return observer;
}

/** Takes away what a cell showed when the site was built, once it has shown something here. */
function dropBuilt(cell: Element): void {
  const built = cell.querySelector(":scope > .built");
  const shown = [...(cell.querySelector(":scope > .observablehq--block") ?? cell).childNodes].some(
    (node) => node !== built && node.nodeType !== Node.COMMENT_NODE && node.nodeName !== "OBSERVABLEHQ-LOADING"
  );
  if (shown) built?.remove();
}

/** Mounts each exhibit that the page has or gains. It returns the function to call when the choice has changed. */
function drawExhibits(main: HTMLElement, context: PageContext, choice: () => Choice, signal: AbortSignal): () => void {
  const mounted = new WeakMap<Element, MountedExhibit>();
  let exhibits: MountedExhibit[] = [];
  const schedule = drawingQueue(main, () => exhibits, signal);
  // Citations and footnotes are written when the site is built, so a caption that stays the same keeps that form.
  function noteCaptions(): void {
    for (const built of main.querySelectorAll(".built .exhibit")) {
      captions.set(placementOf(built).caption, built.querySelector(".exhibit-caption")!);
    }
  }
  noteCaptions();
  main.querySelectorAll("[data-anchors]").forEach(dropBuilt);

  /** An interactive cell makes its exhibits anew at each run. They take the numbers that they had at build time. */
  function numberOf(element: HTMLElement): Numbered | undefined {
    const cell = element.closest<HTMLElement>("[data-anchors]");
    const anchor = cell?.dataset.anchors!.split(" ")[[...cell.querySelectorAll(".exhibit")].indexOf(element)];
    return context.numbers.find((candidate) => candidate.anchor === anchor);
  }

  function mount(element: HTMLElement): MountedExhibit {
    const number = numberOf(element);
    if (number && !element.id) {
      const {caption} = placementOf(element);
      const built = caption !== undefined && captions.get(caption);
      if (built) element.querySelector(".exhibit-caption")!.replaceWith(built.cloneNode(true));
      expandMarks(element);
      for (const part of element.querySelectorAll("[aria-label]")) {
        const labelOf = (id: string): string => context.numbers.find((each) => each.id === id)?.label ?? id;
        part.setAttribute("aria-label", withoutMarks(part.getAttribute("aria-label")!, labelOf));
      }
      showNumber(element, number);
    }
    mounted.set(element, mountExhibit(element, context, choice));
    return mounted.get(element)!;
  }

  function redraw(): void {
    const elements = [...main.querySelectorAll<HTMLElement>(".exhibit")];
    keepingPlace(() => (exhibits = elements.map((element) => mounted.get(element) ?? mount(element))));
    schedule();
    for (const element of main.querySelectorAll<HTMLElement>("[data-anchors] .exhibit:not(.exhibit *)")) {
      const [number, label] = [numberOf(element), element.querySelector<HTMLAnchorElement>(".exhibit-label")];
      if (!number || !label || (element.id === number.anchor && label.text === `${number.label}.`)) continue;
      element.id = number.anchor;
      Object.assign(label, {text: `${number.label}.`, href: `#${number.anchor}`});
    }
    for (const link of main.querySelectorAll<HTMLAnchorElement>("a[data-ref]:is(:empty, [data-filled])")) {
      const number = context.numbers.find(({id}) => id === link.dataset.ref);
      link.toggleAttribute("data-filled", true);
      link.text = number?.label ?? (context.report.waiting ? `[${WAITING}]` : ABSENT);
      if (number) link.href = `#${number.anchor}`;
    }
  }

  const cells = new MutationObserver((changes) => {
    noteCaptions();
    main.querySelectorAll("[data-anchors]").forEach(dropBuilt);
    const added = [...main.querySelectorAll(".exhibit")].some((element) => !mounted.has(element));
    if (added || changes.some(({target}) => target === main) || main.querySelector("a[data-ref]:empty")) redraw();
    for (const group of main.querySelectorAll("g[aria-label]:not([role])")) {
      group.setAttribute("role", "group");
    }
  });
  observe(cells, signal).observe(main, {childList: true, subtree: true});
  let width = main.clientWidth;
  const sizes = new ResizeObserver(() => {
    if (main.clientWidth !== width) schedule();
    width = main.clientWidth;
  });
  observe(sizes, signal).observe(main);
  addEventListener(
    "beforeprint",
    () => {
      for (const fold of main.querySelectorAll<HTMLDetailsElement>("details:not(.cell-code, .code-switch)"))
        fold.open = true;
    },
    {signal}
  );
  redraw();
  return redraw;
}
