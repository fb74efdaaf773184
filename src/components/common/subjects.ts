import type {View} from "../exhibit.js";
import type {Report} from "../report.js";
import type {Pairing} from "./agreement.js";

/** The stocks and parts in any scenario's summary. */
export function summarisedStocks(report: Report): string[] {
  const stocks = report.assessment.scenarios.flatMap(({name}) => report.results[name].summary.map((row) => row.stock));
  return [...new Set(stocks)].filter(Boolean);
}

export function ofSelectedStocks({only}: View, pairings: Pairing[]): Pairing[] {
  return only ? pairings.filter(({stock}) => only.includes(stock)) : pairings;
}

/** "E1: East Australia", or the name alone where no scenario gives a title, or the title holds the name. */
export function titled(
  report: Report,
  section: "stocks" | "catches" | "effects" | "movement" | "observations",
  name: string,
  scenario?: string
): string {
  const scenarios = report.assessment.scenarios.filter((other) => scenario === undefined || other.name === scenario);
  const title = scenarios.map(({labels}) => labels[`${section}.${name}`]?.title).find(Boolean);
  if (!title) return name;
  return section !== "stocks" || title.split(/[\s,:()]+/).includes(name) ? title : `${name}: ${title}`;
}
