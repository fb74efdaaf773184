import type {MarkdownIt, StateCore, Token} from "markdown-it";
import {SEPARATOR} from "../text/cuts.js";
import {htmlAttributes, leadingBraces} from "./attributes.js";
import {setAttributes} from "./tokens.js";

const RAW = /^\{=(\w+)\}/;
const CHUNK = /^\{[a-z]\w*[\s,}]/i;
const UNSHOWN = /^\{comment\b|\b(echo|include)\s*=\s*F(ALSE)?\b|^(#|\/\/)\|\s*(echo|include):\s*false\b/m;

/** What follows code or a link in braces, and the blocks that are meant for other tools. */
export function rawSyntax(md: MarkdownIt): void {
  md.core.ruler.before("inline", "raw_html", rawHtml);
  md.core.ruler.after("inline", "inline_braces", inlineBraces);
  md.core.ruler.after("unread", "unshown", (state) => {
    state.tokens = state.tokens.filter((token) => !isUnshown(token));
  });
  md.renderer.rules.raw = () => "";
}

function rawHtml(state: StateCore): void {
  state.tokens = state.tokens.filter(({type, content}) => type !== "html_block" || content.trim() !== SEPARATOR);
  for (const token of state.tokens)
    if (token.type === "fence" && /^\{=html\d?\}/i.test(token.info.trim())) token.type = "html_block";
}

/** A chunk whose code its own tool would not show is as private as a comment. */
function isUnshown({type, info, content}: Token): boolean {
  const heading = info.trim();
  return type === "fence" && (RAW.test(heading) || (CHUNK.test(heading) && UNSHOWN.test(`${heading}\n${content}`)));
}

function inlineBraces({tokens}: StateCore): void {
  for (const {children} of tokens) {
    let link: Token | undefined;
    for (const [i, token] of children?.entries() ?? []) {
      const next = children![i + 1];
      if (token.type === "link_open") link = token;
      if (next?.type !== "text" || !/^(code_inline|link_close)$/.test(token.type)) continue;
      const [raw, format] = (token.type === "code_inline" && RAW.exec(next.content)) || [];
      const braces = leadingBraces(next.content);
      if (format) Object.assign(token, {type: /^html\d?$/i.test(format) ? "html_inline" : "raw", info: format});
      else if (braces) setAttributes(token.type === "link_close" ? link! : token, htmlAttributes(braces));
      next.content = next.content.slice(raw?.length ?? braces?.length ?? 0);
    }
  }
}
