// Nothing that this file imports may use Node, because it runs in the reader's browser.
import {stringify} from "yaml";
import type {Scenario} from "../../src/engine/assessment.js";
import {FitError, type Progress} from "../../src/engine/model.js";
import {modelOf} from "../../src/engine/models.js";
import {posteriorPriors} from "../../src/engine/posterior-priors.js";
import type {Answer, Outcome, Question, WhatIfSetup} from "../../src/what-if/messages.js";
import {type Fault, InputError} from "../errors.js";
import {type AssessmentSource, resolveVariant} from "../read/variant.js";
import {makeJob} from "./job.js";

const sentence = ({problem, mend}: Fault): string => `${problem} ${mend}`;

/** Checks and fits a reader's changes, by the same code as a scenario in the file. */
export function answerQuestion(setup: WhatIfSetup<AssessmentSource>, question: Question, progress: Progress): Outcome {
  try {
    return answer(setup, question, progress);
  } catch (error) {
    if (error instanceof InputError) return {problems: error.faults.map(sentence)};
    if (error instanceof FitError) return {problems: [`${error.message} ${error.details.mend ?? ""}`.trim()]};
    throw error;
  }
}

function answer({source, posteriors}: WhatIfSetup<AssessmentSource>, question: Question, progress: Progress): Outcome {
  const doubts: string[] = [];
  const variant = resolveVariant(source, question.scenario, question.changes, (fault) => doubts.push(sentence(fault)));
  for (const prior of posteriorPriors(variant.input)) {
    const known = posteriors.find(({reference}) => JSON.stringify(reference) === JSON.stringify(prior.reference));
    if (!known)
      return {
        problems: ["This page holds only the posteriors that the assessment already borrows. Use another prior."]
      };
    prior.sample = known.sample;
  }
  const {input, name} = variant;
  const {summary, tables, warnings, weakness, description, isFirst} = fitVariant(variant, question, progress);
  if (weakness) return {problems: [weakness]};
  const yaml = scenarioYaml(source, name, question);
  return {answer: {input, summary, tables, warnings: [...doubts, ...warnings], description, isFirst, name, yaml}};
}

function fitVariant(
  {input, sampling}: Scenario,
  {pointOnly}: Question,
  progress: Progress
): Pick<Answer, "summary" | "tables" | "warnings" | "description" | "isFirst"> & {weakness?: string} {
  const model = modelOf(input);
  const first = pointOnly && model.estimate?.(input, sampling.seed);
  if (first)
    return {...first, warnings: [], description: "a first result, without the full fit's checks", isFirst: true};
  const fit = model.fit(input, makeJob(input, sampling).sampling, progress);
  return {...fit, description: model.describe?.(fit) ?? ""};
}

/** Indented to go at the end of `scenarios`. A file that has none needs the key and its base case too. */
function scenarioYaml({description}: AssessmentSource, name: string, {scenario, changes}: Question): string {
  const added = {[name]: {extends: scenario, ...(changes as object)}};
  if (description.scenarios == null) return stringify({scenarios: {[scenario]: {}, ...added}});
  return stringify({scenarios: added}).replace("scenarios:\n", "");
}
