import type {Observation} from "../input.js";
import {absolute} from "./absolute.js";
import {growth} from "./growth.js";
import {recaptures} from "./recaptures.js";
import {relativeIndex} from "./relative-index.js";
import {sightings} from "./sightings.js";
import type {ObservationType} from "./type.js";

const TYPES: {[Name in Observation["type"]]: ObservationType<Extract<Observation, {type: Name}>>} = {
  absolute,
  index: relativeIndex,
  sightings,
  recaptures,
  growth
};

export function typeOf(observation: Observation): ObservationType<Observation> {
  return TYPES[observation.type] as ObservationType<Observation>;
}
