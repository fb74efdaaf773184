import type {Sampling} from "../assessment.js";
import {columnName, type Fit, type Progress} from "../model.js";
import {createRandom} from "../statistics/random.js";
import {summarise} from "../statistics/summary.js";
import type {ProductionInput} from "./input.js";
import {histogramRows} from "./outputs/histograms.js";
import {predictionTables} from "./outputs/predictions.js";
import {projectionTables} from "./outputs/projections.js";
import {drawColumns} from "./outputs/quantities.js";
import {sensitivityRows} from "./outputs/sensitivity.js";
import {Paths} from "./outputs/trajectories.js";
import {planOf} from "./plan.js";
import {ProductionPosterior} from "./posterior.js";
import type {ProductionDiagnostics, ProductionTables} from "./results.js";
import {samplePosterior} from "./sample.js";
import {fitWarnings} from "./warnings.js";

export interface ProductionFit extends Fit<ProductionDiagnostics> {
  tables: ProductionTables;
}

const SAMPLING_SHARE_OF_WORK = 0.85;
const PREDICTION_STREAM = 1;

export function fitProduction(
  input: ProductionInput,
  sampling: Sampling & {draws: number},
  progress: Progress = () => {}
): ProductionFit {
  const plan = planOf(input);
  const posterior = new ProductionPosterior(plan);
  const {projector} = posterior;
  const samples = samplePosterior(posterior, sampling, (share) => progress(SAMPLING_SHARE_OF_WORK * share));
  const {posterior: records, diagnostics} = samples;

  const {draws, summarised} = drawColumns(projector, records);
  // The importance sample and the resampling each add their own variance.
  const worth = 1 / (1 / diagnostics.effectiveSampleSize + 1 / sampling.draws);
  const summary = summarised.map(({stock, quantity}) =>
    summarise(stock, quantity, draws[columnName(stock, quantity)], worth)
  );

  const paths = new Paths(projector, records);
  const tables: ProductionTables = {
    ...paths.envelopes(),
    ...predictionTables(projector, records, paths, createRandom(sampling.seed, PREDICTION_STREAM)),
    ...projectionTables(plan, records),
    histograms: histogramRows(plan, samples),
    sensitivity: sensitivityRows(plan, draws, samples.kept)
  };
  return {
    draws,
    summary,
    tables,
    diagnostics,
    warnings: fitWarnings(input, diagnostics, tables.sensitivity, sampling.draws)
  };
}
