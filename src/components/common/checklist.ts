import {group} from "d3";
import type {CheckRow, Row} from "../../engine/model.js";
import {BORDERLINE, isBorderline} from "../../engine/verdicts.js";
import type {TableCell, TableExhibit, View} from "../exhibit.js";
import {countOf, formatList, formatNumber, formatRange, MISSING, scenarioLabel} from "../kit/index.js";
import type {Report} from "../report.js";
import {scenariosAmong, toldOnce} from "../warnings.js";

/** What a model tells the reader about one of its checks. */
export interface CheckMeaning {
  /** As in `checks.csv`. */
  check: string;
  title: string;
  /** What it tests and when it is flagged, in a sentence or two. */
  meaning: string;
  /** The exhibit that shows it. */
  exhibit?: string;
  format?(value: number): string;
  /** The reader's words for a row's subject. */
  nameSubject?(report: Report, row: CheckRow): string;
}

/** One check's rows, each with the reader's words for its subject. */
type Check = CheckMeaning & {rows: (CheckRow & {label: string})[]};

const MOST_LISTED = 3;

const distinct = (texts: string[]): string[] => [...new Set(texts)].filter(Boolean);

function checksOf(report: Report, view: View, meanings: CheckMeaning[]): Check[] {
  // A row may be about several scenarios at once, and then it is always shown.
  const rows = report.checks.filter(
    ({scenario}) => view.scenarios.includes(scenario) || !Object.hasOwn(report.results, scenario)
  );
  const byCheck = group(rows, ({check}) => check);
  const others = [...byCheck.keys()].filter((check) => !meanings.some((known) => known.check === check));
  return [...meanings, ...others.map((check): CheckMeaning => ({check, title: check, meaning: ""}))]
    .map((meaning) => ({
      ...meaning,
      rows: (byCheck.get(meaning.check) ?? []).map((row) => ({
        ...row,
        label: row.subject && (meaning.nameSubject?.(report, row) ?? row.subject)
      }))
    }))
    .filter(({rows}) => rows.length);
}

function dataOf(checks: Check[]): Row[] {
  return checks.flatMap(({rows}) =>
    rows.map(({scenario, check, subject, value, verdict, note}) => ({scenario, check, subject, value, verdict, note}))
  );
}

function labelOf(report: Report, scenario: string): string {
  return Object.hasOwn(report.results, scenario) ? scenarioLabel(report, scenario) : scenario;
}

/** "in “A” and “B”", or nothing where there is only one scenario. */
function where(report: Report, rows: CheckRow[]): string {
  const labels = distinct(rows.map(({scenario}) => scenario)).map((name) => labelOf(report, name));
  const all = report.assessment.scenarios.length;
  if (all === 1 || labels.length === 0) return "";
  if (labels.length <= 2) return `in ${formatList(labels.map((label) => `“${label}”`))}`;
  return labels.length === all ? "in every scenario" : `in ${countOf(labels.length, "scenario")}`;
}

function span({format = formatNumber}: CheckMeaning, rows: CheckRow[]): string {
  const values = rows.flatMap(({value}) => (value === null ? [] : [value]));
  if (!values.length) return "";
  const [low, high] = [format(Math.min(...values)), format(Math.max(...values))];
  return low === high ? low : formatRange(low, high);
}

function verdictCell({rows}: Check): TableCell {
  const [flagged, passed] = ["flag", "pass"].map((wanted) => rows.filter(({verdict}) => verdict === wanted));
  const judged = flagged.length + passed.length;
  if (flagged.length) {
    const text = flagged.every(isBorderline) ? "Flagged, but borderline" : "Flagged";
    return {text, detail: `${flagged.length} of ${judged}`, tone: "warn"};
  }
  if (passed.some(isBorderline)) return {text: "Passed, but borderline", detail: `${judged} of ${judged}`};
  if (passed.length) return {text: "Passed", detail: `${judged} of ${judged}`, tone: "good"};
  return {text: rows.some(({verdict}) => verdict === "info") ? "For information" : "Does not apply", tone: "muted"};
}

/** Some rows by subject, however many scenarios have them. */
function bySubject(report: Report, check: Check, rows: Check["rows"]): string {
  const told = [...group(rows, ({label}) => label)].map(([label, own]) => {
    const isUnsure = own[0].verdict === "flag" && own.every(isBorderline);
    const value = distinct([span(check, own), isUnsure ? "borderline" : ""]).join(", ");
    return distinct([label, value && label ? `(${value})` : value, where(report, own)]).join(" ");
  });
  const more = told.length - MOST_LISTED;
  return distinct(more > 1 ? [...told.slice(0, MOST_LISTED), `and ${more} more`] : told).join("; ");
}

