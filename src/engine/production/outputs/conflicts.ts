import {median} from "../../statistics/quantile.js";
import type {Random} from "../../statistics/random.js";
import {listed} from "../../wording.js";
import type {Prediction} from "../observations/type.js";
import type {PlannedObservation} from "../plan.js";
import {thinned} from "../projection/draws.js";
import type {Projector} from "../projection/projector.js";
import type {ConflictRow} from "../results.js";
import {predictionsOf, pValue} from "./predictions.js";

/** Every fit looks for conflicts, so a few draws first clear the series that are nowhere near one. */
const SCREEN = {draws: 25, margin: 1};
const MOST_DRAWS = 1000;
/** In standard errors: the root mean square of a series' residuals, and the residual of any one value. */
const GROSS = {series: 3, value: 4};
/** The residual of a small count can be large by chance, so simulated data must confirm it. */
const RARE = 0.02;

/** The series that lie so far from the fit that it cannot be taken to describe them. */
export function conflictRows(projector: Projector, records: Float64Array, random: Random): ConflictRow[] {
  const {observations, width} = projector.plan;
  return observations.flatMap((planned) => {
    if (planned.steps.length === 0) return [];
    const predict = (most: number): Prediction[] =>
      predictionsOf(planned, projector, records, thinned(records.length / width, most), random);
    const rough = distances(planned, predict(SCREEN.draws));
    if (rootMeanSquare(rough) < GROSS.series - SCREEN.margin && Math.max(...rough) < GROSS.value - SCREEN.margin)
      return [];

    const predictions = predict(MOST_DRAWS);
    const {points} = planned.likelihood;
    const sizes = distances(planned, predictions);
    const isBeyondAll = (i: number): boolean =>
      predictions.every(({replicate}) => replicate[i] < points[i].observed) ||
      predictions.every(({replicate}) => replicate[i] > points[i].observed);
    const isGross =
      (rootMeanSquare(sizes) > GROSS.series && pValue(predictions) < RARE) ||
      sizes.some((size, i) => size > GROSS.value && isBeyondAll(i));
    const residual = Math.max(...sizes);
    return isGross
      ? [{observation: planned.observation.name, year: points[sizes.indexOf(residual)].year, residual}]
      : [];
  });
}

function rootMeanSquare(sizes: number[]): number {
  return Math.hypot(...sizes) / Math.sqrt(sizes.length);
}

/** The size of each median residual. An author who lowers a series' weight has widened its errors. */
function distances({likelihood, observation}: PlannedObservation, predictions: Prediction[]): number[] {
  const scale = Math.sqrt(Math.min(1, observation.weight));
  return likelihood.points.map((_, i) => scale * Math.abs(median(predictions.map(({residuals}) => residuals[i]))));
}

export function conflictWarnings(conflicts: ConflictRow[]): string[] {
  if (conflicts.length === 0) return [];
  const series = listed(conflicts.map(({observation, year}) => `"${observation}" (furthest in ${year})`));
  return [
    `The data of ${series} are in gross conflict with the fit: they lie over ${GROSS.series} standard errors from it. ` +
      "The estimates may be wrong, and their intervals too narrow. Check the values and their precision, " +
      "allow for more variance, or fit the data that disagree in separate scenarios."
  ];
}
