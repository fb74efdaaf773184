import type {Assessment} from "../../assessment.js";
import {type CheckRow, columnName} from "../../model.js";
import {relativeWeights} from "../../statistics/weighted.js";
import {weightedQuantiles} from "../../statistics/weighted-quantile.js";
import {notApplicable} from "../../verdicts.js";
import type {ProductionFit} from "../fit/index.js";
import type {ProductionInput} from "../input.js";
import {typeOf} from "../observations/index.js";
import type {AverageRow, EvidenceRow} from "../results.js";
import {definitionOf} from "./definitions.js";
import {usedObservations} from "./measures.js";
import {rangeOf} from "./ranges.js";

/** Equal for scenarios whose likelihoods are of the same data, whatever they are called or are taken to measure. */
export function likelihoodSignature(input: ProductionInput): string {
  return usedObservations(input)
    .map((observation) =>
      JSON.stringify([
        observation.type,
        observation.weight,
        typeOf(observation).signature(observation, input.parameters)
      ])
    )
    .sort()
    .join();
}

const INTEGRATE_Q =
  'An index with a drawn variance needs "q: integrated" to be compared with the same index under other errors.';

function differsOnlyInProfiledErrors(one: ProductionInput, other: ProductionInput): boolean {
  const integrated = (input: ProductionInput): string =>
    likelihoodSignature({...input, observations: input.observations.map((each) => ({...each, integratesQ: true}))});
  return likelihoodSignature(one) !== likelihoodSignature(other) && integrated(one) === integrated(other);
}

/** What the likelihoods leave out of −ln L that comparable scenarios need not share. */
function omittedConstant(input: ProductionInput): number {
  return usedObservations(input).reduce(
    (sum, each) => sum + each.weight * (typeOf(each).omittedConstant?.(each, input.parameters) ?? 0),
    0
  );
}

/** Marginal likelihoods, Bayes factors within each set of comparable scenarios, and the author's average. */
export function evidence(
  {scenarios, average}: Assessment<ProductionInput>,
  fits: ProductionFit[]
): {checks: CheckRow[]; evidence: EvidenceRow[]; average: AverageRow[]} {
  const signatures = scenarios.map(({input}) => likelihoodSignature(input));
  const all = scenarios.map(({name, title, input}, i) => {
    const {logEvidence, logEvidenceError} = fits[i].diagnostics;
    // Comparable scenarios all leave out what the first of them does.
    const shift = omittedConstant(scenarios[signatures.indexOf(signatures[i])].input) - omittedConstant(input);
    const label = `“${title ?? name}”`;
    return {
      name,
      label,
      input,
      signature: signatures[i],
      fit: fits[i],
      logEvidence: logEvidence + shift,
      logEvidenceError
    };
  });
  const sound = all.filter(({fit}) => !fit.weakness);
  const chosen = all.filter(({name}) => average.includes(name));
  const odd = chosen.find(({signature, fit}) => signature !== chosen[0].signature || fit.weakness);
  const averaged = odd ? [] : chosen;
  const relative = relativeWeights(Float64Array.from(averaged, ({logEvidence}) => logEvidence));
  const total = relative.reduce((sum, weight) => sum + weight, 0);
  const weights = Array.from(relative, (weight) => weight / total);

  const rows = sound.map((each): EvidenceRow => {
    const comparable = sound.filter(({signature}) => signature === each.signature);
    const against = comparable.length > 1 ? comparable[0] : undefined;
    return {
      scenario: each.name,
      logEvidence: each.logEvidence,
      error: each.logEvidenceError,
      against: against?.name ?? null,
      bayesFactor: against ? Math.min(Math.exp(each.logEvidence - against.logEvidence), Number.MAX_VALUE) : null,
      weight: weights[averaged.indexOf(each)] ?? null,
      caution: against ? scaleCaution(each.input, against.input, against.label) : ""
    };
  });
  const checks = all.map(({name: scenario, input}): CheckRow => {
    const row = rows.find((other) => other.scenario === scenario);
    if (!row) return {scenario, ...notApplicable("log-evidence", "", "The fit gave no result to weigh.")};
    const note =
      row.against === null
        ? "No other scenario has the same observations and likelihoods, so there is no Bayes factor."
        : row.caution;
    const caveat = all.some((other) => differsOnlyInProfiledErrors(input, other.input)) && INTEGRATE_Q;
    return {
      ...{scenario, check: "log-evidence", subject: "", value: row.logEvidence, verdict: "info"},
      ...(caveat ? {note: `${note} ${caveat}`.trim(), caveat} : {note})
    };
  });
  if (odd) {
    const reason = odd.fit.weakness
      ? `${odd.label} gave no result`
      : `${odd.label} and ${chosen[0].label} are not fitted to the same observations with comparable likelihoods`;
    const mend = differsOnlyInProfiledErrors(odd.input, chosen[0].input) ? ` ${INTEGRATE_Q}` : "";
    checks.push({
      scenario: odd.name,
      ...notApplicable("log-evidence", "average", `No average is given, because ${reason}.${mend}`)
    });
  }
  const label = averaged.map(({name}) => name).join(", ");
  return {
    checks,
    evidence: rows,
    average: mix(averaged, weights).map((row) => ({scenario: label, ...row}))
  };
}

/**
 * Says when two scenarios put different priors on the size of their stocks. A range is meant only to be wide enough,
 * yet the evidence is inversely proportional to its width on the log scale.
 */
function scaleCaution(own: ProductionInput, other: ProductionInput, otherLabel: string): string {
  const priors = ({stocks}: ProductionInput): string =>
    stocks
      .map(({anchor}) => JSON.stringify([anchor.kind, anchor.kind === "target" ? anchor.prior : anchor.value]))
      .sort()
      .join();
  if (priors(own) === priors(other)) return "";
  const [ownRanges, otherRanges] = [own, other].map(({stocks}) => stocks.map(rangeOf));
  if (ownRanges.length !== otherRanges.length || [...ownRanges, ...otherRanges].includes(undefined))
    return `Its targets' ranges or priors on K differ from those of ${otherLabel}, and the Bayes factor depends on their widths.`;
  const volume = (ranges: typeof ownRanges): number =>
    ranges.reduce((product, range) => product * Math.log(range![1] / range![0]), 1);
  const factor = Number((volume(otherRanges) / volume(ownRanges)).toPrecision(2));
  const effect =
    factor === 1
      ? "That moves the Bayes factor if either range confines its posterior."
      : `Where neither confines its posterior, the widths alone multiply the Bayes factor by ${factor}.`;
  return `A target's range differs from that of ${otherLabel}. ${effect}`;
}

/** The summary of a mixture of posteriors, for the stocks' quantities that all of them have and define alike. */
function mix(
  scenarios: {input: ProductionInput; fit: ProductionFit}[],
  weights: number[]
): Omit<AverageRow, "scenario">[] {
  return (scenarios[0]?.fit.summary ?? []).flatMap(({stock, quantity}) => {
    const columns = scenarios.map(({fit}) => fit.draws[columnName(stock, quantity)]);
    if (stock === "" || columns.some((column) => column === undefined)) return [];
    if (new Set(scenarios.map(({input}) => definitionOf(input, stock, quantity))).size > 1) return [];
    const [estimate, p05, p95] = weightedQuantiles(columns, weights, [0.5, 0.05, 0.95]);
    return [{stock, quantity, estimate, p05, p95}];
  });
}
