import {FitError} from "../../model.js";
import {rowLabels} from "../../production/observations/rows.js";
import {type Finding, judged, notApplicable} from "../../verdicts.js";
import {percent} from "../../wording.js";
import {curveWords} from "../checks.js";
import type {StockFit} from "../point-fit.js";
import {varianceFactors} from "../profile.js";
import {QuantityReader, type SampleGroup} from "../quantities.js";
import type {InfluenceRow} from "../results.js";
import type {Stock} from "../stock.js";
import {MeanAge} from "./mean-age.js";
import {CHANCE_IN_ERRORS, extremeHistories, LEAST_MOVE, refit, withoutAges, withoutEstimate} from "./refit.js";

const CHECK = "influence";
/** One set of ages should not decide a stock's size or status by more than this. */
const LARGE_MOVE = 0.25;

/** Some data, and how to judge the fit without them. */
interface Omission {
  subject: string;
  /** "the ages of males in region coast". */
  words: string;
  part: Stock;
  /** Why the move is flagged, or else why it could not have been. `scale` is that of K or depletion, if more. */
  judge(without: StockFit, scale: Move): {fault: string | false; cannotFail?: string | false};
}

type Move = {size: number; words: string};

/** Refits without each region's and sex's ages, and without each estimate of mature females. */
export function influence(fit: StockFit): {findings: Finding[]; rows: InfluenceRow[]} {
  const {stock} = fit;
  const meanAges = MeanAge.ofCurves(fit);
  const groups = new QuantityReader(stock).groups.filter(({samples}) =>
    samples.some((i) => stock.samples[i].weight > 0)
  );
  const isLone = stock.matureFemales.length === 1;
  const omissions = [
    ...groups.map((group) => ofAges(fit, group, meanAges)),
    ...(isLone ? [] : stock.matureFemales.map((_, place) => ofEstimate(fit, place)))
  ];
  const rows: InfluenceRow[] = [];
  const findings = omissions.map(({subject, words, part, judge}): Finding => {
    const without = refit(fit, part);
    if (without instanceof FitError)
      return judged(CHECK, subject, null, `Without ${words} there is no fit. ${without.message}`);
    const own = measured(fit, without, meanAges).map((row) => ({...row, without: subject}));
    rows.push(...own);
    const moves = own
      .filter(({measure}) => measure !== "missing-share")
      .map(({estimate, full}) => Math.abs(estimate / full - 1));
    const {fault, cannotFail} = judge(without, moveOfScale(fit, without.likelihood.projection.matureFemales));
    return !fault && cannotFail
      ? notApplicable(CHECK, subject, cannotFail, Math.max(...moves))
      : judged(CHECK, subject, Math.max(...moves), fault && `Without ${words}, ${fault}`);
  });
  const reason = "It is the stock's only estimate, so K and depletion rest on it, and there is no other to compare.";
  return {findings: isLone ? [...findings, notApplicable(CHECK, estimateSubject(stock, 0), reason)] : findings, rows};
}

/** K, and depletion in the present year. */
function scaleOf({presentYears}: Stock, history: Float64Array): {K: number; depletion: number} {
  return {K: history[0], depletion: history[presentYears - 1] / history[0]};
}

function moveOfScale({stock, likelihood}: StockFit, history: Float64Array): Move {
  const [full, now] = [likelihood.projection.matureFemales, history].map((each) => scaleOf(stock, each));
  const [K, depletion] = [now.K / full.K - 1, now.depletion / full.depletion - 1];
  const [name, move] = Math.abs(K) >= Math.abs(depletion) ? ["K", K] : ["the present share of K", depletion];
  return {size: Math.abs(move), words: `${name} ${moveWords(move)}`};
}

const moveWords = (move: number): string => `${move > 0 ? "rises" : "falls"} by ${percent(Math.abs(move))}`;

/** A curve that has lost all its ages is held, and so has no row. Nor then has the missing share, which rests on it. */
function measured(fit: StockFit, without: StockFit, meanAges: MeanAge[]): Omit<InfluenceRow, "without">[] {
  const {stock} = fit;
  const reader = new QuantityReader(stock);
  const [full, now] = [fit, without].map(({likelihood}) => ({
    ...scaleOf(stock, likelihood.projection.matureFemales),
    "missing-share": reader.missingShare(likelihood)
  }));
  const refitted = meanAges.filter((meanAge) => meanAge.shareIn(without.stock) > 0);
  const hasShare = stock.samples.length > 0 && refitted.length === meanAges.length;
  return [
    ...(["K", "depletion", ...(hasShare ? (["missing-share"] as const) : [])] as const).map((measure) => ({
      stock: stock.name,
      measure,
      subject: stock.name,
      estimate: now[measure],
      full: full[measure]
    })),
    ...refitted.map((meanAge) => ({
      stock: stock.name,
      measure: "mean-age" as const,
      subject: meanAge.curve.name,
      estimate: meanAge.in(without),
      full: meanAge.full
    }))
  ];
}

function ofAges(fit: StockFit, {region, sex}: SampleGroup, meanAges: MeanAge[]): Omission {
  const part = withoutAges(fit.stock, (sample) => sample.region === region && sample.sex === sex);
  const shared = meanAges.filter((meanAge) => meanAge.shareIn(part) > 0 && meanAge.shareIn(part) < 1);
  return {
    subject: `ages:${region}:${sex}`,
    words: `the ages of ${sex}s in region ${region}`,
    part,
    judge(without, scale) {
      const curves = shared.map((meanAge) => ({
        meanAge,
        move: meanAge.in(without) / meanAge.full - 1,
        limit: meanAge.limit([part])
      }));
      const moved = curves.find(({move, limit}) => Math.abs(move) > limit);
      if (moved) {
        const fault =
          `the mean age selected ${curveWords(moved.meanAge.curve)} ${moveWords(moved.move)}, where the limit is ` +
          `${percent(moved.limit)}. The sexes may need a curve each.`;
        return {fault};
      }
      const canFail =
        curves.some(({meanAge, limit}) => limit < meanAge.reach()) ||
        extremeHistories(fit).some((history) => !(moveOfScale(fit, history).size <= LARGE_MOVE));
      return {
        fault: scale.size > LARGE_MOVE && `${scale.words}.`,
        cannotFail: !canFail && "They share no estimated curve with enough other ages, and the mature females fix K."
      };
    }
  };
}

function estimateSubject(stock: Stock, place: number): string {
  return `mature-females:${stock.name}:${rowLabels(stock.matureFemales)[place]}`;
}

function ofEstimate(fit: StockFit, place: number): Omission {
  const {stock} = fit;
  return {
    subject: estimateSubject(stock, place),
    words: `the mature females of stock ${stock.name} in ${rowLabels(stock.matureFemales)[place]}`,
    part: withoutEstimate(stock, place),
    judge(without, scale) {
      // Twice the fall in −ln L is χ² with one degree of freedom, if the estimate agrees with the other data.
      const errors = Math.sqrt((2 * Math.max(0, fit.best.value - without.best.value)) / varianceFactors(fit)[0]);
      const isFlagged = errors > CHANCE_IN_ERRORS && scale.size > LEAST_MOVE;
      return {
        fault:
          isFlagged && `${scale.words}. It lies ${errors.toFixed(1)} standard errors from what the other data imply.`
      };
    }
  };
}
