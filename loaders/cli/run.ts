import {join} from "node:path";
import type {Assessment, Sampling, Scenario} from "../../src/engine/assessment.js";
import {modelOf} from "../../src/engine/models.js";
import {InputError} from "../errors.js";
import {fitAssessments} from "../fit/assessments.js";
import type {AssessmentResult} from "../fit/results.js";
import {readWithDependencies} from "../read/index.js";
import {writeFiles} from "../write/files.js";
import {summaryCsv, summaryRecords} from "../write/summary.js";
import {printable, terminalLog} from "./log.js";

export interface RunOptions {
  scenario?: string[];
  seed?: number;
  draws?: number;
  format: keyof typeof FORMATS;
  out?: string;
  cache: string;
  workers?: number;
}

const FORMATS = {
  table: summaryTable,
  csv: summaryCsv,
  json: (result: AssessmentResult): string => `${JSON.stringify(summaryRecords(result), null, 2)}\n`
};

export async function run(
  folder: string,
  {scenario, seed, draws, format, out, cache, workers}: RunOptions
): Promise<void> {
  const assessments = await readWithDependencies(folder);
  const sampling: Partial<Sampling> = {...(seed !== undefined && {seed}), ...(draws !== undefined && {draws})};
  const only = {scenarios: chooseScenarios(folder, assessments[0], scenario), sampling};
  const [result] = await fitAssessments(assessments, {data: folder, cache, workers, log: terminalLog(), only});
  if (out !== undefined) await writeFiles(out, (await import("../write/results.js")).resultFiles(result));
  process.stdout.write(FORMATS[format](result));
}

export function chooseScenarios(folder: string, {scenarios}: Assessment, names?: string[]): Scenario[] {
  const known = scenarios.map(({name}) => name);
  const faults = (names ?? [])
    .filter((name) => !known.includes(name))
    .map((name) => ({
      file: join(folder, "assessment.yaml"),
      problem: `There is no scenario "${name}".`,
      mend: `Choose from ${known.join(", ")}.`
    }));
  if (faults.length > 0) throw new InputError(faults);
  return scenarios.filter(({name}) => names?.includes(name) ?? true);
}

function summaryTable({assessment, fits}: AssessmentResult): string {
  const round = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));
  const blocks = fits.map((fit) => {
    const rows = [
      ["stock", "quantity", "estimate", "p05", "p95", "Monte Carlo error"],
      ...fit.summary.map((row) => [
        row.stock,
        row.quantity,
        ...[row.estimate, row.p05, row.p95].map((value) => round(value, 6)),
        round(row.estimateError, 2)
      ])
    ];
    const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
    const lines = rows.map((row) =>
      row.map((text, i) => (i < 2 ? text.padEnd(widths[i]) : text.padStart(widths[i]))).join("  ")
    );
    return [`${fit.scenario}: ${modelOf(assessment).describe?.(fit) ?? ""}`, ...lines, ""].join("\n");
  });
  return printable(blocks.join("\n"));
}
