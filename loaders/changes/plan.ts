import type {Scenario} from "../../src/engine/assessment.js";
import type {Fault} from "../errors.js";
import {describe} from "../read/description.js";
import {resolveScenario, withoutLabels} from "../read/scenario.js";
import {FORMAT} from "../read/schema/file.js";
import type {Settings} from "../read/settings.js";
import {type AssessmentSource, tableKey} from "../read/source.js";
import {applyEdits, type Edit, editsBetween, markAsOld, OLD} from "./edits.js";

/** Beyond this, the changes that are left make one last step. Each step costs a fit. */
export const MOST_STEPS = 20;

/** With more changes than this waiting, trying every pair would take too long. */
const MOST_FOR_PAIRS = 30;

export interface PlannedStep {
  edits: Edit[];
  /** The old base case with these edits and all before them. Its old posteriors are marked. */
  scenario: Scenario;
}

/** The way from the old base case to the new, in the smallest steps that each leave a sound assessment. */
export function planBridge(
  previous: AssessmentSource,
  current: AssessmentSource,
  hasMoved: (assessment: string, scenario: string) => boolean
): PlannedStep[] {
  const [before, after] = [previous, current].map((source) => describe(source, [])!);
  const tables = {...current.tables};
  for (const [key, table] of Object.entries(previous.tables)) {
    const [file, sheet] = JSON.parse(key) as string[];
    tables[tableKey({file: `${OLD}${file}`, sheet})] = table;
  }
  const resolve = (settings: Settings): Scenario | undefined => {
    const description = {format: FORMAT, model: after.model, ...settings};
    const source = {id: current.id, description, scenarioNames: [], lines: {}, tables};
    const faults: Fault[] = [];
    const described = describe(source, faults);
    if (!described || faults.length) return undefined;
    const {scenario, context} = resolveScenario(source, described, described.scenarios[0]);
    return context.faults.length ? undefined : scenario;
  };

  const [start, end] = [before, after].map(({scenarios, reader}) => withoutLabels(scenarios[0].settings, reader));
  let settings = markAsOld(start, hasMoved);
  let pending = editsBetween(settings, end);
  let last = resolve(settings);
  const steps: PlannedStep[] = [];
  const isSound = (edits: Edit[]) => Boolean(resolve(applyEdits(settings, edits)));
  while (pending.length) {
    const edits = before.model === after.model ? smallestGroup(pending, isSound) : pending;
    pending = pending.filter((edit) => !edits.includes(edit));
    settings = applyEdits(settings, edits);
    const scenario = resolve(settings)!;
    // Data that the base case does not use is no step.
    if (fitted(scenario) !== fitted(last)) steps.push({edits, scenario});
    last = scenario;
  }
  if (steps.length <= MOST_STEPS) return steps;
  const rest = steps.splice(MOST_STEPS - 1);
  return [...steps, {edits: rest.flatMap(({edits}) => edits), scenario: rest.at(-1)!.scenario}];
}

function fitted(scenario: Scenario | undefined): string {
  return JSON.stringify([scenario?.input, scenario?.sampling]);
}

/** All of `pending` together is sound, since it is the new base case. */
function smallestGroup(pending: Edit[], isSound: (edits: Edit[]) => boolean): Edit[] {
  const pairs =
    pending.length > MOST_FOR_PAIRS ? [] : pending.flatMap((a, i) => pending.slice(i + 1).map((b) => [a, b]));
  const small = [...pending.map((edit) => [edit]), ...pairs].find(isSound);
  if (small) return small;
  let group = pending;
  for (const edit of pending.toReversed()) {
    const without = group.filter((other) => other !== edit);
    if (without.length && isSound(without)) group = without;
  }
  return group;
}
