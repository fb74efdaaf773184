import {FitError} from "../../model.js";
import type {ProductionFit} from "../fit.js";
import type {Observation, ProductionInput} from "../input.js";
import {typeOf} from "../observations/index.js";
import type {RetrospectiveRow} from "../results.js";
import {type Finding, judged, notApplicable} from "./finding.js";
import {type RefitWith, stocksLeftUnmeasured, usedObservations} from "./variants.js";

const MOST_PEELS = 5;
/** The rule of thumb for long-lived species (Hurtado-Ferro et al. 2015). */
const RHO_RANGE = [-0.15, 0.2];

interface Peel {
  lastYear: number;
  observations: Observation[];
}

function lastDataYear(observations: Observation[]): number {
  return Math.max(...observations.flatMap((observation) => typeOf(observation).likelihood(observation).years));
}

/** The data with their last year dropped, again and again, and the reason if that had to stop early. */
export function peelsOf(input: ProductionInput): {peels: Peel[]; stopped?: string} {
  const peels: Peel[] = [];
  let observations = usedObservations(input);
  if (observations.length === 0) return {peels, stopped: "There are no observations to drop."};
  while (peels.length < MOST_PEELS) {
    const dropped = lastDataYear(observations);
    observations = observations.flatMap((observation) => typeOf(observation).until(observation, dropped - 1) ?? []);
    const unmeasured = stocksLeftUnmeasured(input, observations);
    if (unmeasured.length > 0)
      return {
        peels,
        stopped: `Dropping ${dropped} would leave no abundance information for ${unmeasured.join(" or ")}.`
      };
    if (observations.length === 0) return {peels, stopped: `Dropping ${dropped} would leave no data.`};
    peels.push({lastYear: lastDataYear(observations), observations});
  }
  return {peels};
}

/** Mohn's ρ for each stock's median abundance: the mean of (peel − full)/full at each peel's last year. */
export async function retrospective(
  input: ProductionInput,
  full: ProductionFit,
  refitWith: RefitWith
): Promise<{findings: Finding[]; rows: Omit<RetrospectiveRow, "scenario">[]}> {
  const planned = peelsOf(input);
  const outcomes = await Promise.all(planned.peels.map(({observations}) => refitWith(observations)));
  const failed = outcomes.findIndex((outcome) => outcome instanceof FitError);
  const peels = planned.peels
    .slice(0, failed < 0 ? undefined : failed)
    .map(({lastYear}, i) => ({lastYear, fit: outcomes[i] as ProductionFit}));
  const stopped =
    failed < 0
      ? planned.stopped
      : `The peel to ${planned.peels[failed].lastYear} could not be fitted. ${(outcomes[failed] as FitError).message}`;
  if (peels.length === 0) return {findings: [notApplicable("mohn-rho", "", stopped!)], rows: []};

  const medians = (fit: ProductionFit, stock: string) => fit.tables.trajectories.filter(({name}) => name === stock);
  const compared = `Years compared: ${peels.map(({lastYear}) => lastYear).join(", ")}.`;
  const cautions = peels.filter(({fit}) => fit.warnings.length > 0).map(({lastYear}) => lastYear);
  const caution =
    cautions.length > 0 &&
    `The sample or a target's range limits the peels to ${cautions.join(", ")}, so ρ may be understated.`;
  const findings = input.stocks.map(({name}): Finding => {
    const at = (fit: ProductionFit, year: number): number => medians(fit, name)[year - input.years.first].estimate;
    const rho =
      peels.reduce((sum, {fit, lastYear}) => sum + at(fit, lastYear) / at(full, lastYear) - 1, 0) / peels.length;
    const finding = judged(
      "mohn-rho",
      name,
      rho,
      (rho < RHO_RANGE[0] || rho > RHO_RANGE[1]) &&
        `The estimates run ${rho > 0 ? "high" : "low"} before later data arrive.`
    );
    return {...finding, note: [finding.note, compared, stopped, caution].filter(Boolean).join(" ")};
  });
  const rows = [{lastYear: lastDataYear(usedObservations(input)), fit: full}, ...peels].flatMap(
    ({lastYear, fit}, peel) =>
      input.stocks.flatMap(({name}) =>
        medians(fit, name)
          .filter(({year}) => year <= lastYear)
          .map(({year, estimate}) => ({stock: name, peel, lastYear, year, estimate}))
      )
  );
  return {findings, rows};
}
