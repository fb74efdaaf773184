import {expect, test} from "vitest";

// Users keep copies of the released pages and loaders in `src/`, and those import these by path.
const IMPORTED = {
  "loaders/errors": ["InputError"],
  "loaders/site/loader": ["loaderResult", "loaderSite", "log", "parameter"],
  "loaders/site/reports": ["reportOf", "wordOf"],
  "loaders/write/report-archive": ["reportArchive"],
  "loaders/write/result-tables": ["RESULT_TABLES"],
  "loaders/write/results": ["scenarioFiles"],
  "loaders/write/what-if": ["whatIfSetup"],
  "loaders/write/zip": ["zipFiles"],
  "src/components/front-page": ["statusList"],
  "src/components/page/changes": ["changesElement"],
  "src/components/page/data": ["unpackReport"],
  "src/components/page/report-page": ["mountReport"],
  "src/components/page/sidebar": ["linkToReport"],
  "src/components/paths": ["pathSegment"],
  "src/what-if/page": ["mountWhatIf"]
};

test.each(Object.entries(IMPORTED))("%s exports what released pages import from it", async (path, names) => {
  const module = await import(new URL(`../../${path}.ts`, import.meta.url).href);
  expect(names.filter((name) => module[name] === undefined)).toEqual([]);
});
