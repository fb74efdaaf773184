import type {MarkdownIt, StateCore} from "markdown-it";
import type {Syntax} from "./tokens.js";

const DIVIDER = /^(?=.*\|) *\|? *:?-+:? *(\| *:?-+:? *)*\|? *$/;
const MATHS_OR_CELL = /\$\{(?:[^{}]|\{[^{}]*\})*\}|\$(?![\s{$])(?:\\.|[^\\$])+(?<!\s)\$(?!\d)/g;

const cellsOf = (row: string): string[] =>
  row
    .trim()
    .replace(/^\||(?<!\\)\|$/g, "")
    .split(/(?<!\\)\|/);

/** A caption starts as a definition does, so it is known by its label or by the table beside it. */
function isCaption(lines: string[], start: number): boolean {
  let end = start + 1;
  while (lines[end]?.trim() && !/^ *: /.test(lines[end])) ++end;
  const above = lines[start - 1]?.trim() || (lines[start - 2] ?? "");
  return (
    /\{#(tbl|tab)[-:]|\(\\#tab:/.test(lines.slice(start, end).join(" ")) ||
    /\|\s*$|<\/table>\s*$/i.test(above) ||
    (!lines[start - 1]?.trim() && (DIVIDER.test(lines[end + 2] ?? "") || /^\s*<table/i.test(lines[end + 1] ?? "")))
  );
}

/** Markdown cuts a table's row at every pipe, even in maths or code, and drops the cells that are then too many. */
export function pipeSyntax(md: MarkdownIt, {remarks}: Syntax): void {
  md.core.ruler.before("block", "pipes", (state: StateCore) => {
    const lines = state.src.split("\n");
    let [columns, isFenced] = [0, false];
    for (const [i, line] of lines.entries()) {
      if (/^ *(```|~~~)/.test(line)) isFenced = !isFenced;
      if (!isFenced && /^ *: /.test(line) && isCaption(lines, i)) lines[i] = line.replace(":", "Table:");
      if (isFenced || !line.includes("|")) columns = 0;
      else if (columns === 0 && DIVIDER.test(lines[i + 1] ?? "")) columns = cellsOf(lines[i + 1]).length;
      if (columns === 0) continue;
      if (cellsOf(line).length > columns)
        lines[i] = line.replace(MATHS_OR_CELL, (part) => part.replace(/(?<!\\)\|/g, "\\|"));
      if (cellsOf(lines[i]).slice(columns).join("").trim()) {
        const problem = `This row has more cells than the table's ${columns} columns, and the last are left out.`;
        remarks.warnings.push({line: i + 1, problem, mend: "Add a column, or write \\| for a pipe in a cell."});
      }
    }
    state.src = lines.join("\n");
  });
}
