import type {Question} from "./messages.js";

/** The question in a URL's query. Changes that are not JSON are passed on as text, for the worker to refuse. */
export function readQuestion(query: string, baseCase: string): Question {
  const parameters = new URLSearchParams(query);
  const scenario = parameters.get("scenario") ?? baseCase;
  const text = parameters.get("changes") ?? "{}";
  try {
    return {scenario, changes: JSON.parse(text)};
  } catch {
    return {scenario, changes: text};
  }
}

export function writeQuestion({scenario, changes}: Question): string {
  return `?${new URLSearchParams({scenario, ...(!isUnchanged(changes) && {changes: JSON.stringify(changes)})})}`;
}

export function isUnchanged(changes: unknown): boolean {
  return JSON.stringify(changes) === "{}";
}
