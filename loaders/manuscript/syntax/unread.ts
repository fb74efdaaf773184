import type {MarkdownIt, StateCore, Token} from "markdown-it";
import {lineOf as lineHolding} from "../../notebook/notebook.js";
import {describeLines} from "../origins.js";
import {lineCounter, type Syntax} from "./tokens.js";

/** Syntax of Pandoc's, Quarto's or R Markdown's that Rorqual does not read as they do. */
interface Kind {
  /** The type of token, and what is sought in it: in a block of code's heading, or else in the text. */
  in: string;
  pattern: RegExp;
  problem: string;
  mend: string;
}

const KINDS: Kind[] = [
  {
    in: "code_inline",
    pattern: /^(?:r|\{(?:r|python|julia)\})\s+\S.*/gs,
    problem: "Inline R, Python or Julia is not run, and is shown as code",
    mend: "Quote a result with ${estimate(…)}, or another value with ${…}."
  },
  {
    in: "fence",
    pattern: /^\{[a-z]\w*(?=[\s,}])/gi,
    problem: "A chunk of R or another language is not run",
    mend: "Write it as a js block, or as a data loader."
  },
  {
    in: "fence",
    pattern: /^\{=(?!html\d?\}|comment\})\w+\}/gi,
    problem: "A raw block for another format is left out",
    mend: "Write it as Markdown or HTML, or remove it."
  },
  {
    in: "raw",
    pattern: /^(?!comment$).+/g,
    problem: "Raw text for another format is left out",
    mend: "Write it as Markdown or HTML, or remove it."
  },
  {
    in: "text",
    pattern: /\\[a-z]+/gi,
    problem: "TeX outside maths is shown as it is written",
    mend: "Use Markdown, put maths between dollars, or write \\\\ for a backslash."
  },
  {
    in: "text",
    pattern: /(?<!\{)\{\{[<%]\s*[\w-]*/g,
    problem: "A shortcode is shown as it is written",
    mend: "Only include and pagebreak are read, each on a line of its own."
  },
  {
    in: "text",
    pattern: /\(ref:[^\s()]+\)/g,
    problem: "A text reference of bookdown's is shown as it is written",
    mend: "Put its words in its place."
  },
  {
    in: "text",
    pattern: /([~^])[^\s~^]+\1/g,
    problem: "A sum or range that Pandoc would take for a superscript or subscript is shown as it is written",
    mend: "Put maths between dollars, or a backslash before each ^ or ~."
  },
  {
    in: "text",
    pattern: /\{(?:[#.][a-z][^{}]*|[a-z-]+=[^{}]+)\}|:{3,}/gi,
    problem: "Attributes or a fence of colons that belong to nothing are shown as they are written",
    mend: "Put them just after what they describe, and check their spelling."
  },
  {
    in: "inline",
    pattern: /^\(?@[\w-]*\)(?= )/g,
    problem: "A numbered example is not read as a list",
    mend: "Number it (1), (2) and so on."
  },
  {
    in: "inline",
    pattern: /^[|%] /g,
    problem: "A line block, a broken table or a title that starts with % is shown as a paragraph",
    mend: "End a line with a backslash, give a table a line of dashes under its heading, or use front matter."
  },
  {
    in: "paragraph_source",
    pattern: /^ *(?:\+(?:[-=:]{3,}\+)+|-{3,}(?: +-{3,})+) *$/gm,
    problem: "One of Pandoc's grid or simple tables is shown as plain text",
    mend: "Write it with pipes, or as HTML if it has merged cells."
  },
  {
    in: "html_text",
    pattern: /\*\*?[^\s*][^*\n]*\*|\[@|\]\(|\w--+\w|([~^])[^\s~^]+\1|^#+ /gm,
    problem: "Markdown inside a block of HTML is shown as it is written",
    mend: "Leave a blank line between the tags and the text, or write it as HTML."
  },
  {
    in: "interruption",
    pattern: /^\S+/g,
    problem: "A line starts a list, a heading or a quotation in mid-sentence, where Pandoc would go on with the text",
    mend: "Leave a blank line above it, or put a backslash before its first sign."
  }
];

/** Warns once of each kind, with all its lines. */
export function unreadSyntax(md: MarkdownIt, {remarks, origins}: Syntax): void {
  // Before escapes become text like any other.
  md.core.ruler.before("dashes", "unread", (state) => {
    const found = new Map(KINDS.map((kind) => [kind, [] as {line: number; text: string}[]]));
    for (const {type, text, lineOf} of passages(state))
      for (const kind of KINDS.filter((kind) => kind.in === type))
        for (const match of text.matchAll(kind.pattern)) found.get(kind)!.push({line: lineOf(match), text: match[0]});
    for (const [{problem, mend}, places] of found) {
      if (places.length === 0) continue;
      const lines = places.map(({line}) => line);
      const example = places[0].text.trim().split("\n")[0].slice(0, 40);
      remarks.warnings.push({
        line: lines[0],
        problem: `${problem}: "${example}"${places.length > 1 ? " and more" : ""}, at ${describeLines(lines, origins)}.`,
        mend
      });
    }
  });
}

interface Passage {
  type: string;
  text: string;
  lineOf(match: RegExpExecArray): number;
}

function* passages({tokens, src}: StateCore): Generator<Passage> {
  const lines = src.split("\n");
  let first = 1;
  for (const [i, token] of tokens.entries()) {
    if (token.map) first = token.map[0] + 1;
    const start = first;
    const whole = (type: string, text: string): Passage => {
      const lineAt = lineCounter(text, start);
      return {type, text, lineOf: ({index}) => lineAt(index)};
    };
    const source = token.map ? lines.slice(token.map[0], token.map[0] + 2).join("\n") : "";
    if (token.type === "fence") yield whole("fence", token.info.trim());
    if (/^(paragraph_open|hr|heading_open)$/.test(token.type)) yield whole("paragraph_source", source);
    if (interrupts(token, tokens[i - 1], tokens[i - 2])) yield whole("interruption", source.trimStart());
    if (tokens[i - 1]?.type === "paragraph_open") yield whole("inline", token.content);
    const lineAt = lineCounter(token.content, start);
    let offset = 0;
    const lineOf = ([text]: RegExpExecArray): number => {
      const index = token.content.indexOf(text.split(" ")[0] + (text.startsWith("r ") ? " " : ""), offset);
      if (index >= 0) offset = index + 1;
      return lineAt(offset - 1);
    };
    for (const [j, {type, content, info}] of [token, ...(token.children ?? [])].entries()) {
      // Framework forgets the lines of a block of HTML that holds cells.
      if (type === "html_block")
        yield {type: "html_text", text: textOfHtml(content), lineOf: ([text]) => lineHolding(src, text, start)};
      else if (j > 0 && token.children![j - 2]?.info !== "auto")
        yield {type, text: type === "raw" ? info : content, lineOf};
    }
  }
}

/** Whether a block starts on the line below a paragraph whose sentence is not over. */
function interrupts(token: Token, before?: Token, inline?: Token): boolean {
  if (!/^(bullet_list|ordered_list|blockquote|heading)_open$/.test(token.type) || token.level > 0) return false;
  return (
    before?.type === "paragraph_close" && inline!.map![1] === token.map?.[0] && /[\p{L}\p{N},]$/u.test(inline!.content)
  );
}

/** Less its tags, scripts and maths, but with the same lines. */
function textOfHtml(html: string): string {
  const hasCitations = /<(td|th|caption|figcaption)\b/i.test(html);
  return html
    .replace(/<(script|style|pre|code|svg|textarea)\b[^]*?(<\/\1>|$)|<[^<>]*>?|\$[^$]*\$/gi, (part) =>
      part.replace(/[^\n]+/g, " ")
    )
    .replace(/\[@|\[\^|\^\[/g, (mark) => (hasCitations ? "" : mark));
}
