// Everything that leans on the inside of Observable Framework, which has no public API and expects a network.
// Its version is pinned, and test/site/framework.test.ts guards these workarounds.
import {mkdirSync} from "node:fs";
import {join} from "node:path";
import {Writable} from "node:stream";
import settings from "../../observablehq.config.js";
import {Failure} from "../errors.js";
import {packageRoot} from "../package.js";

/** Framework looks up the version of each package that its standard library mentions, unless one seems cached. */
const MENTIONED_PACKAGES = [
  ...["@observablehq/plot", "@observablehq/sample-datasets", "apache-arrow", "arquero", "d3", "d3-dsv", "echarts"],
  ...["htl", "leaflet", "lodash", "mapbox-gl", "parquet-wasm", "react", "react-dom", "topojson-client"]
];

export interface SearchEntry {
  path: string;
  title: string;
  text: string;
}

export interface Framework {
  /** Where Framework keeps the output of the data loader for a path. It runs no loader whose output is there. */
  outputOf(path: string): string;
  runLoader(path: string): Promise<void>;
  build(search: SearchEntry[]): Promise<void>;
}

/** One of Framework's own modules, which have no types. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export function frameworkModule(name: string): Promise<any> {
  process.env.OBSERVABLE_TELEMETRY_DISABLE = "true";
  return import(`@observablehq/framework/dist/${name}.js`);
}

/** Framework over a source folder that is new, so that it can reuse no stale output. */
export async function openFramework(root: string, output: string): Promise<Framework> {
  const {normalizeConfig, setCurrentDate} = await frameworkModule("config");
  const {build, FileBuildEffects} = await frameworkModule("build");
  const cache = join(root, ".observablehq", "cache");
  for (const name of MENTIONED_PACKAGES) mkdirSync(join(cache, "_npm", `${name}@0.0.0`), {recursive: true});
  // Pages embed their files' times.
  setCurrentDate(new Date(0));
  let entries: SearchEntry[] = [];
  const config = normalizeConfig({
    ...settings,
    root,
    output,
    search: {index: () => entries},
    interpreters: {".ts": [process.execPath, join(packageRoot, "loaders", "compiled", "loader.entry.js")]}
  });
  const quiet = {
    logger: {log() {}, warn() {}, error() {}},
    output: new Writable({write: (_chunk, _encoding, done) => done()})
  };
  return {
    outputOf: (path) => join(cache, path),
    runLoader: (path) => config.loaders.find(path).load({}, quiet),
    async build(search) {
      entries = search;
      await offline(() => build({config}, new FileBuildEffects(output, cache, quiet)));
    }
  };
}

async function offline(task: () => Promise<void>): Promise<void> {
  const {fetch} = globalThis;
  globalThis.fetch = (url) => Promise.reject(new Failure(`A page needs ${String(url)}, but a build uses no network.`));
  try {
    await task();
  } finally {
    globalThis.fetch = fetch;
  }
}

/** Mends the accessibility of Framework's shell, and adds to its head and its sidebar. */
export function mendPage(html: string, {head, navigation}: {head: string; navigation: string}): string {
  const mends: [RegExp, (...found: string[]) => string][] = [
    [/<html>/, () => `<html lang="en">`],
    [/, maximum-scale=1">/, () => `">\n${head}`],
    [/(<ol>\s*)(<label id="observablehq-sidebar-close".*?<\/label>)/, (_, list, label) => `${label}${list}`],
    [/<input type="search"/, (input) => `${input} aria-label="Search"`],
    [/<input id="observablehq-sidebar-toggle"/, (input) => `${input} aria-label="Show the sidebar"`],
    [/\n<\/nav>\n<script>/, (end) => `\n${navigation}${end}`]
  ];
  return mends.reduce((page, [pattern, mend]) => {
    if (!pattern.test(page)) throw new Error(`Framework's page no longer matches ${pattern}.`);
    return page.replace(pattern, mend);
  }, html);
}
