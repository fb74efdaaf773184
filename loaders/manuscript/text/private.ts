// What is private is cut from the text before Markdown reads it, so that no later step can publish it.
import {isMap, parseDocument} from "yaml";
import {LIMITS} from "../limits.js";
import type {Remark} from "../remarks.js";
import {type Braces, divisionBraces, leadingBraces} from "../syntax/attributes.js";
import {CONDITIONAL_CLASS, type Edition, isConditional, isShown} from "./conditions.js";
import {type Cut, type KeptLine, keptLines} from "./cuts.js";

const COMMENTS: Record<string, RegExp> = {
  "<!--": /-->/g,
  // As a word processor leaves them.
  "<!–": /[-–—]>/g,
  "<!—": /[-–—]>/g,
  "{>>": /<<\}/g,
  "\\begin{comment}": /\\end\{comment\}/g,
  "\\iffalse": /\\fi\b/g
};

/** What may stand before a block on its line: the marks of quotations, lists and notes. */
const LEAD = String.raw`^[ \t>]*(?:(?:[-+*:~]|\(?\w{1,9}[.)]|\[\^[^\]\s]+\]:)[ \t]+){0,9}`;
const TEMPLATE = /\b(?:html|svg)`[^`]*`/g;
const MARKS = {
  comment: String.raw`<!--|<![–—]|\{>>|\\begin\{comment\}|\\iffalse\b`,
  escaped: String.raw`\\[^a-z\n]`,
  fence: `${LEAD}(?:\`{3,}[^\`\n]*|~{3,}.*)$`,
  division: `${LEAD}:{3,}.*`,
  metadata: String.raw`(?<=\n[ \t]*\n|(?<![^]))---[ \t]*\n(?=\S)`,
  cell: String.raw`\$(?=\{)`,
  code: "`+",
  tag: String.raw`</?[a-z][\w-]*(?=[\s/>])`,
  bracket: String.raw`[[\]]|\n(?=[ \t]*\n)`,
  misplaced: String.raw`(?<!\$)\{(?:[^{}\n]*\s)?\.(?:content-hidden|content-visible|hidden)(?=[\s}])`
};
const MARK = Object.entries(MARKS).map(([name, pattern]) => `(?<${name}>${pattern})`);

const ATTRIBUTE = /\s+([\w:.-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'<>]+)))?/gy;
const BLOCK_END = String.raw`\n[ \t>]*(?:\n|:::|\`\`\`)`;
const GROUP = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}`;
const HALF_OPEN = /^\[[^[\]()\n,]*,[^[\]()\n,]*\)/;
const CELL = new RegExp(GROUP, "y");
const MACRO = new RegExp(
  String.raw`\\(?:(?:re)?newcommand|DeclareMathOperator|def)\*?\s*\{?\\[a-zA-Z]+\}?(?:\[\d\]|#\d)*\s*${GROUP}`,
  "g"
);

/** A doubt about where private text ends. */
class Refusal extends Error {
  constructor(
    readonly at: number,
    readonly problem: string,
    readonly mend: string
  ) {
    super(problem);
  }
}

/** A text less its comments and hidden blocks. After a fault, nothing of it is left. */
export function publicLines(text: string, edition: Edition): {lines: KeptLine[]; fault?: Remark; metadata: number[]} {
  const lineAt = (at: number): number => text.slice(0, at).split("\n").length;
  try {
    const {cuts, metadata} = privateParts(text, edition);
    return {lines: keptLines(text, cuts), metadata: metadata.map(lineAt)};
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return {lines: [], fault: {line: lineAt(error.at), problem: error.problem, mend: error.mend}, metadata: []};
  }
}

function privateParts(text: string, edition: Edition): {cuts: Cut[]; metadata: number[]} {
  const marks = new RegExp(MARK.join("|"), "gmi");
  const cuts: Cut[] = [];
  const metadata: number[] = [];
  const divisions: {from: number; fate: "kept" | "unwrapped" | "cut"}[] = [];
  let brackets: number[] = [];
  let element: {name: string; from: number; depth: number} | undefined;
  let isFenceOpen = false;
  let [cellEnd, markupEnd] = [0, 0];

  /** A cut takes in those that it holds. */
  function cut(from: number, to: number, by?: string): void {
    while (cuts.length > 0 && cuts.at(-1)!.to > from) from = Math.min(from, cuts.pop()!.from);
    cuts.push({from, to, by});
    marks.lastIndex = to;
  }

  function endOf(pattern: RegExp, from = marks.lastIndex): number | undefined {
    pattern.lastIndex = from;
    return pattern.test(text) ? pattern.lastIndex : undefined;
  }

  function hides(braces: Braces | undefined, at: number): boolean {
    try {
      return Boolean(braces && isConditional(braces) && !isShown(braces, edition));
    } catch (error) {
      throw new Refusal(at, (error as Error).message, "Use when-format, when-meta, unless-format or unless-meta.");
    }
  }

  /** In code, the lines keep their places. */
  function cutFromMarkup(markup: string, at: number): void {
    for (const {0: comment, index} of markup.matchAll(/<!--[^]*?(?:-->|$)/g)) {
      if (!comment.endsWith("-->")) throw unclosedComment("<!--", at + index);
      cuts.push({from: at + index, to: at + index + comment.length, by: comment.replace(/[^\n]/g, "")});
    }
  }

  const readers: Record<keyof typeof MARKS, (mark: string, at: number) => void> = {
    escaped() {},

    cell() {
      cellEnd = Math.max(cellEnd, endOf(CELL) ?? 0);
    },

    comment(mark, at) {
      const end = endOf(COMMENTS[mark.toLowerCase()], at + 2);
      if (!end) throw unclosedComment(mark, at);
      cut(at, end);
    },

    fence(mark, at) {
      const [, lead, sign, info] = /^(.*?)(`{3,}|~{3,})\s*(.*)$/.exec(mark)!;
      const start = marks.lastIndex;
      const closer = new RegExp(String.raw`\n[ \t>]{0,${lead.length + 3}}${sign[0]}{${sign.length},}[ \t]*$`, "gm");
      const end = isFenceOpen ? undefined : endOf(closer);
      // Markdown shows all the rest as code, which must not bring the comments back.
      if (!end) return void (isFenceOpen = true);
      marks.lastIndex = end;
      const code = text.slice(start, end);
      if (hides(leadingBraces(info), at)) cut(at + lead.length, end, "");
      else if (/\brun="?false/.test(info)) return;
      else if (/^(html|svg)\b|^\{=html/i.test(info)) [marks.lastIndex, markupEnd] = [start, end];
      else if (/^[jt]s\b/.test(info))
        for (const {0: markup, index} of code.matchAll(TEMPLATE)) cutFromMarkup(markup, start + index);
    },

    division(mark, at) {
      const [, lead, colons, rest] = /^(.*?)(:{3,})(.*)$/.exec(mark)!;
      const [from, name] = [at + lead.length, rest.replace(/<!--.*/, "")];
      // A comment may follow on the line.
      marks.lastIndex = from + colons.length + name.length;
      if (/^[\s:]*$/.test(name)) {
        const opened = divisions.pop();
        if (opened?.fate === "unwrapped") cut(from, marks.lastIndex, "");
        if (opened?.fate === "cut") cut(opened.from, marks.lastIndex, macrosIn(text.slice(opened.from, from)));
        return;
      }
      const braces = divisionBraces(name);
      if (!braces && /\b(content-|hidden\b)/.test(name))
        throw new Refusal(at, `"${name.trim()}" cannot be read.`, `Write it as {.content-hidden when-format="docx"}.`);
      const isBare = braces && isConditional(braces) && !braces.id && braces.classes.length === 1;
      const fate = hides(braces, at) ? "cut" : isBare ? "unwrapped" : "kept";
      if (fate === "unwrapped") cut(from, marks.lastIndex, "");
      if (divisions.push({from, fate}) > LIMITS.depth) throw tooDeep(`":::" blocks`, at);
    },

    metadata(_, at) {
      const start = marks.lastIndex;
      const end = endOf(/^(?:---|\.\.\.)(?=[ \t]*$)/gm);
      if (!end) return;
      const {contents, errors} = parseDocument(text.slice(start, end - 3), {uniqueKeys: false});
      if (errors.length > 0 || (contents && !isMap(contents))) return;
      cut(at, end, "");
      metadata.push(at);
    },

    code(mark, at) {
      // In a cell, a backtick starts a string.
      if (at < cellEnd) return;
      const start = marks.lastIndex;
      const end = endOf(new RegExp(`(?:(?!${BLOCK_END})[^])*?(?<!\`)${mark}(?!\`)`, "y"));
      // A stray backtick must not pair with one inside a comment.
      if (end && !/<!--(?![^]*-->)[^`]/.test(text.slice(start, end))) marks.lastIndex = end;
    },

    tag(mark, at) {
      const name = mark.replace(/^<\/?/, "").toLowerCase();
      const written = [...text.slice(marks.lastIndex).matchAll(ATTRIBUTE)];
      const end = endOf(/\s*\/?>/y, marks.lastIndex + written.reduce((sum, [whole]) => sum + whole.length, 0));
      if (!end) return;
      const isEmpty = text[end - 2] === "/" || /^(img|br|hr|col)$/.test(name);
      if (element) {
        if (name === element.name && !isEmpty) element.depth += mark[1] === "/" ? -1 : 1;
      } else {
        const values = Object.fromEntries(
          written.map(([, key, ...value]) => [key.toLowerCase(), value.find(Boolean) ?? ""])
        );
        const classes = (values.class ?? "").split(/\s+/);
        const isUnseen = "hidden" in values || /(^|;)\s*display\s*:\s*none/i.test(values.style ?? "");
        if (!isUnseen && !hides({classes, values}, at)) return;
        // These two are hidden in order to be used, and so is whatever a cell looks for.
        if (name === "svg" || name === "input" || isSought([values.id, ...classes], text)) return;
        element = {name, from: at, depth: isEmpty ? 0 : 1};
      }
      if (element.depth > 0) return;
      cut(element.from, end);
      element = undefined;
    },

    bracket(mark, at) {
      if (mark === "\n") brackets = [];
      if (mark === "[" && !HALF_OPEN.test(text.slice(at, at + 40)) && brackets.push(at) > LIMITS.depth)
        throw tooDeep("brackets", at);
      if (mark !== "]") return;
      const from = brackets.pop();
      const braces = leadingBraces(text.slice(at + 1));
      if (from === undefined || !braces || !isConditional(braces)) return;
      marks.lastIndex += braces.length;
      if (hides(braces, at)) cut(from, marks.lastIndex);
    },

    misplaced(mark, at) {
      const mend = `Put ":::" around the blocks, or write [words]{…} within one paragraph.`;
      throw new Refusal(at, `It is not clear what "${/\.[\w-]+$/.exec(mark)![0]}" applies to.`, mend);
    }
  };

  const names = Object.keys(MARKS) as (keyof typeof MARKS)[];
  for (let found; (found = marks.exec(text));) {
    const {groups, index, 0: mark} = found;
    const name = names.find((name) => groups![name] !== undefined)!;
    // A fenced block of HTML holds no Markdown.
    if (index >= markupEnd || name === "comment" || name === "tag") readers[name](mark, index);
  }
  const open = divisions.find(({fate}) => fate !== "kept");
  if (open) throw new Refusal(open.from, `This ":::" is never closed.`, `End its content with a line of ":::".`);
  if (element)
    throw new Refusal(element.from, `This hidden <${element.name}> is never closed.`, `Add </${element.name}>.`);
  return {cuts, metadata};
}

/** Quarto's authors keep the definitions for their maths in a hidden block. */
function macrosIn(hidden: string): string {
  const macros = hidden.match(MACRO)?.map((macro) => macro.replace(/(?<!\\)%.*|\n/g, " "));
  return macros ? `\n${macros.join("\n")}\n` : "";
}

function isSought(names: (string | undefined)[], text: string): boolean {
  return names.some(
    (name) =>
      /^[\w-]+$/.test(name ?? "") &&
      !CONDITIONAL_CLASS.test(name!) &&
      new RegExp(String.raw`\b(getElement\w+|querySelector\w*|select\w*)\(\s*["'\`][#.]?${name}(?![\w-])`).test(text)
  );
}

function unclosedComment(mark: string, at: number): Refusal {
  return new Refusal(
    at,
    `The comment that starts with "${mark}" is never closed.`,
    "Close it, or put it in backticks."
  );
}

function tooDeep(what: string, at: number): Refusal {
  return new Refusal(at, `More than ${LIMITS.depth} ${what} are open here, one inside another.`, "Close some.");
}
