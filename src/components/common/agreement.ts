import type {PublishedRow} from "../../engine/assessment.js";
import type {SummaryRow} from "../../engine/model.js";
import {kindOf, scenarioOf} from "../kit/index.js";
import type {ReportFacts} from "../report.js";

export type Statistic = "estimate" | "p05" | "p95";
export const STATISTICS: Statistic[] = ["p05", "estimate", "p95"];

export type Agreement = "agrees" | "close" | "differs";

const ERRORS_ALLOWED = 3;
const CLOSE_SHARE = 0.05;

export const AGREEMENT_RULE =
  "A printed value agrees when its gap to the recomputed one is within half a unit of its last printed place plus " +
  "three Monte Carlo errors of the gap, taking the printed value to be as noisy as the recomputed one. Failing " +
  "that, it is close when the gap, less the rounding, is within 5% of it (0.05 for a −ln L). Otherwise it differs.";

export const INFERRED_NOTE =
  "A scenario marked “inferred” has settings that were worked back from the printed results, not stated with them.";

export interface Gap {
  statistic: Statistic;
  printed: number;
  recomputed: number;
  /** The largest gap that rounding and Monte Carlo error explain. */
  allowance: number;
  agreement: Agreement;
}

/** One gap for each number that was printed. */
export function gapsBetween(published: PublishedRow, summary: SummaryRow): Gap[] {
  return STATISTICS.flatMap((statistic) => {
    const printed = published[statistic];
    if (printed === null) return [];
    const recomputed = summary[statistic];
    const rounding = (published.precision[statistic] ?? 0) / 2;
    const allowance = rounding + ERRORS_ALLOWED * Math.SQRT2 * summary[`${statistic}Error`];
    // A −ln L holds an arbitrary constant, so a share of it means nothing; 0.05 is 5% of the likelihood.
    const near = rounding + CLOSE_SHARE * (kindOf(published.quantity) === "likelihood" ? 1 : Math.abs(printed));
    const gap = Math.abs(recomputed - printed) * (1 - 1e-9);
    const agreement = gap <= allowance ? "agrees" : gap <= near ? "close" : "differs";
    return [{statistic, printed, recomputed, allowance, agreement}];
  });
}

/** A quantity that was recomputed, printed, or both. */
export interface Pairing {
  stock: string;
  quantity: string;
  summary?: SummaryRow;
  published?: PublishedRow;
  gaps: Gap[];
}

function pair(summaries: SummaryRow[], printed: PublishedRow[]): Pairing[] {
  const pairings = summaries.map((summary): Pairing => {
    const {stock, quantity} = summary;
    const published = printed.find((row) => row.stock === stock && row.quantity === quantity);
    return {stock, quantity, summary, published, gaps: published ? gapsBetween(published, summary) : []};
  });
  const unmatched = printed.filter((row) => !pairings.some(({published}) => published === row));
  return [
    ...pairings,
    ...unmatched.map((row) => ({stock: row.stock, quantity: row.quantity, published: row, gaps: []}))
  ];
}

export function pairingsOf(report: ReportFacts, scenario: string): Pairing[] {
  const {published} = scenarioOf(report, scenario);
  return pair(
    report.results[scenario].summary,
    report.assessment.published.filter((row) => row.scenario === published)
  );
}

/** Printed results that no scenario is compared with, such as those of an earlier assessment. */
export function earlierResults({assessment}: ReportFacts): {name: string; pairings: Pairing[]}[] {
  const compared = new Set(assessment.scenarios.map(({published}) => published));
  const names = new Set(assessment.published.map(({scenario}) => scenario).filter((name) => !compared.has(name)));
  return [...names].map((name) => ({
    name,
    pairings: pair(
      [],
      assessment.published.filter((row) => row.scenario === name)
    )
  }));
}

export function tally(gaps: Gap[]): Record<Agreement, number> {
  const counts = {agrees: 0, close: 0, differs: 0};
  for (const {agreement} of gaps) counts[agreement]++;
  return counts;
}
