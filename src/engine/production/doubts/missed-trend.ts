import {type Trend, trendOf} from "../../statistics/trend.js";
import {listed, percent} from "../../wording.js";
import type {Projector} from "../projection/projector.js";
import {stocksIn} from "../populations.js";
import {Observer} from "../projection/observer.js";
import {thinned} from "../projection/draws.js";
import {isFixed, type Plan, type PlannedObservation} from "../plan.js";
import {canFall} from "./can-fall.js";
import type {DoubtRow} from "../results.js";

/** The residuals' mean over the posterior needs few draws. These fit in one chunk of a projector's. */
const DRAWS = 64;
/** A smaller drift from the fit over a whole series, on the log scale, leaves the headline much as it is. */
const LEAST_DRIFT = 0.3;
/** A fall that the model has no way to follow needs less proof. These are two-sided, so it has 1 in 20 by chance. */
const LEAST_P = {any: 0.01, impossible: 0.1};
/** The present does not rest on a series that ends more years than this before its stocks' latest data. */
const RECENT_YEARS = 20;

/** The series whose residuals run in a trend, where a drawn variance keeps that from showing as a conflict. */
export function missedTrends(projector: Projector, records: Float64Array): DoubtRow[] {
  const {input, observations} = projector.plan;
  return observations.flatMap((planned): DoubtRow[] => {
    const {name, of, weight} = planned.observation;
    const {years} = planned.likelihood;
    const [from, to] = [years[0], years[years.length - 1]];
    const stocks = stocksIn(input, of);
    if (weight === 0 || years.length < 3 || from === to) return [];
    // A trend in a count of deaths is not one in the stock.
    if (input.effects?.some((effect) => effect.name === of)) return [];
    if (lastYearObserved(projector.plan, stocks) - to > RECENT_YEARS) return [];
    const cannotFall = !stocks.some((stock) => canFall(input, stock, from, to));
    const isAbsorbed = hasDrawnVariance(planned);
    if (!isAbsorbed && !cannotFall) return [];

    const {slope, p} = residualTrend(planned, projector, records);
    const drift = slope * (to - from);
    const isImpossible = cannotFall && drift < 0 && isFalling(planned);
    if (!isAbsorbed && !isImpossible) return [];
    if (Math.abs(drift) < LEAST_DRIFT || p >= LEAST_P[isImpossible ? "impossible" : "any"]) return [];
    const change = `${drift < 0 ? "fall" : "rise"} by ${percent(Math.abs(Math.expm1(drift)))}`;
    const cause = isImpossible
      ? `${listed(stocks)} cannot fall without a catch in this model`
      : "the model cannot follow that";
    const harm = `${isAbsorbed ? "Their drawn variance has absorbed the trend, so the" : "The"} ${drift < 0 ? "stock may be worse off than is shown" : "status shown may be wrong"}.`;
    return [
      {
        kind: "missed-trend",
        subject: name,
        finding: `The data of "${name}" ${change} against the fit from ${from} to ${to}, and ${cause}. ${harm}`,
        mend:
          drift < 0
            ? "Add any catches or other deaths that are missing, or let the stock vary with process_sd."
            : "Let the stock start lower, with initial_depletion or any earlier catches; or widen the prior on r, or add process_sd."
      }
    ];
  });
}

function lastYearObserved({input, observations}: Plan, stocks: string[]): number {
  const bearing = observations.filter(
    ({observation: {of, weight}}) => weight > 0 && stocksIn(input, of).some((stock) => stocks.includes(stock))
  );
  return Math.max(...bearing.flatMap(({likelihood}) => likelihood.years));
}

function hasDrawnVariance({likelihood, settings}: PlannedObservation): boolean {
  const {fittedResiduals, normal} = likelihood;
  return fittedResiduals !== undefined || settings.some((slot, k) => k !== normal.levelSetting && !isFixed(slot));
}

/** Whether the data fall themselves, and do not just rise less than the fit does. */
function isFalling({likelihood: {points}}: PlannedObservation): boolean {
  const [years, values] = [points.map(({year}) => year), points.map(({observed}) => observed)];
  return trendOf(years, values, new Float64Array(points.length).fill(1)).slope < 0;
}

function residualTrend(planned: PlannedObservation, projector: Projector, records: Float64Array): Trend {
  const {width, historyStep} = projector.plan;
  const {years, normal} = planned.likelihood;
  const sizes = [years.length, normal.isCorrelated ? years.length ** 2 : years.length];
  const [own, sums] = [0, 1].map(() => sizes.map((size) => new Float64Array(size)));
  const observer = new Observer(planned, projector);
  const draws = thinned(records.length / width, DRAWS);
  const lanes = projector.follow(records, draws, 0, historyStep);
  for (let lane = 0; lane < lanes; lane++) {
    observer.look(lane, records, draws[lane] * width);
    normal.fit(observer.abundance, observer.settings, own[0], own[1]);
    own.forEach((values, k) => values.forEach((value, i) => (sums[k][i] += value / lanes)));
  }
  return trendOf(years, sums[0], sums[1]);
}
