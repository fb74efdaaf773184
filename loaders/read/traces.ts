// A program may write a table in any order and format, so its output is searched for the rows' words and numbers.
import type {GridCell} from "./source.js";
import {readNumber} from "./tables/numbers.js";
import type {Withheld} from "./withheld.js";

/** A word, a number or a date. */
const TOKEN = /\p{L}+|\d+(?:[-/.]\d+)*/gu;

function tokensOf(text: string): string[] {
  return (text.match(TOKEN) ?? []).map((token) => (/^\d+(\.\d+)?$/.test(token) ? String(Number(token)) : token));
}

/**
 * Whether a text holds withheld rows, each of them whole. Numbers may be there by chance, so it must hold most of the
 * rows, or else one whose unpublished cells have a word.
 */
export function holdsWithheldRows(text: string, {rows}: Withheld): boolean {
  const left = new Map<string, number>();
  const count = (tokens: string[], by: number) =>
    tokens.forEach((token) => left.set(token, (left.get(token) ?? 0) + by));
  count(tokensOf(text), 1);
  /** Each token of the text accounts for one cell, so a column of ones is not found in a single 1. */
  function take(tokens: string[]): boolean {
    count(tokens, -1);
    const isThere = tokens.length > 0 && tokens.every((token) => left.get(token)! >= 0);
    if (!isThere) count(tokens, 1);
    return isThere;
  }
  const plain = (cell: GridCell) => (readNumber(cell, "point") ?? readNumber(cell, "comma"))?.value ?? cell;
  const found = rows.filter(({cells}) => take(tokensOf(cells.join(" "))) || take(tokensOf(cells.map(plain).join(" "))));
  return found.length * 2 > rows.length || found.some(({unpublished}) => /\p{L}{4}/u.test(unpublished.join(" ")));
}
