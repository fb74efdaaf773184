import {toCsv} from "../../src/components/csv.js";
import type {AssessmentResult} from "../fit/results.js";

/** A row of `summary.csv`. */
export type SummaryRecord = {
  scenario: string;
  stock: string;
  quantity: string;
  estimate: number;
  p05: number;
  p95: number;
};

export function summaryRecords({fits}: Pick<AssessmentResult, "fits">): SummaryRecord[] {
  return fits.flatMap(({scenario, summary}) =>
    summary.map(({stock, quantity, estimate, p05, p95}) => ({scenario, stock, quantity, estimate, p05, p95}))
  );
}

export function summaryCsv(result: Pick<AssessmentResult, "fits">): string {
  return toCsv(summaryRecords(result));
}
