// The ways of saying how uncertain an estimate is, each of which becomes a CV.
import {normalQuantile} from "../../src/engine/statistics/normal.js";
import type {Context} from "./context.js";
import type {SettingsOf, uncertainty} from "./schema/parts.js";
import {type Path, settingName} from "./settings.js";
import {listOf} from "./wording.js";

/** No survey worth fitting has a CV above this, and few have one under 3%. */
export const LARGEST_CV = 3;

export const LIKE_A_PERCENTAGE = "which looks like a percentage";

export const DEFAULT_LEVEL = 0.95;

/** The settings of which an estimate has one. */
export const UNCERTAINTIES = ["cv", "se", "interval"] as const;

export function asFraction(percentage: number): string {
  const fraction = Number((percentage / 100).toPrecision(12));
  const orError = "If it is a standard error, call it se, or divide it by the estimate.";
  return fraction > LARGEST_CV ? orError : `Write it as a fraction: ${fraction}. ${orError}`;
}

export function checkCv(context: Context, path: Path, cv: number | undefined): number | undefined {
  return cv === undefined || cv <= LARGEST_CV ? cv : context.refuse(path, cv, LIKE_A_PERCENTAGE, asFraction(cv));
}

/** A CV, or why there is none and the mend. */
export type Derived = number | [reason: string, mend: string];

function plausible(cv: number): Derived {
  if (cv <= LARGEST_CV) return cv;
  return [
    `which gives a CV of ${Number(cv.toPrecision(3))}, over the limit of ${LARGEST_CV}`,
    "Give it in the same units as the estimate."
  ];
}

export function cvFromError(estimate: number, se: number): Derived {
  return plausible(se / estimate);
}

/** The limits are those of a log-normal distribution. */
export function cvFromLimits(estimate: number, [lower, upper]: number[], level = DEFAULT_LEVEL): Derived {
  if (lower <= 0) return ["but a log-normal limit must be above zero", "Give the standard error or the CV instead."];
  if (lower >= upper) return [`but the lower limit, ${lower}, is not below the upper, ${upper}`, "Correct them."];
  if (estimate < lower || estimate > upper) {
    return [
      `but the estimate, ${estimate}, is not between ${lower} and ${upper}`,
      "Correct the estimate or its limits."
    ];
  }
  const sigma = Math.log(upper / lower) / (2 * normalQuantile((1 + level) / 2));
  return plausible(Math.sqrt(Math.expm1(sigma ** 2)));
}

/** The CV of a single estimate, from whichever of the settings it has. */
export function resolveCv(
  context: Context,
  path: Path,
  settings: SettingsOf<typeof uncertainty> & {estimate?: number},
  isNeeded = true
): number | undefined {
  const {estimate, se, interval, level} = settings;
  const given = UNCERTAINTIES.filter((key) => settings[key] !== undefined);
  if (given.length > 1)
    return context.fault([...path, given[1]], `${settingName(path)} has ${listOf(given)}.`, "Keep one.");
  if (!given.length && [...UNCERTAINTIES, "level"].some((key) => context.isDoubtful([...path, key]))) return undefined;
  if (!given.length && isNeeded) {
    return context.fault(
      [...path, "cv"],
      `${settingName(path)} has no cv.`,
      'Add "cv: 0.2", "se: ERROR" or "interval: [LOWER, UPPER]".'
    );
  }
  if (!interval) warnOfIdleLevel(context, path, level);
  if (se === undefined && !interval) return checkCv(context, [...path, "cv"], settings.cv);
  if (estimate === undefined || estimate <= 0) return undefined;
  const cv = interval ? cvFromLimits(estimate, interval, level) : cvFromError(estimate, se!);
  return typeof cv === "number" ? cv : context.refuse([...path, given[0]], interval ?? se, ...cv);
}

export function warnOfIdleLevel(context: Context, path: Path, level: number | undefined): void {
  // A scenario that gives a CV in place of limits may inherit their level.
  if (level === undefined || context.depthOf([...path, "level"]) > context.depthOf(path)) return;
  context.warn(
    [...path, "level"],
    `${settingName([...path, "level"])} is not used, because no confidence limits are.`,
    "Remove it."
  );
}
