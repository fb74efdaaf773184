import type {TrajectoryRow} from "../../model.js";
import {envelopeErrors} from "../../statistics/envelope-errors.js";
import {type Finding, isNear, judged, notApplicable} from "../../verdicts.js";
import {listed, percent} from "../../wording.js";
import {saysNextToNothing} from "../doubts/untold-size.js";
import type {ProductionFit} from "../fit/index.js";
import type {ProductionInput} from "../input.js";
import type {RetrospectiveRow} from "../results.js";
import {stocksReachedBy, usedObservations, weakPassCaveat} from "./measures.js";
import {lastDataYear, type Peels} from "./peels.js";
import {worthOf} from "./variants.js";

/** The rule of thumb for long-lived species (Hurtado-Ferro et al. 2015). */
const RHO_RANGE = [-0.15, 0.2];

/** Mohn's ρ for each stock's median abundance: the mean of (peel − full)/full at each peel's last year. */
export function retrospective(
  input: ProductionInput,
  full: ProductionFit,
  peeled: Peels
): {findings: Finding[]; rows: Omit<RetrospectiveRow, "scenario">[]} {
  const {peels, stopped} = peeled;
  if (peels.length === 0) return {findings: [notApplicable("mohn-rho", "", stopped!)], rows: []};
  const rows = [{lastYear: lastDataYear(usedObservations(input)), fit: full}, ...peels].flatMap(
    ({lastYear, fit}, peel) =>
      input.stocks.flatMap(({name}) => {
        const leftOut = peel > 0 && isVague({fit, lastYear}, name) ? (1 as const) : (0 as const);
        return trajectory(fit, name)
          .filter(({year}) => year <= lastYear)
          .map(({year, estimate}) => ({stock: name, peel, lastYear, leftOut, year, estimate}));
      })
  );
  return {findings: input.stocks.map(({name}) => mohnRho(input, full, peeled, name)), rows};
}

function trajectory(fit: ProductionFit, stock: string): TrajectoryRow[] {
  return fit.tables.trajectories.filter(({name}) => name === stock);
}

/** The median of such a peel is mostly its prior's, and its gap from the full fit no sign of bias. */
function isVague({fit, lastYear}: {fit: ProductionFit; lastYear: number}, stock: string): boolean {
  return saysNextToNothing(trajectory(fit, stock).find(({year}) => year === lastYear)!);
}

function mohnRho(input: ProductionInput, full: ProductionFit, {peels: all, stopped}: Peels, stock: string): Finding {
  const vague = all.filter((peel) => isVague(peel, stock));
  const peels = vague.length < all.length ? all.filter((peel) => !vague.includes(peel)) : all;
  const gaps: {year: number; gap: number}[] = [];
  let [error, spread] = [0, 0];
  for (const {fit, lastYear} of peels) {
    const [own, whole] = [fit, full].map((each) => {
      const row = trajectory(each, stock)[lastYear - input.years.first];
      spread += row.p95 - row.p05;
      return {median: row.estimate, error: envelopeErrors(row, worthOf(each)).estimateError / row.estimate};
    });
    gaps.push({year: lastYear, gap: own.median / whole.median - 1});
    // The peels share a seed and the full fit, so their errors are not taken to cancel.
    error += ((own.median / whole.median) * Math.hypot(own.error, whole.error)) / peels.length;
  }
  const rho = gaps.reduce((sum, {gap}) => sum + gap, 0) / gaps.length;

  const shortened = usedObservations(input).filter((each) => lastDataYear([each]) > peels.at(-1)!.lastYear);
  if (!shortened.some(({of}) => stocksReachedBy(input, of).includes(stock)))
    return notApplicable("mohn-rho", stock, "None of the data that the peels drop bear on this stock.", rho);
  if (spread === 0) return notApplicable("mohn-rho", stock, "Its abundance is fixed by the settings.", rho);
  if (vague.length === all.length)
    return notApplicable("mohn-rho", stock, "Every peel says next to nothing of its size.", rho);

  const confined = peels.filter(({fit}) => fit.confined.includes(stock)).map(({lastYear}) => lastYear);
  return judged("mohn-rho", stock, rho, isBiased(rho) && tellBias(rho, gaps), {
    borderline: RHO_RANGE.some((limit) => isNear(rho, limit, error)),
    caveats: [
      vague.length > 0 && tellLeftOut(vague.map(({lastYear}) => lastYear)),
      !isBiased(rho) && weakPassCaveat(input, [stock])
    ],
    remarks: [
      `Years compared: ${peels.map(({lastYear}) => lastYear).join(", ")}.`,
      stopped,
      confined.length > 0 && `The target's range limits the peels to ${listed(confined)}, so ρ may be understated.`
    ]
  });
}

function tellLeftOut(years: number[]): string {
  return years.length === 1
    ? `The peel to ${years[0]} is left out, as it says next to nothing of the stock's size.`
    : `The peels to ${listed(years)} are left out, as they say next to nothing of the stock's size.`;
}

function isBiased(rho: number): boolean {
  return rho < RHO_RANGE[0] || rho > RHO_RANGE[1];
}

/** One peel with few data can carry the mean, and is then no pattern. */
function tellBias(rho: number, gaps: {year: number; gap: number}[]): string {
  const way = rho > 0 ? "high" : "low";
  const {year, gap} = gaps.reduce((a, b) => (b.gap * rho > a.gap * rho ? b : a));
  const rest = (rho * gaps.length - gap) / (gaps.length - 1);
  const isOneOff = gaps.length > 1 && (rest * rho <= 0 || (!isBiased(rest) && Math.abs(gap) > 3 * Math.abs(rest)));
  return isOneOff
    ? `It comes from the peel to ${year}, which is ${percent(Math.abs(gap))} too ${way}. Without that, ρ is ${rest.toFixed(2).replace("-", "−")}.`
    : `On average, the estimates run ${way} before later data arrive.`;
}
