import {FULL_PREPARATION} from "../../sampling/sampler.js";
import {SENSITIVITY_LIMIT} from "../../statistics/power-scaling.js";
import {BORDERLINE_ERRORS, type Finding, isNear, judged, notApplicable} from "../../verdicts.js";
import {percent} from "../../wording.js";
import type {TabulatedFit} from "../fit/tabulate.js";
import {pressesAgainstEdge} from "../fit/warnings.js";
import type {ProductionInput} from "../input.js";
import {MOST_OVERLAP, type SensitivityRow} from "../results.js";
import {usedObservations} from "./measures.js";
import {worthOf} from "./variants.js";

export function priorChecks(input: ProductionInput, fit: TabulatedFit): Finding[] {
  const {sensitivity} = fit.tables;
  if (sensitivity.length === 0) return [notApplicable("prior-sensitivity", "", "Nothing has a prior.")];
  const solved = new Set(input.stocks.flatMap(({name, anchor}) => (anchor.kind === "target" ? [`${name}:K`] : [])));
  const drawn = sensitivity.filter(({parameter}) => !solved.has(parameter));
  const bounded = drawn.filter(({edge}) => edge !== null);
  return [
    ...sensitivity.map(sensitivityCheck),
    ...drawn.map((row) => updateCheck(row, fit)),
    ...bounded.map((row) => boundCheck(input, row, fit)),
    ...(bounded.length === 0 ? [notApplicable("prior-bound", "", "No prior has a bound.")] : [])
  ];
}

function sensitivityCheck({parameter, prior, priorError, likelihood}: SensitivityRow): Finding {
  if (prior === 0)
    return notApplicable("prior-sensitivity", parameter, "The priors are flat, and so the same at any power.", prior);
  const diagnosis =
    likelihood < SENSITIVITY_LIMIT
      ? "It follows the priors, and the data say little about it."
      : "It responds to both the priors and the data, which may conflict.";
  return judged("prior-sensitivity", parameter, prior, prior >= SENSITIVITY_LIMIT && diagnosis, {
    borderline: isNear(prior, SENSITIVITY_LIMIT, priorError)
  });
}

function updateCheck({parameter, overlap}: SensitivityRow, fit: TabulatedFit): Finding {
  // The overlap is one less the gap between two shares, each near a half: of the posterior, and of the kept prior.
  const error = Math.sqrt(1 / worthOf(fit) + 1 / FULL_PREPARATION.survey) / 2;
  const fault = `The posterior shares ${percent(overlap)} of its mass with the prior that the model keeps.`;
  return judged("prior-update", parameter, overlap, overlap > MOST_OVERLAP && fault, {
    borderline: isNear(overlap, MOST_OVERLAP, error)
  });
}

function boundCheck(input: ProductionInput, row: SensitivityRow, fit: TabulatedFit): Finding {
  const [parameter, share] = [row.parameter, row.edgeShare!];
  if (usedObservations(input).length === 0)
    return notApplicable("prior-bound", parameter, "There are no observations to press it against a bound.", share);
  const fault = `${percent(share)} of the posterior lies in the ${row.edge} 5% of the prior.`;
  const isPressed = (edgeShare: number): boolean => pressesAgainstEdge(input, {...row, edgeShare});
  const reach = BORDERLINE_ERRORS * Math.sqrt((share * (1 - share)) / worthOf(fit));
  return judged("prior-bound", parameter, share, isPressed(share) && fault, {
    borderline: isPressed(share - reach) !== isPressed(share + reach)
  });
}
