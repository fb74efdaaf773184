import {group} from "d3";
import {countOf} from "./kit/format.js";
import type {ReportFacts} from "./report.js";

const PERCENTAGE = /\d+(?:\.\d+)?%/g;

/**
 * Each distinct sentence once, with all that say it. Sentences that differ only in a percentage are one finding, and
 * are told with its range.
 */
export function toldOnce<Item>(items: Item[], textOf: (item: Item) => string): {text: string; items: Item[]}[] {
  return [...group(items, (item) => textOf(item).replace(PERCENTAGE, "%")).values()].map((alike) => {
    const figures = alike.map((item) => (textOf(item).match(PERCENTAGE) ?? []).map(parseFloat));
    let place = -1;
    const text = textOf(alike[0]).replace(PERCENTAGE, (first) => {
      place++;
      const values = figures.map((own) => own[place]);
      const [low, high] = [Math.min(...values), Math.max(...values)];
      return low < high ? `${low}%–${high}%` : first;
    });
    return {text, items: alike};
  });
}

/** The warnings of several scenarios, each once. A scenario's own are never merged, as they are different findings. */
export function distinctWarnings(
  fits: {scenario: string; warnings: string[]}[]
): {text: string; scenarios: string[]}[] {
  const all = fits.flatMap(({scenario, warnings}) => [...new Set(warnings)].map((text) => ({scenario, text})));
  return toldOnce(all, ({text}) => text)
    .flatMap((merged) => {
      const isRepeated = new Set(merged.items.map(({scenario}) => scenario)).size < merged.items.length;
      return isRepeated ? [...group(merged.items, ({text}) => text)].map(([text, items]) => ({text, items})) : [merged];
    })
    .map(({text, items}) => ({text, scenarios: items.map(({scenario}) => scenario)}));
}

/** Those of all a report's fits. */
export function reportWarnings({assessment, results}: ReportFacts): ReturnType<typeof distinctWarnings> {
  return distinctWarnings(assessment.scenarios.map(({name}) => ({scenario: name, warnings: results[name].warnings})));
}

/** "2 of 4 warnings": how many of those above a report concern one scenario. Empty if none does. */
export function warningTally(report: ReportFacts, scenario: string): string {
  const ofFits = reportWarnings(report);
  const ofData = report.assessment.warnings.length;
  const own = ofData + ofFits.filter(({scenarios}) => scenarios.includes(scenario)).length;
  const all = ofData + ofFits.length;
  return own === 0 ? "" : `${own < all ? `${own} of ` : ""}${countOf(all, "warning")}`;
}

/** Some of `all` the scenarios, named by the shorter list: themselves, or the others. */
export function scenariosAmong(some: string[], all: string[], labelOf: (name: string) => string): string {
  const others = all.filter((name) => !some.includes(name));
  const list = (names: string[]): string => names.map(labelOf).join("; ");
  if (some.length <= Math.max(2, others.length)) return list(some);
  return others.length > 0 ? `All but ${list(others)}` : `All ${all.length} scenarios`;
}
