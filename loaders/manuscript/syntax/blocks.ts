import type {MarkdownIt, StateBlock, StateCore} from "markdown-it";
import {parseLabel} from "../labels.js";
import {type Attributes, type Braces, divisionBraces, htmlAttributes, trailingBraces} from "./attributes.js";
import {element, lineText, setAttributes, type Syntax} from "./tokens.js";

/** Quarto's call-outs, as Framework's classes. */
const CALLOUTS: Record<string, string> = {
  "callout-note": "note",
  "callout-tip": "tip",
  "callout-warning": "warning",
  "callout-caution": "caution",
  "callout-important": "caution"
};

/** Paragraphs that are commands. */
const COMMANDS: [RegExp, Attributes][] = [
  [/^(\\newpage|\\clearpage|\\pagebreak|\{\{< ?pagebreak ?>\}\})$/, {class: "page-break"}],
  [/^\\appendix$/, {"data-appendices": ""}]
];

/** The attributes of headings, `:::` around blocks, and page breaks. */
export function blockSyntax(md: MarkdownIt, {remarks}: Syntax): void {
  const opened: number[] = [];

  function division(state: StateBlock, line: number, _: number, silent: boolean): boolean {
    const [, name] = /^:{3,}\s*(.*)/.exec(lineText(state, line)) ?? [];
    if (name === undefined || state.sCount[line] - state.blkIndent >= 4) return false;
    const braces = divisionBraces(name);
    if (/[^\s:]/.test(name) ? !braces : opened.length === 0) return false;
    if (silent) return true;
    state.line = line + 1;
    // These two neither nest nor count as a level, so that a list inside them is read as it would be outside.
    const token = Object.assign(state.push("division", "div", 0), {nesting: braces ? 1 : -1, map: [line, line + 1]});
    if (braces) setAttributes(token, divisionAttributes(braces)).meta = {offset: 0};
    if (braces) opened.push(line + 1);
    else opened.pop();
    return true;
  }

  function blocks(state: StateCore): void {
    for (const line of opened.splice(0)) {
      remarks.faults.push({
        line,
        problem: `This ":::" is never closed.`,
        mend: `End its content with a line of ":::".`
      });
    }
    for (let i = 0; i < state.tokens.length; ++i) {
      const [token, inline] = [state.tokens[i], state.tokens[i + 1]];
      if (token.type === "heading_open") {
        const {rest, id, classes} = trailingBraces(inline.content);
        inline.content = rest;
        // As in Pandoc, [Methods] is a link to that heading.
        (state.env.references ??= {})[md.utils.normalizeReference(rest)] ??= {href: `#${id ?? rest}`, title: ""};
        setAttributes(token, {"data-label": id, class: classes.join(" ") || undefined}).meta = {offset: 0};
      }
      // bookdown starts the appendices with a heading.
      const text =
        token.type === "heading_open" && inline.content.startsWith("(APPENDIX)") ? "\\appendix" : inline?.content;
      const command = /^(heading|paragraph)_open$/.test(token.type) && COMMANDS.find(([pattern]) => pattern.test(text));
      if (command) state.tokens.splice(i, 3, ...element(state, "div", command[1]));
    }
  }

  md.block.ruler.before("fence", "division", division, {alt: ["paragraph", "reference", "blockquote", "list"]});
  md.core.ruler.before("inline", "blocks", blocks);
}

function divisionAttributes(braces: Braces): Attributes {
  const {kind} = parseLabel(braces.id ?? "");
  if (kind === "figure" || kind === "table") return {"data-exhibit": kind, "data-label": braces.id};
  const classes = braces.classes.map((name) => (Object.hasOwn(CALLOUTS, name) ? CALLOUTS[name] : name));
  const {title, ...values} = braces.values;
  return {...htmlAttributes({...braces, classes, values}), label: title};
}
