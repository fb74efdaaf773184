import {columnName} from "../../model.js";
import {percent} from "../../wording.js";
import type {ProductionInput} from "../input.js";
import {measuredStocks} from "../observations/measured.js";
import type {PriorUseRow, ProductionDiagnostics} from "../results.js";
import type {Closeness} from "./exact-fit.js";
import {DOUBTFUL_SIGMA, SIGMA_MEND} from "./weakness.js";

/** A posterior that a target's range does not touch has almost nothing in the range's outer 5%. */
export const TARGET_EDGE_LIMIT = 0.02;
/** Any other posterior presses against a bound when it is three times as dense there as its prior. */
export const EDGE_LIMIT = 0.15;
/** A flat posterior has 5% in the edge, and one with little more is not piled up there. */
const PRESSING_SHARE = 0.08;
/** With fewer effective draws than this, the ends of a 90% interval are mostly noise. */
export const LEAST_EFFECTIVE_SIZE = 1000;

/** Rounded down to one digit, so that scenarios with the same trouble share one warning on the page. */
function roughPercent(share: number): string {
  const unit = share < 0.1 ? 1 : 10;
  return `${unit * Math.floor((100 * share) / unit)}%`;
}

/**
 * A range around an estimate is only meant to be wide enough, so it is held to the stricter limit. Where no observation
 * measures the stock, the range is all that is known of it. Where there is none at all, nothing presses.
 */
export function pressesAgainstEdge(input: ProductionInput, {parameter, edgeShare}: PriorUseRow): boolean {
  if (!input.observations.some(({weight}) => weight > 0)) return false;
  const stock = input.stocks.find(({name}) => columnName(name, "target") === parameter);
  const isRange =
    stock?.anchor.kind === "target" &&
    stock.anchor.prior.kind === "log_uniform" &&
    measuredStocks(input, input.observations).has(stock.name);
  return (edgeShare ?? 0) > (isRange ? TARGET_EDGE_LIMIT : EDGE_LIMIT);
}

export function isSampleSmall(
  {effectiveSampleSize, effortLimitReached}: ProductionDiagnostics,
  draws: number
): boolean {
  return effortLimitReached || effectiveSampleSize < Math.min(draws, LEAST_EFFECTIVE_SIZE);
}

export function isTailHeavy({paretoK, paretoKLimit}: ProductionDiagnostics): boolean {
  return paretoK !== null && paretoK > paretoKLimit;
}

export function fitWarnings(
  input: ProductionInput,
  diagnostics: ProductionDiagnostics,
  priorUse: PriorUseRow[],
  draws: number
): string[] {
  const {effectiveSampleSize, effortLimitReached, proposals, paretoK, paretoKLimit, rejections} = diagnostics;
  const size = Math.round(effectiveSampleSize);
  const warnings: string[] = [];
  if (effortLimitReached) {
    warnings.push(
      `The sampler reached its limit on effort after ${proposals} proposals, with an effective sample size of ${size} in place of ${2 * draws}. The results are less exact than was asked for.`
    );
  } else if (isSampleSmall(diagnostics, draws)) {
    warnings.push(
      `The effective sample size is only ${size}, so the intervals are unreliable. Raise sampling.initial, or use the adaptive method.`
    );
  }
  if (isTailHeavy(diagnostics)) {
    warnings.push(
      `Pareto k̂ is ${paretoK!.toFixed(2)}, above ${paretoKLimit.toFixed(2)}: a few draws carry too much weight, and the Monte Carlo errors may be too small.`
    );
  }
  const unsolved = rejections.find(({cause}) => cause === "unsolved");
  if (unsolved)
    warnings.push(`The solver gave up on ${unsolved.count} draws. They have zero weight, though some may have a root.`);
  for (const {name} of input.stocks) {
    const row = priorUse.find(({parameter}) => parameter === columnName(name, "target"));
    if (!row || !pressesAgainstEdge(input, row)) continue;
    const relation = row.edgeShare! > PRESSING_SHARE ? "is pressed against" : "is cut off by";
    warnings.push(
      `The posterior of ${name} ${relation} the ${row.edge} edge of its target's range: at least ${roughPercent(row.edgeShare!)} of it lies in the last 5%. The range is shaping the result; widen it unless that is meant.`
    );
  }
  return warnings;
}

export function closenessWarnings(closeness: Closeness[]): string[] {
  return closeness
    .filter(({sigma}) => sigma < DOUBTFUL_SIGMA)
    .map(
      ({name, years}) =>
        `The model fits all ${years} points of "${name}" almost exactly: its estimated σ is under ${DOUBTFUL_SIGMA}. Unless the series is really that precise, the intervals are too narrow. ${SIGMA_MEND}`
    );
}

const LEAST_EXTINCTION_TOLD = 0.01;

/** The dynamics let a fraction of a whale found a recovery. */
export function scarcityWarnings({stocks}: ProductionInput, draws: Record<string, Float64Array>): string[] {
  return stocks.flatMap(({name}) => {
    const lowest = draws[columnName(name, "Nmin")];
    const share = lowest.filter((abundance) => abundance < 1).length / lowest.length;
    return share < LEAST_EXTINCTION_TOLD
      ? []
      : `In ${percent(share)} of the draws, ${name} falls below one whale. Check that its estimates and catches are in the same units, or rule such draws out with min_abundance.`;
  });
}

/** Such draws keep their weight, and would otherwise show only as zeros. */
export function extinctionWarnings({years}: ProductionInput, extinctions: {name: string; share: number}[]): string[] {
  return extinctions
    .filter(({share}) => share >= LEAST_EXTINCTION_TOLD)
    .map(({name, share}) => `In ${percent(share)} of the draws, ${name} dies out in the projection to ${years.last}.`);
}
