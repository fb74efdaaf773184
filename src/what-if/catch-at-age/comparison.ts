import {differenceInData, fittedOf, tableOf} from "../../components/catch-at-age/report.js";
import type {TableCell} from "../../components/exhibit.js";
import {formatFixed, kindOf} from "../../components/kit/index.js";
import type {Report} from "../../components/report.js";
import type {CatchAtAgeInput} from "../../engine/catch-at-age/input.js";
import type {SummaryRow, TrajectoryRow} from "../../engine/model.js";
import {type Comparison, relativeChange} from "../comparison.js";
import type {Answer} from "../messages.js";

/** Estimates this close differ only by where the search stopped. */
const SAME = 1e-5;

export function compare(report: Report, scenario: string, answer?: Answer): Comparison {
  const reported = fittedOf(report, scenario);
  const own = answer && {input: answer.input as CatchAtAgeInput, summary: answer.summary};
  const differing = own && differenceInData(reported, own);

  function change(before: SummaryRow, after: SummaryRow): TableCell {
    const move = after.estimate - before.estimate;
    if (kindOf(after.quantity) === "likelihood")
      return differing
        ? {text: "not comparable", tone: "muted"}
        : {text: `${move >= 0.005 ? "+" : ""}${formatFixed(move, 2)}`};
    return Math.abs(move) <= SAME * Math.abs(before.estimate)
      ? {text: "none", tone: "muted"}
      : relativeChange(before, after);
  }

  return {
    reported: shownRows(reported.input, reported.summary, tableOf(report, "depletion", [scenario])),
    own: own ? shownRows(own.input, own.summary, answer.tables.depletion as TrajectoryRow[]) : [],
    changeHeading: "Change",
    change,
    notes: [
      "Maximum likelihood estimates, with 90% bootstrap intervals. K is in mature females. A lower −ln L is a closer fit.",
      ...(differing ? [`Your ${differing} differ from the report’s, so −ln L cannot be compared.`] : [])
    ]
  };
}

/** The summary, with each stock's present depletion. −ln L is a minimum, and so has no interval. */
function shownRows({years}: CatchAtAgeInput, summary: SummaryRow[], depletion: TrajectoryRow[]): SummaryRow[] {
  const present = years.present ?? years.last;
  return summary.flatMap((row) => {
    if (kindOf(row.quantity) === "likelihood") return {...row, p05: NaN, p95: NaN};
    if (row.quantity !== "K") return row;
    const {estimate, p05, p95} = depletion.find(({name, year}) => name === row.stock && year === present)!;
    return [row, {...row, quantity: `P${present}/P0`, estimate, p05, p95}];
  });
}
