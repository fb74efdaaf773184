import markdownIt, {type MarkdownIt, type StateCore, type StateInline} from "markdown-it";
import type {Manuscript} from "../type.js";
import type {Remarks} from "../remarks.js";
import {blockSyntax} from "./blocks.js";
import {captionSyntax} from "./captions.js";
import {citationSyntax} from "./citations.js";
import {footnoteSyntax} from "./footnotes.js";
import {listSyntax} from "./lists.js";
import {mathsSyntax} from "./maths.js";
import {pipeSyntax} from "./pipes.js";
import {rawSyntax} from "./raw.js";
import {spanSyntax} from "./spans.js";
import {titleBlockSyntax} from "./title-block.js";
import {locate, type Syntax} from "./tokens.js";
import {straightAnchors, typographySyntax} from "./typography.js";
import {unreadSyntax} from "./unread.js";

/** Text without one of these has nothing for `phraseReader` to do. */
const PHRASE = /[@$]|\[\^|\^\[|\\(eq|auto)?ref\{/;

/**
 * A plugin that teaches markdown-it Pandoc's syntax for papers, for one report. It writes plain HTML, in which `data-`
 * attributes mark what can be settled only when the whole report is known.
 */
export function manuscriptSyntax(manuscript: Manuscript, remarks: Remarks): (md: MarkdownIt) => MarkdownIt {
  const syntax: Syntax = {...manuscript, remarks};
  return (md) => {
    md.core.ruler.push("locate", locate);
    md.core.ruler.push("html_phrases", (state) => htmlPhrases(state, phraseReader(manuscript, remarks, true)));
    const plugins = [
      mathsSyntax,
      citationSyntax,
      footnoteSyntax,
      spanSyntax,
      blockSyntax,
      captionSyntax,
      pipeSyntax,
      titleBlockSyntax,
      listSyntax,
      typographySyntax,
      straightAnchors,
      unreadSyntax,
      rawSyntax
    ];
    for (const plugin of plugins) plugin(md, syntax);
    return md;
  };
}

type Reader = (text: string, line: number | undefined) => string;
type PhraseReader = (text: string, line: number | undefined) => string | undefined;

/** Reads maths, citations, references and footnotes in text that is otherwise plain. It gives HTML, if it finds any. */
export function phraseReader(manuscript: Manuscript, remarks: Remarks, hasEntities = false): PhraseReader {
  const md = markdownIt("zero").enable(hasEntities ? ["entity"] : []);
  const read = readerOf(md, [], {...manuscript, remarks});
  md.inline.ruler.push("plain_sign", plainSign);
  return (text, line) => (PHRASE.test(text) ? read(text, line) : undefined);
}

/** Reads all that a sentence may hold, but for cells. */
export function inlineReader(manuscript: Manuscript, remarks: Remarks): Reader {
  const md = markdownIt({html: true, linkify: true});
  // As Framework's own, older, parser finds addresses.
  md.linkify.set({fuzzyLink: false, fuzzyEmail: false, urlAuth: true});
  return readerOf(md, [spanSyntax, typographySyntax], {...manuscript, remarks});
}

function readerOf(md: MarkdownIt, plugins: ((md: MarkdownIt) => unknown)[], syntax: Syntax): Reader {
  md.core.ruler.push("locate", (state) => {
    const line = state.env.line as number;
    state.tokens[0].map = [line - 1, line];
    locate(state);
  });
  for (const plugin of [mathsSyntax, citationSyntax, footnoteSyntax, ...plugins]) plugin(md, syntax);
  return (text, line) => md.renderInline(text, {line: line ?? NaN});
}

function plainSign(state: StateInline, silent: boolean): boolean {
  if (!/^\\[@$]/.test(state.src.slice(state.pos, state.pos + 2))) return false;
  if (!silent) state.pending += state.src[state.pos + 1];
  state.pos += 2;
  return true;
}

/** Markdown leaves a block of HTML alone, but a table with merged cells needs its symbols and sources too. */
function htmlPhrases({tokens}: StateCore, read: PhraseReader): void {
  let line = 1;
  for (const token of tokens) {
    // Framework cuts a block that holds cells into parts, and forgets its lines.
    line = token.map ? token.map[0] + 1 : line;
    const parts = [token, ...(token.children ?? [])].filter(({type}) => type === "html_block");
    const whole = parts.map(({content}) => content).join("");
    if (!/<(td|th|caption|figcaption)\b/i.test(whole) || /<(script|style|svg|pre|code)\b|<!--/i.test(whole)) continue;
    let isInTag = false;
    for (const part of parts) {
      part.content = part.content.replace(/<(?=[a-z/])|>|(?:[^<>]|<(?![a-z/]))+/gi, (text, offset) => {
        if (text === "<" || text === ">") isInTag = text === "<";
        if (isInTag || text === ">") return text;
        return read(text, line + part.content.slice(0, offset).split("\n").length - 1) ?? text;
      });
    }
  }
}
