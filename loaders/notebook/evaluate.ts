import {Runtime} from "@observablehq/runtime";
import {CallError} from "../../src/components/page/names.js";
import {WAITING} from "../../src/components/waiting.js";
import {isGenerator, restingValue} from "./generators.js";
import {BROWSER_WORDS, type Outcome, uses} from "./live.js";
import {type Cell, cellFault, type NotebookFault} from "./notebook.js";
import {NEEDS_BROWSER, type Scope} from "./scope.js";
import {blockMarkup, inlineMarkup, isNode} from "./shown.js";
import {NeedsBrowser} from "./window.js";

const SLOWEST_CELL_SECONDS = 120;

/** The value of every name of a cell whose fault has been told. The runtime's own errors would lose their class. */
const FAILED = Symbol("failed");

interface Definition {
  inputs?: string[];
  body(...values: unknown[]): Promise<Record<string, unknown>>;
}

/** Runs each cell once on Observable's runtime, and adds to `faults` whatever goes wrong. */
export async function evaluateCells(cells: Cell[], scope: Scope, faults: NotebookFault[]): Promise<Outcome[]> {
  const main = new Runtime(scope.builtins).module();
  const states = cells.map(() => ({
    displayed: [] as unknown[],
    needsBrowser: false,
    generates: undefined as Outcome["generates"]
  }));

  const failed = new Set<Cell>();

  function tell(cell: Cell, error: unknown): typeof FAILED {
    failed.add(cell);
    const failure = {problem: `This cell failed with "${String(error)}".`, mend: "Mend or remove it."};
    faults.push(cellFault(cell, error instanceof CallError ? error : failure));
    return FAILED;
  }

  cells.forEach((cell, i) => {
    const state = states[i];
    const {inputs = [], body}: Definition = new Function("define", `"use strict"; return ${cell.definition}`)(Object);
    const display = <T>(value: T): T => (state.displayed.push(value), value);
    const own = new Map<string, unknown>([
      ["display", display],
      ["view", async (control: HTMLInputElement) => scope.startingValue(display(control))]
    ]);
    const shared = inputs.filter((name) => !own.has(name));

    async function attempt(task: () => Promise<unknown>): Promise<unknown> {
      try {
        return await inTime(task());
      } catch (error) {
        if (!wantsBrowser(cell, error)) return tell(cell, error);
        state.needsBrowser = true;
        return NEEDS_BROWSER;
      }
    }

    main.define(`cell ${i}`, shared, (...values: unknown[]) =>
      attempt(async () => {
        if (values.includes(FAILED)) return (failed.add(cell), FAILED);
        if (values.includes(NEEDS_BROWSER) || cell.mode === "jsx") throw new NeedsBrowser();
        return body(...inputs.map((name) => own.get(name) ?? values[shared.indexOf(name)]));
      })
    );
    for (const name of cell.outputs) {
      main.define(name, [`cell ${i}`], (exports: Record<string, unknown> | symbol) =>
        attempt(async () => {
          const value = typeof exports === "symbol" ? exports : await exports[name];
          if (!isGenerator(value)) return value;
          const resting = await restingValue(value);
          const waitsForReader = cell.inputs.some((input) => input === "Mutable" || input === "Generators");
          state.generates = resting.finished || waitsForReader ? (state.generates ?? "finished") : "going on";
          return resting.value;
        })
      );
    }
  });

  // One at a time, so that they draw their random numbers in the same order at every build.
  for (const i of inRunningOrder(cells)) {
    await new Promise((fulfilled, rejected) =>
      main.variable({fulfilled, rejected}).define([`cell ${i}`], () => {})
    ).catch((error: unknown) => {
      // The names have been checked, so one that the runtime lacks is a browser's own.
      if (/ is not defined$/.test(String(error))) states[i].needsBrowser = true;
      else tell(cells[i], error);
    });
  }

  // Only now, since a cell may draw into what another has displayed.
  const outcomes: Outcome[] = [];
  for (const [i, cell] of cells.entries()) {
    const {displayed, needsBrowser, generates} = states[i];
    const plain = displayed.every((value) => isPlain(value, cell, scope));
    const outcome: Outcome = {markup: needsBrowser ? null : "", plain: plain && !needsBrowser, generates};
    try {
      if (needsBrowser) await checkLiteralCalls(cell, cells, scope.calls);
      else outcome.markup = displayed.map(cell.mode === "inline" ? inlineMarkup : blockMarkup).join("");
    } catch (error) {
      tell(cell, error);
    }
    // Markup does not hold what a canvas shows.
    if (outcome.markup?.includes("<canvas")) outcome.markup = null;
    outcomes.push(scope.isWaiting && failed.has(cell) ? waitingOutcome(cell) : outcome);
  }
  return outcomes;
}

function waitingOutcome({definition}: Cell): Outcome {
  const shows = /^[^\n]*inputs: \[[^\]]*"(display|view)"/.test(definition);
  return {markup: shows ? `<span class="waiting">[${WAITING}]</span>` : "", plain: true};
}

/** The cells' indices, each after those of the cells that it uses. */
function inRunningOrder(cells: Cell[]): Set<number> {
  const order = new Set<number>();
  function visit(i: number): void {
    if (order.has(i)) return;
    cells.forEach((other, j) => uses(cells[i], other) && visit(j));
    order.add(i);
  }
  cells.forEach((_, i) => visit(i));
  return order;
}

/** Makes those of a cell's calls whose arguments are written out, and rejects as the first wrong one does. */
export async function checkLiteralCalls(cell: Cell, cells: Cell[], calls: Record<string, unknown>): Promise<void> {
  for (const {name, source} of cell.literalCalls) {
    if (!Object.hasOwn(calls, name) || cells.some(({outputs}) => outputs.includes(name))) continue;
    await new Function(name, `return ${source}`)(calls[name]);
  }
}

function isPlain(value: unknown, cell: Cell, scope: Scope): boolean {
  if (isNode(value)) return scope.isStandard(value);
  if (typeof value !== "object") return true;
  return cell.mode === "inline" && (!Array.isArray(value) || value.every((item) => isPlain(item, cell, scope)));
}

/** A library that the author installed may lean on any part of a browser. */
const FROM_OTHER_LIBRARY = /\/npm\/(?!(@observablehq\/|d3|arquero|apache-arrow|htl)\b)/;

function wantsBrowser(cell: Cell, error: unknown): boolean {
  if (error instanceof CallError) return false;
  const {message = "", stack = ""} = Object(error);
  const missing = `${message.replace(/ is not (defined|a function).*/, "")}()`;
  return (
    error instanceof NeedsBrowser ||
    BROWSER_WORDS.test(cell.source) ||
    BROWSER_WORDS.test(missing) ||
    FROM_OTHER_LIBRARY.test(stack)
  );
}

function inTime<T>(promise: Promise<T>): Promise<T> {
  const late = new CallError(`This cell did not finish in ${SLOWEST_CELL_SECONDS} s.`, "Mend or remove it.");
  let timer: NodeJS.Timeout;
  const limit = new Promise<never>((_, reject) => (timer = setTimeout(reject, SLOWEST_CELL_SECONDS * 1000, late)));
  return Promise.race([promise, limit]).finally(() => clearTimeout(timer));
}
