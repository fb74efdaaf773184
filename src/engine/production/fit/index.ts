import type {Sampling} from "../../assessment.js";
import {columnName, type Fit, type Progress} from "../../model.js";
import {createRandom} from "../../statistics/random.js";
import {summarise} from "../../statistics/summary.js";
import {doubtRows} from "../doubts/index.js";
import type {ProductionInput} from "../input.js";
import {conflictRows, conflictWarnings} from "../outputs/conflicts.js";
import {effectResults, NO_EFFECTS} from "../outputs/effects.js";
import {forecastRows} from "../outputs/forecasts.js";
import {histogramRows} from "../outputs/histograms.js";
import {priorUseRows} from "../outputs/prior-use.js";
import {drawColumns} from "../outputs/quantities.js";
import {ENVELOPE_DRAWS, envelopesOf, extinctions} from "../outputs/trajectories.js";
import {planOf} from "../planning/index.js";
import {ProductionPosterior} from "../posterior/index.js";
import {Paths} from "../projection/paths.js";
import {doubtText, type FitTables, type ProductionDiagnostics} from "../results.js";
import {samplePosterior} from "./sample.js";
import {closenessWarnings, extinctionWarnings, fitWarnings, scarcityWarnings} from "./warnings.js";
import {parameterOutOfReach, weaknessOf} from "./weakness.js";

export interface ProductionFit extends Fit<ProductionDiagnostics> {
  tables: FitTables;
  /** With process error, every draw's whole record. Its deviations are too many to be columns of the draws. */
  records?: Float64Array;
}

const SAMPLING_SHARE_OF_WORK = 0.85;
const CHECKING_STREAM = 7;
const DEVIATION_STREAM = 15;
const ADVICE_STREAM = 16;

export function fitProduction(
  input: ProductionInput,
  sampling: Sampling & {draws: number},
  progress: Progress = () => {}
): ProductionFit {
  const plan = planOf(input);
  const posterior = new ProductionPosterior(plan, createRandom(sampling.seed, DEVIATION_STREAM));
  const {projector} = posterior;
  let done = 0;
  const samples = samplePosterior(posterior, sampling, (share) =>
    progress(SAMPLING_SHARE_OF_WORK * (done = Math.max(done, share)))
  );
  const {posterior: records, diagnostics, closeness} = samples;

  const {draws, summarised, adviser} = drawColumns(plan, records, input.advice);
  // The importance sample and the resampling each add their own variance.
  const worth = 1 / (1 / diagnostics.effectiveSampleSize + 1 / sampling.draws);
  const summary = summarised.map(({stock, quantity}) =>
    summarise(stock, quantity, draws[columnName(stock, quantity)], worth)
  );

  const paths = new Paths(projector, records, ENVELOPE_DRAWS);
  const random = createRandom(sampling.seed, CHECKING_STREAM);
  const effects = sampling.brief ? NO_EFFECTS : effectResults(plan, records);
  const envelopes = envelopesOf(paths, sampling.brief);
  const tables: FitTables = {
    ...envelopes,
    ...effects.tables,
    ...(adviser?.tables(createRandom(sampling.seed, ADVICE_STREAM)) ?? {advice: [], risk: []}),
    histograms: sampling.brief ? [] : histogramRows(plan, samples),
    priorUse: priorUseRows(plan, samples),
    conflicts: sampling.brief ? [] : conflictRows(projector, records, random),
    doubts: sampling.brief ? [] : doubtRows(projector, samples, envelopes),
    forecasts: sampling.brief ? forecastRows(projector, records, random) : []
  };
  const {priorUse} = tables;
  const outOfReach = parameterOutOfReach(plan, records);
  const weakness = weaknessOf({diagnostics, closeness, priorUse, outOfReach, draws: sampling.draws});
  const conflicts = conflictWarnings(tables.conflicts);
  const fit = {draws, summary, tables, diagnostics, ...(plan.deviations.length > 0 && !sampling.brief && {records})};
  // The other warnings describe the draws, and would only mislead when those are no result.
  if (weakness) return {...fit, warnings: [weakness, ...conflicts], weakness};
  const warnings = [
    ...fitWarnings(input, diagnostics, priorUse, sampling.draws),
    ...closenessWarnings(closeness),
    ...conflicts,
    ...tables.doubts.map(doubtText),
    ...effects.warnings,
    ...scarcityWarnings(input, draws),
    ...extinctionWarnings(input, extinctions(paths))
  ];
  return {...fit, warnings};
}
