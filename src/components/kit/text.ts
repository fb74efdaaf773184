export const FONT_SIZE = 12;
export const LINE_HEIGHT = 14;

/** Nothing can be measured at build time, so this is an estimate for the widest of the common sans-serif fonts. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let width = 0;
  for (const character of text) {
    if (/[ ijl.,:;'|!()[\]ftrI/-]/.test(character)) width += 0.36;
    else if (/[mwMW%@+−÷=<>…]/.test(character) || character > "\u2e7f") width += 0.97;
    else width += /[A-Z]/.test(character) ? 0.7 : 0.63;
  }
  return width * size;
}

/** How many of the characters fit, and at least one. */
function fitting(characters: string[], width: number): number {
  let used = 0;
  const count = characters.findIndex((character) => (used += textWidth(character)) > width);
  return count < 0 ? characters.length : Math.max(1, count);
}

/** Cuts from the middle, because long names often differ only at their ends. */
export function shorten(text: string, width: number): string {
  if (textWidth(text) <= width) return text;
  const characters = [...text];
  const half = (width - textWidth("…")) / 2;
  const head = characters.slice(0, fitting(characters, half)).join("");
  const tail = characters.slice(-fitting(characters.toReversed(), half)).join("");
  return `${head.trimEnd()}…${tail.trimStart()}`;
}

/** Breaks after a space or hyphen where it can. What `maxLines` cannot hold is cut from the last line. */
export function wrap(text: string, width: number, maxLines = Infinity): string[] {
  const lines: string[] = [];
  let rest = text.replace(/\s+/g, " ").trim();
  while (lines.length < maxLines - 1 && textWidth(rest) > width) {
    const characters = [...rest];
    const most = characters.slice(0, fitting(characters, width)).join("");
    const breakAt = rest[most.length] === " " ? 0 : Math.max(most.lastIndexOf(" "), most.lastIndexOf("-")) + 1;
    const line = breakAt > 1 ? most.slice(0, breakAt) : most;
    lines.push(line.trimEnd());
    rest = rest.slice(line.length).trimStart();
  }
  return rest || !lines.length ? [...lines, shorten(rest, width)] : lines;
}
