import type {CatchAtAgeInput, SelectivityPeriod} from "../../../src/engine/catch-at-age/input.js";
import type {Context} from "../context.js";
import type {CatchAtAgeSettings} from "../schema/catch-at-age.js";
import {isDefined} from "../settings.js";
import {quote, runsOf} from "../wording.js";
import {checkSpan, isWithin, type YearRange} from "../years.js";

const DEFAULT_MIN_WIDTH = 0.05;

type Periods = NonNullable<CatchAtAgeSettings["selectivity"]>;

export function resolveSelectivity(
  context: Context,
  settings: Periods | undefined,
  range: YearRange,
  {catches, ages}: Pick<CatchAtAgeInput, "catches" | "ages">
): SelectivityPeriod[] {
  const entries = context.entries(settings, ["selectivity"]);
  const periods = entries.map(([name, period]) => resolvePeriod(context, name, period)).filter(isDefined);
  periods.sort((a, b) => a.years[0] - b.years[0]);
  for (const [i, {name, years}] of periods.entries()) {
    const earlier = periods.slice(0, i).find((other) => other.years[1] >= years[0]);
    if (!earlier) continue;
    const mend = "Give each year to one period.";
    context.refuse(["selectivity", name, "years"], years, `which overlaps ${quote(earlier.name)}`, mend);
  }
  const used = new Set([...catches.filter(({value}) => value > 0), ...ages].map(({year}) => year));
  const bare = [...used].filter(
    (year) => isWithin(year, range) && !periods.some(({years}) => year >= years[0] && year <= years[1])
  );
  if (bare.length && periods.length === entries.length) {
    const problem = `No selectivity covers ${runsOf(bare.sort((a, b) => a - b))}, when there are catches or age samples.`;
    context.fault(["selectivity"], problem, 'Widen a period, or add "NAME: {years: [FROM, TO], age50: …, width: …}".');
  }
  return periods;
}

function resolvePeriod(context: Context, name: string, settings: Periods[string]): SelectivityPeriod | undefined {
  const path = ["selectivity", name];
  const given = context.need(settings, path, "years", "[FROM, TO]");
  const years = given && checkSpan(context, [...path, "years"], given);
  if (context.isDoubtful([...path, "estimate"])) return undefined;
  if (settings.estimate) {
    context.forbid(settings, path, ["age50", "width"], "to a selectivity that is estimated");
    return years && {name, years, estimate: settings.estimate, minWidth: settings.min_width ?? DEFAULT_MIN_WIDTH};
  }
  const age50 = context.need(settings, path, "age50", "AGE");
  const width = context.need(settings, path, "width", "1");
  return years && age50 !== undefined && width !== undefined ? {name, years, age50, width} : undefined;
}
