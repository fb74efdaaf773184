import {kindOf} from "./quantity.js";

export interface Estimate {
  estimate: number;
  p05: number;
  p95: number;
}

/** What stands in a table for a number that does not exist. */
export const MISSING = "–";

// Intl is slow to start, and a fixed locale keeps the bytes the same on every machine.
const formatters = new Map<number, Intl.NumberFormat>();

export function formatFixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return MISSING;
  let formatter = formatters.get(decimals);
  if (!formatter) {
    formatter = new Intl.NumberFormat("en-US", {minimumFractionDigits: decimals, maximumFractionDigits: decimals});
    formatters.set(decimals, formatter);
  }
  return formatter
    .format(value)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
}

/** To a number of significant digits, but never coarser than a whole number. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return MISSING;
  if (value === 0) return "0";
  const magnitude = Math.floor(Math.log10(Math.abs(Number(value.toPrecision(digits)))));
  if (magnitude < -5 || magnitude > 11) return value.toExponential(digits - 1).replaceAll("-", "−");
  return formatFixed(value, Math.max(0, digits - 1 - magnitude));
}

/** An input as its author gave it, less the noise that summing columns leaves. */
export function formatInput(value: number): string {
  const text = formatNumber(value, 7);
  return text.includes(".") ? text.replace(/\.?0*(?=e|$)/, "") : text;
}

/** A whole number, but two digits below ten: a remnant is not none, and the unit may be millions of tonnes. */
export function formatCount(value: number): string {
  return Number.isInteger(value) || Math.abs(value) >= 9.95 ? formatFixed(value, 0) : formatNumber(value, 2);
}

/** A catch limit, rounded down since the next number up would break it. `decimals` is negative for tens or hundreds. */
export function roundedDown(value: number, decimals: number): number {
  return Math.floor(value * 10 ** decimals + 1e-4) / 10 ** decimals;
}

export function formatLimit(value: number): string {
  const decimals = value >= 10 ? 0 : 1;
  return value < 0.1 ? "<0.1" : formatFixed(roundedDown(value, decimals), decimals);
}

/** A share as a whole percentage, which reads 0% or 100% only when that is exact. */
export function formatPercent(share: number): string {
  if (!Number.isFinite(share)) return MISSING;
  if (share > 0 && share < 0.0005) return "<0.1%";
  if (share < 1 && share >= 0.9995) return ">99.9%";
  const size = Math.abs(share);
  return `${formatFixed(100 * share, (size > 0 && size < 0.0995) || (size >= 0.995 && size < 1) ? 1 : 0)}%`;
}

/** Unlike a probability, a share of K loses nothing by rounding to 100%. */
export function formatDepletion(share: number): string {
  return formatPercent(share >= 0.995 ? Math.round(100 * share) / 100 : share);
}

/** A p-value from simulation, which cannot show that a probability is zero. */
export function formatPValue(p: number): string {
  return p < 0.001 ? "<0.001" : formatFixed(p, 3);
}

/** A summary quantity (`r`, `N2006/K`) or a draws column (`STOCK:r`), to the precision that suits it. */
export function formatQuantity(quantity: string, value: number): string {
  switch (kindOf(quantity)) {
    case "count":
      return formatCount(value);
    case "depletion":
    case "rate":
      return value !== 0 && Math.abs(value) < 0.001 ? formatNumber(value, 1) : formatFixed(value, 3);
    case "likelihood":
      return formatFixed(value, 2);
    case "other":
      return Math.abs(value) >= 0.01 && Math.abs(value) < 0.1 ? formatFixed(value, 3) : formatNumber(value);
  }
}

/** "0.028–0.092", or "−5.03 to −2.80" where a dash would read as a minus. */
export function formatRange(low: string, high: string): string {
  return /[−<>≤a-z]/.test(low + high) ? `${low} to ${high}` : `${low}–${high}`;
}

export function formatInterval(quantity: string, low: number, high: number): string {
  return formatRange(formatQuantity(quantity, low), formatQuantity(quantity, high));
}

/** For prose: "0.063 (0.028–0.092)". A value with no spread is quoted alone. */
export function formatEstimate(quantity: string, {estimate, p05, p95}: Estimate): string {
  const value = formatQuantity(quantity, estimate);
  return p05 === p95 ? value : `${value} (${formatInterval(quantity, p05, p95)})`;
}

/** A published number to the place at which it was printed. `precision` is one unit in that place. */
export function formatPrinted(value: number | null, precision: number | null): string {
  if (value === null) return MISSING;
  if (!precision) return formatInput(value);
  return formatFixed(value, Math.min(20, Math.max(0, Math.round(-Math.log10(precision)))));
}

/** "a, b and c", or "a, b and 5 more" past `limit` items. */
export function formatList(items: readonly (string | number)[], limit = Infinity): string {
  const shown = items.length > limit + 1 ? [...items.slice(0, limit), `${items.length - limit} more`] : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** "1 stock", "3 stocks". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatFixed(count, 0)} ${count === 1 ? singular : plural}`;
}
