/**
 * Framework's settings. `rorqual build` runs Framework in a scratch folder, and loaders/site/framework.ts adds what
 * depends on that folder and on the data.
 */
export default {
  title: "Stock assessments",
  style: "style.css",
  // The default links a web font.
  globalStylesheets: [],
  // Plain file servers do not add the extension.
  preserveExtension: true,
  // The sidebar holds the search, every report, and the contents of the one being read.
  sidebar: true,
  pages: [],
  toc: false,
  pager: false,
  // The default holds the date of the build.
  footer: null,
  // Framework would parse even empty ones, for every page.
  head: null,
  header: null
};
