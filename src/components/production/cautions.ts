import {doubtText} from "../../engine/production/results.js";
import {titled} from "../common/subjects.js";
import {formatCount, formatList} from "../kit/index.js";
import type {Report} from "../report.js";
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
