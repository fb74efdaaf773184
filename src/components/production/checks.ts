import type {CheckRow} from "../../engine/model.js";
import {LARGE_MOVE} from "../../engine/production/results.js";
import type {CheckMeaning} from "../common/index.js";
import {titled} from "../common/subjects.js";
import {
  formatCount,
  formatFixed,
  formatNumber,
  formatPercent,
  formatPValue,
  quantityName,
  splitColumn
} from "../kit/index.js";
import type {Report} from "../report.js";
import {inputOf} from "./report.js";

const decimals = (places: number) => (value: number) => formatFixed(value, places);

/** Where the thing that a column names is defined, by the column's prefix. */
const SECTIONS = new Map(Object.entries({times: "catches", size: "effects", rate: "movement"} as const));

/** A column of the draws in words, with the title of any series that it names. */
export function parameterTitle(report: Report, scenario: string, column: string): string {
  const input = inputOf(report, scenario);
  const {stocks, parameters} = input;
  if (parameters.some(({name}) => name === column)) return `Parameter ${column}`;
  const {stock, quantity} = splitColumn(column);
  const words = quantityName(quantity);
  if (stock) {
    const whose = stocks.some(({name}) => name === stock) ? `stock ${stock}` : stock;
    return `${words}${words.includes(",") ? "," : ""} of ${whose}`;
  }
  const section = SECTIONS.get(quantity.split(":")[0]) ?? "observations";
  const series = input[section]?.find(({name}) => words.endsWith(`, ${name}`));
  return series ? words.slice(0, -series.name.length) + titled(report, section, series.name, scenario) : words;
}

const ofSeries = (report: Report, {subject, scenario}: CheckRow): string =>
  titled(report, "observations", subject, scenario);
const ofParameter = (report: Report, {subject, scenario}: CheckRow): string =>
  parameterTitle(report, scenario, subject);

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
    check: "second-run",
    title: "Agreement with a second run",
    meaning:
      "The largest gap between the sample and an independent run, in standard errors. A sample that is flagged gives no result.",
    exhibit: "sampler",
    format: (value) => formatNumber(value, 2)
  },
  {
    check: "predictive-p",
    title: "Fit to each series",
    meaning: "Whether data simulated from the fit look like the real data. A p-value under 0.05 says that they do not.",
    exhibit: "predictive",
    format: formatPValue,
    nameSubject: ofSeries
  },
  {
    check: "runs-test",
    title: "Runs in the residuals",
    meaning:
      "Whether a series stays above the fit, and then below it, for longer than chance explains. It is flagged when p is under 0.05.",
    exhibit: "runs-test",
    format: formatPValue,
    nameSubject: ofSeries
  },
  {
    check: "mohn-rho",
    title: "Retrospective bias",
    meaning:
      "Whether estimates shift one way as the last years of data are dropped. Mohn’s ρ should be from −0.15 to 0.20.",
    exhibit: "retrospective",
    format: decimals(3),
    nameSubject: (_, {subject}) => `Stock ${subject}`
  },
  {
    check: "hindcast-mase",
    title: "Hindcast skill",
    meaning:
      "The error in predicting a series’ last values from the data before them, as a share of the error in carrying the last value forward (MASE). Under 1 passes.",
    exhibit: "hindcast",
    format: decimals(2),
    nameSubject: ofSeries
  },
  {
    check: "influence",
    title: "Influence of each series",
    meaning: `The largest move in a median of r, K, or present abundance or depletion when one series is left out. It is flagged over ${formatPercent(LARGE_MOVE)}, or when the two fits’ medians each lie outside the other’s 90% interval. A stock’s only measure of size is not judged.`,
    exhibit: "influence",
    nameSubject: ofSeries,
    format: formatPercent
  },
  {
    check: "prior-sensitivity",
    title: "Sensitivity to the priors",
    meaning:
      "How far a posterior moves when the priors are made slightly stronger or weaker. It is flagged from 0.05. Flat priors cannot be tested so: see the next two checks for those.",
    exhibit: "prior-sensitivity",
    nameSubject: ofParameter,
    format: decimals(3)
  },
  {
    check: "prior-update",
    title: "Priors that the data hardly update",
    meaning: "The overlap of posterior and prior. Near 100%, the result is the assumption that went in.",
    exhibit: "posteriors",
    nameSubject: ofParameter,
    format: formatPercent
  },
  {
    check: "prior-bound",
    title: "Posteriors against a bound",
    meaning:
      "The share of a posterior in the outer 5% of its prior. Where it is large, the bound is setting the result.",
    exhibit: "posteriors",
    nameSubject: ofParameter,
    format: formatPercent
  },
  {
    check: "log-evidence",
    title: "Evidence",
    meaning: "The log marginal likelihood, which ranks scenarios only where they are fitted to the same observations.",
    exhibit: "evidence",
    nameSubject: () => "the average",
    format: decimals(2)
  }
];
