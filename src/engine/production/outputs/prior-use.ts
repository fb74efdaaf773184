import {columnName} from "../../model.js";
import type {Distribution} from "../../priors/distribution.js";
import {columnOf} from "../../statistics/arrays.js";
import {lastAtMost, quantiles} from "../../statistics/quantile.js";
import type {Plan} from "../plan.js";
import type {PriorUseRow} from "../results.js";

const OVERLAP_BINS = 10;
/** An edge is the last of the prior's mass on that side. */
const EDGE_MASS = 0.05;

/** Records of draws from each distribution that the report shows. */
export interface Samples {
  posterior: Float64Array;
  kept: Float64Array;
  proposed: Float64Array[];
}

/** How the posterior of each parameter and solved K sits within its prior. */
export function priorUseRows({parameters, targets, stocks, width}: Plan, {posterior, kept}: Samples): PriorUseRow[] {
  const subjects: {column: string; k: number; distribution?: Distribution}[] = [
    ...parameters.map((parameter, k) => ({...parameter, k})),
    ...targets.map(({stock}) => ({column: columnName(stocks[stock].name, "K"), k: parameters.length + stock}))
  ];
  return subjects.map(({column, k, distribution}) => {
    const values = columnOf(posterior, width, k);
    const edge = distribution && fullestEdge(values, distribution);
    return {
      parameter: column,
      overlap: overlap(values, columnOf(kept, width, k)),
      edge: edge?.side ?? null,
      edgeShare: edge?.share ?? null
    };
  });
}

/** The share of `values` in each tenth of `reference`. */
export function decileShares(values: Float64Array, reference: Float64Array): Float64Array {
  return sharesBetween(values, decilesOf(reference));
}

function decilesOf(sample: Float64Array): number[] {
  return quantiles(
    sample,
    Array.from({length: OVERLAP_BINS - 1}, (_, i) => (i + 1) / OVERLAP_BINS)
  );
}

function sharesBetween(sample: Float64Array, cuts: number[]): Float64Array {
  const shares = new Float64Array(cuts.length + 1);
  for (let i = 0; i < sample.length; i++) shares[lastAtMost(cuts, sample[i]) + 1] += 1 / sample.length;
  return shares;
}

/** The mass that two samples share, in bins that each hold an equal part of the second. */
function overlap(values: Float64Array, reference: Float64Array): number {
  const cuts = decilesOf(reference);
  const [own, other] = [values, reference].map((sample) => sharesBetween(sample, cuts));
  return own.reduce((sum, share, bin) => sum + Math.min(share, other[bin]), 0);
}

function fullestEdge(
  values: Float64Array,
  {low, high, quantile}: Distribution
): {side: "lower" | "upper"; share: number} | undefined {
  const [lower, upper] = [quantile(EDGE_MASS), quantile(1 - EDGE_MASS)];
  let [below, above] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < lower) below++;
    if (values[i] > upper) above++;
  }
  const edges = [
    {side: "lower" as const, bound: low, share: below / values.length},
    {side: "upper" as const, bound: high, share: above / values.length}
  ];
  return edges.filter(({bound}) => Number.isFinite(bound)).sort((a, b) => b.share - a.share)[0];
}
