import type {MarkdownIt, StateBlock, StateCore, Token} from "markdown-it";
import {parse} from "yaml";
import {parseLabel} from "../labels.js";
import {type Attributes, htmlAttributes, leadingBraces, trailingBraces} from "./attributes.js";
import {element, inlineToken, lineText, setAttributes, type Syntax} from "./tokens.js";

const CAPTION = /^(?:[Tt]able)?:\s+(?=\S)/;
const CELL_OPTIONS = /^(?:\/\/\|.*\n)+/;

/** Marks the author's own tables and figures with `data-exhibit`, and their captions with `data-caption`. */
export function captionSyntax(md: MarkdownIt, syntax: Syntax): void {
  // A caption on the line below a table would be read as another row.
  const endsTable = (state: StateBlock, line: number, _: number, silent: boolean): boolean =>
    silent &&
    String(state.parentType) === "table" &&
    CAPTION.test(lineText(state, line)) &&
    !/\s\|(\s|$)/.test(lineText(state, line));
  md.block.ruler.before("paragraph", "caption", endsTable, {alt: ["blockquote"]});
  md.core.ruler.before("inline", "table_captions", (state) => tableCaptions(state, syntax));
  md.core.ruler.before("inline", "cell_captions", (state) => cellCaptions(state, syntax));
  md.core.ruler.after("inline", "picture_captions", pictureCaptions);
}

function exhibit(state: StateCore, tag: string, attributes: Attributes, content: Token[], caption: Token[]): Token[] {
  return element(state, tag, attributes, ...content, ...element(state, tag, {"data-caption": ""}, ...caption));
}

/** `: Caption {#tbl-id}`, after a table or before it. */
function tableCaptions(state: StateCore, {remarks}: Syntax): void {
  const {tokens} = state;
  const isHtmlTable = (token?: Token): boolean =>
    token?.type === "html_block" && /^\s*<table[^]*<\/table>\s*$/i.test(token.content);
  for (let i = 0; i < tokens.length; ++i) {
    if (tokens[i].type !== "paragraph_open" || !CAPTION.test(tokens[i + 1].content)) continue;
    const line = tokens[i].map![0] + 1;
    const {rest, id, classes} = trailingBraces(tokens[i + 1].content.replace(CAPTION, ""));
    const [, bookdown, caption = rest] = /^\(\\#(tab:[^)]+)\)\s*([^]*)/.exec(rest) ?? [];
    let [from, to] = [i, i + 3];
    if (tokens[from - 1]?.type === "table_close")
      from = tokens.findLastIndex(({type}, j) => j < i && type === "table_open");
    else if (isHtmlTable(tokens[from - 1])) --from;
    else if (tokens[to]?.type === "table_open")
      to = tokens.findIndex(({type}, j) => j > i && type === "table_close") + 1;
    else if (isHtmlTable(tokens[to])) ++to;
    else {
      if (id)
        remarks.faults.push({
          line,
          problem: `The caption of "${id}" has no table.`,
          mend: "Put it just after a table of pipes or of HTML."
        });
      continue;
    }
    const attributes = {
      "data-exhibit": "table",
      "data-label": id ?? bookdown,
      "data-line": String(line),
      class: classes.join(" ")
    };
    const table = [...tokens.slice(from, i), ...tokens.slice(i + 3, to)];
    tokens.splice(from, to - from, ...exhibit(state, "div", attributes, table, [inlineToken(state, caption, line)]));
  }
}

/** Quarto's `//| label: fig-id` and `//| fig-cap: …` at the top of a cell. */
function cellCaptions(state: StateCore, {remarks}: Syntax): void {
  state.tokens = state.tokens.flatMap((token) => {
    const header = token.type === "fence" && CELL_OPTIONS.exec(token.content)?.[0];
    if (!header) return [token];
    const line = token.map![0] + 2;
    try {
      const options = parse(header.replace(/^\/\/\| ?/gm, ""), {schema: "failsafe", prettyErrors: false});
      const {kind} = parseLabel(String(options.label));
      if (kind !== "figure" && kind !== "table") return [token];
      const attributes = {
        "data-exhibit": kind,
        "data-label": options.label,
        "data-alt": options["fig-alt"],
        "data-line": String(line)
      };
      const caption = String(options["fig-cap"] ?? options["tbl-cap"] ?? "");
      return exhibit(state, "div", attributes, [token], [inlineToken(state, caption, line)]);
    } catch (error) {
      remarks.faults.push({
        line,
        problem: `The cell's options cannot be read: ${(error as Error).message}.`,
        mend: "Put quotes around the caption."
      });
      return [token];
    }
  });
}

/** `![Caption](map.png){#fig-id}`. As in Pandoc, a picture alone in its paragraph shows its text as a caption. */
function pictureCaptions(state: StateCore): void {
  for (const [index, inline] of state.tokens.entries()) {
    const children = inline.children ?? [];
    if (!children.some(({type}) => type === "image")) continue;
    const braces = children.map(({type}, i) => {
      const next = children[i + 1];
      const found = type === "image" && next?.type === "text" ? leadingBraces(next.content) : undefined;
      if (found) next.content = next.content.slice(found.length);
      return found;
    });
    const isAlone =
      state.tokens[index - 1]?.type === "paragraph_open" &&
      !state.tokens[index - 1].hidden &&
      children.filter(({type, content}) => type !== "text" || content.trim()).length === 1;
    inline.children = children.flatMap((image, i) => {
      if (image.type !== "image") return [image];
      const {id, classes = [], values = {}} = braces[i] ?? {};
      setAttributes(image, htmlAttributes({classes, values}));
      const caption = image.children ?? [];
      if (!id && !(isAlone && caption.length > 0)) return [image];
      image.children = [];
      const attributes = {"data-exhibit": "figure", "data-label": id, "data-alt": values["fig-alt"] ?? values.alt};
      const tokens = exhibit(
        state,
        "span",
        {...attributes, class: id ? classes.join(" ") : "unnumbered"},
        [image],
        caption
      );
      tokens[0].meta = {offset: Math.max(0, inline.content.indexOf(`![${image.content}]`))};
      return tokens;
    });
  }
}
