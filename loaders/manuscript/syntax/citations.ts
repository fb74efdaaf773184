import type {MarkdownIt, StateCore, StateInline} from "markdown-it";
import {suggestNames} from "../../../src/components/page/names.js";
import {parseLabel} from "../labels.js";
import {lineOfToken, openInline, type Syntax, wrapInline} from "./tokens.js";

/** As in Pandoc, a key may hold punctuation but not end with it, unless it is in braces. */
export const KEY = /(?<![\p{L}\p{N}_\\/])(-?)@(?:\{([^{}\s]+)\}|([\p{L}\p{N}_](?:[:.#$%&+?<>~/-]?[\p{L}\p{N}_])*))/u;

const KEY_HERE = new RegExp(KEY, "uy");
const TEX_REFERENCE = /\\@ref\(([^()\s]+)\)|\\(ref|eqref|autoref)\{([^{}]+)\}/y;

/** One `@key`, and where its part of the brackets starts and ends. */
interface Mention {
  key: string;
  isBare: boolean;
  from: number;
  start: number;
  end: number;
  to: number;
}

/** Citations, and references to what is numbered, which share the `@`. */
export function citationSyntax(md: MarkdownIt, {bibliography, remarks}: Syntax): void {
  const isReference = ({key}: Mention): boolean => Boolean(parseLabel(key).kind) && !bibliography?.sources.has(key);

  function mentionOf(found: RegExpExecArray, offset: number, from?: number, to?: number): Mention {
    const start = offset + found.index;
    // Japanese puts no space after a key.
    const latin = /^[\w:.-]*\w(?=[\u3000-\u9fff])/.exec(found[3] ?? "")?.[0];
    const key = found[2] ?? (latin && !bibliography?.sources.has(found[3]) ? latin : found[3]);
    const end = start + found[0].length - (found[2] ? 0 : found[3].length - key.length);
    return {key, isBare: found[1] === "-", from: from ?? start, start, end, to: to ?? end};
  }

  function writeReference(state: StateInline, {key, isBare}: Mention): void {
    wrapInline(state, "a", {"data-ref": key, "data-form": isBare ? "number" : undefined});
  }

  function writeCitation(state: StateInline, mentions: Mention[], form?: string): void {
    openInline(state, "span", {class: "citation", "data-form": form});
    for (const {key, isBare, from, start, end, to} of mentions) {
      openInline(state, "span", {"data-cite": key, "data-form": isBare ? "year" : undefined});
      wrapInline(state, "span", {}, from, start);
      wrapInline(state, "span", {}, end, to);
      state.push("span_close", "span", -1);
    }
    state.push("span_close", "span", -1);
  }

  /** `@key`, perhaps with a page in brackets after it. */
  function inText(state: StateInline, silent: boolean): boolean {
    // While it looks for the end of a link, markdown-it must find the same brackets as without this rule.
    if (silent || isInLink(state)) return false;
    KEY_HERE.lastIndex = state.pos;
    const found = KEY_HERE.exec(state.src.slice(0, state.posMax));
    const mention = found && mentionOf(found, 0);
    if (!mention || !(isReference(mention) || bibliography)) return false;
    if (isReference(mention)) {
      writeReference(state, mention);
      state.pos = mention.end;
      return true;
    }
    const [suffix = ""] = /^ ?\[[^[\]@^]+\](?![([{])/.exec(state.src.slice(mention.end, state.posMax)) ?? [];
    const inside = suffix && {end: mention.end + suffix.indexOf("[") + 1, to: mention.end + suffix.length - 1};
    writeCitation(state, [{...mention, ...inside}], mention.isBare ? undefined : "narrative");
    state.pos = mention.end + suffix.length;
    return true;
  }

  /** `[see @a, p. 3; @b]`, or `[@fig-a; @fig-b]`. */
  function bracketed(state: StateInline, silent: boolean): boolean {
    if (silent || state.src[state.pos] !== "[" || isInLink(state)) return false;
    const close = md.helpers.parseLinkLabel(state, state.pos, false);
    if (close < 0) return false;
    const inside = state.src
      .slice(state.pos + 1, close)
      .replace(/`[^`]*`|\$\{[^}]*\}|\[[^]*\]/g, (code) => "x".repeat(code.length));
    const mentions: Mention[] = [];
    let from = state.pos + 1;
    for (const part of inside.split(";")) {
      const found = KEY.exec(part);
      if (found) mentions.push(mentionOf(found, from, from, from + part.length));
      else if (mentions.length > 0) mentions.at(-1)!.to = from + part.length;
      else return false;
      from += part.length + 1;
    }
    if (mentions.every(isReference)) {
      for (const [i, mention] of mentions.entries()) {
        const before = state.src.slice(mention.from, mention.start);
        // As in Quarto, [Fig. @fig-a] puts its own word before the number.
        const isBare =
          mention.isBare || /^\s*(figs?|figures?|tabs?|tables?|eqn?s?|equations?|secs?|sections?)\.?\s*$/i.test(before);
        if (i > 0) state.pending += i < mentions.length - 1 ? "," : " and";
        if (i > 0 && !/^\s/.test(before)) state.pending += " ";
        wrapInline(state, "span", {}, mention.from, mention.start);
        writeReference(state, {...mention, isBare});
        wrapInline(state, "span", {}, mention.end, mention.to);
      }
    } else if (bibliography) {
      writeCitation(state, joinReferences(mentions));
    } else {
      return false;
    }
    state.pos = close + 1;
    return true;
  }

  /** In `[@a; see @fig-b]`, the figure becomes part of the words around the citation. */
  function joinReferences(mentions: Mention[]): Mention[] {
    const cited = mentions.filter((mention) => !isReference(mention));
    return cited.map((mention, i) => ({
      ...mention,
      from: i === 0 ? mentions[0].from : mention.from,
      to: i + 1 < cited.length ? cited[i + 1].from - 1 : mentions.at(-1)!.to
    }));
  }

  function checkKeys({tokens}: StateCore): void {
    for (const token of tokens.flatMap(({children}) => children ?? [])) {
      const key = token.attrGet("data-cite") as string | null;
      // A bibliography that could not be read has had its fault.
      if (key === null || bibliography!.sources.has(key) || !bibliography!.isWhole) continue;
      const mend = `${suggestNames(key, [...bibliography!.sources.keys()])} Write \\@ for a plain @.`;
      remarks.faults.push({line: lineOfToken(token), problem: `The bibliography has no key "${key}".`, mend});
    }
  }

  md.inline.ruler.before("escape", "tex_reference", texReference);
  md.inline.ruler.after("link", "citation", bracketed);
  md.inline.ruler.after("citation", "citation_in_text", inText);
  md.core.ruler.push("citation_keys", checkKeys);
}

function isInLink(state: StateInline): boolean {
  return Reflect.get(state, "linkLevel") > 0;
}

/** LaTeX's `\ref{…}` and bookdown's `\@ref(…)`, which give the number alone. */
function texReference(state: StateInline, silent: boolean): boolean {
  TEX_REFERENCE.lastIndex = state.pos;
  const [whole, bookdown, command, label = bookdown] = TEX_REFERENCE.exec(state.src) ?? [];
  if (!whole) return false;
  const form = command === "eqref" || bookdown?.startsWith("eq:") ? "bracketed" : "number";
  if (!silent) wrapInline(state, "a", {"data-ref": label, "data-form": command === "autoref" ? undefined : form});
  state.pos += whole.length;
  return true;
}
