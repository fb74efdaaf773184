import type {Scenario} from "../../assessment.js";
import type {CheckRow} from "../../model.js";
import {SENSITIVITY_LIMIT} from "../../statistics/power-scaling.js";
import type {ProductionInput} from "../input.js";
import type {SensitivityRow} from "../results.js";
import type {TabulatedFit} from "../tabulate.js";
import {percent} from "../../wording.js";
import {isSampleSmall, isTailHeavy, pressesAgainstEdge} from "../warnings.js";
import {judged, notApplicable, type Finding} from "./finding.js";

const LEAST_P = 0.05;
/** Sampling noise alone leaves an overlap of about 0.97. */
const MOST_OVERLAP = 0.9;

/** The checks that need nothing but a scenario's own fit. */
export function fitChecks({name, input}: Scenario<ProductionInput>, fit: TabulatedFit): CheckRow[] {
  return [...samplingChecks(fit), ...predictiveChecks(fit), ...priorChecks(input, fit)].map((finding) => ({
    scenario: name,
    ...finding
  }));
}

function samplingChecks({diagnostics, draws}: TabulatedFit): Finding[] {
  const {effectiveSampleSize, paretoK, paretoKLimit} = diagnostics;
  const small = isSampleSmall(diagnostics, Object.values(draws)[0].length);
  return [
    judged("ess", "", effectiveSampleSize, small && "The sample is worth fewer independent draws than were asked for."),
    paretoK === null
      ? notApplicable("pareto-k", "", "The largest weights are all equal, or too few to fit a tail to.")
      : judged(
          "pareto-k",
          "",
          paretoK,
          isTailHeavy(diagnostics) && `It is above ${paretoKLimit.toFixed(2)}: a few draws carry too much weight.`
        )
  ];
}

function predictiveChecks({tables}: TabulatedFit): Finding[] {
  if (tables.predictive.length === 0) return [notApplicable("predictive-p", "", "There are no observations.")];
  return tables.predictive.map(({observation, discrepancy, p}) =>
    judged(
      "predictive-p",
      observation,
      p,
      p < LEAST_P && `Only ${percent(p)} of simulated data sets fit worse, by ${discrepancy}.`
    )
  );
}

function priorChecks(input: ProductionInput, {tables}: TabulatedFit): Finding[] {
  if (tables.sensitivity.length === 0) return [notApplicable("prior-sensitivity", "", "Nothing has a prior.")];
  const solved = new Set(input.stocks.flatMap(({name, anchor}) => (anchor.kind === "target" ? [`${name}:K`] : [])));
  const drawn = tables.sensitivity.filter(({parameter}) => !solved.has(parameter));
  const bounded = drawn.filter(({edge}) => edge !== null);
  return [
    ...tables.sensitivity.map((row) => judged("prior-sensitivity", row.parameter, row.prior, diagnosis(row))),
    ...drawn.map(({parameter, overlap}) =>
      judged(
        "prior-update",
        parameter,
        overlap,
        overlap > MOST_OVERLAP &&
          `The posterior shares ${percent(overlap)} of its mass with the prior that the model keeps.`
      )
    ),
    ...bounded.map((row) =>
      judged(
        "prior-bound",
        row.parameter,
        row.edgeShare!,
        pressesAgainstEdge(input, row) &&
          `${percent(row.edgeShare!)} of the posterior lies in the ${row.edge} 5% of the prior.`
      )
    ),
    ...(bounded.length === 0 ? [notApplicable("prior-bound", "", "No prior has a bound.")] : [])
  ];
}

function diagnosis({prior, likelihood}: SensitivityRow): string | false {
  if (prior < SENSITIVITY_LIMIT) return false;
  return likelihood < SENSITIVITY_LIMIT
    ? "It follows the priors, and the data say little about it."
    : "It responds to both the priors and the data, which may conflict.";
}
