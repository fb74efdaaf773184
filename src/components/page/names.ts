import {closest, distance} from "fastest-levenshtein";

const MOST_NAMES_LISTED = 30;

/** A mistake in an author's call. `quoted` is the text at fault, which locates its line. */
export class CallError extends Error {
  override name = "CallError";
  constructor(
    readonly problem: string,
    readonly mend: string,
    readonly quoted?: string
  ) {
    super(`${problem} ${mend}`);
  }
}

/** Returns the name if it is one of those known, and otherwise says which would do. */
export function knownName(name: unknown, known: readonly string[], what: string): string {
  if (typeof name === "string" && known.includes(name)) return name;
  const text = String(name);
  throw new CallError(`There is no ${what} "${text}".`, suggestNames(text, known), text);
}

export function suggestNames(name: string, known: readonly string[]): string {
  if (known.length === 0) return "Remove it, as there are none to choose from.";
  const nearest = closest(name, known);
  const guess = distance(name, nearest) <= Math.max(2, name.length / 3) ? `Did you mean "${nearest}"? ` : "";
  const more = known.length > MOST_NAMES_LISTED ? ` and ${known.length - MOST_NAMES_LISTED} more` : "";
  return `${guess}Use one of: ${known.slice(0, MOST_NAMES_LISTED).join(", ")}${more}.`;
}

/** A misspelt option would otherwise be ignored, and the base case quoted in place of the scenario that was meant. */
export function checkOptions<T extends object>(options: T, known: readonly (keyof T & string)[]): T {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    const mend = `Write them in braces, as in {${known[0]}: …}.`;
    throw new CallError(`${JSON.stringify(options)} is not a set of options.`, mend);
  }
  for (const key of Object.keys(options)) knownName(key, known, "option");
  return options;
}

export function listOf(names: string | readonly string[]): string[] {
  return Array.isArray(names) ? [...names] : [names as string];
}
