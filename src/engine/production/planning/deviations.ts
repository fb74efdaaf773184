import type {Stock} from "../input.js";
import type {Deviations, Slot} from "../plan.js";

/** Lays the deviations out in a record after its first `start` numbers, and gives the record's whole width. */
export function planDeviations(
  stocks: Stock[],
  sds: (Slot | undefined)[],
  firstYear: number,
  start: number
): {deviations: Deviations[]; width: number} {
  let width = start;
  const deviations = stocks.flatMap(({processError}, stock): Deviations[] => {
    if (!processError) return [];
    const [from, to] = processError.years.map((year) => year - firstYear);
    const at = width;
    width += to - from + 1;
    return [{stock, sd: sds[stock]!, from, to, at}];
  });
  return {deviations, width};
}

/** The same records then have no deviation after `step`. */
export function deviationsUntil(deviations: Deviations[], step: number): Deviations[] {
  return deviations.filter(({from}) => from <= step).map((each) => ({...each, to: Math.min(each.to, step)}));
}
