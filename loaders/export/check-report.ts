import {join, sep} from "node:path";
import {from} from "arquero";
import {scenarioNames} from "../../src/components/kit/scenario.js";
import {notebookCalls} from "../../src/components/page/calls.js";
import {CallError, checkOptions, knownName, listOf} from "../../src/components/page/names.js";
import type {ExhibitOptions} from "../../src/components/page/placement.js";
import {presentationOf} from "../../src/components/presentation.js";
import type {Report} from "../../src/components/report.js";
import type {Assessment} from "../../src/engine/assessment.js";
import {modelOf} from "../../src/engine/models.js";
import {posteriorPriors} from "../../src/engine/posterior-priors.js";
import {manuscriptRemarks} from "../manuscript/check.js";
import {faultOf, warningOf} from "../manuscript/remarks.js";
import type {Format} from "../manuscript/text/conditions.js";
import {emptyDocument} from "../markup.js";
import type {Reach} from "../notebook/attachments.js";
import {checkLiteralCalls} from "../notebook/evaluate.js";
import {cellFault, type NotebookFault} from "../notebook/notebook.js";
import {readNotebooks, throwFaults} from "./run-report.js";

/**
 * Throws for whatever is wrong with a report that can be known without a fit, and without running its code.
 * It returns the warnings.
 */
export async function checkReport(
  assessment: Assessment,
  reach: Reach,
  root: string,
  format: Format = "html"
): Promise<string[]> {
  const faults: NotebookFault[] = [];
  const {own, manuscript, warnings} = readNotebooks(assessment, reach, root, faults, format);
  const {cells} = own;
  const {calls, exhibits} = namingCalls(assessment);
  for (const cell of cells) {
    await checkLiteralCalls(cell, cells, calls).catch((error) => {
      if (error instanceof CallError) faults.push(cellFault(cell, error));
    });
  }
  const found = own.whole ? manuscriptRemarks(own, manuscript, exhibits) : {faults: [], warnings: []};
  faults.push(...found.faults.map(faultOf));
  const {origins, variesByFormat} = manuscript;
  throwFaults(faults, reach.folder.path, origins);
  const ofWord = variesByFormat && format === "html" ? await checkReport(assessment, reach, root, "docx") : [];
  const told = [...warnings, ...found.warnings].map(
    (warning) => join(reach.folder.path, sep) + warningOf(warning, origins)
  );
  return [...new Set([...told, ...ofWord])];
}

/** The calls that can check their names from the input alone. */
function namingCalls(assessment: Assessment): {calls: Record<string, unknown>; exhibits: string[]} {
  const results = assessment.scenarios.map(({name, input}) => {
    const complete = structuredClone(input);
    for (const prior of posteriorPriors(complete)) prior.sample = [0.01, 0.02];
    const summary = modelOf(input)
      .resultNames(complete)
      .map((row) => ({...row, estimate: 0, p05: 0, p95: 0}));
    return [name, {summary, warnings: []}];
  });
  const report: Report = {
    assessment,
    results: Object.fromEntries(results),
    version: "",
    checks: [],
    siblings: [],
    tables: {}
  };
  const presentation = presentationOf(report);
  const all = notebookCalls({report, presentation, document: emptyDocument(), loadDraws: async () => from([])});
  const {estimate, interval, result, printed, rest, draws, trajectories} = all;
  const exhibits = presentation.exhibits.map(({name}) => name);
  function exhibit(name: string, options: ExhibitOptions = {}): void {
    const {scenarios = []} = checkOptions(options, ["scenarios", "only", "caption", "id"]);
    knownName(name, exhibits, "table or figure");
    for (const scenario of listOf(scenarios)) knownName(scenario, scenarioNames(report), "scenario");
  }
  return {calls: {estimate, interval, result, printed, rest, draws, trajectories, exhibit}, exhibits};
}