/** What is flagged or borderline, or else the range of the values; then where the check does not apply, and why. */
function findings(report: Report, check: Check): string {
  const {rows} = check;
  const withVerdict = (verdict: string) => rows.filter((row) => row.verdict === verdict);
  const [flagged, nearly] = [withVerdict("flag"), withVerdict("pass").filter(isBorderline)];
  const applied = rows.filter(({verdict}) => verdict !== "not-applicable");
  // The value of a row that has only its caveat to tell would mislead among the others.
  const values = span(
    check,
    applied.filter(({verdict, subject, caveat}) => !(verdict === "info" && subject && caveat))
  );
  const caveats = [
    ...group(
      rows.filter(({caveat}) => caveat),
      ({caveat}) => caveat
    )
  ].map(([caveat, own]) => {
    const labels = distinct(own.map(({label}) => label));
    const isOfAll = own.length === applied.length && own[0].verdict !== "info";
    const whose = isOfAll ? "" : distinct([formatList(labels, MOST_LISTED), where(report, own)]).join(" ");
    return whose ? `${labels.length ? "For" : "As fitted"} ${whose}: ${caveat}` : caveat;
  });
  const reasons = [...group(withVerdict("not-applicable"), ({note}) => note)].map(([note, own]) => {
    if (own.length === rows.length) return note;
    const isWhole = own.every(({scenario}) => applied.every((row) => row.scenario !== scenario));
    const labels = isWhole && applied.length > 0 ? [] : distinct(own.map(({label}) => label));
    const subjects = labels.length > MOST_LISTED ? `${labels[0]} and ${labels.length - 1} more` : labels.join("; ");
    return `${distinct(["Not applied", subjects && `to ${subjects}`, where(report, own)]).join(" ")}: ${note}`;
  });
  return [
    flagged.length
      ? `Flagged: ${bySubject(report, check, flagged) || "see its note"}.`
      : values && `${applied.length > 1 ? "Values" : "Value"}: ${values}.`,
    nearly.length > 0 && `Passed within Monte Carlo error of the limit: ${bySubject(report, check, nearly)}.`,
    ...caveats,
    ...reasons.slice(0, MOST_LISTED),
    reasons.length > MOST_LISTED && `${countOf(reasons.length - MOST_LISTED, "more reason")} in this table's download.`
  ]
    .filter(Boolean)
    .join(" ");
}

/** One row for each finding: a subject, with every scenario that flags it. */
function flagRows(report: Report, view: View, check: Check): {cells: TableCell[]}[] {
  return [...group(check.rows, ({label}) => label)].map(([label, own]) => {
    const reasons = toldOnce(own, ({note}) => note.replace(` ${BORDERLINE}`, ""));
    const unsure = own.filter(isBorderline);
    const doubt = unsure.length === own.length ? "borderline" : `borderline ${where(report, unsure)}`;
    return {
      cells: [
        {text: label || MISSING},
        {
          text: scenariosAmong(distinct(own.map(({scenario}) => scenario)), view.scenarios, (name) =>
            labelOf(report, name)
          )
        },
        {text: span(check, own) || MISSING, ...(unsure.length > 0 && {detail: doubt})},
        {text: reasons.map(({text}) => text).join(" ")}
      ]
    };
  });
}

/** The `checks` table, with one row for each kind of check, and the `flags` table of every finding and its reason. */
export function checkExhibits(meanings: CheckMeaning[]): TableExhibit[] {
  const checks: TableExhibit = {
    name: "checks",
    kind: "table",
    scope: "all",
    applies: (report) => report.checks.length > 0,
    caption: () =>
      "The checks. A flag asks for a closer look; it does not by itself mean that a result is wrong. A check that " +
      "could not have failed is not counted as a pass.",
    render(report, view) {
      const kinds = checksOf(report, view, meanings);
      if (!kinds.length) return "No check was run on these scenarios.";
      return {
        columns: [{text: "Check"}, {text: "Result"}, {text: "What was found, and what it means"}],
        rows: kinds.map((check) => ({
          cells: [
            {text: check.title, link: check.exhibit},
            verdictCell(check),
            {text: findings(report, check) || MISSING, detail: check.meaning}
          ]
        })),
        data: dataOf(kinds)
      };
    }
  };
  const flags: TableExhibit = {
    name: "flags",
    kind: "table",
    scope: "chosen",
    folded: true,
    applies: (report) => report.checks.some(({verdict}) => verdict === "flag"),
    caption: () => "Each finding that is flagged, with its reason. A borderline one could pass with another seed.",
    render(report, view) {
      const kinds = checksOf(report, view, meanings)
        .map((check) => ({...check, rows: check.rows.filter(({verdict}) => verdict === "flag")}))
        .filter(({rows}) => rows.length);
      if (!kinds.length) return "Nothing is flagged in these scenarios.";
      return {
        columns: [{text: "Subject"}, {text: "Scenarios"}, {text: "Value", numeric: true}, {text: "Reason"}],
        rows: kinds.flatMap((check) => [{heading: check.title}, ...flagRows(report, view, check)]),
        data: dataOf(kinds)
      };
    }
  };
  return [checks, flags];
}
