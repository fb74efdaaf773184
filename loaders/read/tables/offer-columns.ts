import {oneLine} from "../merge.js";
import {listOf, quote} from "../wording.js";
import {isAncillary, isCalled, wordsOf} from "./headings.js";
import {isTotal} from "./names.js";
import {readNumber} from "./numbers.js";
import type {Table} from "./table.js";
import {looksLikeTime} from "./year-cells.js";

const SAMPLE_ROWS = 200;

/** A heading that says "catch" and no more. Beside it, the other numbers are its parts or no catches at all. */
const THE_CATCH = /^(total |n |no |number )?(catch(es)?|taken?|landings|removals|harvest|whales|capturas?|fangst)$/;

/** Words of what goes with a catch and is none. */
const NO_CATCH = /\b(boats|vessels|ships|catchers|cpue|index|oil|barrels|price|mean|rate|ratio|prop\w*|cum\w*)\b/;

/** A guess at the `columns` of a table of catches. It ends with the line to paste, and is empty if there is none. */
export function offerColumns({layout: {names}, rows, keyColumns, where}: Table): string {
  const sample = rows.slice(0, SAMPLE_ROWS);
  const numeric = names.flatMap((name, column) => {
    const values = sample.map(
      ({cells: {[column]: cell = ""}}) => (readNumber(cell, "point") ?? readNumber(cell, "comma"))?.value
    );
    const isFree = name && !keyColumns.includes(column) && !Object.hasOwn(where, name);
    const repeatsYear = sample.every(
      ({cells}, i) => looksLikeTime(values[i]) && Math.abs(values[i]! - parseInt(String(cells[keyColumns[0]]))) <= 1
    );
    return isFree && !repeatsYear && values.some((value) => value !== undefined) ? {name, values} : [];
  });
  const likely = numeric.filter(
    ({name, values}) =>
      !isAncillary(name) &&
      !isCalled(name, "effort") &&
      !NO_CATCH.test(wordsOf(name)) &&
      !name.includes("%") &&
      values.every((value = 0) => value >= 0)
  );
  // The excess of a column over all the others, which for their total is nothing.
  const isSumOfRest = (total: (typeof likely)[number]) =>
    likely.length > 2 &&
    sample.every(
      (_, i) =>
        Math.abs(likely.reduce((sum, other) => sum + (other === total ? 1 : -1) * (other.values[i] ?? 0), 0)) < 1e-6
    );
  const total = likely.find(isSumOfRest);
  const named = likely.filter(({name}) => THE_CATCH.test(wordsOf(name)));
  const totals = likely.filter(({name}) => isTotal(name));
  const chosen = total
    ? likely.filter((column) => column !== total)
    : ([named, totals].find(({length}) => length === 1) ?? likely);
  if (!chosen.length) return "";
  const others = numeric.filter((column) => !chosen.includes(column) && column !== total).map(({name}) => quote(name));
  const rest = others.length ? ` The numbers under ${listOf(others)} do not look like further catches.` : "";
  const condition =
    chosen.length > 1 ? "If each of these holds catches, to be added together" : "If this holds the catches";
  return `${rest} ${condition}, write: columns: ${oneLine(chosen.map(({name}) => name))}`;
}
