// An effect's yearly values, x.
import type {Effect} from "../../../src/engine/production/input.js";
import type {Context} from "../context.js";
import type {EffectSettings} from "../schema/effects.js";
import {table as tableKeys} from "../schema/table.js";
import {type Path, settingName} from "../settings.js";
import type {GridRow} from "../source.js";
import {isBlank, type Kind, readValue} from "../tables/cells.js";
import {fieldOf} from "../tables/fields.js";
import {openTable} from "../tables/open.js";
import {groupRows, yearReader} from "../tables/rows.js";
import type {Table} from "../tables/table.js";
import {checkTotal, withoutSubtotals} from "../tables/totals.js";
import {runsOf} from "../wording.js";
import {ANY_YEAR, checkSpan, isWithin, outside, type YearRange} from "../years.js";

/** The years in which an effect can act. */
export type Reach = YearRange & {present?: number};

type Gap = {year: number; line: number};
type Row = Gap & {value: number};

const KINDS: Record<Effect["type"], Kind> = {
  capacity: {scale: "measure", ifMissing: "Give the value, or leave it blank for a year without any effect."},
  deaths: {
    scale: "measure",
    ifMissing: "An unknown effort is not zero: write 0 if there was none, or else your best estimate.",
    objection: (value) =>
      value < 0 && [
        "but the values of an effect of deaths cannot be negative",
        'Give an effort, or 0. For a covariate that runs both ways, write "type: capacity".'
      ]
  }
};

const between = (from: number, to: number): number[] => Array.from({length: to - from + 1}, (_, i) => from + i);

export function readEffectRows(
  context: Context,
  path: Path,
  settings: EffectSettings,
  type: Effect["type"],
  reach: Reach
): Effect["rows"] | undefined {
  if (["file", "years"].some((key) => context.isDoubtful([...path, key]))) return undefined;
  const span = settings.years && checkSpan(context, [...path, "years"], settings.years);
  if (settings.file !== undefined) {
    return tabledRows(context, path, settings, type, span ? {first: span[0], last: span[1]} : ANY_YEAR, reach);
  }
  context.forbid(settings, path, Object.keys(tableKeys), "without a file");
  if (!settings.years) {
    const mend = 'Add "years: [FROM, TO]", or "file: NAME.csv" for a table of year and value.';
    return context.fault(path, `${settingName(path)} has no years and no file.`, mend);
  }
  if (!span) return undefined;
  const years = between(...span);
  const unused = years.filter((year) => !isWithin(year, reach));
  if (unused.length) {
    const problem = `${settingName(path)} has no effect in ${runsOf(unused)}, ${outside(reach)}.`;
    context.warn([...path, "years"], problem, "Correct its years, or widen the model's.");
  }
  return years.filter((year) => isWithin(year, reach)).map((year) => ({year, value: 1}));
}

function tabledRows(
  context: Context,
  path: Path,
  settings: EffectSettings,
  type: Effect["type"],
  window: YearRange,
  reach: Reach
): Effect["rows"] | undefined {
  const table = openTable(context, path, settings, ["year", "value"], {repeats: ["sum"]});
  const field = table && fieldOf(table, "value", "year", yearReader);
  if (!table || !field) return undefined;
  const kind = KINDS[type];
  const faultsBefore = context.faults.length;
  // A covariate often shares its table with others that were measured in other years.
  const isUnmeasured = (row: GridRow) => {
    const source = field.rowFor(row, true);
    return type === "capacity" && (!source || isBlank(field.table.cell(source, field.column)));
  };
  const valueOf = (row: GridRow) => {
    const source = field.rowFor(row);
    return (source && readValue(field.table, source, field.column, kind)) ?? 0;
  };
  const groups = [...groupRows(table, yearReader(table), (year) => `The year ${year}`)].sort(([a], [b]) => a - b);
  const blanks: Gap[] = [];
  const rows = groups.flatMap(([year, group]): Row | [] => {
    if (!isWithin(year, window)) return (table.leaveOut("outside the years", group.length), []);
    if (group.every(isUnmeasured)) {
      if (isWithin(year, reach)) blanks.push({year, line: group[0].line});
      return (table.leaveOut("without a value", group.length), []);
    }
    const parts = withoutSubtotals(table, group, field.table === table ? [field.column] : [], kind.scale);
    if (!isWithin(year, reach)) table.leaveOut("outside the years", parts.length);
    // In order of size, so that sorting the table cannot change the last digit.
    const values = Float64Array.from(parts, valueOf).sort();
    return {year, line: group[0].line, value: values.reduce((sum, value) => sum + value, 0)};
  });
  checkTotal(field.table, field.column, kind.scale);
  if (context.faults.length > faultsBefore) return undefined;

  const unused = rows.filter(({year, value}) => value !== 0 && !isWithin(year, reach));
  if (unused.length) {
    const problem = `The values of ${runsOf(unused.map(({year}) => year))} are ${outside(reach)}, and are not used.`;
    table.warn(unused[0].line, problem, 'Widen the model\'s years, or limit the effect with "years: [FROM, TO]".');
  }
  const used = rows.filter(({year}) => isWithin(year, reach));
  if (used.every(({value}) => value === 0)) {
    const problem = `${settingName(path)} has no value but 0 in its years, and so no effect.`;
    context.warn(path, problem, "Check its file and its years.");
  }
  const isCutShort = groups.some(([year]) => year > window.last);
  warnOfGaps(table, used, blanks);
  if (type === "deaths" && !isCutShort && reach.present)
    warnOfEarlyEnd(table, used, Math.min(window.last, reach.present));
  return used.map(({year, value}) => ({year, value}));
}

function warnOfGaps(table: Table, rows: Row[], blanks: Gap[]): void {
  const skipped = rows
    .slice(1)
    .flatMap(({year, line}, i) => between(rows[i].year + 1, year - 1).map((year) => ({year, line})));
  const gaps = [...blanks, ...skipped].sort((a, b) => a.year - b.year);
  if (!gaps.length) return;
  const problem = `There is a gap: no value for ${runsOf([...new Set(gaps.map(({year}) => year))])}, so ${settingName(table.path)} has no effect then.`;
  table.warn(gaps[0].line, problem, "If that is right, give those years the value 0.");
}

/** An effort that is still going on in its last row should be known up to `expectedUntil`. */
function warnOfEarlyEnd(table: Table, rows: Row[], expectedUntil: number): void {
  const last = rows.at(-1);
  if (last && last.value > 0 && last.year < expectedUntil) {
    const problem = `The values end in ${last.year}, so ${settingName(table.path)} kills none in ${runsOf(between(last.year + 1, expectedUntil))}.`;
    table.warn(
      last.line,
      problem,
      `Add the later years. If it did stop, write "years: [${rows[0].year}, ${last.year}]".`
    );
  }
}
