import type {Assessment} from "../../assessment.js";
import type {Refit, Review} from "../../model.js";
import type {ProductionInput} from "../input.js";
import type {ProductionReviewTables} from "../results.js";
import type {TabulatedFit} from "../tabulate.js";
import {evidence} from "./evidence.js";
import {fitChecks} from "./fit-checks.js";
import {influence} from "./influence.js";
import {retrospective} from "./retrospective.js";
import {refitter} from "./variants.js";

export async function reviewProduction(
  assessment: Assessment<ProductionInput>,
  fits: TabulatedFit[],
  refit: Refit<ProductionInput>
): Promise<Review & {tables: ProductionReviewTables}> {
  const {name, input, sampling} = assessment.scenarios[0];
  const refitWith = refitter(input, sampling, refit);
  const [peeled, dropped] = await Promise.all([
    retrospective(input, fits[0], refitWith),
    influence(input, fits[0], refitWith)
  ]);
  const weighed = evidence(assessment, fits);
  const ofBase = <T>(rows: T[]): (T & {scenario: string})[] => rows.map((row) => ({scenario: name, ...row}));
  return {
    checks: [
      ...assessment.scenarios.flatMap((scenario, i) => fitChecks(scenario, fits[i])),
      ...ofBase([...peeled.findings, ...dropped.findings]),
      ...weighed.checks
    ],
    tables: {
      retrospective: ofBase(peeled.rows),
      influence: ofBase(dropped.rows),
      evidence: weighed.evidence,
      average: weighed.average
    }
  };
}
