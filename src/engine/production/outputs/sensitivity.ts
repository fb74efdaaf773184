import {columnName} from "../../model.js";
import type {Distribution} from "../../priors/distribution.js";
import {columnOf} from "../../statistics/arrays.js";
import {powerScalingSensitivities} from "../../statistics/power-scaling.js";
import {lastAtMost, quantiles} from "../../statistics/quantile.js";
import type {Plan} from "../plan.js";
import type {SensitivityRow} from "../results.js";
import {thinned} from "./thinning.js";

const MOST_DRAWS = 5000;
const OVERLAP_BINS = 10;
/** An edge is the last of the prior's mass on that side. */
export const EDGE_MASS = 0.05;

/** How each parameter and solved K depends on the priors. `kept` holds the prior draws that the model keeps. */
export function sensitivityRows(plan: Plan, draws: Record<string, Float64Array>, kept: Float64Array): SensitivityRow[] {
  const chosen = thinned(Object.values(draws)[0].length, MOST_DRAWS);
  const read = (column: string): Float64Array => new Float64Array(chosen).map((draw) => draws[column][draw]);
  const logPrior = new Float64Array(chosen.length);
  const logLikelihood = new Float64Array(chosen.length);
  for (const {column, distribution} of plan.parameters)
    read(column).forEach((value, i) => (logPrior[i] += distribution.logDensity(value)));
  for (const {name, weight} of plan.input.observations) {
    if (weight > 0) read(`nll:${name}`).forEach((value, i) => (logLikelihood[i] -= weight * value));
  }

  const subjects: {column: string; k: number; distribution?: Distribution}[] = [
    ...plan.parameters.map((parameter, k) => ({...parameter, k})),
    ...plan.targets.map(({stock}) => ({
      column: columnName(plan.stocks[stock].name, "K"),
      k: plan.parameters.length + stock
    }))
  ];
  return subjects.map(({column, k, distribution}) => {
    const values = read(column);
    const [prior, likelihood] = powerScalingSensitivities(values, [logPrior, logLikelihood]);
    const edge = distribution ? fullestEdge(values, distribution) : undefined;
    return {
      parameter: column,
      prior,
      likelihood,
      overlap: overlap(values, columnOf(kept, plan.width, k)),
      edge: edge?.side ?? null,
      edgeShare: edge?.share ?? null
    };
  });
}

/** The mass that two samples share, in bins that each hold an equal part of the second. */
export function overlap(values: Float64Array, reference: Float64Array): number {
  const cuts = quantiles(
    reference,
    Array.from({length: OVERLAP_BINS - 1}, (_, i) => (i + 1) / OVERLAP_BINS)
  );
  const [own, other] = [values, reference].map((sample) => {
    const shares = new Float64Array(OVERLAP_BINS);
    for (let i = 0; i < sample.length; i++) shares[lastAtMost(cuts, sample[i]) + 1] += 1 / sample.length;
    return shares;
  });
  return own.reduce((sum, share, bin) => sum + Math.min(share, other[bin]), 0);
}

function fullestEdge(
  values: Float64Array,
  {low, high, quantile}: Distribution
): {side: "lower" | "upper"; share: number} | undefined {
  const [lower, upper] = [quantile(EDGE_MASS), quantile(1 - EDGE_MASS)];
  const edges = [
    {side: "lower" as const, bound: low, share: values.filter((value) => value < lower).length / values.length},
    {side: "upper" as const, bound: high, share: values.filter((value) => value > upper).length / values.length}
  ];
  return edges.filter(({bound}) => Number.isFinite(bound)).sort((a, b) => b.share - a.share)[0];
}
