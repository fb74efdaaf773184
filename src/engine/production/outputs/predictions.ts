import {interval, median} from "../../statistics/quantile.js";
import type {Random} from "../../statistics/random.js";
import type {Prediction} from "../observations/type.js";
import type {PlannedObservation} from "../plan.js";
import {Observer} from "../projection/observer.js";
import {Paths} from "../projection/paths.js";
import type {Projector} from "../projection/projector.js";
import type {FittedRow, ProductionTables} from "../results.js";

/** Enough to put a p-value of 0.05 within 0.01. */
export const PREDICTIVE_DRAWS = 2000;

/** Each observation beside what the posterior expects of it, and beside fresh data simulated from the posterior. */
export function predictionTables(
  projector: Projector,
  records: Float64Array,
  random: Random
): Pick<ProductionTables, "fitted" | "scaled" | "predictive"> {
  const {observations, input} = projector.plan;
  const paths = new Paths(projector, records, PREDICTIVE_DRAWS);
  const {draws} = paths;
  const tables: Pick<ProductionTables, "fitted" | "scaled" | "predictive"> = {fitted: [], scaled: [], predictive: []};

  for (const planned of observations) {
    const {likelihood, observation, steps, group} = planned;
    if (steps.length === 0) continue;
    const predictions = predictionsOf(planned, projector, records, draws, random);
    tables.fitted.push(...fittedRows(planned, predictions));
    tables.predictive.push({
      observation: observation.name,
      discrepancy: likelihood.discrepancy,
      p: pValue(predictions)
    });
    if (predictions[0].catchability === undefined) continue;
    const scaled = new Float64Array(draws.length);
    for (let step = steps[0]; step <= steps[steps.length - 1]; step++) {
      const abundance = paths.of(group, step);
      for (let i = 0; i < scaled.length; i++) scaled[i] = predictions[i].catchability! * abundance[i];
      tables.scaled.push({observation: observation.name, year: input.years.first + step, ...interval(scaled)});
    }
  }
  return tables;
}

/** What each of `draws` says of one observation. */
export function predictionsOf(
  planned: PlannedObservation,
  projector: Projector,
  records: Float64Array,
  draws: Int32Array,
  random: Random
): Prediction[] {
  const {historyStep} = projector.plan;
  const observer = new Observer(planned, projector);
  const predictions: Prediction[] = [];
  projector.eachDraw(records, draws, historyStep, (lane, row) => {
    observer.look(lane, records, row);
    predictions.push(planned.likelihood.predict(observer.abundance, observer.settings, random));
  });
  return predictions;
}

function fittedRows({observation, likelihood}: PlannedObservation, predictions: Prediction[]): FittedRow[] {
  return likelihood.points.map(({year, observed, low, high}, point) => {
    const {
      estimate: expected,
      p05: expectedLow,
      p95: expectedHigh
    } = interval(predictions.map((each) => each.expected[point]));
    const {p05: predictedLow, p95: predictedHigh} = interval(predictions.map(({replicate}) => replicate[point]));
    return {
      observation: observation.name,
      year,
      observed,
      observedLow: low,
      observedHigh: high,
      expected,
      expectedLow,
      expectedHigh,
      predictedLow,
      predictedHigh,
      residual: median(predictions.map(({residuals}) => residuals[point]))
    };
  });
}

/** The chance that fresh data fit worse than the real ones. Counts can tie, and a tie counts half. */
export function pValue(predictions: Prediction[]): number {
  const worse = predictions.reduce(
    (sum, each) => sum + (1 + Math.sign(each.replicateDiscrepancy - each.observedDiscrepancy)) / 2,
    0
  );
  return worse / predictions.length;
}
