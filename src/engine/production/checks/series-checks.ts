import {Z_90} from "../../statistics/normal.js";
import {ROUNDING, runsTest} from "../../statistics/runs.js";
import {type Finding, isNear, isShareNear, judged, notApplicable} from "../../verdicts.js";
import {percent} from "../../wording.js";
import type {TabulatedFit} from "../fit/tabulate.js";
import type {Observation, ProductionInput, Stock} from "../input.js";
import {stocksIn} from "../populations.js";
import {PREDICTIVE_DRAWS} from "../outputs/predictions.js";
import type {FittedRow, PredictiveRow} from "../results.js";
import {pointsOf, setsScale, stocksLeftUnmeasured, usedObservations, weakPassCaveat} from "./measures.js";
import {worthOf} from "./variants.js";

const LEAST_P = 0.05;
/** The share of a change in an estimate that the fit takes up, above which the fit simply follows it. */
const MOST_LEVERAGE = 0.85;

/** Whether each series is as near to the fit, and as evenly spread about it, as chance would leave it. */
export function seriesChecks(input: ProductionInput, fit: TabulatedFit): Finding[] {
  const {predictive, fitted} = fit.tables;
  if (predictive.length === 0)
    return ["predictive-p", "runs-test"].map((check) => notApplicable(check, "", "There are no observations."));
  const worth = worthOf(fit, PREDICTIVE_DRAWS);
  const rowsOf = (name: string): FittedRow[] => fitted.filter(({observation}) => observation === name);
  return [
    ...predictive.map((row) => predictiveCheck(input, row, rowsOf(row.observation), worth)),
    ...predictive.map(({observation}) => runsCheck(input, observation, rowsOf(observation), worth))
  ];
}

function predictiveCheck(
  input: ProductionInput,
  {observation: name, discrepancy, p}: PredictiveRow,
  rows: FittedRow[],
  worth: number
): Finding {
  const observation = input.observations.find((other) => other.name === name)!;
  const borderline = isShareNear(p, LEAST_P, worth);
  // The catches or a bound can still keep the fit from a lone estimate, and then the flag stands.
  if (p >= LEAST_P && !borderline && isAlwaysMet(input, observation, rows))
    return notApplicable("predictive-p", name, "Nothing else bears on what it measures, so the fit follows it.", p);
  const share = p === 0 ? "None of the" : `Only ${percent(p)} of`;
  return judged("predictive-p", name, p, p < LEAST_P && `${share} simulated data sets fit worse, by ${discrepancy}.`, {
    borderline
  });
}

/** Whether the model has a parameter to spare for each value of a series, and so would meet any other as well. */
function isAlwaysMet(input: ProductionInput, observation: Observation, rows: FittedRow[]): boolean {
  const isExact = ({residual, expectedLow, expectedHigh}: FittedRow): boolean =>
    Math.abs(residual) < ROUNDING && expectedHigh - expectedLow <= ROUNDING * expectedHigh;
  if (!setsScale(observation) && rows.every(isExact)) return true;
  if (rows.length > 1 || ("rows" in observation && observation.rows.length > 1)) return false;

  const [{observedLow, observedHigh, expectedLow, expectedHigh}] = rows;
  const ownWidth = observedLow === null || observedHigh === null ? Infinity : observedHigh - observedLow;
  const isFollowed = observation.weight * ((expectedHigh - expectedLow) / ownWidth) ** 2 > MOST_LEVERAGE;
  if (!setsScale(observation)) return isFollowed;
  const used = usedObservations(input);
  const unmeasured = stocksLeftUnmeasured(
    input,
    used.filter((other) => other !== observation)
  );
  return (
    input.stocks.some((stock) => unmeasured.includes(stock.name) && hasFlatScale(stock)) ||
    (isFollowed && used.filter(setsScale).flatMap(pointsOf).length <= input.stocks.length)
  );
}

function hasFlatScale({anchor}: Stock): boolean {
  const prior =
    anchor.kind === "target" ? anchor.prior : anchor.value.kind === "prior" ? anchor.value.prior : undefined;
  return prior?.kind === "uniform" || prior?.kind === "log_uniform";
}

function runsCheck(input: ProductionInput, series: string, rows: FittedRow[], worth: number): Finding {
  const residuals = rows.map(({residual}) => residual);
  const {above, below, runs, p, leastP} = runsTest(residuals);
  if (leastP >= LEAST_P) {
    const isOneSided = above + below > 1 && above * below === 0;
    const reason = isOneSided
      ? "Its residuals all have one sign, so they have no order to test."
      : "It has too few residuals of each sign for any order of them to be flagged.";
    return notApplicable("runs-test", series, reason);
  }
  const isSignUnsure = ({observed, expected, expectedLow, expectedHigh}: FittedRow): boolean =>
    isNear(observed, expected, ((expectedHigh - expectedLow) / (2 * Z_90)) * Math.sqrt(Math.PI / 2 / worth));
  const turnsOn = (i: number): boolean => runsTest(residuals.with(i, -residuals[i])).p < LEAST_P !== p < LEAST_P;
  const fault = `Its ${above + below} residuals fall in only ${runs} runs of one sign, so the fit misses a trend in it.`;
  const {of} = input.observations.find(({name}) => name === series)!;
  return judged("runs-test", series, p, p < LEAST_P && fault, {
    caveats: [p >= LEAST_P && weakPassCaveat(input, stocksIn(input, of))],
    borderline: rows.some((row, i) => isSignUnsure(row) && turnsOn(i))
  });
}
