import type {Assessment} from "../../assessment.js";
import {type CheckRow, columnName} from "../../model.js";
import {relativeWeights} from "../../sampling/weights.js";
import {weightedQuantiles} from "../../statistics/weighted-quantile.js";
import type {ProductionFit} from "../fit.js";
import type {ProductionInput} from "../input.js";
import {typeOf} from "../observations/index.js";
import type {AverageRow, EvidenceRow} from "../results.js";
import {notApplicable} from "./finding.js";
import {usedObservations} from "./variants.js";

/** Equal for scenarios whose likelihoods are of the same data, whatever they are called or are taken to measure. */
export function likelihoodSignature(input: ProductionInput): string {
  return usedObservations(input)
    .map((observation) =>
      JSON.stringify([observation.type, observation.weight, typeOf(observation).signature(observation)])
    )
    .sort()
    .join();
}

/** Marginal likelihoods, Bayes factors within each set of comparable scenarios, and the author's average. */
export function evidence(
  {scenarios, average}: Assessment<ProductionInput>,
  fits: ProductionFit[]
): {checks: CheckRow[]; evidence: EvidenceRow[]; average: AverageRow[]} {
  const all = scenarios.map(({name, input}, i) => ({
    name,
    signature: likelihoodSignature(input),
    fit: fits[i],
    ...fits[i].diagnostics
  }));
  const chosen = all.filter(({name}) => average.includes(name));
  const odd = chosen.find(({signature}) => signature !== chosen[0].signature);
  const averaged = odd ? [] : chosen;
  const relative = relativeWeights(Float64Array.from(averaged, ({logEvidence}) => logEvidence));
  const total = relative.reduce((sum, weight) => sum + weight, 0);
  const weights = Array.from(relative, (weight) => weight / total);

  const rows = all.map((each): EvidenceRow => {
    const comparable = all.filter(({signature}) => signature === each.signature);
    const against = comparable.length > 1 ? comparable[0] : undefined;
    return {
      scenario: each.name,
      logEvidence: each.logEvidence,
      error: each.logEvidenceError,
      against: against?.name ?? null,
      bayesFactor: against ? Math.min(Math.exp(each.logEvidence - against.logEvidence), Number.MAX_VALUE) : null,
      weight: weights[averaged.indexOf(each)] ?? null
    };
  });
  const checks = rows.map(({scenario, logEvidence, against}): CheckRow => ({
    scenario,
    check: "log-evidence",
    subject: "",
    value: logEvidence,
    verdict: "info",
    note:
      against === null
        ? "No other scenario has the same observations and likelihoods, so there is no Bayes factor."
        : ""
  }));
  if (odd) {
    const reason = `No average is given, because ${odd.name} and ${chosen[0].name} are not fitted to the same observations with comparable likelihoods.`;
    checks.push({scenario: odd.name, ...notApplicable("log-evidence", "average", reason)});
  }
  const label = averaged.map(({name}) => name).join(", ");
  return {
    checks,
    evidence: rows,
    average: mix(
      averaged.map(({fit}) => fit),
      weights
    ).map((row) => ({scenario: label, ...row}))
  };
}

/** The summary of a mixture of posteriors, for the stocks' quantities that all of them have. */
function mix(fits: ProductionFit[], weights: number[]): Omit<AverageRow, "scenario">[] {
  return (fits[0]?.summary ?? []).flatMap(({stock, quantity}) => {
    const columns = fits.map(({draws}) => draws[columnName(stock, quantity)]);
    if (stock === "" || columns.some((column) => column === undefined)) return [];
    const [estimate, p05, p95] = weightedQuantiles(columns, weights, [0.5, 0.05, 0.95]);
    return [{stock, quantity, estimate, p05, p95}];
  });
}
