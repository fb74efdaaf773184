import type {ColumnTable} from "arquero";
import {toCsv} from "../csv.js";
import {scenarioNames} from "../kit/scenario.js";
import {pathSegment} from "../paths.js";
import {presentationOf} from "../presentation.js";
import {attachmentUrl} from "./attachment.js";
import {notebookCalls} from "./calls.js";
import {choiceControl, readChoice, writeChoice} from "./choice.js";
import {fetchBytes, readArrow, unpackReport} from "./data.js";
import {saveCsv} from "./download.js";
import {LIBRARY_GLOBALS} from "./libraries.js";
import {mountExhibit, type MountedExhibit, type PageContext} from "./mounted-exhibit.js";
import {ABSENT, type Choice, defaultChoice, type Numbered, showNumber} from "./placement.js";
import {followScrolling, nearViewport} from "./scrolling.js";

/** Brings a report's page to life, and returns a way for the author's interactive cells to get each name they use. */
export async function mountReport(archiveUrl: string): Promise<(name: string) => unknown> {
  const main = document.querySelector("main")!;
  const keepPlace = followScrolling();
  const report = unpackReport(await fetchBytes(archiveUrl));
  const presentation = presentationOf(report);
  const numbers: Numbered[] = JSON.parse(main.querySelector<HTMLElement>("[data-numbers]")!.dataset.numbers!);
  const fallback = defaultChoice(report, presentation);
  let choice = readChoice(new URLSearchParams(location.search), scenarioNames(report), fallback);

  const redraw = drawExhibits(main, {report, presentation, numbers}, () => choice, keepPlace);
  main.querySelector(".scenario-bar")?.append(
    choiceControl(report, choice, (next) => {
      choice = next;
      const url = new URL(location.href);
      writeChoice(url.searchParams, choice, fallback);
      history.replaceState(null, "", url);
      redraw();
    })
  );
  for (const button of main.querySelectorAll<HTMLElement>("button[data-draws-of]")) {
    const scenario = button.dataset.drawsOf!;
    button.addEventListener("click", async () => {
      try {
        const draws = await fetchDraws(scenario);
        const rows = draws.objects() as Record<string, number>[];
        saveCsv(`${report.assessment.id}-${scenario}-draws`, toCsv(rows, draws.columnNames()));
      } catch (error) {
        button.after(` ${String(error)}`);
      }
    });
  }

  const calls = notebookCalls({
    report,
    presentation,
    document,
    loadDraws: (scenario) => nearViewport(main.querySelectorAll("[data-uses-draws]")).then(() => fetchDraws(scenario)),
    loadAttachment: (name) => fetchBytes(attachmentUrl(name))
  });
  return (name) => calls[name] ?? LIBRARY_GLOBALS[name]();
}

const fetchedDraws = new Map<string, ColumnTable>();

/** A cell runs again at each move of a slider, so the draws are kept. */
async function fetchDraws(scenario: string): Promise<ColumnTable> {
  const draws = fetchedDraws.get(scenario) ?? readArrow(await fetchBytes(`./${pathSegment(scenario)}/draws.arrow`));
  fetchedDraws.set(scenario, draws);
  return draws;
}

/** Keeps every exhibit up to date, nearest first and one at a time, so that the page never freezes. */
function drawExhibits(main: HTMLElement, context: PageContext, choice: () => Choice, drawn: () => void): () => void {
  const mounted = new WeakMap<Element, MountedExhibit>();
  let waiting: MountedExhibit[] = [];

  function mount(element: HTMLElement): MountedExhibit {
    // An interactive cell makes its exhibits anew at each run. They take the numbers that they had at build time.
    const cell = element.closest<HTMLElement>("[data-anchors]");
    const anchor = cell?.dataset.anchors!.split(" ")[[...cell.querySelectorAll(".exhibit")].indexOf(element)];
    const number = context.numbers.find((candidate) => candidate.anchor === anchor);
    if (number) showNumber(element, number);
    mounted.set(element, mountExhibit(element, context));
    return mounted.get(element)!;
  }

  function step(): void {
    waiting.shift()?.update(choice());
    drawn();
    if (waiting.length > 0) setTimeout(step);
    else main.setAttribute("aria-busy", "false");
  }

  function redraw(): void {
    if (waiting.length === 0) setTimeout(step);
    main.setAttribute("aria-busy", "true");
    const distance = ({element}: MountedExhibit): number => Math.abs(element.getBoundingClientRect().top);
    waiting = [...main.querySelectorAll<HTMLElement>(".exhibit")]
      .map((element) => mounted.get(element) ?? mount(element))
      .sort((a, b) => distance(a) - distance(b));
    for (const link of main.querySelectorAll<HTMLAnchorElement>("a[data-ref]:empty")) {
      const number = context.numbers.find(({id}) => id === link.dataset.ref);
      link.append(number?.label ?? ABSENT);
      if (number) link.href = `#${number.anchor}`;
    }
  }

  const cells = new MutationObserver(() => {
    const added = [...main.querySelectorAll(".exhibit")].some((element) => !mounted.has(element));
    if (added || main.querySelector("a[data-ref]:empty")) redraw();
    for (const group of main.querySelectorAll("[data-anchors] g[aria-label]:not([role])")) {
      group.setAttribute("role", "group");
    }
  });
  for (const cell of main.querySelectorAll("[data-anchors]")) cells.observe(cell, {childList: true, subtree: true});
  let width = main.clientWidth;
  new ResizeObserver(() => {
    if (main.clientWidth !== width) redraw();
    width = main.clientWidth;
  }).observe(main);
  addEventListener("beforeprint", () => {
    for (const exhibit of waiting) exhibit.update(choice());
    for (const fold of main.querySelectorAll<HTMLDetailsElement>("details")) fold.open = true;
  });
  redraw();
  return redraw;
}
