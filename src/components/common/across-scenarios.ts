import type {SummaryRow} from "../../engine/model.js";
import {ADVICE_QUANTITIES} from "../../engine/production/advice-terms.js";
import type {TableCell, TableExhibit, TableModel, View} from "../exhibit.js";
import {kindOf, quantityName, quantitySymbol, scenarioCell, scenarioOf} from "../kit/index.js";
import type {Report} from "../report.js";
import {earlierResults, INFERRED_NOTE, type Pairing, pairingsOf} from "./agreement.js";
import {EMPTY_CELL, pairingData, printedCell, publishedNotes, SIGNS_NOTE, summaryCell} from "./result-cells.js";
import {titled} from "./subjects.js";

/** A scenario, or a set of earlier results. */
interface Source {
  name: string;
  header: TableCell;
  pairings: Pairing[];
}

interface Options {
  name: string;
  caption: string;
  includes(quantity: string, stock: string): boolean;
  /** A quantity's heading. */
  label?(report: Report, quantity: string): string;
  /** The name by which `only` picks a value. By default it is the stock. */
  subject?(value: {stock: string; quantity: string}): string;
  /** Something to show in place of the estimate. The printed values are then left out. */
  cell?(summary: SummaryRow): TableCell;
  notes?: string[];
  folded?: boolean;
}

const MOST_SCENARIO_COLUMNS = 6;

const unique = (names: string[]) => [...new Set(names)];

/** A row of recomputed values, and under it a row of printed ones where there are any. */
function rowPair(header: TableCell, line: (Pairing | undefined)[], {cell}: Options): TableModel["rows"] {
  if (cell)
    return [{cells: [header, ...line.map((pairing) => (pairing?.summary ? cell(pairing.summary) : EMPTY_CELL))]}];
  const printed = line.map((pairing) => (pairing ? printedCell(pairing) : EMPTY_CELL));
  if (!line.some((pairing) => pairing?.summary)) return [{cells: [{...header, detail: "printed only"}, ...printed]}];
  const recomputed = line.map((pairing) => summaryCell(pairing?.summary));
  const hasPrinted = line.some((pairing) => pairing?.published);
  const printedHeader: TableCell = {text: "as printed", tone: "muted"};
  return [{cells: [header, ...recomputed]}, ...(hasPrinted ? [{cells: [printedHeader, ...printed]}] : [])];
}

function find({pairings}: Source, stock: string, quantity: string): Pairing | undefined {
  return pairings.find((pairing) => pairing.stock === stock && pairing.quantity === quantity);
}

function layOut(report: Report, sources: Source[], options: Options): Pick<TableModel, "columns" | "rows"> {
  const {label} = options;
  const all = sources.flatMap(({pairings}) => pairings);
  const stocks = unique(all.map(({stock}) => stock).filter(Boolean));
  const quantitiesOf = (pairings: Pairing[]) => unique(pairings.map(({quantity}) => quantity));
  const quantities = quantitiesOf([...all.filter(({stock}) => stock), ...all.filter(({stock}) => !stock)]);
  const heading = (stock: string) =>
    stocks.length ? [{heading: stock ? titled(report, "stocks", stock) : "Whole model"}] : [];

  // Whichever are fewer go across the page.
  if (sources.length <= MOST_SCENARIO_COLUMNS && (sources.length <= quantities.length || quantities.length === 1)) {
    const rows = [...stocks, ""].flatMap((stock) => {
      const lines = quantitiesOf(all.filter((pairing) => pairing.stock === stock)).flatMap((quantity) =>
        rowPair(
          {text: label?.(report, quantity) ?? quantityName(quantity, stock !== "")},
          sources.map((source) => find(source, stock, quantity)),
          options
        )
      );
      return lines.length ? [...heading(stock), ...lines] : [];
    });
    return {columns: [{text: "Quantity"}, ...sources.map(({header}) => ({...header, numeric: true}))], rows};
  }
  const rows = (stocks.length ? stocks : [""]).flatMap((stock) => [
    ...heading(stock),
    ...sources
      .filter(({pairings}) => pairings.some((pairing) => pairing.stock === stock))
      .flatMap((source) =>
        rowPair(
          source.header,
          quantities.map((quantity) => find(source, stock, quantity) ?? find(source, "", quantity)),
          options
        )
      )
  ]);
  const columns = quantities.map((quantity) => ({
    text: label?.(report, quantity) ?? quantitySymbol(quantity),
    numeric: true
  }));
  return {columns: [{text: "Scenario"}, ...columns], rows};
}

/** A table of some of the summary's quantities in every scenario, with the printed values and any earlier results. */
export function acrossScenarios(options: Options): TableExhibit {
  const {includes, subject = ({stock}) => stock, cell} = options;
  const summariesOf = (report: Report) =>
    Object.values(report.results).flatMap(({summary}) => summary.filter((row) => includes(row.quantity, row.stock)));
  const sourcesOf = (report: Report, view: View): Source[] =>
    [
      ...view.scenarios.map((name) => ({name, header: scenarioCell(report, name), pairings: pairingsOf(report, name)})),
      ...earlierResults(report).map((earlier) => ({...earlier, header: {text: earlier.name, detail: "printed only"}}))
    ]
      .map((source) => ({
        ...source,
        pairings: source.pairings
          .filter(
            (pairing) => includes(pairing.quantity, pairing.stock) && (view.only?.includes(subject(pairing)) ?? true)
          )
          .flatMap((pairing) => (!cell ? pairing : pairing.summary ? {...pairing, published: undefined, gaps: []} : []))
      }))
      .filter(({pairings}) => pairings.length);
  return {
    name: options.name,
    kind: "table",
    scope: "all",
    folded: options.folded,
    applies: (report) => summariesOf(report).length > 0,
    subjects: (report) => unique(summariesOf(report).map(subject)).filter(Boolean),
    caption: () => options.caption,
    render(report, view) {
      const sources = sourcesOf(report, view);
      if (!sources.length) return "These scenarios have none of these results.";
      const all = sources.flatMap(({pairings}) => pairings);
      return {
        ...layOut(report, sources, options),
        notes: [
          ...(options.notes ?? []),
          ...(all.some(({gaps}) => gaps.length) ? [SIGNS_NOTE] : []),
          ...(view.scenarios.some((name) => scenarioOf(report, name).inferred) ? [INFERRED_NOTE] : []),
          ...publishedNotes(all)
        ],
        data: sources.flatMap(({name, pairings}) => pairings.map((pairing) => pairingData(name, pairing)))
      };
    }
  };
}

/** These have a table of their own, since most scenarios of an assessment may lack them. */
export function isOfLifeHistory(quantity: string, stock: string): boolean {
  const pattern = /^(adult_survival|juvenile_survival|first_birth|max_birth_rate|recruitment_age|A|z|MSYR|P\d+\/P0)$/;
  return stock !== "" && pattern.test(quantity);
}

export const scenarioResults: TableExhibit = {
  ...acrossScenarios({
    name: "scenario-results",
    caption: "Estimates with their 90% intervals, by scenario.",
    includes: (quantity, stock) =>
      !isOfLifeHistory(quantity, stock) &&
      kindOf(quantity) !== "likelihood" &&
      !quantity.startsWith("catch:") &&
      !ADVICE_QUANTITIES.includes(quantity)
  }),
  applies: (report) => report.assessment.scenarios.length + earlierResults(report).length > 1
};
