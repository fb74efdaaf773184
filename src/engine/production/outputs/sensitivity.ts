import {powerScalingSensitivities} from "../../statistics/power-scaling.js";
import type {Plan} from "../plan.js";
import type {PriorUseRow, SensitivityRow} from "../results.js";
import {thinned} from "./thinning.js";

const MOST_DRAWS = 5000;

/** How each parameter and solved K responds when the priors or the likelihood are raised to a power. */
export function sensitivityRows(
  plan: Plan,
  draws: Record<string, Float64Array>,
  subjects: PriorUseRow[]
): SensitivityRow[] {
  const chosen = thinned(Object.values(draws)[0].length, MOST_DRAWS);
  const read = (column: string): Float64Array => new Float64Array(chosen).map((draw) => draws[column][draw]);
  const logPrior = new Float64Array(chosen.length);
  const logLikelihood = new Float64Array(chosen.length);
  for (const {column, distribution} of plan.parameters)
    read(column).forEach((value, i) => (logPrior[i] += distribution.logDensity(value)));
  for (const {name, weight} of plan.input.observations) {
    if (weight > 0) read(`nll:${name}`).forEach((value, i) => (logLikelihood[i] -= weight * value));
  }
  return subjects.map((row) => {
    const [prior, likelihood] = powerScalingSensitivities(read(row.parameter), [logPrior, logLikelihood]);
    return {...row, prior, likelihood};
  });
}
