// What two of the data loaders write. A preview writes the same without them, since each takes a while to start.
import type {ListedReport} from "../../src/components/page/sidebar.js";
import {version} from "../package.js";
import type {SiteReport} from "./reports.js";

/** A report's page: its numbered text, under the cell that loads its results. */
export function pageSource({title, markdown, calls}: SiteReport): string {
  // JSON is YAML, once the characters that YAML does not allow are gone. The search is fed by section instead.
  // The archive has a cell of its own, so that it is fetched while the modules are.
  return `---
title: ${JSON.stringify(title.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, " "))}
index: false
---

\`\`\`js
const _reportFiles = {archive: FileAttachment("_report.zip").arrayBuffer()};
\`\`\`

\`\`\`js
import {mountReport as _mountReport} from "../components/page/report-page.js";

const {${calls.join(", ")}} = await _mountReport(_reportFiles);
\`\`\`

${markdown}
`;
}

/** What the front page and the sidebar say of each assessment. `removed` has the titles of those that are gone. */
export function listedReports(
  all: SiteReport[],
  removed: string[] = []
): {reports: ListedReport[]; removed: string[]; version: string} {
  const reports = all.map(({headline, sections, sidePages}) => {
    const contents = sections.filter(({main}) => main).map(({anchor, title}) => ({anchor, title}));
    return {headline, contents, sidePages};
  });
  return {reports, removed, version};
}
