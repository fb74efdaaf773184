import {powerScalingSensitivities} from "../../statistics/power-scaling.js";
import type {Plan} from "../plan.js";
import {thinned} from "../projection/draws.js";
import type {PriorUseRow, SensitivityRow} from "../results.js";

const MOST_DRAWS = 5000;
const BATCHES = 10;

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
    const values = read(row.parameter);
    const [prior, likelihood] = powerScalingSensitivities(values, [logPrior, logLikelihood]);
    return {...row, prior, likelihood, priorError: prior > 0 ? batchError(values, logPrior) : 0};
  });
}

/** The Monte Carlo error of a sensitivity, from its spread between batches of the draws. */
function batchError(values: Float64Array, logPrior: Float64Array): number {
  const size = Math.floor(values.length / BATCHES);
  if (size < 2) return 0;
  const each = Array.from({length: BATCHES}, (_, batch) => {
    const [own, density] = [values, logPrior].map((column) => column.subarray(batch * size, (batch + 1) * size));
    return powerScalingSensitivities(own, [density])[0];
  });
  const mean = each.reduce((sum, value) => sum + value, 0) / BATCHES;
  return Math.sqrt(each.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (BATCHES - 1) / BATCHES);
}
