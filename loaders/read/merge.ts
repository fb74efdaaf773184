import {stringify} from "yaml";
import {EFFECT_AND_MOVEMENT_VALUES} from "./schema/effects.js";
import {SETTINGS} from "../../src/engine/production/settings.js";
import {isMap, matches, own, type Path, sameSetting, type Settings} from "./settings.js";

/** Where a map is a prior or a target, and so is replaced whole. */
const REPLACED_WHOLE = [
  "parameters.*",
  ...SETTINGS.map(({path}) => ["stocks.*", ...path].join(".")),
  "stocks.*.life_history.*",
  "stocks.*.K",
  "stocks.*.target",
  "stocks.*.parts.*",
  "pools.*.*",
  ...EFFECT_AND_MOVEMENT_VALUES,
  "catches.*.female_share",
  "projections.female_share",
  "observations.*.q",
  "observations.*.sigma",
  "observations.*.additional_cv"
];

/** Where one way of giving an estimate's uncertainty takes the place of any other. */
const UNCERTAIN = ["observations.*", "observations.*.names", "stocks.*.mature_females"];
const UNCERTAINTIES = [["cv"], ["se"], ["interval"], ["lower", "upper"]];

const isWhole = (path: Path) => REPLACED_WHOLE.some((pattern) => matches(path, pattern));

/** Maps merge key by key; lists, priors and targets are replaced whole; null removes a key. */
export function merge(base: Settings, patch: Settings, path: Path = []): Settings {
  const merged = new Map(Object.entries(base));
  if (matches(path, "stocks.*")) {
    // A stock has one or the other, so giving one takes the place of the one that it inherits.
    if (patch.K != null) merged.delete("target");
    if (patch.target != null) merged.delete("K");
    for (const {key, excludes} of SETTINGS) if (excludes && patch[key] != null) merged.delete(excludes);
  }
  if (matches(path, "observations.*")) {
    if (patch.correlation != null) merged.delete("covariance");
    if (patch.covariance != null) merged.delete("correlation");
  }
  if (UNCERTAIN.some((pattern) => matches(path, pattern))) {
    const given = UNCERTAINTIES.find((keys) => keys.some((key) => patch[key] != null));
    if (given) for (const key of UNCERTAINTIES.flat()) if (!given.includes(key)) merged.delete(key);
  }
  for (const [key, value] of Object.entries(patch)) {
    const here = [...path, key];
    const old = merged.get(key);
    if (value == null) merged.delete(key);
    else if (isMap(value)) merged.set(key, merge(isMap(old) && !isWhole(here) ? old : {}, value, here));
    else merged.set(key, Array.isArray(value) ? value.map((item) => (isMap(item) ? merge({}, item) : item)) : value);
  }
  return Object.fromEntries(merged);
}

/** The paths that a patch removes. */
export function removals(patch: Settings, path: Path = []): Path[] {
  return Object.entries(patch).flatMap(([key, value]) =>
    value === null ? [[...path, key]] : isMap(value) ? removals(value, [...path, key]) : []
  );
}

export interface Difference {
  path: Path;
  from?: unknown;
  to?: unknown;
}

/** The smallest settings that differ, where a prior, a target or a list is one setting. */
export function differences(from: unknown, to: unknown, path: Path = []): Difference[] {
  if (sameSetting(from, to)) return [];
  // A section that only one side has is told entry by entry.
  const [a, b] = path.length === 1 ? [from ?? {}, to ?? {}] : [from, to];
  if (!isMap(a) || !isMap(b) || isWhole(path)) return [{path, from, to}];
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].flatMap((key) => differences(own(a, key), own(b, key), [...path, key]));
}

export function oneLine(value: unknown): string {
  const style = {collectionStyle: "flow", flowCollectionPadding: false, lineWidth: 0, blockQuote: false} as const;
  return stringify(value, {...style, aliasDuplicateObjects: false})
    .trim()
    .replace(/\s*\n\s*/g, " ");
}
