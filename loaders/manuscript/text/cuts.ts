/** A stretch of a text that is left out, and what stands in its place. */
export interface Cut {
  from: number;
  to: number;
  by?: string;
}

/** A line of what is left, and the number that it had. */
export interface KeptLine {
  text: string;
  line: number;
}

/** Stands for a comment between two blocks, which in Markdown keeps two lists apart. */
export const SEPARATOR = "<!---->";

/** The lines of a text less its cuts, which are in order. A cut leaves no blank line or hard break of its own. */
export function keptLines(text: string, cuts: Cut[]): KeptLine[] {
  const lines: KeptLine[] = [];
  let [current, first, line, position, isCut] = ["", 1, 1, 0, false];
  const isBare = (): boolean => /^[ \t>]*$/.test(current);

  function endLine(): void {
    const standsAlone = current === "" && !lines.at(-1)?.text.trim();
    if (!isCut || !isBare()) lines.push({text: current, line: first});
    else if (standsAlone) lines.push({text: SEPARATOR, line: first});
    [current, first, isCut] = ["", line, false];
  }

  function write(part: string, step: number): void {
    for (const [i, piece] of part.split("\n").entries()) {
      if (i > 0) {
        line += step;
        endLine();
      }
      current += piece;
    }
  }

  for (const {from, to, by} of cuts) {
    write(text.slice(position, from), 1);
    position = to;
    if (by !== undefined) write(by, 0);
    else if (isBare()) while (text[position] === " " || text[position] === "\t") ++position;
    else if (/^(\s|[.,;:](\s|$)|$)/.test(text.slice(to, to + 2))) current = current.trimEnd();
    isCut = by === undefined;
    line += text.slice(from, to).split("\n").length - 1;
    if (isBare()) first = line;
  }
  write(text.slice(position), 1);
  endLine();
  // Markdown would take the lines under a separator for HTML.
  return lines.filter(({text}, i) => text !== SEPARATOR || lines[i + 1]?.text.trim() === "");
}
