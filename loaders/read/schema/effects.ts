import {LIMITS} from "../limits.js";
import {choice, label, list, name, named, optionalKeys, type SettingsOf, span} from "./parts.js";
import {table} from "./table.js";
import {value} from "./values.js";

const effectKeys = {
  type: choice("capacity", "deaths").describe("Whether it changes the carrying capacity, or kills."),
  of: name.describe("A stock."),
  size: value.describe("β: in a year whose value is x, K is multiplied by exp(β·x), or survival by exp(−β·x)."),
  ...table,
  years: span.describe("Without a file, the years in which x is 1. With one, the only rows that are used."),
  ...label
};

const movementKeys = {
  among: list(name, "[West, East]", LIMITS.stocks).describe("Two or more stocks."),
  rate: value.describe("The share of each stock that chooses its home afresh each year, in proportion to the K's."),
  ...label
};

export const effects = named(optionalKeys(effectKeys).meta({id: "effect"})).describe(
  "What acts on a stock in some years, such as a die-off, a fishery or sea ice."
);

export const movement = named(optionalKeys(movementKeys).meta({id: "movement"})).describe(
  "Stocks between which whales change their home."
);

/** The settings here that may be priors, which a scenario replaces whole. */
export const EFFECT_AND_MOVEMENT_VALUES = ["effects.*.size", "movement.*.rate"];

export type EffectSettings = SettingsOf<typeof effectKeys>;
export type MovementSettings = SettingsOf<typeof movementKeys>;
