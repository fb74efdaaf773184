import type {MarkdownIt, StateBlock, StateInline} from "markdown-it";
import {mathsMarkup} from "../../../src/components/page/maths.js";
import {leadingBraces} from "./attributes.js";
import {lineOfToken, lineText, type Syntax} from "./tokens.js";

// As in Pandoc, inline maths has no space just inside its dollars and no digit after, so that prices stay prose.
const INLINE = /^\$(?![\s{$])((?:\\text\w*\{[^{}]*\}|\\.|[^\\$])+)(?<!\s)\$(?![\d{])/s;
const DISPLAYED = /^\$\$((?:\\.|[^\\$]|\$(?!\$))+)\$\$/s;
// R Markdown's forms. Escaped square brackets are text, unless they hold a sign of TeX.
const INLINE_BRACKETED = /^\\\((.+?)\\\)/s;
const DISPLAYED_BRACKETED = /^\\\[((?=(?:(?!\\\]).)*?(?:[=^_]|\\[a-z]))(?:(?!\\\]).)+)\\\]/s;
const NAMES = String.raw`(?:equation|align|alignat|flalign|gather|multline|eqnarray|displaymath)\*?`;
const ENVIRONMENT = new RegExp(String.raw`^(\\begin\{(${NAMES})\}.*?\\end\{\2\})`, "s");
const DELIMITERS = new RegExp(String.raw`\`[^\`]*\`|\\(?:begin|end)\{${NAMES}\}|\\.|\$\$`, "g");
const DEFINITIONS = /^\s*(?:\\(?:(?:re)?newcommand|DeclareMathOperator|def\b).*(?:\n\s*|$))+$/;

/** `$…$`, `$$…$$ {#eq-id}`, LaTeX's own environments, and definitions that hold for the maths after them. */
export function mathsSyntax(md: MarkdownIt, {remarks}: Syntax): void {
  md.inline.ruler.before("escape", "maths", inlineMaths);
  md.block.ruler.before("lheading", "maths", mathsLines);
  md.core.ruler.push("open_maths", ({tokens}) => {
    for (const {map, content, children} of tokens) {
      if (
        !map ||
        !/(?<!\\)\$\$/.test(content) ||
        !children?.some(({type, content}) => type === "text" && content.includes("$$"))
      )
        continue;
      const problem = `A "$$" in this paragraph is never closed, so it is shown as text.`;
      remarks.warnings.push({line: map[0] + 1, problem, mend: "Close it, with no blank line inside the maths."});
    }
  });
  let preamble = "";
  md.renderer.rules.maths = (tokens, index) => {
    const {content, meta} = tokens[index];
    const {isDisplayed, id} = meta as {isDisplayed: boolean; id?: string};
    const line = lineOfToken(tokens[index]);
    try {
      if (isDisplayed && /(?<!\\)\$\{/.test(content))
        throw new SyntaxError("a cell is not run there. Use ${tex.block`…`}");
      const markup = mathsMarkup(content, isDisplayed, {id, preamble});
      if (!DEFINITIONS.test(content) || />[^<]/.test(markup))
        return line ? markup.replace(/^<\w+/, `$& data-line="${line}"`) : markup;
      preamble += `${content.replace(/(?<!\\)%.*/g, "")} `;
    } catch (error) {
      const problem = `The maths "${content.trim().replace(/\s+/g, " ").slice(0, 200)}" cannot be read: ${(error as Error).message}.`;
      remarks.faults.push({line, problem, mend: "Mend the TeX, or write \\$ for a dollar sign."});
    }
    return "";
  };
}

function inlineMaths(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "$" && state.src[state.pos] !== "\\") return false;
  const rest = state.src.slice(state.pos, state.posMax);
  const definitions = state.pos === 0 && DEFINITIONS.test(rest) ? [rest, rest] : null;
  const displayed = DISPLAYED.exec(rest) ?? ENVIRONMENT.exec(rest) ?? DISPLAYED_BRACKETED.exec(rest);
  const found = displayed ?? definitions ?? INLINE.exec(rest) ?? INLINE_BRACKETED.exec(rest);
  if (!found) return false;
  const after = rest.slice(found[0].length);
  const braces = displayed ? leadingBraces(after.trimStart()) : undefined;
  const meta = {offset: state.pos, isDisplayed: Boolean(displayed), id: braces?.id};
  if (!silent) Object.assign(state.push("maths", "math", 0), {content: found[1], meta});
  state.pos += found[0].length + (braces ? after.length - after.trimStart().length + braces.length : 0);
  return true;
}

/** A paragraph in which displayed maths spans lines. One that starts with `+`, `-` or `=` would otherwise end it. */
function mathsLines(state: StateBlock, start: number, end: number): boolean {
  const terminators = state.md.block.ruler.getRules("paragraph");
  const {parentType} = state;
  let [line, closer, spansLines] = [start, "", false];
  state.parentType = "paragraph";
  for (; line < end && !state.isEmpty(line); ++line) {
    if (closer) spansLines = true;
    else if (line > start && terminators.some((rule) => rule(state, line, end, true))) break;
    for (const [mark] of lineText(state, line).matchAll(DELIMITERS)) {
      if (closer) closer = mark === closer ? "" : closer;
      else if (mark === "$$" || mark === "\\[" || mark.startsWith("\\begin"))
        closer = mark.replace("begin", "end").replace("[", "]");
    }
  }
  state.parentType = parentType;
  if (closer || !spansLines) return false;
  const map: [number, number] = [start, line];
  const content = state.getLines(start, line, state.blkIndent, false).trim();
  state.push("paragraph_open", "p", 1).map = map;
  Object.assign(state.push("inline", "", 0), {content, map, children: []});
  state.push("paragraph_close", "p", -1);
  state.line = line;
  return true;
}
