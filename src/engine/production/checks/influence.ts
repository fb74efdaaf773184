import {FitError, type SummaryRow, type TrajectoryRow} from "../../model.js";
import {envelopeErrors} from "../../statistics/envelope-errors.js";
import {BORDERLINE_ERRORS, type Finding, judged, notApplicable} from "../../verdicts.js";
import {listed, percent} from "../../wording.js";
import {saysNextToNothing} from "../doubts/untold-size.js";
import type {ProductionFit} from "../fit/index.js";
import type {ProductionInput} from "../input.js";
import {type InfluenceRow, LARGE_MOVE} from "../results.js";
import {usedObservations} from "./measures.js";
import {type RefitWith, type Variant, worthOf} from "./variants.js";

type Row = Omit<InfluenceRow, "scenario">;
type Result = SummaryRow & {words: string};

const ABUNDANCE = /^N-?\d+$/;

/** Refits without each series, and compares each stock's r, K, present abundance and present depletion. */
export async function influence(
  input: ProductionInput,
  full: ProductionFit,
  refitWith: RefitWith
): Promise<{findings: Finding[]; rows: Row[]}> {
  const used = usedObservations(input);
  if (used.length === 0)
    return {findings: [notApplicable("influence", "", "There are no observations to leave out.")], rows: []};
  const rowsOf = (fit: ProductionFit, without: string, adrift: string[] = []): Row[] =>
    results(input, fit).map(({stock, quantity, estimate, p05, p95}) => {
      return {without, stock, quantity, estimate, p05, p95, adrift: adrift.includes(stock) ? 1 : 0};
    });
  const each = await Promise.all(
    used.map(async ({name}): Promise<{finding: Finding; rows: Row[]}> => {
      const others = used.filter((observation) => observation.name !== name);
      const fit = await refitWith(others);
      if (fit instanceof FitError) return {finding: notApplicable("influence", name, fit.message), rows: []};
      const finding = judge(name, results(input, full), results(input, fit), fit);
      return {finding, rows: fit.weakness ? [] : rowsOf(fit, name, adriftIn(fit))};
    })
  );
  return {findings: each.map(({finding}) => finding), rows: [...rowsOf(full, ""), ...each.flatMap(({rows}) => rows)]};
}

function adriftIn({unmeasured, freed}: Variant): string[] {
  return unmeasured.filter((stock) => freed.includes(stock));
}

/** The stocks of whose present abundance a fit says next to nothing. */
function vagueIn(results: Result[]): string[] {
  return results.flatMap((result) =>
    ABUNDANCE.test(result.quantity) && saysNextToNothing(result) ? result.stock : []
  );
}

function judge(series: string, before: Result[], after: Result[], refit: Variant): Finding {
  const moves = after.map((result, i) => moveOf(before[i], result));
  const largest = Math.max(...moves.map(({share}) => Math.abs(share)));
  if ([...before, ...after].every(({p05, p95}) => p05 === p95))
    return notApplicable("influence", series, "Every result is fixed by the settings, so none could move.", largest);

  const vague = vagueIn(before);
  // An index with a vague q measures a size in name alone.
  const leftVague = refit.weakness ? [] : vagueIn(after).filter((stock) => !vague.includes(stock));
  const alone = [...new Set([...refit.unmeasured, ...leftVague])];
  const isPriors = ({stock, quantity}: Result): boolean =>
    alone.includes(stock) || (vague.includes(stock) && (quantity === "K" || ABUNDANCE.test(quantity)));
  const real = moves.filter((_, i) => !isPriors(after[i]) && !refit.weakness);
  const told = real
    .filter(({excess}) => excess > 0)
    .map(({words, share}) => `${words} ${share > 0 ? "rises" : "falls"} by ${percent(Math.abs(share))}`);
  const unknown = refit.weakness && "The refit without it gave no result, so the size of the move is not known.";
  const faults = [unknown, told.length > 0 && `Without it, ${listed(told)}.`].filter(Boolean);
  // A lone measure has nothing to be in conflict with.
  if (alone.length > 0) {
    const caveat = `Nothing else measures the size of ${listed(alone)}, so a move without it is no sign of a fault.`;
    return {
      check: "influence",
      subject: series,
      value: largest,
      verdict: "info",
      note: [caveat, ...faults].join(" "),
      caveat
    };
  }
  const excess = Math.max(...real.map((move) => move.excess));
  const value = refit.weakness ? largest : Math.max(...real.map(({share}) => Math.abs(share)));
  return judged("influence", series, value, faults.length > 0 && faults.join(" "), {
    borderline: !unknown && Math.abs(excess) < BORDERLINE_ERRORS,
    remarks: [
      faults.length === 0 &&
        refit.confined.length > 0 &&
        `The target's range confines ${listed(refit.confined)} in the refit, so the move may be understated.`
    ]
  });
}

/**
 * `excess` is how far a move is past the nearer of its two limits, in Monte Carlo errors. One limit is a share of the
 * median. The other is passed when each fit's median lies outside the other's 90% interval.
 */
function moveOf(before: Result, after: Result): {stock: string; words: string; share: number; excess: number} {
  const difference = after.estimate - before.estimate;
  const size = Math.abs(before.estimate);
  const inErrors = (gap: number, ...errors: number[]): number => (gap === 0 ? -Infinity : gap / Math.hypot(...errors));
  const [lower, higher] = difference > 0 ? [before, after] : [after, before];
  const large = inErrors(Math.abs(difference) - LARGE_MOVE * size, before.estimateError, after.estimateError);
  const apart = Math.min(
    inErrors(higher.estimate - lower.p95, higher.estimateError, lower.p95Error),
    inErrors(higher.p05 - lower.estimate, higher.p05Error, lower.estimateError)
  );
  // A fixed result differs between fits only by rounding.
  const isFixed = Math.abs(difference) <= 1e-9 * size;
  return {
    stock: after.stock,
    words: after.words,
    share: size === 0 ? 0 : difference / size,
    excess: isFixed ? -Infinity : Math.max(large, apart)
  };
}

function results({stocks, years: {present}}: ProductionInput, fit: ProductionFit): Result[] {
  const words = new Map([
    ["r", "growth rate"],
    ["K", "carrying capacity"],
    [`N${present}`, `abundance in ${present}`],
    [`N${present}/K`, `share of K in ${present}`]
  ]);
  return stocks.flatMap(({name: stock}) => {
    const now = (rows: TrajectoryRow[], quantity: string): SummaryRow => {
      const row = rows.find(({name, year}) => name === stock && year === present)!;
      return {...row, stock, quantity, ...envelopeErrors(row, worthOf(fit))};
    };
    return [
      ...fit.summary.filter((row) => row.stock === stock && (row.quantity === "r" || row.quantity === "K")),
      now(fit.tables.trajectories, `N${present}`),
      now(fit.tables.depletion, `N${present}/K`)
    ].map((row) => ({...row, words: (stocks.length > 1 ? `${stock}'s ` : "the ") + words.get(row.quantity)}));
  });
}
