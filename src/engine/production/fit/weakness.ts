import {columnOf} from "../../statistics/arrays.js";
import {percent} from "../../wording.js";
import type {Plan} from "../plan.js";
import type {PriorUseRow, ProductionDiagnostics} from "../results.js";
import type {Closeness} from "./exact-fit.js";

/** With fewer effective draws than this, or than were asked for, a sample is no result. */
export const WEAKEST_EFFECTIVE_SIZE = 400;
/** No survey is this precise. A fitted σ below the first decides the posterior, and one below the second narrows it. */
export const WEAK_SIGMA = 0.003;
export const DOUBTFUL_SIGMA = 0.02;
/** Rounding ends a prior a little beyond this tail probability, which is 7.3 standard deviations of a normal. */
const FAR_TAIL = 1e-13;
const MOST_IN_FAR_TAIL = 0.01;
const SLIVER = 0.01;
const CORNERED_SHARE = 0.9;

export interface Signs {
  diagnostics: ProductionDiagnostics;
  closeness: Closeness[];
  priorUse: PriorUseRow[];
  draws: number;
  /** From `parameterOutOfReach`. */
  outOfReach?: string;
}

export const SIGMA_MEND = "Give its table a cv column and set sigma: cv, or add years to it.";

/** The first parameter whose draws pile up where rounding, and not a bound, ends its prior. */
export function parameterOutOfReach({parameters, width}: Plan, records: Float64Array): string | undefined {
  return parameters.find(({distribution: {quantile, low, high}}, k) => {
    const [lowest, highest] = [quantile(FAR_TAIL), quantile(1 - FAR_TAIL)];
    const room = 1e-6 * (highest - lowest);
    const values = columnOf(records, width, k);
    const far = values.filter((x) => (x < lowest && lowest - low > room) || (x > highest && high - highest > room));
    return far.length > MOST_IN_FAR_TAIL * values.length;
  })?.column;
}

/** Why a fit is no result, with the cause and the mend if there is evidence of one. Undefined when it is one. */
export function weaknessOf(signs: Signs): string | undefined {
  const {diagnostics, closeness, draws, outOfReach} = signs;
  const exact = closeness.find((series) => series.exact);
  if (exact) {
    return `No posterior exists. The model can fit all ${exact.years} points of "${exact.name}" exactly, so its estimated σ falls to 0 and the likelihood has no bound. ${SIGMA_MEND}`;
  }
  const close = closeness.find(({sigma}) => sigma < WEAK_SIGMA);
  if (close) {
    return `The posterior is no result. The model fits all ${close.years} points of "${close.name}" almost exactly, so its estimated σ is under ${WEAK_SIGMA} and the series outweighs everything else. ${SIGMA_MEND}`;
  }
  if (outOfReach) {
    return `The sample is no result: the data pull ${outOfReach} further into the tail of its prior than the sampler can follow. Widen that prior, or check the data's units and CVs.`;
  }
  const {effectiveSampleSize, guard} = diagnostics;
  const size = Math.round(effectiveSampleSize);
  const symptom =
    effectiveSampleSize < Math.min(draws, WEAKEST_EFFECTIVE_SIZE)
      ? `its effective sample size is only ${size}`
      : guard?.passed === false && "an independent second run disagrees with it";
  return symptom ? `The sample is too weak to be a result: ${symptom}. ${likelyCause(signs)}` : undefined;
}

function likelyCause({diagnostics, closeness, priorUse}: Signs): string {
  const close = closeness.find(({lowSigma}) => lowSigma < DOUBTFUL_SIGMA);
  if (close) {
    return `The likely cause is that the model can fit "${close.name}" almost exactly, so that its estimated σ nears 0. ${SIGMA_MEND}`;
  }
  if (diagnostics.method === "sir" && diagnostics.effectiveSampleSize < WEAKEST_EFFECTIVE_SIZE) {
    return "The likely cause is that too few draws from the prior fit the data. Use the adaptive method, or raise sampling.initial.";
  }
  if (diagnostics.keptShare < SLIVER) {
    return `The likely cause is that the model rejects over ${percent(1 - SLIVER)} of the prior. Check the catches against each stock's K or target, and narrow the priors to what a stock can survive.`;
  }
  const cornered = priorUse.find(({edgeShare}) => (edgeShare ?? 0) > CORNERED_SHARE);
  if (cornered) {
    return `The likely cause is that the data push ${cornered.parameter} against the ${cornered.edge} end of its prior. Widen that prior, or check the data's units and CVs.`;
  }
  return "No cause stands out. Try another seed or fewer draws, and fix the values that the data say little about.";
}
