import {SETTINGS} from "../../engine/production/settings.js";
export type QuantityKind = "count" | "depletion" | "rate" | "likelihood" | "other";

interface Meaning {
  pattern: RegExp;
  kind: QuantityKind;
  /** `$1` and `$2` stand for the pattern's groups. */
  name: string;
  symbol: string;
  /** An author's parameter may well have the same name, so it has this meaning only as a stock's. */
  needsStock?: true;
}

const MEANINGS: Meaning[] = [
  {pattern: /^nll:total$/, kind: "likelihood", name: "−ln L, total", symbol: "−ln L total"},
  {pattern: /^nll:ages:(.+):(.+)$/s, kind: "likelihood", name: "−ln L, ages of $1 $2s", symbol: "−ln L $1 $2s"},
  {pattern: /^nll:(.+)$/s, kind: "likelihood", name: "−ln L, $1", symbol: "−ln L $1"},
  {pattern: /^catch:(.+)$/s, kind: "count", name: "Total catch, $1", symbol: "Catch, $1"},
  {pattern: /^deaths:(.+)$/s, kind: "count", name: "Total deaths, $1", symbol: "Deaths, $1"},
  {pattern: /^size:(.+)$/s, kind: "other", name: "Size of effect β, $1", symbol: "β $1"},
  {pattern: /^rate:(.+)$/s, kind: "rate", name: "Rate of movement m, $1", symbol: "m $1"},
  {pattern: /^selectivity:(.+):age50$/s, kind: "other", name: "Age at 50% selectivity, $1", symbol: "Age 50% $1"},
  {pattern: /^selectivity:(.+):width$/s, kind: "other", name: "Width of selectivity, $1", symbol: "Width $1"},
  {pattern: /^q:(.+)$/s, kind: "other", name: "Catchability q, $1", symbol: "q $1"},
  {pattern: /^additional_cv:(.+)$/s, kind: "other", name: "Additional CV, $1", symbol: "Additional CV $1"},
  {pattern: /^sigma:(.+)$/s, kind: "other", name: "Observation SD σ, $1", symbol: "σ $1"},
  {pattern: /^times:(.+):(\d+)$/s, kind: "other", name: "Catch factor $2, $1", symbol: "Factor $2 $1"},
  {pattern: /^weight:(.+?):(.+)$/s, kind: "other", name: "Weight of $2 in $1", symbol: "Weight $2 in $1"},
  ...SETTINGS.map(({key, quantity}) => ({pattern: new RegExp(`^${key}$`), ...quantity})),
  {pattern: /^MSY$/, kind: "count", name: "Maximum sustainable yield, MSY", symbol: "MSY"},
  {pattern: /^RY$/, kind: "count", name: "Replacement yield", symbol: "RY"},
  {pattern: /^effect-deaths$/, kind: "count", name: "Present yearly deaths from effects", symbol: "Deaths a year"},
  {pattern: /^change20$/, kind: "other", name: "Relative change over 20 years", symbol: "Change, 20 years"},
  {
    pattern: /^change3G$/,
    kind: "other",
    name: "Relative change over three generations",
    symbol: "Change, 3 generations"
  },
  {pattern: /^Nmsy$/, kind: "count", name: "Abundance at MSY", symbol: "Nmsy"},
  {pattern: /^Fmsy$/, kind: "rate", name: "Catch rate at MSY", symbol: "Fmsy"},
  {pattern: /^N(-?\d+)\/Nmsy$/, kind: "other", name: "Abundance in $1 ÷ Nmsy", symbol: "N$1/Nmsy"},
  {pattern: /^F(-?\d+)\/Fmsy$/, kind: "other", name: "Catch rate in $1 ÷ Fmsy", symbol: "F$1/Fmsy"},
  {pattern: /^adult_survival$/, kind: "other", name: "Adult survival", symbol: "S"},
  {pattern: /^juvenile_survival$/, kind: "other", name: "Juvenile survival", symbol: "Sj"},
  {pattern: /^juvenile_years$/, kind: "other", name: "Years of juvenile survival", symbol: "J"},
  {pattern: /^first_birth$/, kind: "other", name: "Age at first birth", symbol: "α"},
  {pattern: /^recruitment_age$/, kind: "other", name: "Age at recruitment", symbol: "ρ"},
  {pattern: /^max_birth_rate$/, kind: "other", name: "Greatest birth rate", symbol: "b₁"},
  {pattern: /^birth_rate_limit$/, kind: "other", name: "Limit on the birth rate", symbol: "Limit on b₁"},
  {pattern: /^A$/, kind: "other", name: "Resilience, A", symbol: "A", needsStock: true},
  {pattern: /^z$/, kind: "other", name: "Compensation in births, z", symbol: "z", needsStock: true},
  {pattern: /^MSYR$/, kind: "rate", name: "MSY rate", symbol: "MSYR"},
  {pattern: /^female_share:(.+)$/s, kind: "other", name: "Female share, $1", symbol: "Female share $1"},
  {pattern: /^P(-?\d+)\/P0$/, kind: "depletion", name: "Mature females in $1 ÷ unfished", symbol: "P$1/P0"},
  {pattern: /^K$/, kind: "count", name: "Carrying capacity, K", symbol: "K"},
  {pattern: /^target$/, kind: "count", name: "Target abundance", symbol: "Target"},
  {pattern: /^share$/, kind: "other", name: "Share of K", symbol: "Share"},
  {pattern: /^missing-share$/, kind: "other", name: "Share missing from the catches", symbol: "Missing share"},
  {pattern: /^Nmin$/, kind: "count", name: "Lowest abundance", symbol: "Nmin"},
  {pattern: /^Nmin\/K$/, kind: "depletion", name: "Lowest abundance ÷ K", symbol: "Nmin/K"},
  {pattern: /^N(-?\d+)$/, kind: "count", name: "Abundance in $1", symbol: "N$1"},
  {pattern: /^N(-?\d+)\/K$/, kind: "depletion", name: "Abundance in $1 ÷ K", symbol: "N$1/K"}
];

/** A draws column as its stock, which may be empty, and its quantity. */
export function splitColumn(column: string): {stock: string; quantity: string} {
  const colon = column.indexOf(":");
  if (colon < 0 || MEANINGS.some(({pattern}) => pattern.test(column))) return {stock: "", quantity: column};
  return {stock: column.slice(0, colon), quantity: column.slice(colon + 1)};
}

function meaningOf(quantity: string): Meaning | undefined {
  return MEANINGS.find(({pattern}) => pattern.test(quantity));
}

function spell(column: string, form: "name" | "symbol", isOfStock = false): string {
  const {stock, quantity} = splitColumn(column);
  const meaning = meaningOf(quantity);
  const isMeant = meaning && (!meaning.needsStock || isOfStock || stock);
  const text = isMeant ? quantity.replace(meaning.pattern, meaning[form]) : quantity;
  return stock ? `${stock}: ${text}` : text;
}

export function kindOf(column: string): QuantityKind {
  return meaningOf(splitColumn(column).quantity)?.kind ?? "other";
}

/** "Abundance in 2006" for `N2006`. A draws column keeps its stock, and an author's parameter its own name. */
export function quantityName(column: string, isOfStock?: boolean): string {
  return spell(column, "name", isOfStock);
}

/** The short form, for a column's heading. */
export function quantitySymbol(column: string): string {
  return spell(column, "symbol");
}

/** For an axis. It is empty for a pure number. */
export function quantityUnit(column: string, counted = "Whales"): string {
  return {count: counted, depletion: "Share of K", rate: "Per year", likelihood: "−ln L", other: ""}[kindOf(column)];
}
