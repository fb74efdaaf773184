import {tailLength} from "../../sampling/pareto.js";
import {type Finding, isNear, judged, notApplicable} from "../../verdicts.js";
import type {ProductionFit} from "../fit/index.js";
import {isSampleSmall, isTailHeavy} from "../fit/warnings.js";
import type {ProductionDiagnostics} from "../results.js";

/** Below this effective size, five standard errors span most of the posterior. */
const FEWEST_TO_COMPARE = 25;

export function samplingChecks(fit: ProductionFit): Finding[] {
  return [sizeCheck(fit), tailCheck(fit.diagnostics), secondRunCheck(fit.diagnostics)];
}

function sizeCheck({diagnostics, draws, weakness}: ProductionFit): Finding {
  const isSmall = isSampleSmall(diagnostics, Object.values(draws)[0].length);
  const fault = weakness ?? (isSmall && "The sample is worth fewer independent draws than were asked for.");
  return judged("ess", "", diagnostics.effectiveSampleSize, fault);
}

function tailCheck(diagnostics: ProductionDiagnostics): Finding {
  const {paretoK, paretoKLimit, proposals} = diagnostics;
  if (paretoK === null)
    return notApplicable("pareto-k", "", "The largest weights are all equal, or too few to fit a tail to.");
  // The standard error of a generalised Pareto shape, at the limit.
  const error = (1 + paretoKLimit) / Math.sqrt(tailLength(proposals));
  const fault = `It is above ${paretoKLimit.toFixed(2)}: a few draws carry too much weight.`;
  return judged("pareto-k", "", paretoK, isTailHeavy(diagnostics) && fault, {
    borderline: isNear(paretoK, paretoKLimit, error)
  });
}

function secondRunCheck({guard, effectiveSampleSize}: ProductionDiagnostics): Finding {
  if (!guard) return notApplicable("second-run", "", "This sample was not held against a second run.");
  if (guard.passed && effectiveSampleSize < FEWEST_TO_COMPARE) {
    return notApplicable("second-run", "", "The sample is so small that it would agree with any second run.");
  }
  return judged("second-run", "", guard.disagreement, !guard.passed && "An independent run disagrees with the sample.");
}
