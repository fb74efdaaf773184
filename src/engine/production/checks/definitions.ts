import {changeSpans} from "../advice-terms.js";
import type {ProductionInput} from "../input.js";

/** What a stock's quantity depends on that its name does not say. Where this differs, so does its meaning. */
export function definitionOf(input: ProductionInput, name: string, quantity: string): string {
  const {years, advice, report, projections, effects = []} = input;
  const stock = input.stocks.find((each) => each.name === name || each.parts.some((part) => part.name === name))!;
  const {anchor, depensation, lifeHistory} = stock;
  const definitions = new Map<string, unknown>([
    ...(advice ? changeSpans(advice) : []).map(([change, span]) => [change, [years.present, span]] as const),
    ...report.catches.map((total) => [`catch:${total.name}`, total.series.toSorted()] as const),
    ...effects.map((effect) => [`deaths:${effect.name}`, years.present] as const),
    ["effect-deaths", years.present],
    ["RY", [years.present, lifeHistory && projections?.femaleShare]],
    ["Nmin", years.present],
    ["Nmin/K", years.present],
    ["target", anchor.kind === "target" && [anchor.of, anchor.year]],
    ["initial_depletion", years.first],
    ["depensation", depensation?.type],
    ["juvenile_survival", lifeHistory?.juvenileYears]
  ]);
  return JSON.stringify(definitions.get(quantity) ?? null);
}
