import {FitError} from "../../model.js";
import type {ProductionFit} from "../fit.js";
import type {ProductionInput} from "../input.js";
import type {InfluenceRow} from "../results.js";
import {isTailHeavy} from "../warnings.js";
import {percent} from "../../wording.js";
import {type Finding, judged, notApplicable} from "./finding.js";
import {type RefitWith, stocksLeftUnmeasured, usedObservations} from "./variants.js";

type Row = Omit<InfluenceRow, "scenario">;

/**
 * Refits without each series. Its value is the largest relative move in the median of any stock's r, K or present
 * depletion, and it is flagged when, for one of those, each fit's median lies outside the other's 90% interval.
 */
export async function influence(
  input: ProductionInput,
  full: ProductionFit,
  refitWith: RefitWith
): Promise<{findings: Finding[]; rows: Row[]}> {
  const used = usedObservations(input);
  if (used.length === 0)
    return {findings: [notApplicable("influence", "", "There are no observations to leave out.")], rows: []};
  const before = headline(input, full, "");
  const each = await Promise.all(
    used.map(async ({name}): Promise<{finding: Finding; rows: Row[]}> => {
      const others = used.filter((observation) => observation.name !== name);
      const fit = await refitWith(others);
      if (fit instanceof FitError) return {finding: notApplicable("influence", name, fit.message), rows: []};
      const rows = headline(input, fit, name);
      const moves = rows.map((row, i) => ({
        ...row,
        move: before[i].estimate === 0 ? 0 : row.estimate / before[i].estimate - 1,
        outside: isOutside(row, before[i]) && isOutside(before[i], row)
      }));
      const outside = moves
        .filter((row) => row.outside)
        .map(
          ({stock, quantity, move}) =>
            `${quantity} of ${stock} ${move > 0 ? "rises" : "falls"} by ${percent(Math.abs(move))}`
        );
      const largest = Math.max(...moves.map(({move}) => Math.abs(move)));
      const unmeasured = stocksLeftUnmeasured(input, others);
      const faults = [
        outside.length > 0 && `Without it, the results move beyond their 90% intervals: ${outside.join("; ")}.`,
        // A small move would reassure falsely here, since a target's range is usually centred on the dropped estimate.
        unmeasured.length > 0 &&
          `It is the only measure of the numbers of ${unmeasured.join(" and ")}. Without it, only the prior for the target or K holds them in place.`,
        (fit.diagnostics.effortLimitReached || isTailHeavy(fit.diagnostics)) &&
          "The refit without it has a weak sample."
      ].filter(Boolean);
      return {finding: judged("influence", name, largest, faults.length > 0 && faults.join(" ")), rows};
    })
  );
  return {findings: each.map(({finding}) => finding), rows: [...before, ...each.flatMap(({rows}) => rows)]};
}

function isOutside({estimate}: Row, {p05, p95}: Row): boolean {
  return estimate < p05 || estimate > p95;
}

function headline({stocks, years}: ProductionInput, {summary, tables}: ProductionFit, without: string): Row[] {
  return stocks.flatMap(({name}) => {
    const depletion = tables.depletion.find((row) => row.name === name && row.year === years.present)!;
    return [
      ...summary.filter(({stock, quantity}) => stock === name && (quantity === "r" || quantity === "K")),
      {...depletion, quantity: `N${years.present}/K`}
    ].map(({quantity, estimate, p05, p95}) => ({without, stock: name, quantity, estimate, p05, p95}));
  });
}
