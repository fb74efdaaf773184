import type * as z from "zod";
import type {Observation} from "../../../../src/engine/production/input.js";
import {counts} from "../../schema/life-history.js";
import {choice, label, name, notNegative, type SettingsOf} from "../../schema/parts.js";
import {checkObservationOfEffect} from "./deaths.js";
import {resolveObserved, type Scope} from "../scope.js";
import {absolute} from "./absolute.js";
import {growth} from "./growth.js";
import {recaptures} from "./recaptures.js";
import {relativeIndex} from "./relative-index.js";
import {sightings} from "./sightings.js";
import type {ObservationReader} from "./type.js";

type TypeName = Observation["type"];

export const observationReaders = {absolute, index: relativeIndex, sightings, recaptures, growth} satisfies {
  [Name in TypeName]: Pick<ObservationReader<Extract<Observation, {type: Name}>>, "keys" | "outline">;
};

const NAMES = Object.keys(observationReaders) as [TypeName, ...TypeName[]];

const commonKeys = {
  type: choice(...NAMES),
  of: name.describe("A stock, a part, a pool, or an effect of deaths."),
  weight: notNegative.describe("Multiplies its −ln L. The default is 1."),
  counts,
  ...label
};

/** The keys of every type, since a scenario may set one without repeating the type. */
export const observationKeys: typeof commonKeys = Object.assign(
  {...commonKeys},
  ...Object.values(observationReaders).map(({keys}): z.ZodRawShape => keys)
);

export function readerOf({type}: {type: TypeName}): ObservationReader<Observation> {
  return observationReaders[type] as ObservationReader<Observation>;
}

/** Nothing is returned for an observation with any fault, so that a target is not blamed for it too. */
export function resolveObservation(
  scope: Scope,
  name: string,
  settings: SettingsOf<typeof commonKeys>
): Observation | undefined {
  const {context} = scope;
  const path = ["observations", name];
  const faultsBefore = context.faults.length;
  const of = resolveObserved(scope, path, settings);
  const type = context.need(settings, path, "type", NAMES.join(" | "));
  if (!type) return undefined;
  const {keys, read} = readerOf({type});
  const foreign = Object.keys(settings).filter((key) => !Object.hasOwn(commonKeys, key) && !Object.hasOwn(keys, key));
  context.forbid(settings, path, foreign, `to an observation of type ${type}`);
  const data = read(scope, path, settings);
  if (of === undefined || !data || context.faults.length > faultsBefore) return undefined;
  const {weight = 1, counts = "one-plus"} = settings;
  const observation = {name, of, weight, ...(counts !== "one-plus" && {counts}), ...data};
  if (!scope.effects.has(of)) return observation;
  const effect = scope.effects.get(of);
  if (effect) checkObservationOfEffect(scope, observation, effect, readerOf(observation).yearsOfDeaths?.(observation));
  return effect && context.faults.length === faultsBefore ? observation : undefined;
}
