import {group} from "d3";
import type {CheckRow} from "../../engine/model.js";
import type {TableCell, TableExhibit, View} from "../exhibit.js";
import {countOf, formatList, formatNumber, formatRange, MISSING, scenarioCell} from "../kit/index.js";
import type {Report} from "../report.js";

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
}

const MOST_LISTED = 3;

function verdictCell(rows: CheckRow[]): TableCell {
  const count = (verdict: string) => rows.filter((row) => row.verdict === verdict).length;
  const [flagged, passed] = [count("flag"), count("pass")];
  if (flagged) return {text: "Flagged", detail: `${flagged} of ${flagged + passed}`, tone: "warn"};
  if (passed) return {text: "Passed", detail: `${passed} of ${passed}`, tone: "good"};
  return {text: count("info") ? "For information" : "Does not apply", tone: "muted"};
}

/** The flags by subject, however many scenarios raise them; or else the range of the values. */
function findings(rows: CheckRow[], format: (value: number) => string, isAlone: boolean): string {
  const where = (own: CheckRow[]) => {
    const names = [...new Set(own.map(({scenario}) => scenario))];
    return isAlone ? "" : `in ${names.length > 2 ? countOf(names.length, "scenario") : formatList(names)}`;
  };
  const span = (own: CheckRow[]) => {
    const values = own.flatMap(({value}) => (value === null ? [] : [value]));
    const [low, high] = [format(Math.min(...values)), format(Math.max(...values))];
    return !values.length ? "" : low === high ? low : formatRange(low, high);
  };
  const withVerdict = (verdict: string) => rows.filter((row) => row.verdict === verdict);
  const flags = [...group(withVerdict("flag"), ({subject}) => subject)].map(([subject, own]) =>
    [subject, span(own) && (subject ? `(${span(own)})` : span(own)), where(own)].filter(Boolean).join(" ")
  );
  const applied = rows.filter(({verdict}) => verdict !== "not-applicable");
  const [values, lead] = [span(applied), applied.length > 1 ? "Values" : "Value"];
  const reasons = [...group(withVerdict("not-applicable"), ({note}) => note)].map(([note, own]) => {
    if (own.length === rows.length) return note;
    const subjects = formatList([...new Set(own.map(({subject}) => subject))].filter(Boolean), MOST_LISTED);
    return `${["Not applied", subjects && `to ${subjects}`, where(own)].filter(Boolean).join(" ")}: ${note}`;
  });
  const listed =
    flags.length > MOST_LISTED + 1 ? [...flags.slice(0, MOST_LISTED), `and ${flags.length - MOST_LISTED} more`] : flags;
  return [
    flags.length ? `Flagged: ${listed.filter(Boolean).join("; ") || "see its note"}.` : values && `${lead}: ${values}.`,
    ...reasons.slice(0, MOST_LISTED),
    reasons.length > MOST_LISTED ? `${countOf(reasons.length - MOST_LISTED, "more reason")} in checks.csv.` : ""
  ]
    .filter(Boolean)
    .join(" ");
}

function checksOf(report: Report, view: View, meanings: CheckMeaning[]): (CheckMeaning & {rows: CheckRow[]})[] {
  // A row may be about several scenarios at once, and then it is always shown.
  const rows = report.checks.filter(
    ({scenario}) => view.scenarios.includes(scenario) || !Object.hasOwn(report.results, scenario)
  );
  const byCheck = group(rows, ({check}) => check);
  const others = [...byCheck.keys()].filter((check) => !meanings.some((known) => known.check === check));
  return [...meanings, ...others.map((check) => ({check, title: check, meaning: ""}))]
    .map((meaning) => ({...meaning, rows: byCheck.get(meaning.check) ?? []}))
    .filter(({rows}) => rows.length);
}

/** The `checks` table, with one row for each kind of check, and the `flags` table of every flag and its reason. */
export function checkExhibits(meanings: CheckMeaning[]): TableExhibit[] {
  const checks: TableExhibit = {
    name: "checks",
    kind: "table",
    scope: "all",
    applies: (report) => report.checks.length > 0,
    caption: () => "The checks. A flag asks for a closer look; it does not by itself mean that a result is wrong.",
    render(report, view) {
      const kinds = checksOf(report, view, meanings);
      if (!kinds.length) return "No check was run on these scenarios.";
      const isAlone = report.assessment.scenarios.length === 1;
      return {
        columns: [{text: "Check"}, {text: "Result"}, {text: "What was found, and what it means"}],
        rows: kinds.map(({title, meaning, exhibit, format = formatNumber, rows}) => ({
          cells: [
            {text: title, link: exhibit},
            verdictCell(rows),
            {text: findings(rows, format, isAlone) || MISSING, detail: meaning}
          ]
        })),
        data: kinds.flatMap(({rows}) => rows)
      };
    }
  };
  const flags: TableExhibit = {
    name: "flags",
    kind: "table",
    scope: "chosen",
    folded: true,
    applies: (report) => report.checks.some(({verdict}) => verdict === "flag"),
    caption: () => "Each flag, with its reason.",
    render(report, view) {
      const kinds = checksOf(report, view, meanings)
        .map((kind) => ({...kind, rows: kind.rows.filter(({verdict}) => verdict === "flag")}))
        .filter(({rows}) => rows.length);
      if (!kinds.length) return "Nothing is flagged in these scenarios.";
      return {
        columns: [{text: "Scenario"}, {text: "Subject"}, {text: "Value", numeric: true}, {text: "Reason"}],
        rows: kinds.flatMap(({title, format = formatNumber, rows}) => [
          {heading: title},
          ...rows.map(({scenario, subject, value, note}) => ({
            cells: [
              Object.hasOwn(report.results, scenario)
                ? {...scenarioCell(report, scenario), detail: undefined}
                : {text: scenario || "All"},
              {text: subject || MISSING},
              {text: value === null ? MISSING : format(value)},
              {text: note}
            ]
          }))
        ]),
        data: kinds.flatMap(({rows}) => rows)
      };
    }
  };
  return [checks, flags];
}
