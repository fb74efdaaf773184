import {LIMITS} from "./limits.js";

/** One `@TYPE{KEY, …}` of a BibTeX file. An abbreviation has the type "string". */
export interface Entry {
  type: string;
  key: string;
  /** What follows the key, without the closing brace. */
  fields: string;
  line: number;
  /** Why it cannot be read, which matters only if it is cited. */
  flaw?: string;
}

const NEXT_ENTRY = /\n[ \t]*@\w+\s*[{(]\s*[^\s,={}]*\s*[,=]/g;
const STRAY_FIELD = /\s*,?\s*[a-z][\w-]*\s*=\s*[{"\w]/iy;

/** Cuts a file into entries, so that only those that are cited need be read, and each has a line. */
export function splitBibtex(text: string): Entry[] {
  const entries: Entry[] = [];
  const starts = /^[ \t]*%.*|@[ \t]*(\w+)\s*([{(])/gm;
  let [line, counted, next] = [1, 0, 0];
  for (let start; (start = starts.exec(text));) {
    if (!start[1]) continue;
    line += text.slice(counted, start.index).split("\n").length - 1;
    counted = start.index;
    const [type, from] = [start[1].toLowerCase(), starts.lastIndex];
    // An entry that is never closed must not take the next with it. A comment may hold entries.
    NEXT_ENTRY.lastIndex = from;
    if (next < from) next = NEXT_ENTRY.exec(text)?.index ?? text.length;
    const rest = text.slice(from, type === "comment" ? undefined : next);
    const {end, depth} = closing(rest, start[2] === "(" ? ")" : "}");
    starts.lastIndex = end < 0 ? next : from + end;
    if (type === "comment" || type === "preamble") continue;
    const [, key, fields] = /^\s*([^\s,=]*)\s*,?([^]*)$/.exec(end < 0 ? rest : rest.slice(0, end))!;
    STRAY_FIELD.lastIndex = end + 1;
    const flaw =
      (depth > LIMITS.depth && `has more than ${LIMITS.depth} braces, one inside another`) ||
      (end < 0 && "is never closed") ||
      (STRAY_FIELD.test(rest) && "is closed before its last field");
    entries.push({type, key, fields, line, ...(flaw && {flaw})});
  }
  return entries;
}

/** Where an entry ends, and how deep its braces go. */
function closing(text: string, closer: string): {end: number; depth: number} {
  let [depth, deepest, isQuoted] = [0, 0, false];
  for (let i = 0; i < text.length; ++i) {
    if (depth === 0 && text[i] === closer && !(isQuoted && closer === ")")) return {end: i, depth: deepest};
    if (depth === 0 && text[i] === '"') isQuoted = !isQuoted;
    depth += Number(text[i] === "{") - Number(text[i] === "}");
    deepest = Math.max(deepest, depth);
  }
  return {end: -1, depth: deepest};
}

/** An entry's fields with a 0 for each value in braces or quotes, and no comments. */
export function outline({fields}: Entry): string {
  let text = fields;
  while (/\{[^{}]*\}/.test(text)) text = text.replace(/\{[^{}]*\}/g, "0");
  return text.replace(/"[^"]*"|%.*/g, (part) => (part[0] === "%" ? "" : "0"));
}
