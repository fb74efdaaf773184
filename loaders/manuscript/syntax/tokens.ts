import type {StateBlock, StateCore, StateInline, Token} from "markdown-it";
import type {Manuscript} from "../type.js";
import type {Remarks} from "../remarks.js";
import type {Attributes} from "./attributes.js";

/** What the rules share while one report is parsed. */
export interface Syntax extends Manuscript {
  remarks: Remarks;
}

export function setAttributes(token: Token, attributes: Attributes): Token {
  for (const [name, value] of Object.entries(attributes)) if (value !== undefined) token.attrSet(name, value);
  return token;
}

/** Opens an element in a line. Its place in the source becomes its `data-line`. */
export function openInline(state: StateInline, tag: string, attributes: Attributes): Token {
  return Object.assign(setAttributes(state.push(`${tag}_open`, tag, 1), attributes), {meta: {offset: state.pos}});
}

/** Writes an element around a stretch of the source, which is read as Markdown. */
export function wrapInline(state: StateInline, tag: string, attributes: Attributes, from = 0, to = from): void {
  const {pos, posMax} = state;
  openInline(state, tag, attributes);
  Object.assign(state, {pos: from, posMax: to});
  if (to > from) state.md.inline.tokenize(state);
  Object.assign(state, {pos, posMax});
  state.push(`${tag}_close`, tag, -1);
}

/** The tokens of an element around others. */
export function element(state: StateCore, tag: string, attributes: Attributes, ...content: Token[]): Token[] {
  const open = setAttributes(new state.Token(`${tag}_open`, tag, 1), attributes);
  return [open, ...content, new state.Token(`${tag}_close`, tag, -1)];
}

/** Markdown that is still to be read, from a line of the file. */
export function inlineToken(state: StateCore, content: string, line: number): Token {
  return Object.assign(new state.Token("inline", "", 0), {content, children: [], map: [line - 1, line]});
}

/** A line of the source, without its indent. */
export function lineText(state: StateBlock, line: number): string {
  return state.src.slice(state.bMarks[line] + state.tShift[line], state.eMarks[line]);
}

/** Gives the line at an offset in a text that starts on line `first`. It is quick for offsets that rise. */
export function lineCounter(text: string, first = 1): (offset: number) => number {
  let [line, counted] = [first, 0];
  return (offset) => {
    for (; counted < offset; ++counted) if (text[counted] === "\n") ++line;
    for (; counted > Math.max(0, offset); --counted) if (text[counted - 1] === "\n") --line;
    return line;
  };
}

/** Gives each token that has a place in a line the number of that line. */
export function locate(state: StateCore): void {
  let first = 1;
  for (const token of state.tokens) {
    if (token.map) first = token.map[0] + 1;
    if (token.meta?.offset !== undefined) token.attrSet("data-line", String(first));
    const lineAt = lineCounter(token.content, first);
    for (const child of token.children ?? []) {
      if (String(child.attrGet("href")).startsWith("#")) child.attrSet("data-line", String(first));
      if (typeof child.meta?.offset === "number") child.attrSet("data-line", String(lineAt(child.meta.offset)));
    }
  }
}

export function lineOfToken(token: Token): number | undefined {
  return Number(token.attrGet("data-line")) || undefined;
}
