import {type Finding, isShareNear, judged, notApplicable} from "../verdicts.js";
import type {CatchAtAgeDiagnostics, Overdispersion, ParameterDiagnostics, StockDiagnostics} from "./results.js";

const LOW_P = 0.05;
export const LARGE_RESIDUAL = 3;
const HEAVY_HARVEST = 0.5;

const NO_PRIORS = "The model is fitted by maximum likelihood, and has no priors";

const NOT_APPLICABLE = {
  ess: "Bootstrap replicates are independent and equally weighted, so each counts in full.",
  "pareto-k": "Bootstrap replicates have no importance weights.",
  "predictive-p": "There is no posterior to predict from. The goodness-of-fit check is the bootstrap's counterpart.",
  "prior-sensitivity": `${NO_PRIORS}.`,
  "log-evidence": `${NO_PRIORS} to average the likelihood over. Compare −ln L between scenarios instead.`
};

/** Every check of one scenario, with those that took refits. The note of a flagged check is a whole sentence. */
export function checksOf({stocks, replicates}: CatchAtAgeDiagnostics, ofRefits: Finding[] = []): Finding[] {
  const parameters = stocks.flatMap((stock) => stock.parameters);
  return [
    ...stocks.map(({stock, largestGradient}) => judged("convergence", stock, largestGradient, false)),
    ...stocks.map(checkStarts),
    ...parameters.map(checkBounds),
    ...parameters.map(checkIdentified),
    ...stocks.map(checkReplicates),
    ...stocks.flatMap(checkMatureFemales),
    ...stocks.map(checkHarvest),
    ...stocks.flatMap((stock) => checkAges(stock, replicates)),
    ...stocks.flatMap(({overdispersion}) => overdispersion.map(tellOverdispersion)),
    ...ofRefits,
    ...Object.entries(NOT_APPLICABLE).map(([name, reason]) => notApplicable(name, "", reason))
  ];
}

/** "of males in region coast (late)". */
export function curveWords({period, region, sex}: NonNullable<ParameterDiagnostics["curve"]>): string {
  return `${sex ? `of ${sex}s ` : ""}in region ${region} (${period})`;
}

export function parameterWords({name, curve}: ParameterDiagnostics): string {
  if (!curve) return `K of stock ${name.slice(0, name.lastIndexOf(":"))}`;
  return `The ${name.endsWith(":age50") ? "age at 50% selectivity" : "width of selectivity"} ${curveWords(curve)}`;
}

export function overdispersionSubject({period, region, sex}: Overdispersion): string {
  return [period, region, sex].filter(Boolean).join(":");
}

function checkStarts({stock, starts, agreeingStarts, parameters}: StockDiagnostics): Finding {
  const fault =
    agreeingStarts < starts.length &&
    `${agreeingStarts} of ${starts.length} starts reached the best fit of stock ${stock}; the rest stopped higher, or did not converge.`;
  if (!fault && parameters.length === 1)
    return notApplicable("starts", stock, "No curve is estimated, so every start is the same.", 1);
  return judged("starts", stock, agreeingStarts / starts.length, fault);
}

function checkBounds(parameter: ParameterDiagnostics): Finding {
  const {name, estimate, atBound} = parameter;
  const fault = `${parameterWords(parameter)} is at its ${atBound} bound of ${Number(estimate.toPrecision(4))}.`;
  return judged("bounds", name, estimate, !!atBound && fault);
}

function checkIdentified(parameter: ParameterDiagnostics): Finding {
  const {name, curve, unidentified, profileLow, profileHigh} = parameter;
  const side = profileLow !== null ? "above" : profileHigh !== null ? "below" : "on both sides";
  const fault =
    unidentified === "step"
      ? `Selectivity ${curveWords(curve!)} is a step between two ages, so its age50 and width are not identified.`
      : unidentified === "stalled"
        ? `${parameterWords(parameter)} may not be identified: the refits along its profile did not converge.`
        : `${parameterWords(parameter)} is not identified: its 90% profile interval is open ${side}.`;
  return judged("identified", name, null, !!unidentified && fault);
}

function checkReplicates({stock, failedReplicates: {notConverged, overcaught}}: StockDiagnostics): Finding {
  const failed = notConverged + overcaught;
  const fault =
    failed > 0 &&
    `Of the bootstrap replicates of stock ${stock}, ${notConverged} did not converge and ${overcaught} gave a stock ` +
      "too small for its catches. Others took their place, so the intervals leave out such cases.";
  return judged("failed-replicates", stock, failed, fault);
}

function checkMatureFemales({stock, matureFemales}: StockDiagnostics): Finding[] {
  return matureFemales.map(({year, residual}) => {
    const fault =
      Math.abs(residual) > LARGE_RESIDUAL &&
      `The fit misses the mature females of stock ${stock} in ${year} by ${Math.abs(residual).toFixed(1)} CVs.`;
    // The catches can still keep the fit from a lone estimate, and then the flag stands.
    if (!fault && matureFemales.length === 1)
      return notApplicable(
        "mature-females",
        `${stock}:${year}`,
        "A lone estimate sets K, so the fit follows it.",
        residual
      );
    return judged("mature-females", `${stock}:${year}`, residual, fault);
  });
}

function checkHarvest({stock, peakHarvest: {year, sex, rate}}: StockDiagnostics): Finding {
  if (rate === 0) return notApplicable("harvest-rate", stock, "The stock has no catches.", rate);
  const fault =
    rate > HEAVY_HARVEST &&
    `The catches of ${year} take ${(100 * rate).toFixed(0)}% of the oldest ${sex}s of stock ${stock}.`;
  return judged("harvest-rate", stock, rate, fault);
}

function checkAges({goodnessOfFit}: StockDiagnostics, replicates: number): Finding[] {
  return goodnessOfFit.map(({region, sex, p}) => {
    const subject = `${region}:${sex}`;
    if (1 / (replicates + 1) >= LOW_P)
      return notApplicable("goodness-of-fit", subject, "There are too few draws for p to fall below 0.05.", p);
    const fault =
      p < LOW_P && `The ages of ${sex}s in region ${region} stray from the fit by more than sampling explains.`;
    return judged("goodness-of-fit", subject, p, fault, {borderline: isShareNear(p, LOW_P, replicates)});
  });
}

function tellOverdispersion(ages: Overdispersion): Finding {
  const subject = overdispersionSubject(ages);
  return ages.estimate === null
    ? notApplicable("overdispersion", subject, "Too few whales were aged, so the intervals take them as multinomial.")
    : {check: "overdispersion", subject, value: ages.estimate, verdict: "info", note: ""};
}
