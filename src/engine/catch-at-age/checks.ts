import type {CheckRow} from "../model.js";
import type {CatchAtAgeDiagnostics, ParameterDiagnostics, StockDiagnostics} from "./results.js";

export type Check = Omit<CheckRow, "scenario">;

const LOW_P = 0.05;
const LARGE_RESIDUAL = 3;
const HEAVY_HARVEST = 0.5;

const NO_PRIORS = "The model is fitted by maximum likelihood, and has no priors";

const NOT_APPLICABLE = {
  ess: "Bootstrap replicates are independent and equally weighted, so each counts in full.",
  "pareto-k": "Bootstrap replicates have no importance weights.",
  "mohn-rho":
    "No retrospective is run for this model. Its scale rests on the estimates of mature females, " +
    "and it estimates no yearly recruitment for later ages to revise.",
  "predictive-p": "There is no posterior to predict from. The goodness-of-fit check is the bootstrap's counterpart.",
  "prior-sensitivity": `${NO_PRIORS}.`,
  "log-evidence": `${NO_PRIORS} to average the likelihood over. Compare nll:total between scenarios instead.`
};

/** Every check of one scenario. The note of a flagged check is a whole sentence. */
export function checksOf({stocks}: CatchAtAgeDiagnostics): Check[] {
  const parameters = stocks.flatMap((stock) => stock.parameters);
  return [
    ...stocks.map(({stock, largestGradient}) => check("convergence", stock, largestGradient, false)),
    ...stocks.map(checkStarts),
    ...parameters.map(checkBounds),
    ...parameters.map(checkIdentified),
    ...stocks.map(checkReplicates),
    ...stocks.flatMap(checkMatureFemales),
    ...stocks.map(checkHarvest),
    ...stocks.flatMap(checkAges),
    ...Object.entries(NOT_APPLICABLE).map(([name, note]): Check => ({
      check: name,
      subject: "",
      value: null,
      verdict: "not-applicable",
      note
    }))
  ];
}

function check(name: string, subject: string, value: number | null, fault: string | false): Check {
  return {check: name, subject, value, verdict: fault ? "flag" : "pass", note: fault || ""};
}

function checkStarts({stock, starts, agreeingStarts}: StockDiagnostics): Check {
  const fault =
    agreeingStarts < starts.length &&
    `${agreeingStarts} of ${starts.length} starts reached the best fit of stock ${stock}; the rest stopped higher, or did not converge.`;
  return check("starts", stock, agreeingStarts / starts.length, fault);
}

function checkBounds({name, estimate, atBound}: ParameterDiagnostics): Check {
  return check(
    "bounds",
    name,
    estimate,
    !!atBound && `${name} is at its ${atBound} bound of ${Number(estimate.toPrecision(4))}.`
  );
}

function checkIdentified({name, unidentified, profileLow, profileHigh}: ParameterDiagnostics): Check {
  const side = profileLow !== null ? "above" : profileHigh !== null ? "below" : "on both sides";
  const fault =
    unidentified === "step"
      ? `${name.slice(0, name.lastIndexOf(":"))} is a step between two ages, so its age50 and width are not identified.`
      : unidentified === "stalled"
        ? `${name} may not be identified: the refits along its profile did not converge.`
        : `${name} is not identified: its 90% profile interval is open ${side}.`;
  return check("identified", name, null, !!unidentified && fault);
}

function checkReplicates({stock, failedReplicates: {notConverged, overcaught}}: StockDiagnostics): Check {
  const failed = notConverged + overcaught;
  const fault =
    failed > 0 &&
    `Of the bootstrap replicates of stock ${stock}, ${notConverged} did not converge and ${overcaught} gave a stock ` +
      "too small for its catches. Others took their place, so the intervals leave out such cases.";
  return check("failed-replicates", stock, failed, fault);
}

function checkMatureFemales({stock, matureFemales}: StockDiagnostics): Check[] {
  return matureFemales.map(({year, residual}) => {
    const fault =
      Math.abs(residual) > LARGE_RESIDUAL &&
      `The fit misses the mature females of stock ${stock} in ${year} by ${Math.abs(residual).toFixed(1)} CVs.`;
    return check("mature-females", `${stock}:${year}`, residual, fault);
  });
}

function checkHarvest({stock, peakHarvest: {year, sex, rate}}: StockDiagnostics): Check {
  const fault =
    rate > HEAVY_HARVEST &&
    `The catches of ${year} take ${(100 * rate).toFixed(0)}% of the oldest ${sex}s of stock ${stock}.`;
  return check("harvest-rate", stock, rate, fault);
}

function checkAges({goodnessOfFit}: StockDiagnostics): Check[] {
  return goodnessOfFit.map(({region, sex, p}) => {
    const fault =
      p < LOW_P && `The ages of ${sex}s in region ${region} stray from the fit by more than sampling explains.`;
    return check("goodness-of-fit", `${region}:${sex}`, p, fault);
  });
}
