import {toCsv} from "../../src/components/csv.js";

/** A row of `summary.csv`. */
export type SummaryRecord = {
  scenario: string;
  stock: string;
  quantity: string;
  estimate: number;
  p05: number;
  p95: number;
};

type Summarised = {scenario: string; summary: Omit<SummaryRecord, "scenario">[]};

export function summaryRecords(fits: Summarised[]): SummaryRecord[] {
  return fits.flatMap(({scenario, summary}) =>
    summary.map(({stock, quantity, estimate, p05, p95}) => ({scenario, stock, quantity, estimate, p05, p95}))
  );
}

export function summaryCsv(fits: Summarised[]): string {
  return toCsv(summaryRecords(fits));
}
