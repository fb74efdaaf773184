import {distance} from "fastest-levenshtein";

const LONGEST_QUOTE = 60;
const LONGEST_LIST = 12;

/** A user's value inside a message: short, on one line, and with no character that could steer a terminal. */
export function quote(value: unknown): string {
  const text = printable(typeof value === "number" ? String(value) : (JSON.stringify(value) ?? "nothing"));
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

export function printable(text: string): string {
  return text.replace(/[\t\n]/g, " ").replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, "\ufffd");
}

export function listOf(items: readonly (string | number)[], conjunction = "and"): string {
  const shown = items.slice(0, LONGEST_LIST).map(String);
  if (items.length > LONGEST_LIST) shown.push(`${items.length - LONGEST_LIST} more`);
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} ${conjunction} ${shown.at(-1)}`;
}

/** Intl would do, but it is slow to start. */
export function grouped(value: number): string {
  return String(Number(value.toFixed(6))).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${grouped(count)} ${count === 1 ? noun : plural}`;
}

/** Sorted whole numbers as runs: "1914–1918 and 1940". */
export function runsOf(numbers: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const number of numbers) {
    const run = runs.at(-1);
    if (run && number === run[1] + 1) run[1] = number;
    else runs.push([number, number]);
  }
  return listOf(runs.map(([from, to]) => (from === to ? from : `${from}–${to}`)));
}

/** The choice that `word` is most likely a misspelling of, if any is close. */
export function nearest(word: string, choices: readonly string[]): string | undefined {
  const lower = word.slice(0, 200).toLowerCase();
  let best: string | undefined;
  let least = Math.max(1, Math.ceil(lower.length / 3)) + (lower.length > 3 ? 0.5 : 0.25);
  for (const choice of choices) {
    const other = choice.slice(0, 200).toLowerCase();
    const swapped = lower.length === other.length && [...lower].sort().join() === [...other].sort().join();
    const edits = distance(lower, other) - (swapped && lower !== other ? 1 : 0);
    if (edits < least && edits < Math.max(lower.length, other.length)) [best, least] = [choice, edits];
  }
  return best;
}

/** The mend for a name that is not among `choices`. */
export function suggest(word: string, choices: readonly string[], otherwise = "Remove it."): string {
  const near = nearest(word, choices);
  if (near !== undefined) return `Did you mean ${quote(near)}?`;
  return choices.length ? `Use ${listOf(choices.map(quote), "or")}.` : otherwise;
}

/** The years of some rows: "1982–1996 (3 years)". */
export function spanOf(rows: readonly {year: number}[]): string {
  const years = [...new Set(rows.map(({year}) => year))].sort((a, b) => a - b);
  return years.length < 2 ? String(years[0] ?? "no years") : `${years[0]}–${years.at(-1)} (${years.length} years)`;
}

export function sumOf<K extends string>(rows: readonly Record<K, number>[], key: K): number {
  return rows.reduce((sum, row) => sum + row[key], 0);
}
