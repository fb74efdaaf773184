import type {OutgrownClaim} from "../../src/components/changes/changes.js";
import {warningsBox} from "../../src/components/masthead.js";
import {builder} from "../../src/components/page/dom.js";
import type {Numbered} from "../../src/components/page/placement.js";
import type {Report} from "../../src/components/report.js";
import {arrangeManuscript, wordsOf} from "../manuscript/arrange.js";
import {claimWarning, outgrownClaims, readClaims} from "../manuscript/claims.js";
import {codeSwitch} from "../manuscript/code.js";
import {completeManuscript} from "../manuscript/complete.js";
import type {Manuscript} from "../manuscript/type.js";
import {faultOf, type Remark, type Remarks, warningOf} from "../manuscript/remarks.js";
import {emptyDocument} from "../markup.js";
import {wrongColumns} from "../notebook/columns.js";
import {evaluateCells} from "../notebook/evaluate.js";
import type {Host} from "../notebook/guest.js";
import {liveCells} from "../notebook/live.js";
import {lineOf, type Notebook, type NotebookFault} from "../notebook/notebook.js";
import {openScope, type Subject} from "../notebook/scope.js";

import {fillCells, type RunCells} from "./body.js";
import {addDefaults} from "./defaults.js";
import {MEDIA, type ReportFiles, resolveFiles} from "./files.js";
import {provenance} from "./provenance.js";

/** An author's report, which may be empty, and the default one that completes it. */
export interface Notebooks {
  own: Notebook;
  defaults: Notebook;
  manuscript: Manuscript;
  /** From the reading of the author's. */
  warnings: Remark[];
}

/** A report with its prose complete and its exhibits numbered, but with the standard exhibits still to be drawn. */
export interface ComposedReport extends RunCells {
  title: string;
  body: HTMLElement;
  numbers: Numbered[];
  files: ReportFiles;
  outgrown: OutgrownClaim[];
  warnings: string[];
}

/** Runs a report's cells and assembles its text. The result is of no use if anything is added to `faults`. */
export async function composeReport(
  {own, defaults, manuscript, warnings: ofReading}: Notebooks,
  subject: Subject,
  host: Host,
  faults: NotebookFault[]
): Promise<ComposedReport> {
  const {report, presentation} = subject;
  const cells = [...own.cells, ...defaults.cells];
  const outcomes = await evaluateCells(cells, await openScope(cells, subject, host), faults);
  const told = new Set(faults.map(({line}) => line));
  const columns = [...new Set(subject.fits.flatMap(({draws}) => Object.keys(draws)))];
  faults.push(...wrongColumns(cells, columns).filter(({line}) => !told.has(line)));
  const run = {cells, outcomes, live: liveCells(cells, outcomes)};

  const document = emptyDocument();
  const {frontMatter} = manuscript;
  const body = fillCells(document, own.html, run, frontMatter.showCode);
  const standard = fillCells(document, defaults.html, run);
  const remarks: Remarks = {faults: [], warnings: [...ofReading]};
  for (const part of [body, standard]) readClaims(part, manuscript, remarks);
  const {backMatter} = arrangeManuscript(body, frontMatter, report.assessment.title);
  addDefaults(body, standard, subject, backMatter);
  const files = await resolveFiles(body, own.text, host, faults);
  remarks.warnings.push(...paperWarnings(body, own.text, run));
  const masthead = body.querySelector(".masthead")!;
  if (frontMatter.isDraft) masthead.prepend(builder(document)("p", {class: "document-number"}, "[DRAFT]"));
  const {source} = report.assessment;
  masthead.append(...(source ? [builder(document)("p", {class: "source"}, source)] : []), ...codeSwitch(body));
  masthead.after(...warningsBox(document, asPublished(report, own)));
  const numbers = completeManuscript(body, manuscript, remarks, {
    absent: presentation.exhibits.filter((exhibit) => !exhibit.applies(report)).map(({name}) => name),
    closing: provenance(document, report)
  });
  // A cell that failed placed nothing, and the references to what it would have placed are not at fault.
  if (faults.length === 0) faults.push(...remarks.faults.map(faultOf));
  const heading = masthead.querySelector("h1")!;
  const title = heading.textContent === report.assessment.title ? heading.textContent : wordsOf(heading);
  const outgrown = outgrownClaims(body, cells, manuscript);
  remarks.warnings.push(...outgrown.map(claimWarning));
  const warnings = [...new Set(remarks.warnings.map((warning) => warningOf(warning, manuscript.origins)))];
  return {...run, title, body, numbers, files, outgrown, warnings};
}

/** A `finding()` counts in an included file, and not in a comment. */
function asPublished(report: Report, {text}: Notebook): Report {
  const {assessment} = report;
  return assessment.notebook === undefined ? report : {...report, assessment: {...assessment, notebook: text}};
}

function paperWarnings(body: HTMLElement, source: string, {cells, outcomes}: RunCells): Remark[] {
  const ofCells = cells.flatMap(({line}, i) => {
    if (outcomes[i].markup === null)
      return {line, problem: "This cell needs a browser, so it is left out of the exports.", mend: ""};
    if (outcomes[i].generates !== "going on") return [];
    return {line, problem: "This generator does not come to an end, so the exports show it as it starts.", mend: ""};
  });
  const ofMedia = [...body.querySelectorAll(MEDIA)].map((element) => ({
    line: lineOf(source, `<${element.localName}`, Number(element.getAttribute("data-line") ?? 1)),
    problem: `This ${element.localName} needs a browser, so it is left out of the exports.`,
    mend: ""
  }));
  return [...ofCells, ...ofMedia];
}
