// Nothing that this file imports may use Node, because the what-if page bundles it for a browser.
import type {Scenario} from "../../src/engine/assessment.js";
import {type Fault, InputError} from "../errors.js";
import {describe, type Description, type MergedScenario} from "./description.js";
import {tidy} from "./faults.js";
import {LIMITS} from "./limits.js";
import {keyObjection} from "./names.js";
import {resolveScenario} from "./scenario.js";
import {isMap, type Settings} from "./settings.js";
import {type AssessmentSource, DESCRIPTION_FILE} from "./source.js";
import {grouped, quote, suggest} from "./wording.js";

export type {AssessmentSource} from "./source.js";

const VARIANT_NAME = "what-if";

/** The model's settings in one scenario, merged, in the vocabulary of `assessment.yaml`. */
export function describeScenario(source: AssessmentSource, name: string): Settings {
  return find(describeSoundly(source), name).settings;
}

/**
 * Merges an untrusted scenario body over a scenario, and checks it as one in the file would be. A posterior that it
 * takes as a prior has an empty sample, and is not checked against the sibling. `warn` hears of doubtful settings.
 */
export function resolveVariant(
  source: AssessmentSource,
  scenarioName: string,
  patch: unknown,
  warn?: (warning: Fault) => void
): Scenario {
  const original = describeSoundly(source);
  find(original, scenarioName);
  if (!isMap(patch))
    refuse(`The changes cannot be ${quote(kindOf(patch))}.`, "Give a map of settings, as in a scenario.");
  const body = copyPlain(patch, 0, {values: 0}) as Settings;
  if (body.extends != null && quote(body.extends) !== quote(scenarioName)) {
    refuse(`The changes extend ${quote(body.extends)}, not ${quote(scenarioName)}.`, "Remove extends.");
  }
  let name = VARIANT_NAME;
  for (let i = 2; original.names.some((other) => other.toLowerCase() === name); i++) name = `${VARIANT_NAME}-${i}`;
  const scenarios = {...(source.description.scenarios as Settings), [name]: {...body, extends: scenarioName}};
  const varied = {
    ...source,
    description: {...source.description, scenarios},
    scenarioNames: [...original.names, name],
    // A line of the file would mislead, since the fault lies with the changes.
    lines: {}
  };
  const faults: Fault[] = [];
  const description = describe(varied, faults, LIMITS.scenarios + 1);
  const merged = description?.scenarios.find((scenario) => scenario.name === name);
  const resolved = description && merged && resolveScenario(varied, description, merged);
  const all = [...faults, ...(resolved?.context.faults ?? [])];
  if (!resolved || all.length) throw new InputError(tidy(all));
  for (const warning of tidy(resolved.context.warnings)) if (warning.file === DESCRIPTION_FILE) warn?.(warning);
  return resolved.scenario;
}

function describeSoundly(source: AssessmentSource): Description {
  const faults: Fault[] = [];
  const description = describe(source, faults);
  if (!description || faults.length) throw new InputError(tidy(faults));
  return description;
}

function find({scenarios, names}: Description, name: string): MergedScenario {
  const scenario = scenarios.find((other) => other.name === name);
  return scenario ?? refuse(`There is no scenario ${quote(name)}.`, suggest(name, names));
}

function refuse(problem: string, mend: string): never {
  throw new InputError([{file: DESCRIPTION_FILE, problem, mend}]);
}

function kindOf(value: unknown): string {
  return value === null ? "null" : Array.isArray(value) ? "a list" : typeof value;
}

/** A copy that holds only what a YAML file could, within the same limits. */
function copyPlain(value: unknown, depth: number, budget: {values: number}): unknown {
  budget.values += typeof value === "string" ? 1 + value.length / 10 : 1;
  if (depth > LIMITS.depth || budget.values > LIMITS.values) {
    refuse(`The changes pass the limit of ${grouped(LIMITS.values)} values or ${LIMITS.depth} levels.`, "Make fewer.");
  }
  if (Array.isArray(value)) return Array.from(value, (item) => copyPlain(item ?? null, depth + 1, budget));
  if (isMap(value)) {
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return Object.fromEntries(
      entries.map(([key, item]) => {
        const objection = keyObjection(key);
        return objection ? refuse(...objection) : [key, copyPlain(item, depth + 1, budget)];
      })
    );
  }
  if (typeof value === "number") return Number.isFinite(value) ? value + 0 : String(value);
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  return refuse(`The changes hold a ${typeof value}.`, "Use only numbers, text, lists and maps.");
}
