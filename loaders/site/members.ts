import type {StockStatus} from "../../src/components/exhibit.js";
import type {Outline} from "./passages.js";

// Members of the loaders' archives that the build uses itself. All the others are published as they are.
export const REPORT_DATA = "_report.zip";
export const PAGE = "_page.json";

export const HTML_EXPORT = "report.html";
export const WORD_EXPORT = "report.docx";

/** A link from a report to another page of its assessment. */
export interface SidePage {
  /** The file's name, less `.html`. */
  name: string;
  /** In the sidebar. */
  label: string;
  /** The link's text on the report. */
  invitation: string;
}

export interface Section {
  anchor: string;
  title: string;
  text: string;
  /** Whether it is listed in the contents. */
  main: boolean;
}

/** What the rest of the site needs to know of a report. */
export interface ReportPage extends Outline {
  title: string;
  /** The names that its interactive cells take from Rorqual. */
  imports: string[];
  sections: Section[];
  status: StockStatus[];
  /** For the terminal. */
  warnings: string[];
}
