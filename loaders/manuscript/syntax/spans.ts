import type {MarkdownIt, StateInline} from "markdown-it";
import {htmlAttributes, leadingBraces} from "./attributes.js";
import {wrapInline} from "./tokens.js";

const SCRIPT = /([~^])(?:\\.|(?!\1)[^\s\\]){1,200}\1(?!\1)/y;
const ONE_TERM = /^.[-+−]?[\p{L}\p{N}*†‡]+(?:[.,/][\p{L}\p{N}]+)*(?:[-+−]\d+)?\+?.$/u;

/** `[words]{.smallcaps}`, `km^2^` and `N~min~`. */
export function spanSyntax(md: MarkdownIt): void {
  md.inline.ruler.before("link", "span", span);
  md.inline.ruler.after("strikethrough", "script", script);
}

function span(state: StateInline, silent: boolean): boolean {
  if (silent || state.src[state.pos] !== "[") return false;
  const end = state.md.helpers.parseLinkLabel(state, state.pos, false);
  const braces = end > 0 && leadingBraces(state.src.slice(end + 1, state.posMax));
  if (!braces) return false;
  wrapInline(state, "span", htmlAttributes(braces), state.pos + 1, end);
  state.pos = end + 1 + braces.length;
  return true;
}

function script(state: StateInline, silent: boolean): boolean {
  SCRIPT.lastIndex = state.pos;
  const [whole, mark] = SCRIPT.exec(state.src) ?? [];
  if (silent || !whole || state.pos + whole.length > state.posMax) return false;
  // Under Pandoc's rule, a^2+b^2 and ~5-~6 would change their meaning.
  if (!ONE_TERM.test(whole) && /[\p{L}\p{N}({$]/u.test(state.src[state.pos + whole.length] ?? "")) return false;
  wrapInline(state, mark === "^" ? "sup" : "sub", {}, state.pos + 1, state.pos + whole.length - 1);
  state.pos += whole.length;
  return true;
}
