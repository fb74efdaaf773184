import {columnName} from "../../../src/engine/model.js";
import type {Value} from "../../../src/engine/prior.js";
import {type LifeHistory, settingOf, type Stock} from "../../../src/engine/production/input.js";
import {obstacleTo} from "../../../src/engine/production/planning/feasibility.js";
import {OLDEST_AGE} from "../../../src/engine/production/planning/life-table.js";
import {Parameters} from "../../../src/engine/production/planning/parameters.js";
import {planBiology} from "../../../src/engine/production/planning/stock.js";
import {SETTINGS} from "../../../src/engine/production/settings.js";
import type {StockSettings} from "../schema/production.js";
import {isDefined, type Path, settingName} from "../settings.js";
import {quote} from "../wording.js";
import type {Scope} from "./scope.js";
import {ABOVE_ZERO, endsOf, type Range, resolveValue} from "./values.js";

const SURVIVAL: Range = {
  low: 0,
  high: 1,
  open: true,
  openAbove: true,
  words: "the share that survives a year, between 0 and 1 (0.96, not 96%)"
};
const ageFrom = (low: number): Range => ({low, high: OLDEST_AGE, words: `an age from ${low} to ${OLDEST_AGE}`});

/** The values of a life history, by their keys. A derived one is undefined. */
export function lifeHistoryValues(history: LifeHistory): Record<string, Value | undefined> {
  return {
    adult_survival: history.adultSurvival,
    juvenile_survival: history.juvenileSurvival,
    first_birth: history.firstBirth,
    max_birth_rate: history.maxBirthRate,
    recruitment_age: history.recruitmentAge
  };
}

/** `path` is the stock's. Nothing is returned for a life history with any fault. */
export function resolveLifeHistory(scope: Scope, path: Path, stock: StockSettings): LifeHistory | undefined {
  const {context} = scope;
  const settings = stock.life_history!;
  const at = [...path, "life_history"];
  const faultsBefore = context.faults.length;
  const read = (key: keyof typeof settings, range: Range): Value | undefined =>
    settings[key] === undefined ? undefined : resolveValue(scope, [...at, key], settings[key], range);
  context.need(settings, at, "adult_survival", "0.96");
  context.need(settings, at, "first_birth", "8");
  const adultSurvival = read("adult_survival", SURVIVAL);
  const firstBirth = read("first_birth", ageFrom(1));
  const juvenileSurvival = read("juvenile_survival", SURVIVAL);
  const maxBirthRate = read("max_birth_rate", ABOVE_ZERO);
  const recruitmentAge = read("recruitment_age", ageFrom(0)) ?? {kind: "fixed", value: 1};
  const hasTwo = checkTwoRates(scope, path, stock);
  if (!adultSurvival || !firstBirth || !hasTwo || context.faults.length > faultsBefore) return undefined;
  return {
    adultSurvival,
    ...(juvenileSurvival && {juvenileSurvival}),
    juvenileYears: settings.juvenile_years ?? 1,
    firstBirth,
    ...(maxBirthRate && {maxBirthRate}),
    birthRateLimit: settings.birth_rate_limit ?? 1,
    recruitmentAge
  };
}

function checkTwoRates({context}: Scope, path: Path, {r, life_history: history}: StockSettings): boolean {
  const at = [...path, "life_history"];
  const rates = [
    {key: "r", path: [...path, "r"], value: r},
    {key: "juvenile_survival", path: [...at, "juvenile_survival"], value: history!.juvenile_survival},
    {key: "max_birth_rate", path: [...at, "max_birth_rate"], value: history!.max_birth_rate}
  ];
  if (rates.some((rate) => context.isDoubtful(rate.path))) return false;
  const given = rates.filter(({value}) => value !== undefined);
  if (given.length === 2) return true;
  const rule = "A life history takes exactly two of r, juvenile_survival and max_birth_rate, and derives the third.";
  if (given.length === 3) {
    // The line to look at is the one that the latest scenario added.
    const latest = given.reduce((a, b) => (context.depthOf(b.path) <= context.depthOf(a.path) ? b : a));
    const problem = `${settingName(path)} has all three of r, juvenile_survival and max_birth_rate.`;
    context.fault(latest.path, problem, `${rule} Remove one; in a scenario, write "r: null" or the like.`);
  } else {
    const problem = `${settingName(path)} has ${given.length ? `only ${given[0].key}` : "none"} of r, juvenile_survival and max_birth_rate.`;
    const missing = rates.filter(({value}) => value === undefined).map(({key}) => key);
    context.fault(at, problem, `${rule} Add ${given.length ? missing.join(" or ") : "two"}.`);
  }
  return false;
}

