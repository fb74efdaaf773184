import type {Grid, GridRow, TableName} from "../source.js";
import {normalName} from "../tables/names.js";
import {isNumeric} from "../tables/numbers.js";
import {counted, listOf, quote, suggest} from "../wording.js";
import {type NameTest, Refusal} from "./grid.js";
import {type Book, openBook, type Tab} from "./xlsx/book.js";
import {readSheet} from "./xlsx/sheet.js";

const OPENING_ROWS = 100;

export function parseWorkbook(bytes: Uint8Array, {file, sheet}: TableName, isName: NameTest): Grid {
  try {
    const book = openBook(bytes);
    if (book) return sheet === undefined ? onlyTable(book, file, isName) : namedSheet(book, file, sheet);
  } catch (error) {
    // The libraries that unpack it have no error class of their own.
    if (error instanceof Refusal) throw error;
  }
  throw new Refusal({
    problem: `${quote(file)} is damaged, or is not an xlsx workbook.`,
    mend: "Save it again as xlsx or CSV."
  });
}

/** The sheets other than those `read` that may hold data. One in view with only lines of text is taken for notes. */
export function otherSheets(bytes: Uint8Array, read: string[]): Grid[] {
  const book = openBook(bytes)!;
  const isData = ({cells}: GridRow) => cells.some(isNumeric) || cells.filter((cell) => cell !== "").length > 1;
  return book.tabs.flatMap(({name, part, isHidden}) => {
    if (!part || read.includes(name)) return [];
    try {
      const grid = {...readSheet(book, part), sheet: name};
      return grid.rows.some((row) => isHidden || isData(row)) ? grid : [];
    } catch {
      // It is too large or is damaged, so may hold anything.
      return {delimiter: "", rows: [], sheet: name};
    }
  });
}

/** A number counts the tabs that a spreadsheet shows. */
function namedSheet(book: Book, file: string, sheet: string | number): Grid {
  const shown = book.tabs.filter(({isHidden}) => !isHidden);
  const named = book.tabs.find(({name}) => normalName(name) === normalName(sheet));
  const tab: Tab | undefined = named ?? shown[Number(sheet) - 1];
  if (!tab?.part) {
    const problem = tab
      ? `Sheet ${quote(sheet)} of ${quote(file)} is a chart, which has no cells.`
      : `${quote(file)} has no sheet ${quote(sheet)}.`;
    const names = shown.filter(({part}) => part).map(({name}) => name);
    throw new Refusal({problem, mend: suggest(tab ? "" : String(sheet), names)});
  }
  const grid = readSheet(book, tab.part);
  if (named) return {...grid, sheet: tab.name};
  const hiddenCount = book.tabs.indexOf(tab) - shown.indexOf(tab);
  const problem = `Sheet ${sheet} of ${quote(file)} is taken to be ${quote(tab.name)}, not counting ${counted(hiddenCount, "hidden sheet")}.`;
  return {
    ...withName(grid, tab),
    ...(hiddenCount && {warnings: [{problem, mend: "Give the sheet's name, to leave no doubt."}]})
  };
}

function onlyTable(book: Book, file: string, isName: NameTest): Grid {
  const filled = book.tabs
    .flatMap((tab) => (tab.part && !tab.isHidden ? {tab, grid: readSheet(book, tab.part)} : []))
    .filter(({grid}) => grid.rows.length);
  // A sheet of notes beside the one table leaves no doubt.
  const headed = filled.filter(({grid}) => grid.rows.slice(0, OPENING_ROWS).some(({cells}) => cells.some(isName)));
  const tabular = filled.filter(({grid}) =>
    grid.rows.some(({cells}) => cells.some((cell) => typeof cell === "number"))
  );
  const candidates = headed.length === 1 && tabular.every((other) => other === headed[0]) ? headed : filled;
  const mend = 'Choose one by writing "sheet: NAME" beside the file\'s name.';
  const list = (tabs: Tab[]) => listOf(tabs.map(({name}) => quote(name)));
  if (candidates.length > 1) {
    throw new Refusal({problem: `${quote(file)} has several sheets: ${list(candidates.map(({tab}) => tab))}.`, mend});
  }
  if (candidates.length) return withName(candidates[0].grid, candidates[0].tab);
  const hidden = book.tabs.filter(({isHidden}) => isHidden);
  if (!hidden.length) return {delimiter: "", rows: []};
  throw new Refusal({problem: `${quote(file)} has nothing but in its hidden sheets: ${list(hidden)}.`, mend});
}

function withName(grid: Grid, {name}: Tab): Grid {
  return {...grid, sheet: name, remarks: [`sheet ${quote(name)}`, ...(grid.remarks ?? [])]};
}
