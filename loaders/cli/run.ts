import {caveatSentence} from "../../src/components/opening.js";
import {modelOf} from "../../src/engine/models.js";
import {writingIn} from "../errors.js";
import {fitFolder, type FolderOptions} from "../fit/folder.js";
import type {AssessmentResult} from "../fit/results.js";
import {writeFiles} from "../files.js";
import {summaryCsv, summaryRecords} from "../write/summary.js";
import {printable, terminalLog} from "../log.js";

export interface RunOptions extends Omit<FolderOptions, "scenarios"> {
  scenario?: string[];
  format: keyof typeof FORMATS;
  out?: string;
}

const FORMATS = {
  table: summaryTable,
  csv: ({fits}: AssessmentResult): string => summaryCsv(fits),
  json: ({fits}: AssessmentResult): string => `${JSON.stringify(summaryRecords(fits), null, 2)}\n`
};

export async function run(folder: string, {scenario, format, out, ...options}: RunOptions): Promise<void> {
  const result = await fitFolder(folder, {...options, scenarios: scenario}, terminalLog());
  if (out !== undefined) {
    const files = (await import("../write/results.js")).resultFiles(result);
    await writingIn(out, "give --out a folder on another disk", () => writeFiles(out, files));
  }
  process.stdout.write(FORMATS[format](result));
}

function summaryTable({assessment, fits}: AssessmentResult): string {
  const round = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));
  const blocks = fits.map((fit) => {
    const heading = `${fit.scenario}: ${modelOf(assessment).describe?.(fit) ?? ""}`;
    if (fit.weakness) return `${heading}\nNo estimate is given. ${fit.weakness}\n`;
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
    return [heading, ...lines, ""].join("\n");
  });
  const caveat = caveatSentence({assessment});
  return printable([...blocks, ...(caveat ? [`${caveat}\n`] : [])].join("\n"));
}
