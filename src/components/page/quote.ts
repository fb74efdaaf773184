import {type Cell, columnName, type Row, type SummaryRow} from "../../engine/model.js";
import {
  formatFixed,
  formatLimit,
  formatNumber,
  formatPercent,
  formatPrinted,
  formatQuantity,
  formatRange,
  roundedDown
} from "../kit/format.js";
import {scenarioNames, scenarioOf} from "../kit/scenario.js";
import {type Report, rowsOf} from "../report.js";
import {fitted} from "../waiting.js";
import {isWeak, NO_RESULT} from "../weak-samples.js";
import {CallError, checkOptions, knownName} from "./names.js";
import {formatPlain} from "./table-of-rows.js";

interface QuoteOptions {
  scenario?: string;
  digits?: number;
  percent?: boolean;
}

const QUOTE_OPTIONS = ["scenario", "digits", "percent"] as const;
const MOST_DIGITS = 20;
/** These are rounded down, as in the tables. */
const CATCH_LIMITS: Cell[] = ["PBR", "catch-for-increase"];

function format(value: number, {digits, percent}: QuoteOptions, standard: (value: number) => string): string {
  if (digits === undefined) return percent ? formatPercent(value) : standard(value);
  if (!Number.isInteger(digits) || Math.abs(digits) > MOST_DIGITS) {
    throw new CallError(`digits is ${JSON.stringify(digits)}.`, "Give a small whole number.", "digits");
  }
  const scaled = percent ? 100 * value : value;
  const step = 10 ** -digits;
  const text = digits < 0 ? formatFixed(Math.round(scaled / step) * step, 0) : formatFixed(scaled, digits);
  return percent ? `${text}%` : text;
}

/** The calls that put a result into an author's sentence. */
export function quotingCalls(report: Report): Record<string, unknown> {
  const {assessment} = report;
  const names = scenarioNames(report);
  const scenarioIn = ({scenario = names[0]}: QuoteOptions): string =>
    fitted(report, knownName(scenario, names, "scenario"));

  function rowNamed<T extends {stock: string; quantity: string}>(rows: T[], name: string, what: string): T {
    const known = rows.map(({stock, quantity}) => columnName(stock, quantity));
    return rows[known.indexOf(knownName(name, known, what))];
  }

  function summaryRow(name: string, options: QuoteOptions): SummaryRow {
    const scenario = scenarioIn(checkOptions(options, QUOTE_OPTIONS));
    return rowNamed(report.results[scenario].summary, name, `result of scenario "${scenario}" called`);
  }

  const quote = (name: string, statistic: "estimate" | "p05" | "p95", options: QuoteOptions): string =>
    format(summaryRow(name, options)[statistic], options, (value) => formatQuantity(name, value));

  /** The call is still checked, so that a mistake in it does not wait for a sound fit to be found. */
  const unlessWeak = (options: QuoteOptions, text: string): string =>
    isWeak(report, scenarioIn(options)) ? NO_RESULT : text;

  return {
    estimate: (name: string, options: QuoteOptions = {}) => unlessWeak(options, quote(name, "estimate", options)),
    interval: (name: string, options: QuoteOptions = {}) =>
      unlessWeak(options, formatRange(quote(name, "p05", options), quote(name, "p95", options))),

    result(name: string, options: Pick<QuoteOptions, "scenario"> = {}) {
      const {estimate, p05, p95} = summaryRow(name, checkOptions(options, ["scenario"]));
      return {estimate, p05, p95};
    },

    printed(name: string, options: QuoteOptions & {interval?: boolean} = {}) {
      const {scenario = names[0], interval} = checkOptions(options, [...QUOTE_OPTIONS, "interval"]);
      knownName(scenario, [...new Set([...names, ...assessment.published.map((row) => row.scenario)])], "scenario");
      const key = names.includes(scenario) ? scenarioOf(report, scenario).published : scenario;
      const rows = assessment.published.filter((row) => row.scenario === key);
      const row = rowNamed(rows, name, `printed value of scenario "${scenario}" called`);
      function text(statistic: "estimate" | "p05" | "p95"): string {
        const value = row[statistic];
        if (value !== null) return format(value, options, () => formatPrinted(value, row.precision[statistic]));
        throw new CallError(`published.csv has no ${statistic} for "${name}".`, "Add it, or remove the call.", name);
      }
      return interval ? formatRange(text("p05"), text("p95")) : text("estimate");
    },

    check(name: string, options: QuoteOptions & {subject?: string} = {}) {
      const {subject} = checkOptions(options, [...QUOTE_OPTIONS, "subject"]);
      const scenario = scenarioIn(options);
      const rows = report.checks.filter((row) => row.scenario === scenario);
      if (isWeak(report, scenario) && !rows.some((row) => row.check === name && row.value !== null)) return NO_RESULT;
      const {value, nominal} = onlyRow(rows, subject === undefined ? {check: name} : {check: name, subject}, "subject");
      return format(numberIn(nominal ?? value, name), options, formatNumber);
    },

    lookup(table: string, column: string, options: QuoteOptions & {where?: Row} = {}) {
      const {where = {}} = checkOptions(options, [...QUOTE_OPTIONS, "where"]);
      const sources = table === "average" ? assessment.average : [options.scenario ?? where.scenario ?? names[0]];
      if (sources.some((name) => isWeak(report, String(name)))) return NO_RESULT;
      const all = rowsOf<Row>(report, knownName(table, Object.keys(report.tables), "table of results"));
      const columns = Object.keys(all[0]);
      for (const name of [column, ...Object.keys(where)]) knownName(name, columns, `column of "${table}" called`);
      // Some tables belong to no one scenario.
      const byScenario = options.scenario !== undefined || all.some((row) => names.includes(row.scenario));
      const row = onlyRow(all, byScenario ? {scenario: scenarioIn(options), ...where} : where, "where");
      if (table === "advice" && CATCH_LIMITS.includes(row.quantity)) {
        const limit = numberIn(row[column], column);
        return format(options.digits === undefined ? limit : roundedDown(limit, options.digits), options, formatLimit);
      }
      // The quantiles of the recovery table are years.
      const isYear = (table === "recovery" && column !== "catch") || /year/i.test(column);
      return format(numberIn(row[column], column), options, (value) =>
        formatPlain(isYear ? Math.round(value) : value, isYear)
      );
    }
  };
}

function onlyRow<T extends Row>(rows: T[], where: Row, option: string): T {
  for (const [column, value] of Object.entries(where)) {
    knownName(String(value), [...new Set(rows.map((row) => String(row[column])))], column);
    rows = rows.filter((row) => String(row[column]) === String(value));
  }
  if (rows.length === 1) return rows[0];
  const example = JSON.stringify(rows[0]);
  throw new CallError(`${rows.length} rows match, such as ${example}.`, `Pick one with the option "${option}".`);
}

function numberIn(value: Cell, name: string): number {
  if (typeof value === "number") return value;
  throw new CallError(`"${name}" has no number here.`, "Reword the sentence, and remove the call.", name);
}
