import {doubtText} from "../../engine/production/results.js";
import {titled} from "../common/subjects.js";
import type {Exhibit} from "../exhibit.js";
import {formatCount, formatList, scenarioLabel} from "../kit/index.js";
import type {Report} from "../report.js";
import {toldOnce} from "../warnings.js";
import {baseOf, inputOf, rowsFor} from "./report.js";

/** What must be read with the base case's numbers. */
export function cautions(report: Report): string[] {
  const base = baseOf(report);
  const isFitted = inputOf(report, base).observations.some(({weight}) => weight > 0);
  return [
    isFitted ? undefined : "No observations are fitted, so the numbers follow from the priors and the catches alone.",
    conflict(report, base),
    ...rowsFor(report, "doubts", base).map(doubtText)
  ].filter((caution) => caution !== undefined);
}

/** The same for a table that a manager may read alone. */
export function cautionNotes(report: Report, scenario: string): string[] {
  return [conflict(report, scenario), ...rowsFor(report, "doubts", scenario).map(({finding}) => finding)].flatMap(
    (caution) => (caution ? `Caution: ${caution}` : [])
  );
}

/** The exhibits that print a share of K or an MSY, and have no notes of caution. */
const RESTING_ON_K = ["results", "scenario-results", "depletion", "intervals", "kobe", "production-curve"];

/** Its caption says so wherever a stock in view has a K that means nothing. */
export function withCautionOnK(exhibit: Exhibit): Exhibit {
  if (!RESTING_ON_K.includes(exhibit.name)) return exhibit;
  return {
    ...exhibit,
    caption(report, view) {
      const findings = view.scenarios
        .slice(0, exhibit.scope === "one" ? 1 : undefined)
        .flatMap((scenario) => rowsFor(report, "doubts", scenario).map((doubt) => ({...doubt, scenario})))
        .filter(({kind}) => kind === "no-density-dependence");
      const told = toldOnce(findings, ({finding}) => finding).map(({text, items}) => {
        const isOfAll = exhibit.scope === "one" || items.length === view.scenarios.length;
        const labels = items.map(({scenario}) => `“${scenarioLabel(report, scenario)}”`);
        return `Caution${isOfAll ? "" : `, in ${formatList(labels, 3)}`}: ${text}`;
      });
      return [exhibit.caption(report, view), ...told].join(" ");
    }
  };
}

function conflict(report: Report, scenario: string): string | undefined {
  const rows = rowsFor(report, "conflicts", scenario);
  if (rows.length === 0) return undefined;
  const series = formatList(
    rows.map(({observation}) => `“${titled(report, "observations", observation, scenario)}”`),
    3
  );
  const furthest = Math.round(Math.max(...rows.map(({residual}) => residual)));
  return `The data are in gross conflict with the fit: it misses ${series} by as much as ${formatCount(furthest)} standard errors. The estimates may be wrong, and their intervals too narrow.`;
}
