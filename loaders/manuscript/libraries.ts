// The libraries for citations are slow to load and have no types, so they are loaded here, and only when needed.
import {createRequire} from "node:module";
import {join} from "node:path";
import {packageRoot} from "../package.js";

/** A reference in CSL-JSON. */
export type Item = {id: string} & Record<string, unknown>;

interface Register {
  list(): string[];
  get(name: string): string | undefined;
}

export interface CitedItem {
  id: string;
  prefix?: string;
  suffix?: string;
  locator?: string;
  label?: string;
  "suppress-author"?: boolean;
}

export interface Cluster {
  /** Its index. */
  citationID: string;
  citationItems: CitedItem[];
  properties: {noteIndex: number; mode?: "composite"; unsorted: boolean};
}

export interface Processor {
  opt: {development_extensions: Record<string, boolean>};
  updateItems(ids: string[]): void;
  processCitationCluster(
    cluster: Cluster,
    before: [id: string, note: number][],
    after: [],
    flag: number
  ): [unknown, [index: number, html: string, id: string][]];
  makeBibliography(): false | [{entry_ids: string[][]}, string[]];
}

const require = createRequire(join(packageRoot, "package.json"));

/** A BibTeX entry whose values are still TeX. */
export interface BibtexRecord {
  type: string;
  label: string;
  properties: Record<string, string>;
}

export function bibtexRecords(text: string): BibtexRecord[] {
  require("@citation-js/plugin-bibtex");
  return require("@citation-js/core").plugins.input.data(text, "@biblatex/text");
}

export function bibtexItems(records: BibtexRecord[], dialect: "bibtex" | "biblatex"): Item[] {
  require("@citation-js/plugin-bibtex");
  const options = {forceType: `@${dialect}/entries+list`, generateGraph: false};
  return require("@citation-js/core").plugins.input.chain(records, options);
}

/** The styles and the languages that come with Citation.js. */
export function packaged(): {styles: Register; locales: Register} {
  require("@citation-js/plugin-csl");
  return require("@citation-js/core").plugins.config.get("@csl");
}

export function processorOf(style: string, lang: string | undefined, retrieveItem: (id: string) => Item): Processor {
  const {locales} = packaged();
  const localeOf = (name = ""): string =>
    locales.list().find((each) => each.slice(0, 2) === name.slice(0, 2)) ?? "en-US";
  const system = {
    retrieveItem,
    retrieveLocale: (name: string) => locales.get(localeOf(name))
  };
  const citeproc = require("citeproc");
  // It would print its remarks among a loader's output.
  citeproc.debug = (): void => {};
  // It would escape a DOI such as 10.1890/0012-9658(2002)083[1421:A]2.0.CO;2 twice, and the link would lead nowhere.
  citeproc.Util.encodeDoiForUrl = (doi: string): string => doi;
  const processor: Processor = new citeproc.Engine(system, style, localeOf(lang), lang !== undefined);
  processor.opt.development_extensions.wrap_url_and_doi = true;
  return processor;
}

export interface Citing {
  style: string;
  lang?: string;
  items: [id: string, item: Item][];
  clusters: Cluster[];
  /** They are listed too. */
  uncited: string[];
}

/** Each citation as HTML, and the ids and HTML of the list's entries. */
export interface Formatted {
  written: string[];
  listed: string[];
  entries: string[];
}

let last: {key: string; formatted: Formatted} | undefined;

/** The processor is slow, and most edits in a preview leave the citations as they were. */
export function formatCitations(citing: Citing): Formatted {
  const key = JSON.stringify(citing);
  if (last?.key !== key) last = {key, formatted: format(citing)};
  return last.formatted;
}

function format({style, lang, items, clusters, uncited}: Citing): Formatted {
  const byId = new Map(items);
  const processor = processorOf(style, lang, (id) => byId.get(id)!);
  const cited = clusters.flatMap(({citationItems}) => citationItems.map(({id}) => id));
  processor.updateItems([...new Set([...cited, ...uncited])]);
  // The processor goes over every earlier citation that it is told of, which only a style with "ibid." or the like needs.
  const looksBack = /\bposition=|et-al-subsequent|first-reference-note/.test(style);
  const before: [string, number][] = [];
  const written: string[] = [];
  for (const cluster of clusters) {
    const [, changed] = processor.processCitationCluster(
      cluster,
      before,
      [],
      require("citeproc").ASSUME_ALL_ITEMS_REGISTERED
    );
    for (const [, html, id] of changed) written[Number(id)] = html;
    if (looksBack) before.push([cluster.citationID, cluster.properties.noteIndex]);
  }
  const [{entry_ids: ids}, entries] = processor.makeBibliography() || [{entry_ids: []}, []];
  return {written, listed: ids.map(([id]) => String(id)), entries};
}
