import {msyLevelOf, sustainableRate} from "../planning/msy-level.js";
import type {Columns} from "../projection/columns.js";

/** MSY, and how a stock stands against it in each year of `report.msy`. */
export function referencePointColumns(columns: Columns, stock: number): [quantity: string, values: Float64Array][] {
  const {projector} = columns;
  const {input, groups, stocks, removals} = projector.plan;
  if (!input.report.msy) return [];
  const whales = groups.get(stocks[stock].name)!;
  const K = columns.capacity(whales);
  const level = columns.each((_, records, row) => msyLevelOf(projector.plan.stocks[stock], records, row));
  const Nmsy = columns.each((_lane, _records, _row, draw) => level[draw] * K[draw]);
  const Fmsy = columns.each((_, records, row, draw) =>
    sustainableRate(projector.plan.stocks[stock], level[draw], records, row)
  );
  const caught = projector.watchCatch(removals, stocks[stock].units);
  return [
    ["MSY", columns.each((_lane, _records, _row, draw) => Fmsy[draw] * Nmsy[draw])],
    ["Nmsy", Nmsy],
    ["Fmsy", Fmsy],
    ...input.report.msy.flatMap((year): [string, Float64Array][] => {
      const step = year - input.years.first;
      const N = columns.abundance(whales, step);
      return [
        [`N${year}/Nmsy`, columns.ratio(N, Nmsy)],
        [
          `F${year}/Fmsy`,
          columns.each((lane, _records, _row, draw) => relativeRate(caught(step, lane), N[draw], Fmsy[draw]))
        ]
      ];
    })
  ];
}

/** F/Fmsy, where F = C/N. Any catch is too much for a stock that cannot grow, and no catch is never too much. */
export function relativeRate(C: number, N: number, Fmsy: number): number {
  return C > 0 ? (Fmsy > 0 ? C / N / Fmsy : Infinity) : 0;
}
