import {msyLevelOf, sustainableRate} from "../planning/msy-level.js";
import type {Columns} from "../projection/columns.js";
import type {Projector, Reading} from "../projection/projector.js";

/** MSY, and how a stock stands against it in each year of `report.msy`. */
export function referencePointColumns(columns: Columns, stock: number): [quantity: string, values: Float64Array][] {
  const {projector} = columns;
  const {input, groups, stocks} = projector.plan;
  if (!input.report.msy) return [];
  const whales = groups.get(stocks[stock].name)!;
  const K = columns.capacity(whales);
  const level = columns.each((_, records, row) => msyLevelOf(projector.plan.stocks[stock], records, row));
  const Nmsy = columns.each((_lane, _records, _row, draw) => level[draw] * K[draw]);
  const Fmsy = columns.each((_, records, row, draw) =>
    sustainableRate(projector.plan.stocks[stock], level[draw], records, row)
  );
  const catchRate = watchCatchRate(projector, stock);
  return [
    ["MSY", columns.each((_lane, _records, _row, draw) => Fmsy[draw] * Nmsy[draw])],
    ["Nmsy", Nmsy],
    ["Fmsy", Fmsy],
    ...input.report.msy.flatMap((year): [string, Float64Array][] => {
      const step = year - input.years.first;
      const F = columns.each((lane) => catchRate(step, lane));
      return [
        [`N${year}/Nmsy`, columns.ratio(columns.abundance(whales, step), Nmsy)],
        [`F${year}/Fmsy`, columns.each((_lane, _records, _row, draw) => relativeRate(F[draw], Fmsy[draw]))]
      ];
    })
  ];
}

/** F = C/N. Nothing is caught from a stock that has died out. */
export function watchCatchRate(projector: Projector, stock: number): Reading {
  const {stocks, removals} = projector.plan;
  const caught = projector.watchCatch(removals, stocks[stock].units);
  return (step, lane) => {
    let abundance = 0;
    for (const unit of stocks[stock].units) abundance += projector.unit(unit, step, lane);
    return caught(step, lane) > 0 ? caught(step, lane) / abundance : 0;
  };
}

/** F/Fmsy. Any catch is too much for a stock that cannot grow, and no catch is never too much. */
export function relativeRate(F: number, Fmsy: number): number {
  return F === 0 ? 0 : Fmsy > 0 ? F / Fmsy : Infinity;
}
