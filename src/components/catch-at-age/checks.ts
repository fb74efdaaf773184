import type {CheckMeaning} from "../common/index.js";
import {formatCount, formatFixed, formatInput, formatNumber, formatPercent} from "../kit/index.js";
import {formatGradient} from "./parameters.js";

export const CHECK_MEANINGS: CheckMeaning[] = [
  {
    check: "convergence",
    title: "Convergence",
    meaning: "The largest gradient of −ln L at the fit. A fit that does not converge is refused, and never shown.",
    exhibit: "convergence",
    format: formatGradient
  },
  {
    check: "starts",
    title: "Starting points",
    meaning:
      "The share of starts that end within 0.001 of the lowest −ln L. Fewer than all means a second optimum, or a flat shelf.",
    exhibit: "convergence",
    format: formatPercent
  },
  {
    check: "bounds",
    title: "Bounds",
    meaning: "A parameter at the edge of its range is set by that edge, not by the data.",
    exhibit: "parameters",
    format: (value) => formatInput(Number(value.toPrecision(3)))
  },
  {
    check: "identified",
    title: "Identifiability",
    meaning: "Flagged if a parameter's 90% profile interval is open, or if its curve is a step between two ages.",
    exhibit: "profiles"
  },
  {
    check: "failed-replicates",
    title: "Failed replicates",
    meaning: "Bootstrap refits that did not converge, or gave a stock too small for its catches. Any is flagged.",
    exhibit: "convergence",
    format: formatCount
  },
  {
    check: "mature-females",
    title: "Fit to mature females",
    meaning: "The gap between each estimate and the fit, in CVs. Flagged beyond 3.",
    exhibit: "mature-females",
    format: (value) => formatFixed(value, 2)
  },
  {
    check: "goodness-of-fit",
    title: "Fit to the ages",
    meaning:
      "The share of bootstrap replicates whose ages lie as far from their fit as the real ones do, by deviance. " +
      "Below 0.05, the ages vary more than the model allows, and the intervals may be too narrow.",
    exhibit: "age-residuals",
    format: (value) => formatNumber(Number(value.toPrecision(2)), value < 0.01 ? 1 : 2)
  },
  {
    check: "harvest-rate",
    title: "Harvest rate",
    meaning: "The largest share of a sex's oldest whales that one year's catches take. Flagged above 50%.",
    exhibit: "catches",
    format: formatPercent
  },
  ...Object.entries({
    ess: "Effective sample size",
    "pareto-k": "Pareto k̂",
    "mohn-rho": "Retrospective",
    "predictive-p": "Posterior predictive check",
    "prior-sensitivity": "Prior sensitivity",
    "log-evidence": "Evidence"
  }).map(([check, title]) => ({check, title, meaning: ""}))
];
