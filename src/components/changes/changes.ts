import type {SummaryRow} from "../../engine/model.js";

/** Values are one line of YAML. A side that lacks the setting has none. */
export interface SettingChange {
  setting: string;
  from?: string;
  to?: string;
  /** In the new `assessment.yaml`. */
  line?: number;
}

/** Without a `column` it is a whole row, without a `row` a whole column, and without either a whole table. */
export interface CellChange {
  table: string;
  row?: string;
  column?: string;
  from?: string;
  to?: string;
  /** In the new table. */
  line?: number;
}

export interface ScenarioChange {
  name: string;
  /** A scenario is unchanged when the very same input was fitted. */
  status: "changed" | "unchanged" | "added" | "removed";
  /** The versions in which its sample is too weak to compare, in words. */
  weak?: string;
  /** For a changed scenario, each quantity that either version reports, and the status in each one's present. */
  results: {stock: string; quantity: string; from?: SummaryRow; to?: SummaryRow}[];
}

export interface BridgeStep {
  /** A few words. */
  label: string;
  /** What the step applies: several changes where they cannot stand alone, and none in the first step. */
  changes: string[];
  summary: SummaryRow[];
  /** Abundance and depletion in the years that are compared, where the summary lacks them. */
  dated: SummaryRow[];
  /** The year of its status. */
  present: number;
}

export function resultsOf({summary, dated}: BridgeStep): SummaryRow[] {
  return [...summary, ...dated];
}

/** Words of a report whose test fails, and where they are written. */
export interface OutgrownClaim {
  words: string;
  file: string;
  line?: number;
}

/** How one assessment differs from an earlier copy of it. It is plain JSON. */
export interface AssessmentChanges {
  id: string;
  title: string;
  /** What is counted, for an axis. */
  unit?: string;
  status: "changed" | "unchanged" | "added" | "removed";
  settings: SettingChange[];
  cells: CellChange[];
  /** Cells that differ, beyond those that are listed. */
  unlistedCells: number;
  /** Whether `report.md` differs. */
  notebookChanged: boolean;
  scenarios: ScenarioChange[];
  /** The names of the two base cases, and the versions in which its sample is weak. */
  base?: {from: string; to: string; weak?: string};
  /** From the old base case to the new. It is empty when they are the same, or either is weak. */
  bridge: BridgeStep[];
  /** Those of the new report. They are known only once it has run, so only a site has them. */
  outgrown?: OutgrownClaim[];
}

/** A move is told from noise beyond this many standard errors, which chance alone passes about once in 370 times. */
const NOISE_LIMIT = 3;

/** An estimate without Monte Carlo error moves a little with any change, and is only as exact as its optimiser. */
const NEGLIGIBLE = 1e-4;

/** A relative error this small comes from the arithmetic, as when every draw has the same value. */
const ROUNDING = 1e-9;

export const RULE = `A move is real when it is over ${NOISE_LIMIT} Monte Carlo standard errors of the difference or, for an estimate that has no such error, over ${100 * NEGLIGIBLE}% of it.`;

export interface Move {
  difference: number;
  /** The Monte Carlo standard error of the difference, as if the two fits were independent. */
  error: number;
  isReal: boolean;
}

export function moveOf(from: SummaryRow, to: SummaryRow, part: "estimate" | "p05" | "p95" = "estimate"): Move {
  const difference = to[part] - from[part];
  const size = Math.abs(from[part]);
  const error = Math.hypot(from[`${part}Error`], to[`${part}Error`]);
  return {
    difference,
    error,
    isReal: Math.abs(difference) > (error > ROUNDING * size ? NOISE_LIMIT * error : NEGLIGIBLE * size)
  };
}

export function rowOf(
  summary: SummaryRow[],
  {stock, quantity}: {stock: string; quantity: string}
): SummaryRow | undefined {
  return summary.find((row) => row.stock === stock && row.quantity === quantity);
}
