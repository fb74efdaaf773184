import type {Projector} from "../projection/projector.js";
import type {DoubtRow, FitTables} from "../results.js";
import {depletedFemales} from "./depleted-females.js";
import {laggingCatches} from "./lagging-catch.js";
import {missedTrends} from "./missed-trend.js";
import {noDensityDependence} from "./no-density-dependence.js";
import {type Draws, untoldSizes} from "./untold-size.js";

export function doubtRows(
  projector: Projector,
  samples: Draws,
  {trajectories, depletion}: Pick<FitTables, "trajectories" | "depletion">
): DoubtRow[] {
  const {plan} = projector;
  return [
    ...untoldSizes(plan, samples, trajectories),
    ...noDensityDependence(plan, samples.posterior, depletion),
    ...missedTrends(projector, samples.posterior),
    ...laggingCatches(plan.input),
    ...depletedFemales(plan, samples.posterior, depletion)
  ];
}
