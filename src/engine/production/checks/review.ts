import type {Assessment, Scenario} from "../../assessment.js";
import type {CheckRow, Refit, Review} from "../../model.js";
import {type Finding, notApplicable} from "../../verdicts.js";
import type {TabulatedFit} from "../fit/tabulate.js";
import type {ProductionInput} from "../input.js";
import type {ProductionReviewTables} from "../results.js";
import {evidence} from "./evidence.js";
import {hindcast} from "./hindcast.js";
import {influence} from "./influence.js";
import {fitPeels} from "./peels.js";
import {priorChecks} from "./prior-checks.js";
import {retrospective} from "./retrospective.js";
import {samplingChecks} from "./sampling-checks.js";
import {seriesChecks} from "./series-checks.js";
import {refitter} from "./variants.js";

export async function reviewProduction(
  assessment: Assessment<ProductionInput>,
  fits: TabulatedFit[],
  refit: Refit<ProductionInput>
): Promise<Review & {tables: ProductionReviewTables}> {
  const [base] = assessment.scenarios;
  const refitted = await refitChecks(base, fits[0], refit);
  const weighed = evidence(assessment, fits);
  return {
    checks: [
      ...assessment.scenarios.flatMap(({name, input}, i) => inScenario(name, fitChecks(input, fits[i]))),
      ...refitted.checks,
      ...weighed.checks
    ],
    tables: {...refitted.tables, evidence: weighed.evidence, average: weighed.average}
  };
}

function inScenario<T>(scenario: string, rows: T[]): (T & {scenario: string})[] {
  return rows.map((row) => ({scenario, ...row}));
}

function tooWeakFor(...checks: string[]): Finding[] {
  return checks.map((check) => notApplicable(check, "", "The fit gave no result to check."));
}

/** The checks that need nothing but a scenario's own fit. */
function fitChecks(input: ProductionInput, fit: TabulatedFit): Finding[] {
  const others = fit.weakness
    ? tooWeakFor("predictive-p", "runs-test", "prior-sensitivity", "prior-update", "prior-bound")
    : [...seriesChecks(input, fit), ...priorChecks(input, fit)];
  return [...samplingChecks(fit), ...others];
}

async function refitChecks(
  {name, input, sampling}: Scenario<ProductionInput>,
  full: TabulatedFit,
  refit: Refit<ProductionInput>
): Promise<{checks: CheckRow[]; tables: Omit<ProductionReviewTables, "evidence" | "average">}> {
  if (full.weakness) {
    const checks = inScenario(name, tooWeakFor("mohn-rho", "hindcast-mase", "influence"));
    return {checks, tables: {retrospective: [], hindcast: [], influence: []}};
  }
  const refitWith = refitter(input, sampling, refit);
  const [peels, dropped] = await Promise.all([fitPeels(input, refitWith), influence(input, full, refitWith)]);
  const [peeled, predicted] = [retrospective(input, full, peels), hindcast(input, peels)];
  return {
    checks: inScenario(name, [...peeled.findings, ...predicted.findings, ...dropped.findings]),
    tables: {
      retrospective: inScenario(name, peeled.rows),
      hindcast: inScenario(name, predicted.rows),
      influence: inScenario(name, dropped.rows)
    }
  };
}
