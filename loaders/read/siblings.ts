import type {Assessment} from "../../src/engine/assessment.js";
import {columnName} from "../../src/engine/model.js";
import type {Fault} from "../errors.js";
import {type Resolution, stockNames} from "./assessment.js";
import {readers} from "./reader.js";
import {quote, suggest} from "./wording.js";

/** The assessments that were read, by id, and the ids of all that lie beside them. */
export interface Family {
  members: Map<string, Resolution>;
  ids: string[];
}

type Use = Resolution["posteriors"][number];

export function checkPosteriors(id: string, family: Family): Fault[] {
  return family.members.get(id)!.posteriors.flatMap((use) => {
    const objection = whyAbsent(use, family) ?? whyCircular(id, use, family);
    return objection ? [{...use.origin, problem: objection[0], mend: objection[1]}] : [];
  });
}

function whyAbsent({reference}: Use, {members, ids}: Family): [string, string] | undefined {
  const {assessment: id, scenario: name} = reference;
  if (!members.has(id)) {
    const mend = suggest(id, ids, "Put that assessment's folder beside this one.");
    return [`The posterior's assessment ${quote(id)} is not a folder beside this one.`, mend];
  }
  // A sibling with faults of its own has been reported already.
  const sibling = members.get(id)!.assessment;
  if (!sibling) return undefined;
  const scenario = sibling.scenarios.find((other) => other.name === name);
  if (!scenario) return noScenario(sibling, name);
  const columns = readers[sibling.model].columns(scenario.input).map((column) => column.name);
  const column = columnName(reference.stock, reference.quantity);
  if (columns.includes(column)) return undefined;
  return [`Scenario ${quote(name)} of ${quote(id)} has no posterior for ${quote(column)}.`, suggest(column, columns)];
}

function noScenario({id, scenarios}: Pick<Assessment, "id" | "scenarios">, name: string): [string, string] {
  const names = scenarios.map((scenario) => scenario.name);
  return [`The assessment ${quote(id)} has no scenario ${quote(name)}.`, suggest(name, names)];
}

function whyCircular(id: string, start: Use, {members}: Family): [string, string] | undefined {
  const visited = new Set<string>();
  const follow = ({reference: {assessment, scenario}}: Use, trail: string[]): string[] | undefined => {
    const here = [...trail, `${assessment}/${scenario}`];
    if (assessment === id && scenario === start.scenario) return here;
    const key = JSON.stringify([assessment, scenario]);
    if (visited.has(key)) return undefined;
    visited.add(key);
    for (const use of members.get(assessment)?.posteriors ?? []) {
      const circle = use.scenario === scenario && follow(use, here);
      if (circle) return circle;
    }
    return undefined;
  };
  const circle = follow(start, [`${id}/${start.scenario}`]);
  return (
    circle && [`Posteriors refer to each other in a circle: ${circle.join(" → ")}.`, "Give one an ordinary prior."]
  );
}

/** A comparison is only shown, so one that cannot be made is a warning. */
export function checkComparisons(id: string, {members, ids}: Family): Fault[] {
  const {assessment, comparisonOrigins} = members.get(id)!;
  return (assessment?.compareWith ?? []).flatMap((comparison, i) => {
    const warn = (problem: string, mend: string) => [{...comparisonOrigins[i], problem, mend}];
    if (!ids.includes(comparison.assessment)) {
      const problem = `${quote(comparison.assessment)} is not a folder beside this one, so it is not compared.`;
      return warn(problem, "Put it there, or remove it from compare_with.");
    }
    const sibling = members.get(comparison.assessment)?.assessment;
    if (!sibling) return [];
    const name = comparison.scenario ?? sibling.scenarios[0].name;
    const scenario = sibling.scenarios.find((other) => other.name === name);
    if (!scenario) return warn(...noScenario(sibling, name));
    const stocks = stockNames(scenario);
    if (stocks.includes(comparison.stock)) return [];
    const problem = `Scenario ${quote(name)} of ${quote(sibling.id)} has no stock ${quote(comparison.stock)} to compare.`;
    return warn(problem, suggest(comparison.stock, stocks));
  });
}
