import type {MarkdownIt, StateCore, StateInline, Token} from "markdown-it";

const SIGNS: Record<string, string> = {"---": "—", "--": "–", "...": "…"};

/** Pandoc's dashes, ellipses and quotation marks. A web address, like code and maths, stays as it was written. */
export function typographySyntax(md: MarkdownIt): MarkdownIt {
  // The library's own replacements would also turn "(c)" and "(r)" into signs.
  md.set({typographer: true}).disable("replacements");
  md.normalizeLinkText = (address) => address;
  md.inline.ruler.before("escape", "pandoc_escape", escape);
  md.core.ruler.before("smartquotes", "dashes", dashes);
  md.core.ruler.after("smartquotes", "lone_quotes", loneQuotes);
  return md;
}

/** Framework's anchor for "Hill's rule" is "hills-rule" only while the apostrophe is straight. */
export function straightAnchors(md: MarkdownIt): void {
  md.core.ruler.before("anchor", "straight_headings", (state) => curlHeadings(state, false));
  md.core.ruler.after("anchor", "curled_headings", (state) => curlHeadings(state, true));
}

/** `\ ` is a space that does not break, and a backslash that ends a paragraph is an empty line. */
function escape(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "\\") return false;
  const next = state.src[state.pos + 1] ?? "";
  const isCommand = /[a-z]/i.test(next);
  if (!isCommand && !/^(| |[^\p{ASCII}\p{L}\p{N}\p{Cs}])$/u.test(next)) return false;
  // A command of TeX stays in one piece, so that it can be warned of.
  if (!silent && next) state.pending += isCommand ? `\\${next}` : next.replace(" ", "\u00a0");
  if (!silent && !next) state.push("hardbreak", "br", 0);
  state.pos += 1 + next.length;
  return true;
}

function dashes({tokens}: StateCore): void {
  for (const {children} of tokens) {
    for (const [i, token] of children?.entries() ?? []) {
      if (token.type !== "text") continue;
      // It is ordinary text again once the quotation marks are set.
      if (children![i - 1]?.type === "link_open" && children![i - 1].info === "auto") token.type = "text_special";
      else token.content = token.content.replace(/---|--|\.\.\./g, (sign) => SIGNS[sign]);
    }
  }
}

/** The marks that have no partner, as in the '90s or a 4" harpoon. */
function loneQuotes({tokens}: StateCore): void {
  for (const token of tokens.flatMap(textsOf))
    token.content = token.content
      .replaceAll("'", "’")
      .replace(/(?<=^|[\s([])"(?=[\p{L}\p{N}])/gu, "“")
      .replaceAll('"', "”");
}

function curlHeadings({tokens}: StateCore, isCurled: boolean): void {
  for (const token of tokens.filter((_, i) => tokens[i - 1]?.type === "heading_open")) {
    const isWrittenStraight = token.content.includes("'");
    for (const text of isWrittenStraight ? textsOf(token) : []) {
      text.meta ??= {curled: text.content};
      text.content = isCurled ? (text.meta.curled as string) : text.content.replaceAll("’", "'");
    }
  }
}

function textsOf({children}: Token): Token[] {
  return children?.filter(({type}) => type === "text") ?? [];
}
