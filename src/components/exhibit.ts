import type {ColumnTable} from "arquero";
import type {Report} from "./report.js";

/** What an exhibit is asked to show, and where. */
export interface View {
  /** Never empty, and in the assessment's order. An exhibit of one scenario shows the first. */
  scenarios: string[];
  /** Only these stocks, parts, pools, observations or parameters, where the exhibit has several. */
  only?: string[];
  width: number;
  document: Document;
  /** False at build time, where there are no tooltips. */
  interactive: boolean;
}

export interface TableCell {
  /** Shown as it is, and never read as markup. */
  text: string;
  /** Smaller text under it, such as an interval. */
  detail?: string;
  tone?: "good" | "warn" | "bad" | "muted";
  /** A swatch beside the text: a scenario's colour. */
  color?: string;
  /** The name of an exhibit to link to. It stays plain text if the report does not place that exhibit. */
  link?: string;
  /** Maths to show in place of `text`, which is then its plain reading. Never built from users' text. */
  tex?: string;
}

/** A table as data, from which the HTML, Word and CSV forms are all made. */
export interface TableModel {
  columns: (TableCell & {numeric?: boolean})[];
  /** A row with a `heading` spans the table. The first cell of any other row is its header. */
  rows: ({heading: string} | {cells: TableCell[]})[];
  /** Whether the last column explains each row at length. A phone then shows it under the row. */
  endsInProse?: boolean;
  notes?: string[];
  /** Unrounded values for the download. Without them it has the cells' text. */
  data?: Record<string, string | number | null>[];
}

interface ExhibitBase {
  /** What the author calls it in `report.md`. */
  name: string;
  /** What it shows by default: the reader's one scenario, the reader's choice of several, or all whatever the choice. */
  scope: "one" | "chosen" | "all";
  /** Whether the assessment has anything for it to show. */
  applies(report: Report): boolean;
  /** The names that `only` may hold. */
  subjects?(report: Report): string[];
  caption(report: Report, view: View): string;
}

export interface TableExhibit extends ExhibitBase {
  kind: "table";
  /** Long reference tables start folded on the site. */
  folded?: boolean;
  /** A string says why this view has nothing to show. */
  render(report: Report, view: View): TableModel | string;
}

/** The ranges that a reader has chosen, by column of the draws. An open end is infinite. */
export type Selection = Map<string, [from: number, to: number]>;

export interface FigureExhibit extends ExhibitBase {
  kind: "figure";
  /** The text alternative: what the figure shows, with its main numbers. */
  describe(report: Report, view: View): string;
  /** One SVG that holds its own legend and panel titles, with ink in `currentColor`. A string is as for a table. */
  render(report: Report, view: View): SVGSVGElement | string;
  /** What the page shows in its place once it has the scenario's draws. It may change `selection`. */
  explore?(report: Report, view: View, draws: ColumnTable, selection: Selection): HTMLElement;
}

export type Exhibit = TableExhibit | FigureExhibit;

/** A stock's line on the front page. */
export interface StockStatus {
  stock: string;
  /** What is counted, such as "whales" or "mature females". */
  unit: string;
  year: number;
  abundance: {estimate: number; p05: number; p95: number};
  depletion: {estimate: number; p05: number; p95: number};
  /** Where a stock has a life history: its mature females, and the same against their unfished number. */
  matureFemales?: Pick<StockStatus, "abundance" | "depletion">;
}

/** All that the site knows about a model. */
export interface Presentation {
  exhibits: Exhibit[];
  /** The opening paragraph, and the figure that goes with it. */
  finding(report: Report): {text: string; exhibit: string};
  /** For the base case. */
  status(report: Report): StockStatus[];
  /** The scenarios that are compared until the reader chooses. */
  defaultScenarios(report: Report): string[];
}
