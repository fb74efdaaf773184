import {FitError} from "../../model.js";
import {totalOf} from "../../statistics/arrays.js";
import {type Finding, judged, notApplicable} from "../../verdicts.js";
import {percent} from "../../wording.js";
import {curveWords} from "../checks.js";
import type {StockFit} from "../point-fit.js";
import type {PeelRow} from "../results.js";
import {MeanAge} from "./mean-age.js";
import {extremeHistories, refit, withoutAges} from "./refit.js";

const CHECK = "mohn-rho";
const MOST_PEELS = 5;
/** The customary range of Mohn's ρ for a long-lived species. */
const RHO_RANGE = [-0.15, 0.2];

/** A fit to the ages up to `year`. */
type Peel = StockFit & {year: number};

interface Outcome {
  finding: Finding;
  rows: PeelRow[];
}

/** Drops the latest years of ages one by one, and asks whether depletion or any estimated curve moves one way. */
export function retrospective(fit: StockFit): {findings: Finding[]; rows: PeelRow[]} {
  const {peels, ending} = peelsOf(fit);
  if (peels.length === 0) {
    const reason = ending ?? "It has fewer than two years of ages to peel.";
    return {findings: [notApplicable(CHECK, fit.stock.name, reason)], rows: []};
  }
  const outcomes = [ofDepletion(fit, peels), ...MeanAge.ofCurves(fit).map((meanAge) => ofCurve(meanAge, peels))];
  return {
    findings: outcomes.map(({finding}) => ({...finding, note: [finding.note, ending].filter(Boolean).join(" ")})),
    rows: outcomes.flatMap(({rows}) => rows)
  };
}

function peelsOf(fit: StockFit): {peels: Peel[]; ending?: string} {
  const aged = new Set(fit.stock.samples.filter(({weight}) => weight > 0).map(({year}) => year));
  const peels: Peel[] = [];
  for (const year of [...aged].sort((a, b) => b - a).slice(1, 1 + MOST_PEELS)) {
    const peel = refit(
      fit,
      withoutAges(fit.stock, (sample) => sample.year > year)
    );
    if (peel instanceof FitError) return {peels, ending: `Peeling stopped, as the ages up to ${year} give no fit.`};
    peels.push({...peel, year});
  }
  return {peels};
}

function mohnRho(rows: {estimate: number; full: number}[]): number {
  return totalOf(rows.map(({estimate, full}) => estimate / full - 1)) / rows.length;
}

const moveWords = (rho: number): string => `${percent(Math.abs(rho))} ${rho > 0 ? "higher" : "lower"}`;

function ofDepletion(fit: StockFit, peels: Peel[]): Outcome {
  const {name, firstYear} = fit.stock;
  const depletion = (history: Float64Array, year: number): number => history[year - firstYear] / history[0];
  const rowOf = (history: Float64Array, year: number): PeelRow => ({
    stock: name,
    measure: "depletion",
    subject: name,
    year,
    estimate: depletion(history, year),
    full: depletion(fit.likelihood.projection.matureFemales, year)
  });
  const isOutside = (rho: number): boolean => !(rho >= RHO_RANGE[0] && rho <= RHO_RANGE[1]);
  const rows = peels.map(({likelihood, year}) => rowOf(likelihood.projection.matureFemales, year));
  const rho = mohnRho(rows);
  const fault = isOutside(rho) && `Without its latest ages, stock ${name} stands ${moveWords(rho)} as a share of K.`;
  if (fault || extremeHistories(fit).some((history) => isOutside(mohnRho(peels.map(({year}) => rowOf(history, year))))))
    return {finding: judged(CHECK, name, rho, fault), rows};
  const reason = "The catches and the estimates of mature females fix depletion, so no ages could move it far.";
  return {finding: notApplicable(CHECK, name, reason, rho), rows};
}

function ofCurve(meanAge: MeanAge, all: Peel[]): Outcome {
  const {curve, full} = meanAge;
  const peels = all.filter(({stock}) => meanAge.shareIn(stock) > 0 && meanAge.shareIn(stock) < 1);
  if (peels.length === 0)
    return {finding: notApplicable(CHECK, curve.name, "No peel takes some of its ages and leaves others."), rows: []};
  const rows = peels.map((peel): PeelRow => ({
    stock: peel.stock.name,
    measure: "mean-age",
    subject: curve.name,
    year: peel.year,
    estimate: meanAge.in(peel),
    full
  }));
  const rho = mohnRho(rows);
  const limit = meanAge.limit(peels.map(({stock}) => stock));
  if (limit >= meanAge.reach())
    return {
      finding: notApplicable(CHECK, curve.name, "Too few whales were aged for any move to exceed chance.", rho),
      rows
    };
  const fault =
    Math.abs(rho) > limit &&
    `Without the latest ages, the mean age selected ${curveWords(curve)} is ${moveWords(rho)}, where the limit is ` +
      `${percent(limit)}. Selectivity may have changed within the period.`;
  return {finding: judged(CHECK, curve.name, rho, fault), rows};
}
