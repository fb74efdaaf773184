import {curveWords, overdispersionSubject, parameterWords} from "../../engine/catch-at-age/checks.js";
import type {ParameterDiagnostics} from "../../engine/catch-at-age/results.js";
import type {CheckRow} from "../../engine/model.js";
import type {CheckMeaning} from "../common/index.js";
import {formatCount, formatFixed, formatInput, formatNumber, formatPercent} from "../kit/index.js";
import type {Report} from "../report.js";
import {formatGradient, parametersOf} from "./parameters.js";
import {omittedWords, peeledWords} from "./refits.js";
import {overdispersionsOf} from "./report.js";

function parameterOf(report: Report, {scenario, subject}: CheckRow): ParameterDiagnostics {
  return parametersOf(report, scenario).find(({name}) => name === subject)!;
}

const ofStock = (_: Report, {subject}: CheckRow): string => `Stock ${subject}`;

export const CHECK_MEANINGS: CheckMeaning[] = [
  {
    check: "convergence",
    title: "Convergence",
    meaning: "The largest gradient of −ln L at the fit. A fit that does not converge is refused, and never shown.",
    exhibit: "convergence",
    nameSubject: ofStock,
    format: formatGradient
  },
  {
    check: "starts",
    title: "Starting points",
    meaning:
      "The share of starts that end within 0.001 of the lowest −ln L. Fewer than all means a second optimum, or a flat shelf.",
    exhibit: "convergence",
    nameSubject: ofStock,
    format: formatPercent
  },
  {
    check: "bounds",
    title: "Bounds",
    meaning: "A parameter at the edge of its range is set by that edge, not by the data.",
    exhibit: "parameters",
    nameSubject: (report, row) => parameterWords(parameterOf(report, row)),
    format: (value) => formatInput(Number(value.toPrecision(3)))
  },
  {
    check: "identified",
    title: "Identifiability",
    meaning: "Flagged if a parameter's 90% profile interval is open, or if its curve is a step between two ages.",
    exhibit: "profiles",
    nameSubject(report: Report, row: CheckRow): string {
      const parameter = parameterOf(report, row);
      // A step is one finding, though it has two parameters.
      return parameter.unidentified === "step"
        ? `Selectivity ${curveWords(parameter.curve!)}`
        : parameterWords(parameter);
    }
  },
  {
    check: "failed-replicates",
    title: "Failed replicates",
    meaning: "Bootstrap refits that did not converge, or gave a stock too small for its catches. Any is flagged.",
    exhibit: "convergence",
    nameSubject: ofStock,
    format: formatCount
  },
  {
    check: "mature-females",
    title: "Fit to mature females",
    meaning: "The gap between each estimate and the fit, in CVs. Flagged beyond 3.",
    exhibit: "mature-females",
    nameSubject: (_, {subject}) => subject.replace(/^(.*):(\d+)$/s, "Stock $1’s estimate for $2"),
    format: (value) => formatFixed(value, 2)
  },
  {
    check: "goodness-of-fit",
    title: "Fit to the ages",
    meaning:
      "The share of simulated multinomial samples that lie as far from the fit as the real ages do, by deviance. " +
      "Below 0.05, the ages vary more than sampling explains, or the model misses something in them.",
    exhibit: "age-residuals",
    nameSubject: (_, {subject}) => subject.replace(/^(.*):(\w+)$/s, "Region $1’s $2s"),
    format: (value) => formatNumber(Number(value.toPrecision(2)), value < 0.01 ? 1 : 2)
  },
  {
    check: "overdispersion",
    title: "Overdispersion of the ages",
    meaning:
      "Their variance as a multiple of a multinomial's. Where it is above 1, both kinds of interval allow for it.",
    exhibit: "parameters",
    nameSubject: (report, {scenario, subject}) =>
      `Ages ${curveWords(overdispersionsOf(report, scenario).find((ages) => overdispersionSubject(ages) === subject)!)}`,
    format: (value) => formatFixed(value, 2)
  },
  {
    check: "harvest-rate",
    title: "Harvest rate",
    meaning: "The largest share of a sex's oldest whales that one year's catches take. Flagged above 50%.",
    exhibit: "catches",
    nameSubject: ofStock,
    format: formatPercent
  },
  {
    check: "mohn-rho",
    title: "Retrospective",
    meaning:
      "Mohn's ρ: the mean relative move as the last years of ages are dropped. Depletion is flagged outside −0.15 to " +
      "0.20, and the mean age that a curve selects when it moves further than chance would once in a hundred times.",
    exhibit: "retrospective",
    nameSubject: (report, {scenario, subject}) => peeledWords(report, scenario, subject),
    format: (value) => formatFixed(value, 3)
  },
  {
    check: "influence",
    title: "Influence",
    meaning:
      "The largest move of K, depletion or a curve's mean age when some data are left out. Flagged if those data " +
      "disagree with the rest by more than chance, or if one set of ages moves K or depletion by over 25%.",
    exhibit: "influence",
    nameSubject: (_, {subject}) => `Without ${omittedWords(subject)}`,
    format: formatPercent
  },
  ...Object.entries({
    ess: "Effective sample size",
    "pareto-k": "Pareto k̂",
    "predictive-p": "Posterior predictive check",
    "prior-sensitivity": "Prior sensitivity",
    "log-evidence": "Evidence"
  }).map(([check, title]) => ({check, title, meaning: ""}))
];
