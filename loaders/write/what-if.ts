import {columnName} from "../../src/engine/model.js";
import {posteriorPriors} from "../../src/engine/posterior-priors.js";
import type {WhatIfSetup} from "../../src/what-if/messages.js";
import type {AssessmentResult} from "../fit/results.js";
import {readSource} from "../read/index.js";
import {type AssessmentSource, describeScenario} from "../read/variant.js";

/** What the what-if page needs for the assessment in `folder`. `results` are those of every assessment. */
export async function whatIfSetup(
  folder: string,
  {assessment}: AssessmentResult,
  results: AssessmentResult[]
): Promise<WhatIfSetup<AssessmentSource>> {
  const source = await readSource(folder);
  const references = assessment.scenarios.flatMap(({input}) => posteriorPriors(input).map(({reference}) => reference));
  const posteriors = [...new Map(references.map((reference) => [JSON.stringify(reference), reference])).values()].map(
    (reference) => {
      const lender = results.find((result) => result.assessment.id === reference.assessment)!;
      const {draws} = lender.fits.find(({scenario}) => scenario === reference.scenario)!;
      return {reference, sample: Array.from(draws[columnName(reference.stock, reference.quantity)])};
    }
  );
  const settings = Object.fromEntries(assessment.scenarios.map(({name}) => [name, describeScenario(source, name)]));
  return {source, settings, posteriors};
}
