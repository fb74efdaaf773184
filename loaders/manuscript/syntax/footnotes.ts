import type {MarkdownIt, StateInline} from "markdown-it";
import footnotes from "markdown-it-footnote";
import {wrapInline} from "./tokens.js";

/** `[^label]` with its definition, and `^[a note]`. Notes stay where they are written, so that none is dropped. */
export function footnoteSyntax(md: MarkdownIt): void {
  // The library finds the definitions. It would also remove those that are unused, and number the rest too soon.
  md.use(footnotes).disable(["footnote_inline", "footnote_ref", "footnote_tail"]);
  md.inline.ruler.before("link", "note", note);
  md.renderer.rules.footnote_reference_open = (tokens, index) => {
    const line = (tokens[index + 1].map?.[0] ?? -1) + 1;
    return `<div data-note="${md.utils.escapeHtml(tokens[index].meta!.label as string)}" data-line="${line}">`;
  };
  md.renderer.rules.footnote_reference_close = () => "</div>\n";
}

function note(state: StateInline, silent: boolean): boolean {
  const {src, pos} = state;
  if (silent) return false;
  if (src.startsWith("^[", pos)) {
    const end = state.md.helpers.parseLinkLabel(state, pos + 1, false);
    if (end < 0) return false;
    wrapInline(state, "span", {"data-note": ""}, pos + 2, end);
    state.pos = end + 1;
    return true;
  }
  const [whole, label] = (src.startsWith("[^", pos) && /^\[\^([^\s[\]]+)\]/.exec(src.slice(pos, state.posMax))) || [];
  if (!whole) return false;
  wrapInline(state, "sup", {"data-note-ref": label});
  state.pos += whole.length;
  return true;
}
