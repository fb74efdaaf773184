import {normalizeConfig} from "@observablehq/framework/dist/config.js";
import {createMarkdownIt, parseMarkdownMetadata} from "@observablehq/framework/dist/markdown.js";
import {pathSegment} from "../../src/components/paths.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {openFolder} from "../folder.js";
import {writtenTitle} from "../manuscript/manuscript.js";
import {typographySyntax} from "../manuscript/syntax/typography.js";
import {resultPaths} from "../write/result-tables.js";
import {folderOf} from "./places.js";
import {reportOf, sidePagesOf} from "./reports.js";
import type {Site} from "./site.js";

type Fragment = string | null | ((page: object) => string | null);
type Listed<T> = Iterable<T> | (() => AsyncIterable<T>);

/** Framework's settings, of which these are the ones that Rorqual adds to. */
export interface Settings {
  root?: string;
  head?: Fragment;
  pages?: object[];
  dynamicPaths?: Listed<string>;
  search?: boolean | {index?: Listed<object>};
  interpreters?: Record<string, string[]>;
  [name: string]: unknown;
}

const DEFAULTS: Settings = {
  title: "Stock assessments",
  style: "style.css",
  // The default links a web font.
  globalStylesheets: [],
  // Plain file servers do not add the extension.
  preserveExtension: true,
  // The sidebar holds the search, every report, and the contents of the one being read.
  sidebar: true,
  toc: false,
  pager: false,
  // Framework would parse the default, which is empty, for every page.
  header: null,
  // The default holds the date of the build.
  footer: null
};

export const LICENCES = "/licences.txt";

/** The language is set before any text is laid out, since the browser would lay it all out again. */
const HEAD = `<script>document.documentElement.lang = "en"</script><link rel="icon" href="/icon.svg"><script type="module" src="/components/page/shell.js"></script>`;

/** A project's own settings, with the pages and files of its assessments added. `head` goes into every page. */
export function siteSettings(site: Site, own: Settings, head = ""): Settings {
  const {root, data, interpreters} = site.places;
  const reports = site.assessments.map((each) => ({name: titleOf(each, data), path: `/${pathSegment(each.id)}/`}));
  return {
    ...DEFAULTS,
    ...own,
    root,
    interpreters,
    head: (page) => HEAD + head + ((typeof own.head === "function" ? own.head(page) : own.head) ?? ""),
    pages: [...reports, ...(own.pages ?? normalizeConfig({root}).pages)],
    search: own.search !== false && {index: () => searchEntries(site, Object(own.search).index)},
    dynamicPaths: () => publishedPaths(site, own.dynamicPaths)
  };
}

/** As the report will have it, short of running its cells. */
function titleOf({id, notebook = "", title}: Assessment, data: string): string {
  const written = writtenTitle(notebook, openFolder(folderOf(data, id)));
  if (!written || written.includes("${")) return title;
  return (
    parseMarkdownMetadata(`# ${written}`, {md: createMarkdownIt({markdownIt: typographySyntax}), path: "/"}).title ||
    title
  );
}

/** Every path that no Markdown file names: the side pages, and the files that have a stable address. */
async function* publishedPaths(site: Site, own: Listed<string> = []): AsyncGenerator<string> {
  for (const assessment of site.assessments) {
    const inFolder = (path: string): string => `/${pathSegment(assessment.id)}/${path}`;
    yield* (await sidePagesOf(site, assessment)).map(({name}) => inFolder(name));
    const files = [...resultPaths(assessment), "report.html", "report.docx"].map(inFolder);
    // Framework takes a path that ends in .html for a page's, and drops that ending twice.
    for (const path of [...files, ...(await reportOf(site, assessment)).linked]) {
      yield path.endsWith(".html") ? `${path}.html.html` : path;
    }
  }
  yield* typeof own === "function" ? own() : own;
  // Without this file, GitHub Pages drops the folders that start with an underscore.
  yield "/.nojekyll";
  // Last, when every page has fetched its libraries.
  yield LICENCES;
}

/** A search leads to a section, a table or a figure, and not just to the top of a long report. */
async function* searchEntries(site: Site, own: Listed<object> = []): AsyncGenerator<object> {
  for (const assessment of site.assessments) {
    const report = await reportOf(site, assessment);
    yield* report.sections.map(({anchor, title, text}) => ({
      path: `/${pathSegment(assessment.id)}/index.html${anchor && `#${anchor}`}`,
      title: anchor && site.assessments.length > 1 ? `${title} — ${report.title}` : title,
      text
    }));
  }
  yield* typeof own === "function" ? own() : own;
}
