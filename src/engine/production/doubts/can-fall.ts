import {type Prior, sourceOf} from "../../prior.js";
import type {ProductionInput} from "../input.js";
import {stocksIn} from "../populations.js";

/** A catch of mothers goes on shrinking a stock with ages for about a generation. */
const AFTERMATH_YEARS = 20;

/** Whether anything in the model could make a stock smaller in the year `to` than in the year `from`. */
export function canFall(input: ProductionInput, name: string, from: number, to: number): boolean {
  const {processError, depensation, initialDepletion, lifeHistory} = input.stocks.find((stock) => stock.name === name)!;
  const since = lifeHistory ? from - AFTERMATH_YEARS : from;
  const isCaught = input.catches.some(
    ({of, rows}) =>
      stocksIn(input, of).includes(name) && rows.some(({year, value}) => value > 0 && year >= since && year < to)
  );
  const deviates = processError !== undefined && processError.years[0] <= to && processError.years[1] > from;
  const isActedOn =
    input.effects?.some(({of, rows}) => of === name && rows.some(({year, value}) => value !== 0 && year < to)) ||
    input.movement?.some(({among}) => among.includes(name));
  const start = initialDepletion ? sourceOf(initialDepletion, input.parameters) : 1;
  const startsAboveK = (typeof start === "number" ? start : upperBound(start)) > 1;
  return isCaught || deviates || isActedOn || startsAboveK || depensation?.type === "strong";
}

/** The report's opening asks this too, and a page cannot load the distributions' libraries. */
function upperBound(prior: Prior): number {
  const isRange = prior.kind === "uniform" || prior.kind === "log_uniform";
  return Math.min(isRange ? prior.parameters[1] : prior.kind === "beta" ? 1 : Infinity, prior.max ?? Infinity);
}