/** By the value at fault. */
function obstacleWords({r, lifeHistory}: Stock): Record<string, [problem: string, mend: string]> {
  const {juvenileSurvival, maxBirthRate, birthRateLimit, juvenileYears} = lifeHistory!;
  const limit = `its birth_rate_limit of ${birthRateLimit}`;
  return {
    first_birth: [
      `first_birth is below juvenile_years, ${juvenileYears}`,
      "Raise first_birth, or lower juvenile_years."
    ],
    juvenile_survival: juvenileSurvival
      ? ["juvenile_survival is above adult_survival", "Lower juvenile_survival, or raise adult_survival."]
      : [
          "growth by r would need a juvenile_survival above adult_survival",
          "Lower r or first_birth, or raise adult_survival or max_birth_rate."
        ],
    max_birth_rate: maxBirthRate
      ? [`max_birth_rate is above ${limit}`, "Lower max_birth_rate, or raise birth_rate_limit."]
      : [
          `growth by r would need a max_birth_rate above ${limit}`,
          "Lower r or first_birth, or raise a survival or birth_rate_limit."
        ],
    r: r
      ? ["r is below zero", "Raise r."]
      : [
          "too few calves live to breed, so that even a tiny stock would shrink",
          "Raise max_birth_rate or a survival, or lower first_birth."
        ],
    MSYR: ["no harvest rate below 1 gives the greatest yield", "Lower r or max_birth_rate, or raise first_birth."],
    initial_depletion: ["no harvest rate below 1 holds the stock at its initial_depletion", "Raise initial_depletion."]
  };
}

/** Faults a life history that no draw satisfies, so that `check` finds it without a fit. */
function checkPossible(scope: Scope, stock: Stock): void {
  const {context} = scope;
  const path = ["stocks", stock.name];
  const {initialDepletion, lifeHistory} = stock;
  if (initialDepletion && (endsOf(scope, initialDepletion)?.[0] ?? 0) > 1) {
    const problem = `${settingName([...path, "initial_depletion"])} is above 1, but a stock with a life history cannot start above K.`;
    return context.fault([...path, "initial_depletion"], problem, "Make it 1 or less.");
  }
  const values = [
    ...SETTINGS.map(({name}) => settingOf(stock, name)),
    ...Object.values(lifeHistoryValues(lifeHistory!))
  ].filter(isDefined);
  const names = new Set(values.flatMap((value) => (value.kind === "parameter" ? [value.name] : [])));
  const named = [...names].map((name) => ({name, value: scope.parameters.get(name)!}));
  const sources = [
    ...named.map(({value}) => value),
    ...values.map((value) => (value.kind === "prior" ? value.prior : 0))
  ];
  // A borrowed posterior is not known until its lender is fitted.
  if (sources.some((source) => source === undefined || (typeof source === "object" && source.kind === "posterior")))
    return;
  const parameters = new Parameters(named);
  planBiology(stock, parameters);
  const obstacle = obstacleTo(parameters);
  const found = Object.entries(obstacleWords(stock)).find(([key]) => columnName(stock.name, key) === obstacle);
  if (!found) return;
  const [problem, mend] = found[1];
  const at = [...path, "life_history"];
  context.fault(at, `No draw satisfies ${settingName(at)}: ${problem}.`, mend);
}

/** What a life history asks of a scenario's stocks. */
export function checkLifeHistories(scope: Scope, stocks: Stock[]): void {
  const aged = stocks.filter(({lifeHistory}) => lifeHistory);
  for (const {name} of aged.filter(({depensation}) => depensation)) {
    const path = ["stocks", name, "depensation"];
    const problem = `${settingName(path)} cannot be used with the life history of ${quote(name)}.`;
    scope.context.fault(path, problem, 'Remove one; in a scenario, write "depensation: null" or "life_history: null".');
  }
  if (scope.context.faults.length === 0) for (const stock of aged) checkPossible(scope, stock);
}
