// When a table lacks a column, the message guesses what the table calls it. Only the message does: the reader never guesses.
import {DEFAULT_LEVEL} from "../cv.js";
import {oneLine} from "../merge.js";
import {own, settingName} from "../settings.js";
import {listOf, nearest, quote} from "../wording.js";
import {isMissing} from "./cells.js";
import {isAncillary, isCalled, statedLevel, WORDS, wordsOf} from "./headings.js";
import {isNumeric} from "./numbers.js";
import type {Table} from "./table.js";
import {looksLikeTime, parseTime} from "./year-cells.js";

/** These can be told by their cells, where their names say nothing. */
const NUMBERS = ["value", "count", "effort", "captures", "age"];

const SAMPLE_ROWS = 200;

/** Reports the `missing` columns in one fault. With `choices`, one of those sets of columns is missing too. */
export function refuseMissing(
  table: Table,
  missing: string[],
  choices: string[][] | undefined,
  taken: number[],
  listed: string[] = []
): undefined {
  const {context, path, settings, layout} = table;
  const guesser = new Guesser(table, taken);
  const guesses = new Map<string, number | undefined>();
  for (const name of missing) guesses.set(name, guesser.byName(name));
  for (const name of missing) guesses.set(name, guesses.get(name) ?? guesser.byCells(name));
  const chosen = choices?.find((names) => guesser.tryAll(names, guesses));

  const lacking = [...missing.map((name) => quote(table.heading(name))), ...(choices ? [choiceText(choices)] : [])];
  const named = missing.find((name) => own(settings.names, name) !== undefined);
  const noun = layout.isTurned ? "row" : "column";
  const near =
    lacking.length === 1 && missing.length
      ? nearest(table.heading(missing[0]), layout.names.filter(Boolean))
      : undefined;
  const hint = !near
    ? table.contents()
    : named
      ? `Did you mean ${quote(near)}?`
      : `If ${quote(near)} is meant, rename it ${quote(missing[0])}.`;
  const unguessed = missing.filter((name) => guesses.get(name) === undefined);
  const unlisted = listed.filter((name) => !table.columnsHeaded(table.heading(name)).length);
  const series = guesser.otherSeries().map((column) => layout.names[column]);
  const advice = [
    hint,
    unlisted.length && series.length
      ? `It has no ${listOf(unlisted.map(quote), "or")} either, but has numbers under ${listOf(series.map(quote))}.`
      : "",
    unguessed.length
      ? `Add ${listOf(unguessed.map(quote))}${path.length ? ", or say under names what the table calls it" : ""}.`
      : "",
    choices && !chosen
      ? `Add one, or name it or a second table that has it, as in "names: {${choices[0][0]}: {file: NAME.csv, column: NAME}}".`
      : "",
    path.length && !unguessed.length && guesses.size ? offer(table, guesses, guesser, !choices || Boolean(chosen)) : ""
  ];
  const mend = advice.filter(Boolean).join(" ");
  if (!named) return table.fault(layout.line, `The header has no ${noun} ${lacking.join(", and no ")}.`, mend);
  const problem = `${settings.file} has no ${noun} ${lacking.join(", and no ")}, which ${settingName(path)} needs.`;
  return context.fault([...path, "names", named], problem, mend);
}

function choiceText(choices: string[][]): string {
  const [first, ...others] = choices.map((names) => names.map(quote).join(" and "));
  return `${first} (nor ${others.join(", nor ")})`;
}

/** It ends with the line to paste, and so with no full stop. */
function offer(table: Table, guesses: Map<string, number | undefined>, guesser: Guesser, isEnough: boolean): string {
  const {names: headings, rows} = table.layout;
  const entries = [...guesses].map(([name, column]) => [name, headings[column!]]);
  const names = {...table.settings.names, ...Object.fromEntries(entries)};
  const rivals = guesses.has("value") ? guesser.otherSeries() : [];
  const year = guesses.get("year") ?? table.layout.key;
  const hasSeasons =
    !table.settings.season &&
    rows.slice(0, SAMPLE_ROWS).some(({cells}) => parseTime(cells[year] ?? "")?.form === "season");
  const limits = entries.filter(([name]) => ["lower", "upper", "interval"].includes(name));
  const level = statedLevel(limits.map(([, heading]) => heading));
  return [
    level && level !== DEFAULT_LEVEL && !("level" in table.settings) ? `Its limits need "level: ${level}".` : "",
    rivals.length
      ? `The value could also be ${listOf(
          rivals.map((column) => quote(headings[column])),
          "or"
        )}.`
      : "",
    hasSeasons ? 'Its seasons need "season: first" or "season: second".' : "",
    `${isEnough ? "To read it as it is" : "For the rest"}, check this line and put it beside its file in assessment.yaml: names: ${oneLine(names)}`
  ]
    .filter(Boolean)
    .join(" ");
}

class Guesser {
  private readonly free: Set<number>;

  constructor(
    private readonly table: Table,
    taken: number[]
  ) {
    const {names} = table.layout;
    this.free = new Set([...names.keys()].filter((column) => names[column] && !taken.includes(column)));
  }

  byName(name: string): number | undefined {
    const {names} = this.table.layout;
    const free =
      name === "year"
        ? this.times()
        : name === "age"
          ? this.numbers()
          : NUMBERS.includes(name)
            ? this.otherSeries()
            : [...this.free];
    const near = nearest(
      this.table.heading(name),
      free.map((column) => names[column])
    );
    const misspelt =
      this.table.heading(name).length > 3 || this.table.heading(name) !== name
        ? free.filter((column) => names[column] === near)
        : [];
    const called = (own(WORDS, name) ?? []).flatMap((words) =>
      free.filter((column) => words.test(wordsOf(names[column])))
    );
    return this.take([...misspelt, ...called][0]);
  }

  byCells(name: string): number | undefined {
    return this.take(name === "year" ? this.times()[0] : NUMBERS.includes(name) ? this.otherSeries()[0] : undefined);
  }

  /** Guesses each of a set of columns, or none. In a wide table, a series' own lie just after it. */
  tryAll(names: string[], guesses: Map<string, number | undefined>): boolean {
    const value = guesses.get("value") ?? this.table.columnsHeaded(this.table.heading("value"))[0] ?? 0;
    const order = [...this.free].sort((a, b) => Number(a < value) - Number(b < value) || a - b);
    const found = names.map((name) => order.find((column) => isCalled(this.table.layout.names[column], name)));
    if (found.includes(undefined) || new Set(found).size < names.length) return false;
    for (const [i, name] of names.entries()) guesses.set(name, this.take(found[i]));
    return true;
  }

  /** The columns of numbers that are left, and that are not named as a label or an uncertainty. */
  otherSeries(): number[] {
    return this.numbers().filter((column) => !isAncillary(this.table.layout.names[column]));
  }

  private numbers(): number[] {
    return [...this.free].filter((column) => this.holds(column, isNumeric));
  }

  private times(): number[] {
    return [...this.free].filter((column) => this.holds(column, looksLikeTime));
  }

  private holds(column: number, test: (cell: string | number) => boolean): boolean {
    const cells = this.table.layout.rows
      .slice(0, SAMPLE_ROWS)
      .map(({cells}) => cells[column] ?? "")
      .filter((cell) => !isMissing(cell));
    return cells.filter(test).length * 2 > cells.length;
  }

  private take(column: number | undefined): number | undefined {
    if (column !== undefined) this.free.delete(column);
    return column;
  }
}
