import type {MarkdownIt, StateBlock, StateCore} from "markdown-it";
import definitionLists from "markdown-it-deflist";
import {lineText, setAttributes} from "./tokens.js";

const MARKER = /^(\(?)(\d{1,9}|#|[a-z]|[ivxlc]{2,8})([.)])(?=[ \t])/i;
const ROMAN = /^c{0,3}(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})$/i;
const ROMAN_DIGITS: Record<string, number> = {i: 1, v: 5, x: 10, l: 50, c: 100};
const NUMERALS: Record<string, string> = {
  1: "decimal",
  a: "lower-alpha",
  A: "upper-alpha",
  i: "lower-roman",
  I: "upper-roman"
};

interface Marker {
  length: number;
  /** As HTML names it: 1, a, A, i or I. */
  type: string;
  number: number;
  /** Its punctuation, around a 1. */
  form: string;
}

/** Definition lists, boxes to tick, and the numbered lists that Pandoc adds to Markdown's: `a.`, `(ii)`, `#.`. */
export function listSyntax(md: MarkdownIt): void {
  md.use(definitionLists);
  // The plugin for these reads no "(a)", and takes a wrapped line that starts with "a)" for a list.
  md.block.ruler.after("list", "lettered_list", letteredList, {alt: ["paragraph"]});
  md.core.ruler.before("inline", "boxes", boxes);
}

/** `within` is the type of the list that the line may go on with, which tells the letter i from the numeral. */
function markerAt(state: StateBlock, line: number, within?: string): Marker | undefined {
  const text = lineText(state, line);
  const [whole, before, label, after] = MARKER.exec(text) ?? [];
  if (!whole || (before && after === ".") || state.sCount[line] - state.blkIndent >= 4) return undefined;
  // As in Pandoc, "B. Smith" and "p. 5" start sentences.
  if (/^([A-Z]\. (?![ \t])|p\. \d)/.test(text)) return undefined;
  const marker = {length: whole.length, form: `${before}1${after}`};
  if (/[\d#]/.test(label)) return {...marker, type: (label === "#" && within) || "1", number: parseInt(label) || 1};
  const letters = label.toLowerCase();
  const cased = (type: string): string => (label === letters ? type : type.toUpperCase());
  if (label.length === 1 && (within ? within !== cased("i") : letters !== "i"))
    return {...marker, type: cased("a"), number: letters.charCodeAt(0) - 96};
  if (!ROMAN.test(label) || (label !== letters && label !== label.toUpperCase())) return undefined;
  const values = [...letters].map((letter) => ROMAN_DIGITS[letter]);
  const number = values.reduce((sum, value, i) => sum + (value < values[i + 1] ? -value : value), 0);
  return {...marker, type: cased("i"), number};
}

function letteredList(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const first = markerAt(state, start);
  // It ends a paragraph only inside another list.
  if (!first || silent) return Boolean(first) && state.listIndent >= 0;
  const {type, form, number} = first;
  const [opening, level] = [state.tokens.length, state.level];
  setAttributes(state.push("ordered_list_open", "ol", 1), {
    type,
    start: number === 1 ? undefined : String(number),
    "data-marker": form === "1." ? undefined : form,
    style: form === "1." ? undefined : `--numerals: ${NUMERALS[type]}`
  }).map = [start, start + 1];
  let isTight = true;
  for (let marker: Marker | undefined = first; marker?.type === type && marker.form === form;) {
    if (marker !== first && state.isEmpty(state.line - 1)) isTight = false;
    isTight = listItem(state, marker === first ? start : state.line, end, marker) && isTight;
    const goesOn = state.line < end && state.sCount[state.line] >= state.blkIndent;
    marker = goesOn ? markerAt(state, state.line, type) : undefined;
  }
  state.push("ordered_list_close", "ol", -1);
  for (const token of isTight ? state.tokens.slice(opening) : [])
    if (token.level === level + 2 && token.type.startsWith("paragraph")) token.hidden = true;
  return true;
}

/** Reads an item as the blocks that are indented under its marker, and says whether no blank line parts them. */
function listItem(state: StateBlock, line: number, end: number, {length}: Marker): boolean {
  const {blkIndent, listIndent, tight, parentType} = state;
  const [shift, column] = [state.tShift[line], state.sCount[line]];
  const width = length + lineText(state, line).slice(length).search(/\S|$/);
  const indent = column + Math.min(width, 4);
  state.push("list_item_open", "li", 1).map = [line, line + 1];
  Object.assign(state, {blkIndent: indent, listIndent: blkIndent, tight: true, parentType: "list"});
  [state.tShift[line], state.sCount[line]] = [shift + width, indent];
  state.md.block.tokenize(state, line, end);
  const isTight = state.tight;
  [state.tShift[line], state.sCount[line]] = [shift, column];
  Object.assign(state, {blkIndent, listIndent, tight, parentType});
  state.push("list_item_close", "li", -1);
  return isTight;
}

function boxes({tokens}: StateCore): void {
  for (const token of tokens.filter((_, i) => tokens[i - 2]?.type === "list_item_open"))
    token.content = token.content.replace(/^\[([ xX])\](?= )/, (_, tick) => (tick === " " ? "☐" : "☒"));
}
