import {createMarkdownIt} from "@observablehq/framework/dist/markdown.js";
import {parseHTML} from "linkedom";
import type {MarkdownIt, StateInline} from "markdown-it";
import {CallError} from "../../src/components/page/names.js";
import {emptyDocument, parseNodes} from "../markup.js";
import {FILE_ATTRIBUTES, missingFile, type Reach, splitUrl} from "./attachments.js";
import {type ParsedCode, toCell} from "./cell.js";
import {type Cell, lineOf, type Notebook, type NotebookFault} from "./notebook.js";
import {elementPath} from "./references.js";

/** Markdown drops what lies deeper, and the later steps would run out of stack. */
const MOST_NESTED = 100;

/** How Quarto keeps a block's code from the reader. */
const NO_ECHO = /^\/\/\|\s*echo:\s*false\b/m;

interface Token {
  type: string;
  level: number;
  content: string;
  markup: string;
  map: [number, number] | null;
  children: Token[] | null;
}

type Environment = {code: {node: ParsedCode; mode: Cell["mode"]}[]; path: string; currentLine: number};
type Renderer = (tokens: Token[], index: number, options: unknown, environment: Environment, self: unknown) => string;

export interface ParseOptions {
  reach: Reach;
  /** The text without its front matter, but with the same lines. */
  markdown?: string;
  plugin?(md: MarkdownIt): MarkdownIt;
  /** For the default report: its name in messages, and the number of the author's cells, which come before its own. */
  file?: string;
  firstCell?: number;
}

/** Reads a report with Framework's own parser, and adds to `faults` whatever is wrong. */
export function parseNotebook(text: string, options: ParseOptions, faults: NotebookFault[]): Notebook {
  const {reach, markdown = text, plugin, file, firstCell = 0} = options;
  const cells: Cell[] = [];
  let whole = true;
  const blockLines = new Map<Token, number>();
  const inlineLines = new Map<Token, number>();
  const lineOfToken = (token: Token): number => {
    const start = blockLines.get(token)!;
    return token.map ? start + 1 : (inlineLines.get(token) ?? lineOf(text, token.content.split("\n")[0], start));
  };

  const collectCell =
    (render: Renderer, inline: boolean): Renderer =>
    (tokens, index, options, environment, self) => {
      const html = render(tokens, index, options, environment, self);
      const line = lineOfToken(tokens[index]);
      const code = environment.code.pop();
      // Framework writes a syntax error into the page, and goes on.
      const error = /^<[^]*?observablehq--error"[^>]*>(SyntaxError: [^<]*)/.exec(html)?.[1];
      if (error) {
        faults.push(syntaxFault(error, line));
        whole = false;
      }
      if (!code) return html;
      try {
        const written =
          html.includes("<pre") || NO_ECHO.test(tokens[index].content) ? undefined : tokens[index].content;
        cells.push({...toCell(code.node, {file, line, mode: code.mode}, reach), written});
      } catch (error) {
        if (!(error instanceof CallError)) throw error;
        whole = false;
        faults.push({line: lineOf(text, error.quoted, line), problem: error.problem, mend: error.mend});
      }
      const marker = `data-cell="${firstCell + cells.length - 1}"`;
      return inline ? `<span ${marker}></span>` : html.replace(/^<div.*?<\/div>/, `<div ${marker}></div>`);
    };

  // Framework leaves a `${` that is never closed as text, where a reader would find it in place of a number.
  function unclosedCell({src, pos}: StateInline, silent: boolean): boolean {
    if (silent || !src.startsWith("${", pos)) return false;
    const start = src.slice(pos).split("\n")[0];
    const problem = `The "\${" of "${start.slice(0, 40)}" is never closed.`;
    faults.push({
      line: lineOf(text, start),
      problem,
      mend: "Check its quotes and braces, or write \\${ for plain text."
    });
    return false;
  }

  const md = createMarkdownIt({markdownIt: plugin});
  md.inline.ruler.push("unclosed", unclosedCell);
  const {rules} = md.renderer;
  Object.assign(rules, {
    fence: collectCell(rules.fence, false),
    placeholder: collectCell(rules.placeholder, true)
  });
  const environment: Environment = {code: [], path: `/${reach.segment}/index`, currentLine: 0};
  const tokens: Token[] = md.parse(markdown, environment);
  let line = 1;
  for (const token of tokens) {
    if (token.map) line = token.map[0] + 1;
    for (const member of [token, ...(token.children ?? [])]) blockLines.set(member, line);
    let [rest, inlineLine] = [token.content, line];
    for (const child of token.children?.filter(({type}) => type === "placeholder") ?? []) {
      const end = rest.indexOf(`\${${child.content}}`) + 1;
      if (end === 0) continue;
      inlineLines.set(child, (inlineLine += rest.slice(0, end).split("\n").length - 1));
      rest = rest.slice(end);
    }
  }
  const html: string = md.renderer.render(tokens, md.options, environment);
  // Unlike parseNodes, this can read any depth.
  const body: Element = parseHTML(`<html>${html}</html>`).document.documentElement;
  const deepest = tooDeep(body);
  if (deepest) {
    const block = tokens.find(({level}) => level >= MOST_NESTED - 1);
    faults.push({
      line: block ? blockLines.get(block) : lineOf(text, `<${deepest.localName}`),
      problem: `The text has ${MOST_NESTED} or more elements, one inside another.`,
      mend: "Close some."
    });
    return {text, html: "", cells: [], whole: false};
  }
  faults.push(...fileFaults(body, text, reach));
  return {text, html, cells, whole};
}

function tooDeep(body: Element): Element | undefined {
  let elements = [body];
  for (let depth = 0; depth < MOST_NESTED; ++depth) elements = elements.flatMap(({children}) => [...children]);
  return elements[0];
}

/** The pictures and media that are missing, and the files that are too large to publish. */
function fileFaults(body: Element, text: string, reach: Reach): NotebookFault[] {
  return FILE_ATTRIBUTES.flatMap(({selector, attribute, needed}) =>
    [...body.querySelectorAll(selector)].flatMap((element) => {
      const {name} = splitUrl(element.getAttribute(attribute)!);
      try {
        if (name && !name.startsWith("data:") && !elementPath(name, element.localName, reach) && needed)
          throw missingFile(name);
        return [];
      } catch (error) {
        if (!(error instanceof CallError)) throw error;
        return [{line: lineOf(text, error.quoted), problem: error.problem, mend: error.mend}];
      }
    })
  );
}

function syntaxFault(escapedMessage: string, cellLine: number): NotebookFault {
  const message = parseNodes(emptyDocument(), escapedMessage)
    .map((node) => node.textContent)
    .join("");
  const [position = "", line = 1] = / \((\d+):\d+\)$/.exec(message) ?? [];
  const problem = `${message.slice(0, message.length - position.length)}.`;
  return {line: cellLine + Number(line) - 1, problem, mend: "Mend the JavaScript. Names go in quotes."};
}
