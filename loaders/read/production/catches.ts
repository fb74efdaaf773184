import type {CatchSeries} from "../../../src/engine/production/input.js";
import type {CatchSettings} from "../schema/production.js";
import {table} from "../schema/table.js";
import {isDefined, type Path} from "../settings.js";
import {checkSpan, checkYear} from "../years.js";
import {tabledRows} from "./catch-rows.js";
import {resolveOf, type Scope} from "./scope.js";
import {resolveFemaleShare} from "./sexes.js";
import {NOT_NEGATIVE, resolveValue} from "./values.js";

export function resolveCatches(scope: Scope, name: string, settings: CatchSettings): CatchSeries | undefined {
  const path = ["catches", name];
  const of = resolveOf(scope, path, settings);
  const times = (settings.times ?? []).map((factor, i) =>
    resolveValue(scope, [...path, "times", i], factor, NOT_NEGATIVE)
  );
  const sexes = resolveFemaleShare(scope, path, settings);
  if (scope.context.isDoubtful([...path, "constant"]) || scope.context.isDoubtful([...path, "years"])) return undefined;
  const rows =
    settings.constant === undefined ? tabledRows(scope, path, settings) : constantRows(scope, path, settings);
  const end = settings.years && settings.years[1] === rows.at(-1)?.year && {hasStatedEnd: true as const};
  return of === undefined ? undefined : {name, of, rows, times: times.filter(isDefined), ...end, ...sexes};
}

function constantRows({context, years}: Scope, path: Path, settings: CatchSettings): CatchSeries["rows"] {
  context.forbid(settings, path, [...Object.keys(table), "columns"], "to a constant catch");
  const given = context.need(settings, path, "years", "[FROM, TO]");
  const span = given && checkSpan(context, [...path, "years"], given);
  const [from, to] = (span ?? []).map((year, i) => checkYear(context, [...path, "years", i], year, years));
  if (from === undefined || to === undefined) return [];
  return Array.from({length: to - from + 1}, (_, i) => ({year: from + i, value: settings.constant!}));
}
