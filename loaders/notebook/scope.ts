import {table} from "arquero";
import type {Presentation} from "../../src/components/exhibit.js";
import {notebookCalls} from "../../src/components/page/calls.js";
import type {Report} from "../../src/components/report.js";
import {fitted} from "../../src/components/waiting.js";
import {createRandom} from "../../src/engine/statistics/random.js";
import type {ScenarioFit} from "../fit/results.js";
import {emptyDocument} from "../markup.js";
import {ORIGIN} from "./attachments.js";
import {connectToHost, type Host} from "./guest.js";
import {type Cell, PRINT_WIDTH} from "./notebook.js";
import {isNode} from "./shown.js";
import {NeedsBrowser, openWindow} from "./window.js";

/** The value of a name that only a browser can give. */
export const NEEDS_BROWSER = Symbol("needs a browser");

/** What cells find when they run for the exports. */
export interface Scope {
  /** The names that a page gets from Rorqual. */
  calls: Record<string, unknown>;
  /** Those and Framework's, as the runtime takes them. */
  builtins: Record<string, () => unknown>;
  /** Whether one of Rorqual's calls made all of a node. */
  isStandard(node: Node): boolean;
  startingValue(control: HTMLInputElement): Promise<unknown>;
  /** Whether some fits are still to come. A cell that fails is then taken to need them. */
  isWaiting: boolean;
}

export interface Subject {
  report: Report;
  presentation: Presentation;
  fits: Pick<ScenarioFit, "scenario" | "draws">[];
}

/** These draw with a browser's layout, workers or graphics card. */
const BROWSER_ONLY = ["now", "L", "mapboxgl", "mermaid", "echarts", "vl", "vg", "sql", "duckdb", "DuckDBClient"];
const NEED_NO_DOM = ["d3", "aq", "Arrow", "display", "FileAttachment"];
const RESIZE_HEIGHT = 400;

/** Sets up the globals of this thread, which must run one report only. */
export async function openScope(cells: Cell[], {report, presentation, fits}: Subject, host: Host): Promise<Scope> {
  const defined = cells.flatMap(({outputs}) => outputs);
  const loadDraws = async (scenario: string) => {
    const draws = Object.entries(fits.find((fit) => fit.scenario === fitted(report, scenario))!.draws);
    const numbers = Array.from(draws[0][1], (_, i) => i + 1);
    const columns = [[".draw", numbers] as const, ...draws.map(([name, values]) => [name, [...values]] as const)];
    return table(
      Object.fromEntries(columns),
      columns.map(([name]) => name)
    );
  };
  const callsIn = (document: Document) => notebookCalls({report, presentation, document, loadDraws});
  const light = callsIn(emptyDocument());
  const others = cells.flatMap(({inputs}) => inputs).filter((name) => !(name in light) && !defined.includes(name));
  const imports = cells.some(({modules, libraries}) => modules.length + libraries.length > 0);
  const makesElements =
    imports ||
    others.some((name) => !NEED_NO_DOM.includes(name)) ||
    cells.some(({source}) => /\b(document|window)\b|\bd3\.(create|select)/.test(source));
  const calls = makesElements ? callsIn((await openWindow()).document) : light;
  const framework = makesElements || others.length > 0 ? await frameworkNames(host) : {};
  // A cell that samples or jitters must give the same bytes at every build.
  const seeded = createRandom(1);
  Math.random = () => seeded.uniform();

  const standard = new WeakSet<Node>();
  const marking = (call: object): object =>
    new Proxy(call, {
      apply(target, self, values) {
        const value = Reflect.apply(target as () => unknown, self, values);
        if (isNode(value) && !values.some(isNode)) standard.add(value);
        return value;
      },
      get: (target, key) => (key === "block" ? marking(Reflect.get(target, key)) : Reflect.get(target, key))
    });
  const ours = Object.entries(calls).map(([name, call]) => [name, () => marking(call as object)]);
  return {
    calls,
    builtins: {...framework, ...Object.fromEntries(ours)},
    isWaiting: report.waiting !== undefined,
    isStandard: (node) => standard.has(node),
    async startingValue(control) {
      const {Generators} = await importFromSite("observablehq:stdlib");
      const value = control.value === undefined ? undefined : (await Generators.input(control).next()).value;
      // A cell that waits for a reader's first choice has nothing to show.
      if (value === undefined) return NEEDS_BROWSER;
      // The exports have no controls, so they tell the value that each was left at.
      if (![value].flat().some((part) => typeof part === "object")) control.setAttribute("data-value", String(value));
      return value;
    }
  };
}

const importFromSite = (specifier: string) => import(specifier);

/** Framework's own standard library, but for the names that follow the reader's window. */
async function frameworkNames(host: Host): Promise<Scope["builtins"]> {
  connectToHost(host);
  const {FileAttachment, Generators, Mutable, registerFile} = await importFromSite("observablehq:stdlib");
  for (const {path, ...facts} of host.files) registerFile(path, {...facts, path: ORIGIN + encodeURI(path)});
  return {
    ...(await importFromSite("observablehq:stdlib/recommendedLibraries")),
    ...(await importFromSite("observablehq:stdlib/sampleDatasets")),
    ...Object.fromEntries(BROWSER_ONLY.map((name) => [name, () => NEEDS_BROWSER])),
    FileAttachment: () => FileAttachment,
    Generators: () => ({...Generators, width: () => once(PRINT_WIDTH), dark: () => once(false), now: needBrowser}),
    Mutable: () => Mutable,
    width: () => PRINT_WIDTH,
    dark: () => false,
    resize: () => (render: (width: number, height: number) => unknown) => render(PRINT_WIDTH, RESIZE_HEIGHT)
  };
}

function* once<T>(value: T): Generator<T> {
  yield value;
}

function needBrowser(): never {
  throw new NeedsBrowser();
}
