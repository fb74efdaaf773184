import {join} from "node:path";
import {parseHTML} from "linkedom";
import {fitAssessments} from "../../loaders/fit/assessments.js";
import {readAssessment} from "../../loaders/read/index.js";
import {toReport} from "../../loaders/write/report.js";
import {statusList} from "../../src/components/front-page.js";
import {headlineOf} from "../../src/components/headline.js";
import {warningsBox} from "../../src/components/masthead.js";
import {presentationOf} from "../../src/components/presentation.js";
import {writeFiles} from "../read/folders.js";
import {root, scratchFolder} from "../support/command.js";

export const fixture = (name: string) => join(root, "test", "checks", "fixture", name);
export const folderOf = (files) => writeFiles(join(scratchFolder(), "mine"), files);

/** An assessment as a build leaves it, with the text of each place where a reader meets it. */
export async function reviewed(folder: string, {review = true} = {}) {
  const terminal: string[] = [];
  const log = {info() {}, progress() {}, warn: (line: string) => terminal.push(line)};
  const [result] = await fitAssessments([await readAssessment(folder)], {data: folder, workers: 1, log, review});
  const report = toReport(result);
  const {document} = parseHTML("<html></html>");
  return {
    result,
    report,
    terminal,
    opening: presentationOf(report).finding(report).text,
    front: statusList(document, [headlineOf(report, "Title", [])]).textContent,
    box: (notebook?: string) =>
      warningsBox(document, {...report, assessment: {...report.assessment, notebook}})
        .map(({textContent}) => textContent)
        .join(" "),
    check: (name: string, subject = "") => report.checks.find((row) => row.check === name && row.subject === subject)
  };
}
