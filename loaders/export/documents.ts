import type {OutgrownClaim} from "../../src/components/changes/changes.js";
import {type Headline, headlineOf} from "../../src/components/headline.js";
import type {Drawing} from "../../src/components/page/draw.js";
import type {SidePage} from "../../src/components/page/sidebar.js";
import {presentationOf} from "../../src/components/presentation.js";
import type {Report} from "../../src/components/report.js";
import type {AssessmentResult} from "../fit/results.js";
import {originOf} from "../manuscript/origins.js";
import {ORIGIN} from "../notebook/attachments.js";
import type {Host} from "../notebook/guest.js";
import type {NotebookFault} from "../notebook/notebook.js";
import {toReport} from "../write/report.js";
import {composeReport, type Notebooks} from "./compose.js";
import {drawExhibits, onPaper} from "./drawn.js";
import {embedPictures} from "./files.js";
import {reportHtml} from "./html.js";
import {callsNeeded, pageMarkdown} from "./page.js";
import {type Section, sectionsOf} from "./sections.js";

export interface DocumentJob {
  result: AssessmentResult;
  notebooks: Notebooks;
  sidePages: SidePage[];
  host: Host;
  /** For a preview, which wants no `html`. */
  pageOnly?: boolean;
}

/** All that comes of running a report once. */
export interface Documents {
  title: string;
  /** The body of its page, and the calls that the page's cells use. */
  markdown: string;
  calls: string[];
  /** `report.html`. */
  html: string;
  /** Whether Word is to have another text, and what it is then made from. */
  variesByFormat?: boolean;
  forWord?: {title: string; html: string};
  outgrown: OutgrownClaim[];
  sections: Section[];
  headline: Headline;
  /** The standard exhibits that have something to show. */
  applying: string[];
  /** The files of the site that it links to. */
  linked: string[];
  /** All the files and modules that its page uses, with their lines. A cell that is written into the page uses none. */
  used: [path: string, origin: {file: string; line?: number}][];
  /** For the terminal. Each starts with a file of the assessment's folder. */
  warnings: string[];
}

export type Written = Documents | {faults: NotebookFault[]};

/** What an edit to the prose leaves as it was, for a thread that is kept. */
let kept: {fits: AssessmentResult["fits"]; report: Report; drawings: Map<string, Drawing>} | undefined;

export async function writeDocuments(job: DocumentJob): Promise<Written> {
  const {result, notebooks, sidePages, host, pageOnly} = job;
  if (kept?.fits !== result.fits) kept = {fits: result.fits, report: toReport(result), drawings: new Map()};
  const report = {...kept.report, assessment: result.assessment};
  const subject = {report, presentation: presentationOf(report), fits: result.fits};
  const faults: NotebookFault[] = [];
  const composed = await composeReport(notebooks, subject, host, faults);
  if (faults.length > 0 && !report.waiting) return {faults};
  const {title, warnings, files, outgrown} = composed;
  const {origins, variesByFormat} = notebooks.manuscript;
  const drawings = drawExhibits(composed, subject, kept.drawings);
  const paper = pageOnly ? undefined : onPaper(composed, drawings);
  const sections = sectionsOf(paper ?? composed.body, title);
  if (paper) await embedPictures(paper, host);
  const ofCells = [...composed.live].flatMap(({files, modules, line}) =>
    [...files, ...modules].map((path): [string, number] => [path, line])
  );
  // A cell may have printed an attachment's address.
  const fromPage = (text: string): string => text.replaceAll(ORIGIN, "..");
  return {
    title,
    markdown: fromPage(pageMarkdown(composed, subject, {drawings, sidePages})),
    calls: callsNeeded(composed),
    html: paper ? fromPage(reportHtml(title, paper)) : "",
    variesByFormat,
    outgrown,
    sections,
    headline: headlineOf(report, title, sidePages),
    applying: subject.presentation.exhibits.filter((exhibit) => exhibit.applies(report)).map(({name}) => name),
    linked: [...files.linked],
    used: [...files.used, ...ofCells]
      .sort(([, a], [, b]) => a - b)
      .map(([path, line]) => [path, originOf(line, origins)]),
    warnings
  };
}
