import type {Observation, Stock} from "../../../src/engine/production/input.js";
import type {StockSettings} from "../schema/production.js";
import {type Path, settingName} from "../settings.js";
import {checkYear} from "../years.js";
import {readerOf} from "./observations/index.js";
import type {Scope} from "./scope.js";
import {resolveSetting} from "./stock-settings.js";
import {endsOf, quantileOf} from "./values.js";

const LARGE_SD = 1;

/** Nothing is returned for a stock that never deviates. */
export function resolveProcessError(scope: Scope, path: Path, settings: StockSettings): Pick<Stock, "processError"> {
  const {context} = scope;
  const at = [...path, "process_sd"];
  const years = resolveProcessYears(scope, [...path, "process_years"], settings.process_years);
  if (settings.process_sd === undefined) {
    if (context.depthOf([...path, "process_years"]) === 0 && settings.process_years && !context.isDoubtful(at)) {
      const problem = `${settingName(path)} has process_years but no process_sd, so it does not deviate.`;
      context.warn([...path, "process_years"], problem, 'Add "process_sd: 0.02" or a prior, or remove process_years.');
    }
    return {};
  }
  const sd = resolveSetting(scope, path, "processSd", settings.process_sd);
  if (!sd || !years || endsOf(scope, sd)?.[1] === 0) return {};
  const middle = quantileOf(scope, sd, 0.5);
  if (middle > LARGE_SD) {
    const problem = `${settingName(at)} is typically ${Number(middle.toPrecision(3))}, so abundance would more than double or halve in most years.`;
    context.warn(at, problem, "Give it as a fraction (0.05, not 5%), and truncate a vague prior with max.");
  }
  return {processError: {sd, years}};
}

function resolveProcessYears({context, years}: Scope, path: Path, given?: number[]): [number, number] | undefined {
  if (!given) return years.first < years.last ? [years.first + 1, years.last] : undefined;
  const [from, to] = given.map((year, i) => checkYear(context, [...path, i], year, years));
  if (from === undefined || to === undefined) return undefined;
  return from <= to ? [from, to] : context.refuse(path, given, "which ends before it starts", "Write [from, to].");
}

export function checkObservationsOfDeviating(scope: Scope, stocks: Stock[], observations: Observation[]): void {
  for (const observation of observations) {
    const observed = scope.stocksOf.get(observation.of)!;
    const stock = stocks.find(({name, processError}) => processError && observed.includes(name));
    if (stock)
      readerOf(observation).checkBesideProcessError?.(
        scope,
        ["observations", observation.name],
        observation,
        stock.name
      );
  }
}
