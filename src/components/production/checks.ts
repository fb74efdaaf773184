import type {CheckMeaning} from "../common/index.js";
import {formatCount, formatFixed, formatPercent, formatPValue} from "../kit/index.js";

const decimals = (places: number) => (value: number) => formatFixed(value, places);

export const CHECKS: CheckMeaning[] = [
  {
    check: "ess",
    title: "Effective sample size",
    meaning: "How many independent draws the weighted sample is worth. With too few, the results move with the seed.",
    exhibit: "sampler",
    format: formatCount
  },
  {
    check: "pareto-k",
    title: "Pareto k̂",
    meaning:
      "Whether a few draws carry most of the weight. Above its limit, at most 0.7, the sample cannot be trusted.",
    exhibit: "sampler",
    format: decimals(2)
  },
  {
    check: "predictive-p",
    title: "Fit to each series",
    meaning: "Whether data simulated from the fit look like the real data. A p-value under 0.05 says that they do not.",
    exhibit: "predictive",
    format: formatPValue
  },
  {
    check: "mohn-rho",
    title: "Retrospective bias",
    meaning:
      "Whether estimates shift one way as the last years of data are dropped. Mohn’s ρ should be from −0.15 to 0.20.",
    exhibit: "retrospective",
    format: decimals(3)
  },
  {
    check: "influence",
    title: "Influence of each series",
    meaning:
      "The largest move in a median of r, K or depletion when one series is left out. It is flagged when the two fits’ medians each lie outside the other’s 90% interval, or when nothing else measures a stock’s numbers.",
    exhibit: "influence",
    format: formatPercent
  },
  {
    check: "prior-sensitivity",
    title: "Sensitivity to the priors",
    meaning:
      "How far a posterior moves when the priors are made slightly stronger or weaker. It is flagged from 0.05. Uniform priors always pass, so see the next two checks for those.",
    exhibit: "prior-sensitivity",
    format: decimals(3)
  },
  {
    check: "prior-update",
    title: "Priors that the data hardly update",
    meaning: "The overlap of posterior and prior. Near 100%, the result is the assumption that went in.",
    exhibit: "posteriors",
    format: formatPercent
  },
  {
    check: "prior-bound",
    title: "Posteriors against a bound",
    meaning:
      "The share of a posterior in the outer 5% of its prior. Where it is large, the bound is setting the result.",
    exhibit: "posteriors",
    format: formatPercent
  },
  {
    check: "log-evidence",
    title: "Evidence",
    meaning: "The log marginal likelihood, which ranks scenarios only where they are fitted to the same observations.",
    exhibit: "evidence",
    format: decimals(2)
  }
];
