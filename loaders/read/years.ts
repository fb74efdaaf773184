import type {Context} from "./context.js";
import {LIMITS} from "./limits.js";
import type {YearSettings} from "./schema/parts.js";
import type {Path} from "./settings.js";
import {grouped} from "./wording.js";

export interface YearRange {
  first: number;
  last: number;
}

/** Stands in for years that are at fault, so that no other year is blamed for lying outside them. */
export const ANY_YEAR: YearRange = {first: -Infinity, last: Infinity};

export function resolveYears(context: Context, years: YearSettings | undefined): YearRange {
  const first = context.need(years, ["years"], "first", "YEAR");
  const last = context.need(years, ["years"], "last", "YEAR");
  if (first === undefined || last === undefined) return ANY_YEAR;
  if (last <= first) {
    context.refuse(["years", "last"], last, `which is not after the first year, ${first}`, "Make it later.");
  } else if (last - first >= LIMITS.years) {
    const reason = `so the model spans ${grouped(last - first + 1)} years, over the limit of ${grouped(LIMITS.years)}`;
    context.refuse(["years", "last"], last, reason, "Bring the first and last years closer.");
  } else return {first, last};
  return ANY_YEAR;
}

export function isWithin(year: number, {first, last}: YearRange): boolean {
  return year >= first && year <= last;
}

export function outside({first, last}: YearRange): string {
  return `outside the model's years, ${first} to ${last}`;
}

export function checkYear(
  context: Context,
  path: Path,
  year: number | undefined,
  range: YearRange
): number | undefined {
  if (year === undefined || isWithin(year, range)) return year;
  return context.refuse(path, year, `which is ${outside(range)}`, "Correct it, or widen years.");
}

export function checkSpan(context: Context, path: Path, span: [number, number]): [number, number] | undefined {
  return span[0] <= span[1] ? span : context.refuse(path, span, "which runs backwards", "Put the earlier year first.");
}
